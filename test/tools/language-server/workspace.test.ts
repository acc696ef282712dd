// Which program a file belongs to, and how the server follows buffers and the disk.
import { expect, test } from "vitest";
import { editorWith } from "../../support/editor.js";

const NESTED = {
  "src/game.asx": "lives equ 3\n org $600\n icl 'lib/all'\n",
  "lib/all.asx": " icl 'lib/hero.asx'\n",
  "lib/hero.asx": " lda #lives\n",
};

test("the main file is found through several includes, from any folder", async (context) => {
  const editor = await editorWith(context, NESTED, { open: ["lib/hero.asx"] });
  expect(editor.diagnostics).toEqual([]);
  const program = await editor.connection.sendRequest("poly65/program", {
    textDocument: { uri: editor.uri("lib/hero.asx") },
  });
  expect(program).toEqual({ main: editor.uri("src/game.asx"), dialect: "xasm" });
});

test("without a workspace, the folder above is still looked at", async (context) => {
  const files = { "game.asx": "lives equ 3\n org $600\n icl 'LIB\\HERO.ASX'\n", "lib/hero.asx": " lda #lives\n" };
  const editor = await editorWith(context, files, { open: ["lib/hero.asx"], hasRoot: false });
  expect(await editor.definitions("lib/hero.asx", "#l|ives")).toEqual(["game.asx: «lives» equ 3"]);
});

test("an unsaved buffer counts for the files that include it, until it is closed", async (context) => {
  const editor = await editorWith(context, NESTED, { open: ["src/game.asx"] });
  await editor.replace("src/game.asx", "lives", "men");
  expect(editor.diagnostics).toEqual(["undefined-label lib/hero.asx: lda #«lives»"]);
  await editor.close("src/game.asx");
  expect(editor.diagnostics).toEqual([]);
});

test("a file stands alone until a buffer includes it", async (context) => {
  const files = { "game.asx": "lives equ 3\n org $600\n", "hero.asx": " org $700\n lda #lives\n" };
  const editor = await editorWith(context, files, { open: ["hero.asx", "game.asx"] });
  expect(editor.diagnostics).toEqual(["undefined-label hero.asx: lda #«lives»"]);
  await editor.replace("game.asx", "$600\n", "$600\n icl 'hero'\n");
  expect(editor.diagnostics).toEqual([]);
});

test("a change on disk is seen without being announced", async (context) => {
  const editor = await editorWith(context, NESTED, { open: ["lib/hero.asx"] });
  editor.folder.write("src/game.asx", NESTED["src/game.asx"].replace("3", "15"));
  expect(await editor.hover("lib/hero.asx", "#l|ives")).toContain("$0F (15)");
});

test("poly65.json gives the main file, its defines and its drives", async (context) => {
  const project = { sources: ["two.m65"], dialect: "mac65", defines: { LIVES: 5 }, drives: { D2: "shared" } };
  const files = {
    "poly65.json": JSON.stringify(project),
    "one.m65": " *= $600\n .include #D:shared>HERO.M65\n",
    "two.m65": " *= $700\n .include #D2:HERO.M65\n",
    "shared/HERO.M65": " lda #lives\n",
  };
  const editor = await editorWith(context, files, { open: ["shared/HERO.M65"] });
  await editor.replace("shared/HERO.M65", "lives", "lives+1");
  expect(await editor.hover("shared/HERO.M65", "l|da")).toContain("$0700  A9 06");
  await expect(editor.rename("shared/HERO.M65", "l|ives", "men")).rejects.toThrow("not defined in any source file");
});

test("a mistake in poly65.json is shown, and the source is still served", async (context) => {
  const files = { "poly65.json": '{ "dialect": "xsam" }', "a.asx": "one equ 1\n" };
  const editor = await editorWith(context, files, { open: ["a.asx"] });
  expect(editor.published.get(editor.uri("a.asx"))).toMatchObject([
    { message: expect.stringMatching(/poly65\.json.*"xasm"/) },
  ]);
  expect(await editor.hover("a.asx", "o|ne")).toContain("$01");
  editor.folder.write("poly65.json", '{ "dialect": "xasm", "sources": ["gone.asx"] }');
  await editor.save("a.asx");
  expect(editor.diagnostics).toEqual([]);
});

test("a buffer that has no file is served, and its dialect follows what is pasted in", async (context) => {
  const editor = await editorWith(context, {});
  await editor.open("untitled:1", " org $600\n mva #1 $80\n");
  await editor.replace("untitled:1", " org $600\n mva #1 $80\n", "#define N 1\n *= $600\n .(\n .byt N\n .)\n");
  expect(editor.diagnostics).toEqual([]);
  expect(await editor.definitions("untitled:1", "byt |N")).toEqual(["untitled:1: #define «N» 1"]);
});

test("columns count UTF-16 units, with any line end", async (context) => {
  const editor = await editorWith(context, { "a.asx": " org $600\r\n; ż\r dta c'é😀',oops\r\n" }, { open: ["a.asx"] });
  expect(editor.diagnostics).toContain("undefined-label a.asx: dta c'é😀',«oops»");
});

test("a file in a code page keeps one byte for each character", async (context) => {
  const text = " org $600\n dta c'é'\nafter rts\n";
  const editor = await editorWith(context, { "a.asx": Buffer.from(text, "latin1") });
  await editor.open("a.asx", text);
  expect(await editor.hover("a.asx", "af|ter")).toContain("$0601");
});

test("an error in a tokenized file is shown where it is included", async (context) => {
  const files = { "main.m65": "10  *= $600\n20  .include #D:LIB.M65\n30  jmp go\n", "lib.txt": "10 go lda oops\n" };
  const editor = await editorWith(context, files);
  await editor.folder.run("poly65 tokenize lib.txt -o LIB.M65");
  await editor.open("main.m65");
  expect(editor.published.get(editor.uri("main.m65"))).toMatchObject([
    { range: { start: { line: 1 } }, message: expect.stringContaining('LIB.M65:1: undefined label "OOPS"') },
  ]);
  await expect(editor.rename("main.m65", "jmp g|o", "away")).rejects.toThrow("not defined in any source file");
});

test("a pipe that a source names is not waited for", async (context) => {
  const editor = await editorWith(context, { "a.asx": " org $600\n ins 'pipe'\n" });
  await editor.folder.run("mkfifo pipe");
  await editor.open("a.asx");
  expect(editor.diagnostics).toEqual([expect.stringMatching(/^file-not-found/)]);
});

test("an editor that can is asked to watch files, and to refresh the other buffers", async (context) => {
  const refreshes = { refreshSupport: true };
  const workspace = {
    didChangeWatchedFiles: { dynamicRegistration: true },
    inlayHint: refreshes,
    semanticTokens: refreshes,
  };
  const editor = await editorWith(context, NESTED, {
    open: ["lib/hero.asx", "lib/all.asx"],
    capabilities: { workspace },
  });
  expect(editor.calls).toEqual([
    "client/registerCapability",
    "workspace/semanticTokens/refresh",
    "workspace/inlayHint/refresh",
  ]);
  editor.folder.write("src/game.asx", " org $600\n icl 'lib/all'\n");
  await editor.notify("workspace/didChangeWatchedFiles", { changes: [] });
  expect(editor.diagnostics).toEqual(["undefined-label lib/hero.asx: lda #«lives»"]);
});

test("the sources of one entry are one program, and the OSDK's xa is recognised", async (context) => {
  const files = {
    "poly65.json": JSON.stringify({ sources: [{ source: ["main.s", "draw.s"] }] }),
    "main.s": "SCREEN = $bb80\n jsr draw ; note: this, that\n",
    "draw.s": "draw sta SCREEN\n .long 1\n",
  };
  const editor = await editorWith(context, files, { open: ["draw.s"] });
  expect(editor.diagnostics).toEqual([]);
  expect(await editor.definitions("draw.s", "S|CREEN")).toEqual(["main.s: «SCREEN» = $bb80"]);
});
