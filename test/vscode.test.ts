// The packed extension: its files, its grammars under VS Code's own tokenizer, and its problem matcher.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import manifest from "../editors/vscode/package.json";
import { GRAMMARS } from "../editors/vscode/src/grammars.js";
import { DIALECTS } from "../src/driver/registry.js";
import { folderWith, ROOT } from "./support/command.js";

const { languages, grammars, jsonValidation, problemMatchers } = manifest.contributes;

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
    jsonValidation[0].url,
    languages[0].configuration,
    ...grammars.map((each) => each.path),
  ];
  expect(named.filter((name) => !folder.has(`extension/${name}`))).toEqual([]);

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
