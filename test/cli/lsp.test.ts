import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { expect, test } from "vitest";
import { folderWith, TOOL_FOLDER } from "../support/command.js";
import { editorWith } from "../support/editor.js";

test.for([
  ["after shutdown", true, 0],
  ["without it", false, 1],
])("the command serves on its standard streams, and exits %s", async ([, shutsDown, status], context) => {
  const server = spawn(path.join(TOOL_FOLDER, "poly65"), ["lsp", "--stdio"]);
  const ended = once(server, "exit");
  const editor = await editorWith(context, { "a.asx": " lda scroe\n" }, { server, open: ["a.asx"] });
  expect(editor.diagnostics).toContain("undefined-label a.asx: lda «scroe»");
  if (shutsDown) await editor.connection.sendRequest("shutdown");
  server.stdin.end();
  expect((await ended)[0]).toBe(status);
});

test("without --stdio the command says so, and does not wait", async (context) => {
  const { status, stderr } = await folderWith(context).run("poly65 lsp");
  expect([status, stderr]).toEqual([2, expect.stringContaining("--stdio")]);
});
