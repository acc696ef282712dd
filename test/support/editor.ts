// An editor as the language server sees one: it talks the protocol over a pair of streams.
// A place is named by text from the buffer, with `|` where the cursor is.
import path from "node:path";
import { PassThrough } from "node:stream";
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  createConnection,
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { DISK, projectAt } from "../../src/cli/commands/lsp/surroundings.js";
import { serve } from "../../src/tools/language-server/server.js";
import { folderWith } from "./command.js";

/** What today's editors declare, less Markdown. */
const MODERN = {
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } }, isPreferredSupport: true },
    completion: { completionItem: { documentationFormat: ["plaintext"] }, completionItemKind: { valueSet: [21] } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    hover: { contentFormat: ["plaintext"] },
    publishDiagnostics: { relatedInformation: true, tagSupport: { valueSet: [1] }, versionSupport: true },
    rename: { prepareSupport: true },
  },
};

class Editor {
  buffers = new Map();
  /** The latest diagnostics, by URI. */
  published = new Map();
  /** The methods that the server has called, other than to publish. */
  calls = [];

  constructor(folder, server) {
    this.folder = folder;
    this.connection = createProtocolConnection(server.stdout, server.stdin);
    this.connection.onRequest((method) => void this.calls.push(method));
    this.connection.onNotification("window/logMessage", ({ message }) => this.waiting?.reject(new Error(message)));
    this.connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
      this.published.set(uri, diagnostics);
      this.waiting?.resolve();
    });
    this.connection.listen();
  }

  uri(name) {
    return name.startsWith("untitled:") ? name : pathToFileURL(path.join(this.folder.path, name)).href;
  }

  name(uri) {
    return uri.startsWith("untitled:") ? uri : path.relative(this.folder.path, fileURLToPath(uri));
  }

  document(name) {
    return this.buffers.get(name) ?? TextDocument.create(this.uri(name), "", 0, this.folder.text(name));
  }

  /** Resolves when the diagnostics that follow have all come. */
  async notify(method, params) {
    const published = new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
    });
    await this.connection.sendNotification(method, params);
    await published;
    // The server answers in order, so this comes after the rest of them.
    await this.connection.sendRequest("textDocument/foldingRange", { textDocument: { uri: "untitled:none" } });
  }

  open(name, text = this.folder.text(name)) {
    const uri = this.uri(name);
    this.buffers.set(name, TextDocument.create(uri, "", 1, text));
    return this.notify("textDocument/didOpen", { textDocument: { uri, languageId: "", version: 1, text } });
  }

  close(name) {
    this.buffers.delete(name);
    return this.notify("textDocument/didClose", { textDocument: { uri: this.uri(name) } });
  }

  save(name) {
    this.folder.write(name, this.document(name).getText());
    return this.notify("textDocument/didSave", { textDocument: { uri: this.uri(name) } });
  }

  /** Changes the buffer only. */
  replace(name, old, text) {
    const document = this.document(name);
    const range = { start: this.position(name, `|${old}`), end: this.position(name, `${old}|`) };
    TextDocument.update(document, [{ range, text }], document.version + 1);
    const textDocument = { uri: document.uri, version: document.version };
    return this.notify("textDocument/didChange", { textDocument, contentChanges: [{ range, text }] });
  }

  position(name, place) {
    const document = this.document(name);
    const offset = document.getText().indexOf(place.replace("|", ""));
    if (offset < 0) throw new Error(`${name} has no "${place}"`);
    return document.positionAt(offset + place.indexOf("|"));
  }

  ask(method, name, place, params = {}) {
    const position = place && this.position(name, place);
    const range = position ? { start: position, end: position } : wholeOf(this.document(name));
    const textDocument = { uri: this.uri(name) };
    return this.connection.sendRequest(`textDocument/${method}`, { textDocument, position, range, ...params });
  }

  /** The file, the text in the range, and the whole line that it is in. */
  describe({ uri, range }) {
    const document = this.document(this.name(uri));
    const line = document.getText().split(/\r\n?|\n/)[range.start.line];
    const parts = [line.slice(0, range.start.character), document.getText(range), line.slice(range.end.character)];
    return `${this.name(uri)}: ${`${parts[0]}«${parts[1]}»${parts[2]}`.trim()}`;
  }

  /** Of all files, each as its code and its place. */
  get diagnostics() {
    return [...this.published].flatMap(([uri, diagnostics]) =>
      diagnostics.map(({ code, range }) => `${code} ${this.describe({ uri, range })}`),
    );
  }

  async definitions(name, place) {
    return (await this.ask("definition", name, place)).map((location) => this.describe(location));
  }

  async references(name, place, includeDeclaration = true) {
    const locations = await this.ask("references", name, place, { context: { includeDeclaration } });
    return locations.map((location) => this.describe(location));
  }

  async hover(name, place) {
    return (await this.ask("hover", name, place))?.contents.value;
  }

  async completions(name, place) {
    return (await this.ask("completion", name, place)).map(({ label }) => label);
  }

  /** For each line, its semantic tokens as their text, type and modifiers. */
  async tokens(name) {
    const { tokenTypes, tokenModifiers } = this.greeting.capabilities.semanticTokensProvider.legend;
    const { data } = await this.ask("semanticTokens/full", name);
    const lines = this.document(name).getText().split("\n");
    const rows = lines.map(() => []);
    for (let [at, line, column] = [0, 0, 0]; at < data.length; at += 5) {
      const [down, along, length, type, bits] = data.slice(at, at + 5);
      line += down;
      column = down === 0 ? column + along : along;
      const modifiers = tokenModifiers.filter((_, index) => bits & (1 << index));
      rows[line].push([lines[line].slice(column, column + length), tokenTypes[type], ...modifiers].join(" "));
    }
    return rows;
  }

  /** The new text of each file that an edit changes. */
  edited({ changes }) {
    const texts = Object.entries(changes).map(([uri, edits]) => {
      return [this.name(uri), TextDocument.applyEdits(this.document(this.name(uri)), edits)];
    });
    return Object.fromEntries(texts);
  }

  async rename(name, place, newName) {
    return this.edited(await this.ask("rename", name, place, { newName }));
  }
}

function wholeOf(document) {
  return { start: { line: 0, character: 0 }, end: { line: document.lineCount, character: 0 } };
}

/** In this process, which is ten times quicker than starting the command. */
export function serverHere(disk = DISK) {
  const [stdin, stdout] = [new PassThrough(), new PassThrough()];
  const connect = (options) =>
    createConnection(new StreamMessageReader(stdin), new StreamMessageWriter(stdout), options);
  serve(connect, { disk, findProject: projectAt, version: "" });
  return { stdin, stdout };
}

/** An editor on a folder with these files. Pass the test's context. */
export async function editorWith(context, files, options = {}) {
  const { open = [], capabilities = MODERN, hasRoot = true, server = serverHere() } = options;
  const editor = new Editor(folderWith(context, files), server);
  context.onTestFinished(() => editor.connection.dispose());
  const rootUri = hasRoot ? pathToFileURL(editor.folder.path).href : null;
  editor.greeting = await editor.connection.sendRequest("initialize", { processId: null, rootUri, capabilities });
  await editor.connection.sendNotification("initialized", {});
  for (const name of open) await editor.open(name);
  return editor;
}
