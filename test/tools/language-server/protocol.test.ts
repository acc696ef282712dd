// When the server answers, and that it uses only what the editor has declared.
import { expect, test } from "vitest";
import { createProtocolConnection } from "vscode-languageserver/node";
import { editorWith, serverHere } from "../../support/editor.js";

const textDocument = { uri: "untitled:1", languageId: "", version: 1, text: "one equ 1\n" };
const HOVER = { textDocument, position: { line: 0, character: 1 } };
const INITIALIZE = { processId: null, rootUri: null, capabilities: {} };

test("nothing is served before initialize or after shutdown", async (context) => {
  const { stdin, stdout } = serverHere();
  const connection = createProtocolConnection(stdout, stdin);
  context.onTestFinished(() => connection.dispose());
  connection.listen();
  await connection.sendNotification("textDocument/didOpen", { textDocument });
  for (const method of ["textDocument/hover", "shutdown", "no/such"]) {
    await expect(connection.sendRequest(method, HOVER)).rejects.toMatchObject({ code: -32002 });
  }
  await connection.sendRequest("initialize", INITIALIZE);
  await expect(connection.sendRequest("initialize", INITIALIZE)).rejects.toMatchObject({ code: -32600 });
  expect(await connection.sendRequest("textDocument/hover", HOVER)).toBeNull();
  await connection.sendNotification("textDocument/didOpen", { textDocument });
  expect(await connection.sendRequest("textDocument/hover", HOVER)).not.toBeNull();
  await connection.sendRequest("shutdown");
  for (const method of ["textDocument/hover", "shutdown", "initialize"]) {
    await expect(connection.sendRequest(method, HOVER)).rejects.toMatchObject({ code: -32600 });
  }
});

const FILES = {
  "a.asx": "score equ 1 ; points\n org $600\nmain lda scroe\n?loop nop\n nop\nmain rts\nlast nop\n rts\n",
};
const editorThatDeclares = (context, capabilities) => editorWith(context, FILES, { open: ["a.asx"], capabilities });
const fixesAt = (editor, only) => editor.ask("codeAction", "a.asx", "s|croe", { context: { diagnostics: [], only } });

test("an editor that declares nothing gets the plainest forms", async (context) => {
  const editor = await editorThatDeclares(context, {});
  const { capabilities } = editor.greeting;
  expect(capabilities).toMatchObject({ renameProvider: true, codeActionProvider: false });
  expect(capabilities).not.toHaveProperty("workspace");
  const duplicate = editor.published.get(editor.uri("a.asx")).find(({ code }) => code === "duplicate-label");
  expect(Object.keys(duplicate)).toEqual(["range", "severity", "source", "code", "message"]);
  expect(duplicate.message).toContain("\na.asx:3: ");
  expect(await fixesAt(editor)).toEqual([]);
  expect(await editor.ask("documentSymbol", "a.asx")).toContainEqual(
    expect.objectContaining({ name: "?loop", containerName: "main", location: expect.anything() }),
  );
  expect((await editor.ask("hover", "a.asx", "s|core")).contents).toMatchObject({ language: "text" });
  expect(await editor.ask("completion", "a.asx", "lda s|")).toContainEqual(
    expect.objectContaining({ label: "score", kind: 12, documentation: "points" }),
  );
  expect(editor.calls).toEqual([]);
});

test("an editor that declares them gets the fuller forms", async (context) => {
  const editor = await editorThatDeclares(context, undefined);
  expect(editor.greeting.capabilities.renameProvider).toEqual({ prepareProvider: true });
  expect(editor.published.get(editor.uri("a.asx"))).toContainEqual(
    expect.objectContaining({ relatedInformation: [expect.anything()] }),
  );
  expect(await fixesAt(editor)).toMatchObject([{ kind: "quickfix", isPreferred: true }]);
  expect(await fixesAt(editor, ["source.organizeImports"])).toEqual([]);
  expect((await editor.ask("documentSymbol", "a.asx"))[1].children).toMatchObject([{ name: "?loop" }]);
});

test("a fix is a command for an editor that takes edits but no code actions", async (context) => {
  const editor = await editorThatDeclares(context, { workspace: { applyEdit: true } });
  const [command] = await fixesAt(editor);
  expect(editor.edited(command.arguments[0])["a.asx"]).toContain("lda score");
  await editor.connection.sendRequest("workspace/executeCommand", command);
  expect(editor.calls).toEqual(["workspace/applyEdit"]);
});

test("the editor's limit of folds and its favourite markup are respected", async (context) => {
  const declared = { foldingRange: { rangeLimit: 1 }, hover: { contentFormat: ["plaintext", "markdown"] } };
  const editor = await editorThatDeclares(context, { textDocument: declared });
  expect(await editor.ask("foldingRange", "a.asx")).toHaveLength(1);
  expect((await editor.ask("hover", "a.asx", "s|core")).contents.kind).toBe("plaintext");
});
