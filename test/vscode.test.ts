// The packed extension: its files, its grammars under VS Code's own tokenizer, and its problem matcher.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { unzipSync } from "fflate";
import { expect, test, vi } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import manifest from "../editors/vscode/package.json";
import { Controls } from "../editors/vscode/panel/controls.js";
import { GRAMMARS } from "../editors/vscode/src/grammars.js";
import { DIALECTS } from "../src/driver/registry.js";
import { folderWith, ROOT } from "./support/command.js";

const { languages, grammars, jsonValidation, problemMatchers } = manifest.contributes;
const LANGUAGE_IDS = languages.map(({ id }) => id);

/** The text and innermost scope of each token that has one. */
async function tokensOf(dialect, line) {
  await oniguruma.loadWASM(
    fs.readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")),
  );
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => structuredClone(GRAMMARS[dialect]),
  });
  const { tokens } = (await registry.loadGrammar(`source.poly65.${dialect}`)).tokenizeLine(line, textmate.INITIAL);
  return tokens.flatMap(({ startIndex, endIndex, scopes }) =>
    scopes[1] ? `${line.slice(startIndex, endIndex)} ${scopes[1].split(".")[0]}` : [],
  );
}

test("the .vsix holds all that its manifest names, and a poly65 whose messages the matcher reads", async (context) => {
  const folder = folderWith(context, { "a b.asx": " org 0\n lda scroe\n" });
  execFileSync(process.execPath, [path.join(ROOT, "scripts/vsix.mjs"), "out.vsix"], { cwd: folder.path });
  for (const [name, bytes] of Object.entries(unzipSync(folder.bytes("out.vsix")))) folder.write(name, bytes);
  const named = [
    manifest.main,
    "panel/page.js",
    "panel/page.css",
    jsonValidation[0].url,
    languages[0].configuration,
    ...grammars.map((each) => each.path),
  ];
  expect(named.filter((name) => !folder.has(`extension/${name}`))).toEqual([]);
  const { debuggers, breakpoints } = JSON.parse(folder.text("extension/package.json")).contributes;
  expect([debuggers[0].languages, breakpoints.map(({ language }) => language)]).toEqual([LANGUAGE_IDS, LANGUAGE_IDS]);
  expect(debuggers[0].configurationAttributes.launch.properties).toHaveProperty("stopOnEntry");

  const { stderr } = await folder.run("node extension/poly65/poly65.cjs build 'a b.asx'");
  const matches = stderr
    .split("\n")
    .flatMap((line) => new RegExp(problemMatchers[0].pattern.regexp).exec(line)?.slice(1) ?? []);
  expect(matches).toEqual(["a b.asx", "2", "6", "error", 'undefined label "scroe"', "undefined-label"]);
});

test("each language has a grammar, and each extension of its dialect is claimed", () => {
  const ids = languages.map(({ id }) => id);
  expect(grammars.map(({ language }) => language)).toEqual(ids);
  const wanted = ids.flatMap((id) => DIALECTS[id.replace("poly65-", "")].extensions);
  expect(languages.flatMap(({ extensions }) => extensions)).toEqual(expect.arrayContaining(wanted));
});

test.for([
  [
    "xasm",
    "go MVA $ad c';' ; x",
    ["go entity", "MVA keyword", "$ad constant", "c variable", "';' string", "; x comment"],
  ],
  ["xasm", "* lda", ["* lda comment"]],
  ["xa", "rts ; x : .byt 1 // y", ["rts keyword", "; x  comment", ".byt keyword", "1 constant", "// y comment"]],
  ["xa", "#ifdef ldax", ["#ifdef keyword", "ldax variable"]],
  ["mads", "go mwa a.b :1 // y", ["go entity", "mwa keyword", "a.b variable", ":1 variable", "// y comment"]],
  ["mads", ".proc draw", [".proc keyword", "draw variable"]],
  ["atasm", "?go lda t,x", ["?go entity", "lda keyword", "t variable", "x variable"]],
  ["mac65", "10 * title", ["10  comment", "* title comment"]],
  ["mac65", "20  .BYTE 'A", ["20 comment", ".BYTE keyword", "'A string"]],
])("the grammar of %s colours %s", async ([dialect, line, tokens]) => {
  expect(await tokensOf(dialect, line)).toEqual(tokens);
});

test("the panel's keys are a stick and a keyboard, and each is let go as it was pressed", () => {
  const controls = new Controls();
  const press = (code, key = code) => controls.press({ code, key });
  press("ArrowLeft");
  expect(press("ArrowUp")).toEqual([{ kind: "stick", port: 0, directions: ["up", "left"] }]);
  expect([press("ArrowUp"), press("F5")]).toEqual([[], undefined]);
  expect(press("ControlLeft", "Control")).toEqual([{ kind: "button", port: 0, isDown: true }]);
  press("Digit1", "!");
  expect(controls.release("Digit1")).toEqual([{ kind: "key", key: "!", isDown: false }]);
  expect(controls.releaseAll().slice(1)).toEqual([
    { kind: "stick", port: 0, directions: [] },
    { kind: "button", port: 0, isDown: false },
  ]);
  controls.port = undefined;
  expect(press("ArrowUp")).toEqual([{ kind: "key", key: "up", isDown: true }]);
});

test("until the workspace is trusted, the extension only waits for that", async () => {
  // The editor offers nothing else, so any other use of it fails.
  const workspace = { isTrusted: false, onDidGrantWorkspaceTrust: vi.fn() };
  vi.doMock("vscode", () => ({ workspace }));
  vi.doMock("vscode-languageclient/node", () => ({}));
  const { activate } = await import("../editors/vscode/src/extension.js");
  const context = { subscriptions: [], asAbsolutePath: vi.fn() };
  await activate(context);
  expect(context.asAbsolutePath).not.toHaveBeenCalled();
  await workspace.onDidGrantWorkspaceTrust.mock.calls[0][0]().catch(() => undefined);
  expect(context.asAbsolutePath).toHaveBeenCalledWith("poly65/poly65.cjs");
});
