// The Test Explorer has an item for each program with tests, and below it the tests. `poly65 test` lists and runs them.

import path from "node:path";
import * as vscode from "vscode";
import type { LocatedDiagnostic } from "../../../src/diagnostics/presentation.js";
import { DEBUG_TYPE } from "./debugging.js";
import { answerOf, argumentsOf, type MainFinder, sourceOf } from "./poly65.js";

interface ListedTest {
  readonly name: string;
  readonly file: string;
  readonly line: number;
}

interface Results {
  readonly tests: readonly (ListedTest & { cycles: number; output: string; failure?: LocatedDiagnostic })[];
  readonly diagnostics: readonly LocatedDiagnostic[];
}

/** This only spares the assembly of sources that cannot have a test. */
const MAY_HAVE_TESTS = /\btest[_.]/i;

function locationIn(cwd: string, { file, line }: Pick<ListedTest, "file" | "line">): vscode.Location {
  return new vscode.Location(vscode.Uri.file(path.resolve(cwd, file)), new vscode.Position(Math.max(0, line - 1), 0));
}

function messageOf(diagnostic: LocatedDiagnostic, cwd: string): vscode.TestMessage {
  const text = [diagnostic, ...diagnostic.notes].map(({ message }) => message).join("\n");
  return Object.assign(new vscode.TestMessage(text), { location: locationIn(cwd, diagnostic) });
}

function itemsIn(collection: vscode.TestItemCollection): vscode.TestItem[] {
  return [...collection].map(([, item]) => item);
}

export class TestExplorer implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController("poly65", "poly65");
  private readonly watcher: vscode.FileSystemWatcher;
  /** Searches take turns, so that an older answer never replaces a newer one. */
  private searches: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly poly65: string,
    private readonly mainOf: MainFinder,
    /** A glob for the sources. */
    private readonly sources: string,
  ) {
    const { controller } = this;
    const { Run, Debug } = vscode.TestRunProfileKind;
    controller.resolveHandler = controller.refreshHandler = () => this.search();
    controller.createRunProfile("Run", Run, (request, token) => this.run(request, token), true);
    controller.createRunProfile("Debug", Debug, (request, token) => this.debug(request, token), true);
    this.watcher = vscode.workspace.createFileSystemWatcher(sources);
    const { onDidChange, onDidCreate, onDidDelete } = this.watcher;
    for (const event of [onDidChange, onDidCreate, onDidDelete]) event((file) => this.search(file));
  }

  dispose(): void {
    this.watcher.dispose();
    this.controller.dispose();
  }

  /** Looks at the programs that are known, and at one file or else at all. */
  private async search(changed?: vscode.Uri): Promise<void> {
    this.searches = this.searches.then(async () => {
      const files = changed ? [changed] : await vscode.workspace.findFiles(this.sources, "**/node_modules/**");
      const known = itemsIn(this.controller.items).filter((item) => !changed || this.isIn(item, changed));
      const mains = new Map(known.map(({ id, uri }) => [id, uri!]));
      for (const file of files) {
        const bytes = await vscode.workspace.fs.readFile(file).then(undefined, () => undefined);
        if (!bytes || !MAY_HAVE_TESTS.test(Buffer.from(bytes).toString("latin1"))) continue;
        const main = (await this.mainOf(file)) ?? file;
        mains.set(main.toString(), main);
      }
      for (const main of mains.values()) await this.list(main);
    });
    await this.searches;
  }

  private isIn(program: vscode.TestItem, file: vscode.Uri): boolean {
    return [program, ...itemsIn(program.children)].some(({ uri }) => uri?.fsPath === file.fsPath);
  }

  /** A program with errors keeps the tests that it had, and running them shows the errors. */
  private async list(main: vscode.Uri): Promise<void> {
    const { controller } = this;
    const source = sourceOf(main);
    const listing = answerOf<{ ok: boolean; tests: ListedTest[] }>(
      this.poly65,
      ["test", "--list", ...argumentsOf(source)],
      source.cwd,
    );
    const { ok, tests } = await listing.catch(() => ({ ok: true, tests: [] }));
    if (!ok) return;
    if (tests.length === 0) return controller.items.delete(main.toString());
    const program =
      controller.items.get(main.toString()) ?? controller.createTestItem(main.toString(), source.program, main);
    const itemOf = (test: ListedTest): vscode.TestItem => {
      const { uri, range } = locationIn(source.cwd, test);
      return Object.assign(controller.createTestItem(test.name, test.name, uri), { range });
    };
    program.children.replace([...new Map(tests.map((test) => [test.name, test])).values()].map(itemOf));
    controller.items.add(program);
  }

  /** Gives the tests that are asked for, in one list for each program. */
  private chosen({ include, exclude = [] }: vscode.TestRunRequest): vscode.TestItem[][] {
    const isAmong = (items: readonly vscode.TestItem[], test: vscode.TestItem): boolean =>
      items.includes(test) || items.includes(test.parent!);
    return itemsIn(this.controller.items)
      .map(({ children }) =>
        itemsIn(children).filter((test) => (!include || isAmong(include, test)) && !isAmong(exclude, test)),
      )
      .filter((tests) => tests.length > 0);
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    const cancelling = new AbortController();
    token.onCancellationRequested(() => cancelling.abort());
    for (const tests of this.chosen(request)) {
      for (const test of tests) run.started(test);
      await this.runProgram(tests, run, cancelling.signal).catch(({ message }: Error) => {
        for (const test of tests) {
          if (token.isCancellationRequested) run.skipped(test);
          else run.errored(test, new vscode.TestMessage(message));
        }
      });
    }
    run.end();
  }

  private async runProgram(tests: readonly vscode.TestItem[], run: vscode.TestRun, signal: AbortSignal): Promise<void> {
    const source = sourceOf(tests[0]!.parent!.uri!);
    const filter = tests.length === 1 ? ["--filter", tests[0]!.id] : [];
    const results = await answerOf<Results>(
      this.poly65,
      ["test", ...filter, ...argumentsOf(source)],
      source.cwd,
      signal,
    );
    const errors = results.diagnostics
      .filter(({ severity }) => severity === "error")
      .map((each) => messageOf(each, source.cwd));
    for (const test of tests) {
      const all = results.tests.filter(({ name }) => name === test.id);
      const result = all.find(({ failure }) => failure) ?? all[0];
      if (result)
        run.appendOutput(
          `${result.output}${test.id}: ${result.cycles} cycles\n`.replaceAll("\n", "\r\n"),
          undefined,
          test,
        );
      if (result?.failure) run.failed(test, messageOf(result.failure, source.cwd));
      else if (result) run.passed(test);
      else if (errors.length > 0) run.errored(test, errors);
      else run.skipped(test);
    }
  }

  /** Each test has a session of its own, whose exit code is the verdict. A session that the user ends, ends them all. */
  private async debug(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    for (const test of this.chosen(request).flat()) {
      run.started(test);
      const exitCode = token.isCancellationRequested ? undefined : await this.debugTest(test, run);
      if (exitCode === undefined) break;
      if (exitCode === 0) run.passed(test);
      else run.failed(test, new vscode.TestMessage("The test has failed; the debug console says why."));
    }
    run.end();
  }

  private async debugTest({ id, parent }: vscode.TestItem, testRun: vscode.TestRun): Promise<number | undefined> {
    const main = parent!.uri!;
    let exitCode: number | undefined;
    let tracking: vscode.Disposable | undefined;
    const ended = new Promise<void>((resolve) => {
      const tracker: vscode.DebugAdapterTracker = {
        onDidSendMessage: ({ event, body }) => {
          if (event === "exited") exitCode = body.exitCode;
        },
        onWillStopSession: resolve,
        onExit: () => resolve(),
      };
      tracking = vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
        createDebugAdapterTracker: ({ configuration }) => (configuration.test === id ? tracker : undefined),
      });
    });
    const configuration = { type: DEBUG_TYPE, request: "launch", name: id, test: id, ...sourceOf(main) };
    if (await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(main), configuration, { testRun }))
      await ended;
    tracking?.dispose();
    return exitCode;
  }
}
