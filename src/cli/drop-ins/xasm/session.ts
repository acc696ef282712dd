// One run of the xasm drop-in: assembles, then gives xasm's files and messages in xasm's order.

import path from "node:path";
import { withExtension } from "../../../base/paths.js";
import { capitalised, printable } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { assemble, type XasmOutcome } from "../../../dialects/xasm-family/xasm/index.js";
import { labelTableOf, listingOf, titled } from "../../../dialects/xasm-family/xasm/listing.js";
import { withSourceExtension } from "../../../dialects/xasm-family/xasm/options.js";
import { Files } from "../../../engine/files.js";
import { spanOf, textOf } from "../../../source/source.js";
import { CommandError } from "../../system/command-error.js";
import { statusOf } from "../../system/files.js";
import { FILE_SYSTEM } from "../../system/host.js";
import { print, printError, readToEnd, STDIN } from "../../system/streams.js";
import { Writer } from "../../system/writer.js";
import { printLints, printNotes } from "../shared/hints.js";
import { forMake, type XasmArguments } from "./arguments.js";

export const STATUS = { done: 0, warnings: 1, error: 2, usage: 3 } as const;

const STANDARD_STREAM = "-";
const NULL_DEVICE = /^nul$/i;

interface Output {
  readonly title: string;
  readonly name: string;
  readonly content: Uint8Array;
}

/** xasm stops at its first error, and gives one kind of warning a pass before the others. */
function inXasmOrder(outcome: XasmOutcome): Diagnostic[] {
  const diagnostics = outcome.diagnostics.filter(({ isLint }) => !isLint);
  const errorAt = diagnostics.findIndex(({ severity }) => severity === "error");
  const reached = errorAt < 0 ? diagnostics : diagnostics.slice(0, errorAt + 1);
  const isFromFirstPass = ({ code }: Diagnostic): boolean => code === "partial-skip";
  return [
    ...(outcome.passCount > 1 ? diagnostics : reached).filter(isFromFirstPass),
    ...reached.filter((diagnostic) => !isFromFirstPass(diagnostic)),
  ];
}

export class XasmSession {
  private readonly files = new Files(FILE_SYSTEM, { includePaths: [], looksBesideIncluder: false });
  private readonly sourceFile: string;
  private readonly objectFile: string;

  constructor(private readonly args: XasmArguments) {
    const isPiped = args.source === STANDARD_STREAM;
    this.sourceFile = isPiped ? args.source : withSourceExtension(args.source);
    this.objectFile = args.options.get("o") ?? (isPiped ? STANDARD_STREAM : withExtension(args.source, ".obx"));
  }

  run(banner: string): number {
    this.inform(banner);
    if (this.has("n") && this.isUpToDate()) return STATUS.done;
    let status: number = STATUS.error;
    try {
      status = this.assemble();
    } catch (error) {
      if (!(error instanceof Diagnostic || error instanceof CommandError)) throw error;
      printError(`ERROR: ${printable(error.message)}`);
    }
    if (status === STATUS.error) this.writer().removeStale(this.objectFile);
    return status;
  }

  private assemble(): number {
    const { files, args } = this;
    const isPiped = this.sourceFile === STANDARD_STREAM;
    const main = isPiped
      ? files.add({ path: STANDARD_STREAM, bytes: readToEnd(STDIN) })
      : files.source(this.sourceFile, undefined);
    const options = { warnUnused: this.has("u"), listSkipped: this.has("c"), listMainOnly: this.has("i") };
    const job = { main, files, options, cpu: undefined, defines: args.defines, wantsListing: this.has("l") };
    const outcome = assemble({ ...job, omitsLineTable: true, dropIn: { mainName: args.source } });
    const diagnostics = inXasmOrder(outcome);
    const hasFailed = outcome.errorCount > 0;
    for (const diagnostic of diagnostics) this.report(diagnostic);
    if (!hasFailed) printLints(outcome.diagnostics);
    this.write(this.outputs(outcome));
    if (!hasFailed) this.summarise(outcome);
    const last = diagnostics.at(-1)?.span?.line;
    if (this.has("e") && last) this.say(`ERRFILE=${this.nameOf(last.source.name)}\nERRLINE=${last.number}`);
    return hasFailed ? STATUS.error : diagnostics.length > 0 ? STATUS.warnings : STATUS.done;
  }

  /** The files that have something in them, in the order in which xasm starts them. */
  private outputs({ rows = [], code, symbols, output, errorCount, isObjectFirst }: XasmOutcome): Output[] {
    const { options, source } = this.args;
    const listingFile = options.get("l") || withExtension(source, ".lst");
    const tableFile = options.get("t") || listingFile;
    const table = this.has("t") && errorCount === 0 ? labelTableOf(symbols) : new Uint8Array();
    const isAppended = rows.length > 0 && path.resolve(tableFile) === path.resolve(listingFile);
    const outputs: Output[] = [];
    if (rows.length > 0) {
      const text = listingOf(rows, code.bytes, (row) => (this.has("p") ? this.nameOf(row.line.source.name) : row.file));
      const content = isAppended ? titled(text, table) : titled(text);
      outputs.push({ title: "listing file", name: listingFile, content });
    }
    if (output.length > 0 && errorCount === 0) {
      outputs.push({ title: "object file", name: this.objectFile, content: output });
    }
    if (isObjectFirst) outputs.reverse();
    if (table.length > 0 && !isAppended)
      outputs.push({ title: "label table", name: tableFile, content: titled(table) });
    return outputs;
  }

  private write(outputs: readonly Output[]): void {
    for (const { title, name } of outputs) if (name !== STANDARD_STREAM) this.inform(`Writing ${title}...`);
    this.writer().write(
      outputs.flatMap(({ name, content }) => (NULL_DEVICE.test(name) ? [] : { path: name, content })),
    );
  }

  private summarise({ lineCount, output }: XasmOutcome): void {
    this.inform(`${lineCount} lines of source assembled`);
    if (output.length > 0) this.inform(`${output.length} bytes written to the object file`);
    if (!this.has("m")) return;
    const inputs = new Set(this.files.uses.map((use) => (use.isSource ? this.nameOf(use.path) : use.path)));
    this.say(`${forMake([`${this.objectFile}:`, ...inputs].join(" "))}\n\txasm ${this.args.recipe.join(" ")}`);
  }

  private report(diagnostic: Diagnostic): void {
    const line = diagnostic.span?.line;
    if (line) printError(printable(textOf(spanOf(line))));
    const place = line ? `${this.nameOf(line.source.name)} (${line.number}) ` : "";
    const text = capitalised(diagnostic.message);
    printError(printable(`${place}${diagnostic.severity.toUpperCase()}: ${text}`));
    printNotes(diagnostic);
  }

  private nameOf(name: string): string {
    return this.has("p") && name !== STANDARD_STREAM && this.files.paths.includes(name) ? path.resolve(name) : name;
  }

  private isUpToDate(): boolean {
    const [object, source] = [statusOf(this.objectFile), statusOf(this.sourceFile)];
    return object !== undefined && source !== undefined && object.mtimeMs >= source.mtimeMs;
  }

  private writer(): Writer {
    return new Writer([this.sourceFile, ...this.files.paths]);
  }

  private has(letter: string): boolean {
    return this.args.options.has(letter);
  }

  private inform(line: string): void {
    if (!this.has("q")) this.say(line);
  }

  private say(line: string): void {
    if (this.objectFile === STANDARD_STREAM) printError(line);
    else print(line);
  }
}
