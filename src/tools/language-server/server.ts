// The language server: answers an editor's requests on a connection. Each answer is a function of one assembly and its
// analysis. Files come through a `Disk`, so nothing here touches the machine.

import * as lsp from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { APPLY_FIX, Client } from "./client.js";
import { completionsAt } from "./completion.js";
import { Contents, pathOf } from "./contents.js";
import { quickFixes } from "./diagnostics.js";
import type { Disk } from "./disk-view.js";
import { hoverAt } from "./hover.js";
import { SOURCE_EXTENSIONS } from "./includers.js";
import { cycleHints } from "./inlay-hints.js";
import { Lifecycle } from "./lifecycle.js";
import { definitionsAt, highlightsAt, referencesAt } from "./navigation.js";
import { foldsIn, searchSymbols, symbolsIn } from "./outline.js";
import type { Cursor, View } from "./program.js";
import { PROGRAM_REQUEST, type ProgramInfo } from "./program-request.js";
import { Publisher } from "./publisher.js";
import { rename, renameRange } from "./rename.js";
import { semanticTokensOf } from "./semantic-tokens.js";
import { type FindProject, Workspace } from "./workspace.js";

export interface Surroundings {
  readonly disk: Disk;
  readonly findProject: FindProject;
  readonly version: string;
}

function folderAt(uri: string): string {
  return pathOf(uri).replace(/\/?$/, "/");
}

function rootsOf({ workspaceFolders, rootUri }: lsp.InitializeParams): string[] {
  return (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).map(folderAt);
}

/** An editor may ask for some kinds of action only. The empty kind holds all others. */
function wantsQuickFixes(only: readonly lsp.CodeActionKind[] | undefined): boolean {
  return only?.some((kind) => kind === lsp.CodeActionKind.QuickFix || kind === lsp.CodeActionKind.Empty) ?? true;
}

function programInfo({ program }: View): ProgramInfo {
  return { main: program.main.uri, dialect: program.build.dialect };
}

function answerRequests(connection: lsp.Connection, workspace: Workspace, client: Client): void {
  const inFile =
    <Params extends { textDocument: lsp.TextDocumentIdentifier }, Answer>(
      answer: (view: View, params: Params) => Answer,
    ) =>
    (params: Params): Answer | null => {
      const view = workspace.viewOf(pathOf(params.textDocument.uri));
      return view ? answer(view, params) : null;
    };
  const atCursor = <Params extends lsp.TextDocumentPositionParams, Answer>(
    answer: (cursor: Cursor, params: Params) => Answer,
  ) =>
    inFile((view, params: Params) =>
      answer({ ...view, offset: view.file.positions().offsetAt(params.position) }, params),
    );

  connection.onCodeAction(
    inFile((view, { range, context }) => (wantsQuickFixes(context?.only) ? client.fixes(quickFixes(view, range)) : [])),
  );
  connection.onExecuteCommand(async ({ command, arguments: given }) => {
    const edit: unknown = given?.[0];
    if (command === APPLY_FIX && client.takesFixCommands && lsp.WorkspaceEdit.is(edit))
      await connection.workspace.applyEdit({ edit });
  });
  connection.onCompletion(
    atCursor((cursor) => completionsAt(cursor, client.completionMarkup).map((item) => client.completion(item))),
  );
  connection.onDefinition(atCursor(definitionsAt));
  connection.onDocumentHighlight(atCursor(highlightsAt));
  connection.onDocumentSymbol(inFile((view) => client.outline(view.file.uri, symbolsIn(view))));
  connection.onFoldingRanges(inFile((view) => client.folds(foldsIn(view))));
  connection.onHover(atCursor((cursor) => client.hover(hoverAt(cursor, client.hoverMarkup))));
  connection.onPrepareRename(atCursor(renameRange));
  connection.onReferences(
    atCursor((cursor, { context }) => referencesAt(cursor, workspace, context.includeDeclaration)),
  );
  connection.onRenameRequest(atCursor((cursor, { newName }) => rename(cursor, newName, workspace)));
  connection.onWorkspaceSymbol(({ query }) => searchSymbols(workspace.allPrograms(), query));
  connection.onRequest(PROGRAM_REQUEST, inFile(programInfo));
  connection.languages.inlayHint.on(inFile((view, { range }) => cycleHints(view, range)));
  connection.languages.semanticTokens.on((params) => inFile(semanticTokensOf)(params) ?? { data: [] });
}

/** Sends a request whose refusal by the editor does not matter. */
function ask(request: Promise<unknown>): void {
  request.catch(() => undefined);
}

export function serve(
  connect: (options: lsp.ConnectionOptions) => lsp.Connection,
  { disk, findProject, version }: Surroundings,
): void {
  const documents = new lsp.TextDocuments(TextDocument);
  const contents = new Contents(disk, documents);
  const workspace = new Workspace(contents, findProject);
  const client = new Client();
  const lifecycle = new Lifecycle();
  const connection = connect({
    messageStrategy: {
      handleMessage(message, handle) {
        contents.invalidate();
        const admitted = lifecycle.admit(message);
        return admitted && handle(admitted);
      },
    },
  });
  // An editor asks again by itself for the file that is being typed in, but an edit can change the others too.
  let affectsOthers = false;
  const publisher = new Publisher(connection, client, workspace, () => {
    if (!affectsOthers) return;
    if (client.capabilities.workspace?.semanticTokens?.refreshSupport)
      ask(connection.languages.semanticTokens.refresh());
    if (client.capabilities.workspace?.inlayHint?.refreshSupport) ask(connection.languages.inlayHint.refresh());
  });
  const changed = (): void => {
    affectsOthers = contents.openPaths.length > 1;
    publisher.schedule();
  };
  const startAfresh = (): void => {
    workspace.forget();
    affectsOthers = true;
    publisher.schedule();
  };

  connection.onInitialize((params) => {
    client.capabilities = params.capabilities;
    contents.roots = rootsOf(params);
    lifecycle.phase = "running";
    return { capabilities: client.serverCapabilities, serverInfo: { name: "poly65", version } };
  });
  connection.onInitialized(() => {
    if (client.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const extensions = [...SOURCE_EXTENSIONS].flatMap((extension) => [extension, extension.toUpperCase()]);
      const watchers = ["**/poly65.json", `**/*{${extensions.join()}}`].map((globPattern) => ({ globPattern }));
      ask(connection.client.register(lsp.DidChangeWatchedFilesNotification.type, { watchers }));
    }
    if (!client.capabilities.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const kept = contents.roots.filter((root) => !removed.some(({ uri }) => folderAt(uri) === root));
      contents.roots = [...kept, ...added.map(({ uri }) => folderAt(uri))];
      startAfresh();
    });
  });
  connection.onDidChangeWatchedFiles(startAfresh);
  connection.onShutdown(() => {
    lifecycle.phase = "shutDown";
    publisher.cancel();
  });
  documents.onDidChangeContent(changed);
  documents.onDidClose(changed);
  documents.onDidSave(startAfresh);
  answerRequests(connection, workspace, client);
  lifecycle.listen(connection);
  documents.listen(connection);
  connection.listen();
}
