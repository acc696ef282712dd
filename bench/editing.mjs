// How long the language server takes from an edit to its diagnostics, beside one assembly with the analysis.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createProtocolConnection } from "vscode-languageserver/node";
import { importSource } from "../scripts/bundling.mjs";
import { DIALECTS } from "./dialects.mjs";
import { folder, generate, milliseconds, onNode, printHead, printRow, withRatio } from "./workspace.mjs";

const LINES = 20_000;
const WARM_UP = 8;
const ROUNDS = 22;
/** Each edit adds this line in the middle of the file, or takes it away again. */
const MISTAKE = " jsr routien1\n";

function median(times) {
  return times.sort((first, second) => first - second)[times.length >> 1];
}

/** Starts a server with the file open. `edit` resolves to the diagnostics of the text as it then is. */
async function editorOn(file) {
  const [program, ...args] = onNode("lsp", "--stdio");
  const server = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createProtocolConnection(server.stdout, server.stdin);
  const uri = pathToFileURL(file).href;
  let version = 0;
  const diagnosticsAfter = (method, textDocument, contentChanges) =>
    new Promise((resolve) => {
      connection.onNotification("textDocument/publishDiagnostics", ({ diagnostics }) => resolve(diagnostics));
      connection.sendNotification(method, {
        textDocument: { uri, version: ++version, ...textDocument },
        contentChanges,
      });
    });
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: null,
    rootUri: pathToFileURL(folder).href,
    capabilities: {},
  });
  await diagnosticsAfter("textDocument/didOpen", { languageId: "", text: fs.readFileSync(file, "utf8") });
  const edit = (line, removed, text) => {
    const range = { start: { line, character: 0 }, end: { line: line + removed, character: 0 } };
    return diagnosticsAfter("textDocument/didChange", {}, [{ range, text }]);
  };
  return { edit, close: () => server.stdin.end() };
}

/** The two take turns, so that a busy moment hits them alike. */
async function measure({ name, source }, build) {
  const file = path.join(folder, source);
  const main = { path: file, bytes: new Uint8Array(fs.readFileSync(file)) };
  const editor = await editorOn(file);
  const times = { assembly: [], edit: [] };
  for (let round = -WARM_UP; round < ROUNDS; round++) {
    const isWrong = round % 2 === 0;
    const start = performance.now();
    const { ok } = build(main, { host: { read: () => undefined }, dialect: name, wantsAnalysis: true });
    const between = performance.now();
    const diagnostics = await (isWrong ? editor.edit(LINES / 2, 0, MISTAKE) : editor.edit(LINES / 2, 1, ""));
    const end = performance.now();
    const hasError = diagnostics.some(({ code }) => code === "undefined-label");
    if (!ok || hasError !== isWrong) throw new Error(`${name}: the diagnostics do not follow the edits`);
    if (round < 0) continue;
    times.assembly.push(between - start);
    times.edit.push(end - between);
  }
  editor.close();
  return [milliseconds(median(times.assembly)), withRatio(median(times.edit), median(times.assembly))];
}

export async function timeEdits(choose) {
  const { build } = await importSource(fileURLToPath(new URL("../src/driver/build.ts", import.meta.url)));
  printHead(["dialect", "lines", "warm assembly with analysis", "edit to diagnostics"]);
  generate(LINES, "code");
  for (const dialect of choose(DIALECTS, "name")) {
    printRow([dialect.name, LINES.toLocaleString("en"), ...(await measure(dialect, build))]);
  }
}
