// The VS Code extension. It starts the poly65 that is packed with it, as a language server, as a debug adapter,
// and for build tasks and tests. Until the workspace is trusted it starts nothing.

import * as vscode from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { PROGRAM_REQUEST, type ProgramInfo } from "../../../src/tools/language-server/program-request.js";
import manifest from "../package.json" with { type: "json" };
import { registerDebugging } from "./debugging.js";
import type { MainFinder } from "./poly65.js";
import { registerScreens } from "./screen-panel.js";
import { BuildTasks } from "./tasks.js";
import { TestExplorer } from "./test-explorer.js";

const LANGUAGES = manifest.contributes.languages.map(({ id }) => id);
const DOCUMENTS = LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
const EXTENSIONS = manifest.contributes.languages.flatMap(({ extensions }) => extensions);
const SOURCES = `**/*{${[...EXTENSIONS, ...EXTENSIONS.map((each) => each.toUpperCase())].join(",")}}`;

let client: LanguageClient | undefined;

async function programOf(document: vscode.TextDocument | undefined): Promise<ProgramInfo | null> {
  if (!client?.isRunning() || !document || !vscode.languages.match(DOCUMENTS, document)) return null;
  const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
  return client.sendRequest<ProgramInfo | null>(PROGRAM_REQUEST, { textDocument });
}

/** A request waits until the server has started. */
const mainOf: MainFinder = async (file) => {
  const textDocument = { uri: client?.code2ProtocolConverter.asUri(file) };
  const program = await client?.sendRequest<ProgramInfo | null>(PROGRAM_REQUEST, { textDocument }).catch(() => null);
  return program ? vscode.Uri.parse(program.main) : undefined;
};

/** Shows how the active file is read. A file's extension only suggests a dialect, so its grammar follows the server. */
async function showProgram(status: vscode.LanguageStatusItem): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  const program = await programOf(document);
  if (!document || !program) return;
  const main = vscode.Uri.parse(program.main);
  status.text = vscode.workspace.asRelativePath(main);
  status.detail = `main file, read as ${program.dialect}`;
  status.command = { title: "Open", command: "vscode.open", arguments: [main] };
  const language = `poly65-${program.dialect}`;
  const isSaved = !document.isDirty && document.getText().trim() !== "";
  if (isSaved && document.languageId !== language && LANGUAGES.includes(language)) {
    await vscode.languages.setTextDocumentLanguage(document, language);
  }
}

async function start(context: vscode.ExtensionContext): Promise<void> {
  const poly65 = context.asAbsolutePath("poly65/poly65.cjs");
  const status = vscode.languages.createLanguageStatusItem("poly65", DOCUMENTS);
  const show = (): Promise<void> => showProgram(status);
  const activeProgram = (): Promise<ProgramInfo | null> => programOf(vscode.window.activeTextEditor?.document);
  context.subscriptions.push(
    status,
    vscode.window.onDidChangeActiveTextEditor(show),
    vscode.workspace.onDidSaveTextDocument(show),
    vscode.tasks.registerTaskProvider("poly65", new BuildTasks(poly65, activeProgram)),
    ...registerDebugging(poly65, mainOf),
    ...registerScreens(vscode.Uri.joinPath(context.extensionUri, "panel")),
    new TestExplorer(poly65, mainOf, SOURCES),
  );
  const server = { module: poly65, args: ["lsp"], transport: TransportKind.stdio };
  client = new LanguageClient("poly65", server, { documentSelector: DOCUMENTS, diagnosticCollectionName: "poly65" });
  await client.start();
  await show();
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  if (vscode.workspace.isTrusted) await start(context);
  else context.subscriptions.push(vscode.workspace.onDidGrantWorkspaceTrust(() => start(context)));
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
