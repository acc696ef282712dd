import { test } from "vitest";
import { folderWith } from "../support/command.js";
import { HAS_CA65 } from "../tools/converter/support.js";

const FILES = { "game.asx": " org $600\nmain lda #size\n icl 'part'\n run main\n", "part.asx": "size equ 2\n rts\n" };

test.concurrent("the result lies in its folder with its includes, and builds to the same file", async (context) => {
  const folder = folderWith(context, FILES);
  const { status, stdout } = await folder.run("poly65 convert game.asx --to atasm -o new/game.asm");
  context.expect([status, stdout]).toEqual([
    0,
    `Wrote new/game.asm, and beside it part.asm.
6 statements: 0 expanded, 0 as raw bytes.
Checked: it assembles to the same bytes at the same addresses.
`,
  ]);
  await folder.run("poly65 game.asx -o old.xex && poly65 new/game.asm -o new.xex");
  context.expect(folder.bytes("new.xex")).toEqual(folder.bytes("old.xex"));
});

test.concurrent("no source is overwritten, and no file that is not an earlier conversion", async (context) => {
  const { expect } = context;
  const folder = folderWith(context, { ...FILES, "part.asm": "mine" });
  expect((await folder.run("poly65 convert game.asx --to xa -o part.asx")).stderr).toContain(
    "would overwrite the input",
  );
  expect((await folder.run("poly65 convert game.asx --to atasm -o game.asm")).stderr).toContain(
    "part.asm: another file",
  );
  expect([folder.has("game.asm"), folder.text("part.asm")]).toEqual([false, "mine"]);
  expect((await folder.run("poly65 convert game.asx --to xasm -o copy.asx")).stdout).toContain("part-2.asx");
  folder.write("part.asx", "size equ 3\n");
  await folder.run("poly65 convert game.asx --to xasm -o copy.asx");
  expect([folder.text("part.asx"), folder.text("part-2.asx")]).toEqual([
    "size equ 3\n",
    expect.stringContaining("equ 3"),
  ]);
});

test.concurrent("a refusal names the line, and writes nothing", async (context) => {
  const folder = folderWith(context, { "cmos.a65": " *=$600\n stz $80\n" });
  const { status, stderr } = await folder.run("poly65 convert cmos.a65 --to xasm -o out/a.asx");
  context.expect([status, folder.has("out")]).toEqual([1, false]);
  context.expect(stderr).toContain("cmos.a65:2:2: error: this needs the 65c02, which xasm does not know");
});

test.concurrent("without ca65 the result is written, and said to be unchecked", async (context) => {
  const folder = folderWith(context, FILES);
  const { status, stdout } = await folder.run(
    'tool=$(command -v poly65); PATH=$PWD "$tool" convert game.asx --to ca65 -o game.s',
  );
  context.expect([status, folder.has("game.cfg")]).toEqual([0, true]);
  context.expect(stdout).toContain("unchecked");
});

test.runIf(HAS_CA65)("the command in the heading builds the result with ca65", async (context) => {
  const folder = folderWith(context, FILES);
  context.expect((await folder.run("poly65 convert game.asx --to ca65 -o game.s")).stdout).toContain("Checked");
  await folder.run(`poly65 game.asx -o old.xex && ${/To assemble it: (.*)/.exec(folder.text("game.s"))[1]}`);
  context.expect(folder.bytes("a.out")).toEqual(folder.bytes("old.xex"));
});

test.concurrent("the source is read with the settings of its poly65.json, as a build reads it", async (context) => {
  const folder = folderWith(context, {
    "poly65.json": JSON.stringify({ dialect: "atasm", defines: { PAL: 1 }, includePaths: ["lib"] }),
    "game.asm": ' *= $600\n .ifdef PAL\n .include "pal.inc"\n .else\n .byte 60\n .endif\n',
    "lib/pal.inc": " .byte 50\n",
  });
  const { status } = await folder.run(
    "poly65 convert game.asm --to xasm -o new/game.asx && rm poly65.json && poly65 new/game.asx -o new.bin --format raw",
  );
  context.expect(status).toBe(0);
  context.expect([...folder.bytes("new.bin")]).toEqual([50]);
});

test.concurrent.for(["xa", "xasm", "atasm", "mac65", "mads"])(
  "unit tests still run after --to %s",
  async (to, context) => {
    const source = `x equ $80
Sum equ $81
 org $600
test_it mva #3 x ;; expect byte[x] = 3 && x = 0
 inc SUM
 ;; expect byte[sum] = 1 ; note: once
 rts
test_wrong lda #1 ;; expect a = 2
 rts
`;
    const folder = folderWith(context, { "old.asx": source });
    const { stdout } = await folder.run(`poly65 convert old.asx --to ${to} -o new.s > log && poly65 test new.s --json`);
    const verdicts = JSON.parse(stdout).tests.map(({ failure }) => failure?.message ?? "ok");
    context.expect(verdicts).toEqual(["ok", "expected a = 2, but a is 1 ($01)"]);
  },
);
