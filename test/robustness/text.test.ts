// What a source or a file's name holds stays text, whatever program reads our output next.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { folderWith, POLY65 } from "../support/command.js";

const has = (program) => spawnSync(program, ["--version"]).status === 0;

describe.runIf(has("script")).concurrent("a terminal obeys no code", () => {
  // They would set the window's title, and clear the screen in both the short and the long spelling.
  const CODES = "\x1b]0;title\x07\x1b[2J\u009b2J";
  const FILES = {
    "bad.asx": ` org $600\n dta c'${CODES}' ${CODES}\n${CODES}\n icl '${CODES}'\n`,
    "bad.s": `#echo ${CODES}\n .assert 0,"${CODES}"\n#include "${CODES}"\n`,
    "bad.asm": ` *=$600\n .error "${CODES}"\n .include "${CODES}"\n`,
    "print.asm": ` .print '${CODES}'\n .error '${CODES}'\n`,
    "good.asx": ` org $600\n rts ;${CODES}\n`,
    "good.asm": ` *=$600\n rts ;${CODES}\n .byte "${CODES}"\n`,
    [`named${CODES}`]: " *=$600\n .proc main\n rts\n",
  };

  test.for([
    "poly65 build bad.asx",
    "poly65 build bad.asm --dialect atasm --json",
    "poly65 build good.asm --dialect atasm -o - --listing list",
    "poly65 tokenize good.asm -o saved && poly65 detokenize saved",
    "xasm bad.asx",
    "xasm good.asx -l -",
    "mads bad.asx",
    "mads print.asm",
    "xa bad.s",
    "xa -M -P - good.asm",
    "atasm bad.asm",
    "atasm -v good.asm",
    "atasm -s named*",
    "mac65 bad.asm - out",
    "file65 named*",
    "reloc65 named*",
  ])("%s", async (command, context) => {
    const { stdout } = await folderWith(context, FILES).run(`script -qec '${command}' /dev/null`, { NO_COLOR: "1" });
    context.expect(stdout).toContain("0;title");
    context.expect([..."\x1b\x07\u009b"].filter((code) => stdout.includes(code))).toEqual([]);
  });
});

test("an HTML listing has no tag but its own", async (context) => {
  const TAG = "<img src=x onerror=a&b>";
  const source = `; ${TAG}\n .asc "${TAG}" ; ${TAG}\n lda #'<'\nflag = 1<2\n#include "a<img"\n`;
  const folder = folderWith(context, { "main.s": source, "a<img": " rts\n" });
  await folder.run("xa -P out.html -F html main.s");
  const html = folder.text("out.html");
  expect(html.split("&lt;img src=x onerror=a&amp;b&gt;")).toHaveLength(4);
  expect(html).toContain("a&lt;img\n");
  expect(html.replace(/<\/?(html|head|title|body|pre|a|a (name|href)="#?\w+")>/g, "")).not.toMatch(/[<>]/);
});

test("JSON gives back the names and comments that went in", async (context) => {
  const ODD = `"},\\u0022 '\u2028é`;
  const folder = folderWith(context, { [`${ODD}.asm`]: ` *=$600\nmain rts ;${ODD}\n` });
  const { stdout } = await folder.run(
    "poly65 build *.asm --dialect atasm -o out --json --symbols json:own.json; atasm -oout -hv *.asm",
  );
  expect(JSON.parse(stdout).symbols[0].file).toBe(`${ODD}.asm`);
  expect(JSON.parse(folder.text("own.json")).symbols[0].file).toBe(`${ODD}.asm`);
  expect(JSON.parse(folder.text("asm-symbols.json")).labels[0]).toMatchObject({ file: `${ODD}.asm`, com: ODD });
});

test("a file's name cannot end its comment in a C header", async (context) => {
  const folder = folderWith(context, { "main.asm": ' *=$600\n .include "a*/b"\n', "a*/b": "start rts\n" });
  await folder.run("atasm -hcmain.h main.asm");
  expect(folder.text("main.h").replace(/\/\*.*?\*\//g, "")).toMatch(/^#define MAIN_START 0x0600 $/m);
});

test.runIf(has("make"))("make takes an include's name as a file, and runs none of it", async (context) => {
  const names = ["$(shell touch ran)", "a;touch ran", "two words", "#1", "x=y", "100%"];
  const folder = folderWith(context, {
    ...Object.fromEntries(names.map((name) => [`${name}.asx`, " nop\n"])),
    "main.asx": ` org $600\n${names.map((name) => ` icl '${name}.asx'\n`).join("")}`,
    Makefile: "out:\n\t@echo stale\ninclude out.d\n",
  });
  await folder.run("poly65 build main.asx -o out --deps out.d");
  expect((await folder.run("make -s")).stdout).toBe("");
  for (const name of names) {
    const { stdout } = await folder.run(
      'touch -t 200001010000 *.asx; touch -t 200101010000 out; touch "$NAME.asx"; make -s',
      { NAME: name },
    );
    expect(stdout, name).toBe("stale\n");
  }
  expect(folder.has("ran")).toBe(false);
});

test("a launcher works from a folder of any name, and passes its arguments on as they are", async (context) => {
  const HOME = `it's "$(touch ran)" \`touch ran\` é`;
  const folder = folderWith(context, { "$a 'b'.asx": " org $600\n rts\n" });
  for (const file of ["poly65.cjs", "commands/shims.cjs", "commands/xasm.cjs"]) {
    folder.write(`${HOME}/${file}`, fs.readFileSync(POLY65.replace("poly65.cjs", file)));
  }
  await folder.run('"$NODE" "$AT/poly65.cjs" shims tools && tools/xasm *.asx', { AT: HOME, NODE: process.execPath });
  expect([folder.has("$a 'b'.obx"), folder.has("ran")]).toEqual([true, false]);
});
