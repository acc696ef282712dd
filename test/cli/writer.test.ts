// No command loses a file: not an input, not one that the user did not name, and not an output of a failed build.
import fs from "node:fs";
import { describe, test } from "vitest";
import { folderWith, POLY65 } from "../support/command.js";

const FILES = {
  "a.asx": " org $2000\n nop\n",
  "b.asx": ' org $2000\n icl "t.inc"\n',
  "c.asx": ' opt h-\n org $2000\n ins "a.bin"\n',
  "t.inc": " nop\n",
  "game.a65": "*=$600\nrts\n",
  "bad.a65": "*=$600\nlda nowhere\n",
  "game.asm": "10  *=$600\n20  RTS\n",
  "one/one.asx": ' org $2000\n icl "defs.asx"\n lda #v\n',
  "one/defs.asx": "v equ 1\n",
  "two/two.asx": ' org $2000\n icl "defs.asx"\n lda #v\n',
  "two/defs.asx": "v equ 2\n",
  // It opens D:SAVER.ASX for writing, and closes it.
  "saver.asx": ` org $2000\n ldx #$10\n mva #3 $342,x\n mwa #name $344,x\n mva #8 $34a,x\n jsr $e456
 mva #12 $342,x\n jmp $e456\nname dta c'D:SAVER.ASX',$9b\n`,
  old: "an earlier file",
  "nobody.cjs": "if (process.getuid() === 0) process.setuid(65534);",
};
const project = (...sources) => `echo '${JSON.stringify({ sources })}' > poly65.json`;
const DISK = "poly65 disk new d.atr";
const CONVERT_ONE = "poly65 convert one/one.asx --to atasm -o port/one.asm";
const CONVERT_TWO = "poly65 convert two/two.asx --to atasm -o port/two.asm";
// Root may write any file, and only Node can be made to give that up.
const AS_NOBODY = `"${process.execPath}" -r ./nobody.cjs "${POLY65}"`;
const INPUT = /would overwrite the input/;
const NO_FOLDER = /no such file or folder/;

describe.concurrent("a file stays as it was", () => {
  // Each row has the file, what is done first, the command, and what the command says.
  test.for([
    ["old", "", "xa -o old missing.a65", /Couldn't open/],
    ["old", "", "xa -o old -l no/labels game.a65", NO_FOLDER],
    ["game.a65", "", "xa -o game.a65 bad.a65", /Break after/],
    ["a.asx", "", "xasm a.xex -o a.asx", /cannot find/],
    ["old", "chmod 777 .; chmod 444 old", `${AS_NOBODY} xa -o old bad.a65`, /Break after/],
    ["old", "", "poly65 a.asx -o no/a.xex --listing old", NO_FOLDER],
    ["old", "ln old twin", "poly65 a.asx -o no/a.xex --listing old", NO_FOLDER],
    ["old", "", "poly65 a.asx -o one --listing old", /it is a folder/],
    ["old", "", `poly65 a.asx -o ${"x".repeat(300)} --listing old`, /too long/],
    ["old", "", "xa -o no/a.bin -P old game.a65", NO_FOLDER],
    ["old", "", "xasm a.asx -o no/a.xex /l:old", NO_FOLDER],
    ["old", "", "atasm -gold -ono/a.xex game.asm", NO_FOLDER],
    ["old", "", "mac65 game.asm old no/a.xex", NO_FOLDER],
    ["t.inc", project("b.asx", { source: "a.asx", listing: "t.inc" }), "poly65 build", INPUT],
    ["t.inc", project({ source: "a.asx", output: "t.inc" }, "b.asx"), "poly65 build", INPUT],
    ["a.bin", `cp old a.bin; ${project({ source: "a.asx", listing: "a.bin" }, "c.asx")}`, "poly65 build", INPUT],
    ["d.atr", DISK, "poly65 a.asx --drive D2=d.atr -o d.atr", INPUT],
    ["d.atr", DISK, "poly65 tokenize game.asm --drive D2=d.atr -o d.atr", INPUT],
    ["d.atr", DISK, "poly65 convert a.asx --to xa --drive D2=d.atr -o d.atr", INPUT],
    ["d.atr", DISK, "mac65 game.asm - d.atr --drive D2=d.atr", INPUT],
    ["d.atr", DISK, "printf '10  RTS\\nSAVE #D:D.ATR\\n' | mac65 --drive D2=d.atr", INPUT],
    ["a.o65", "xa -R game.a65", "ldo65 a.o65", INPUT],
    ["saver.asx", "", "poly65 run saver.asx --machine atari", /^/],
    ["game.m65", "cp old game.m65", "poly65 tokenize game.asm", /not a tokenized file/],
    [
      "game.m65",
      "echo ' NOP' > n.asm; poly65 tokenize n.asm -o game.m65; touch -t 200001010000 game.asm",
      "poly65 tokenize game.asm",
      /is newer/,
    ],
    ["port/defs.asm", CONVERT_ONE, CONVERT_TWO, /another program/],
    ["port/defs.asm", `${CONVERT_ONE}; echo '; mine' >> port/defs.asm`, CONVERT_ONE, /was edited/],
    [
      "port/defs.asm",
      `${CONVERT_ONE}; cp one/defs.asx two; ${CONVERT_TWO}; echo 'v equ 3' > one/defs.asx`,
      CONVERT_ONE,
      /in the way/,
    ],
  ])("%s, after `%s`, by `%s`", async ([file, preparation, command, message], context) => {
    const folder = folderWith(context, FILES);
    context.expect((await folder.run(preparation)).status).toBe(0);
    const before = folder.bytes(file);
    const { stdout, stderr } = await folder.run(command);
    context.expect(stdout + stderr).toMatch(message);
    context.expect(folder.bytes(file)).toEqual(before);
    context.expect(fs.readdirSync(folder.path).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  });
});

describe.concurrent("a file is replaced", () => {
  test("by the same conversion, after its source has changed", async (context) => {
    const folder = folderWith(context, FILES);
    await folder.run(`${CONVERT_ONE}; echo 'v equ 77' > one/defs.asx; ${CONVERT_ONE}`);
    context.expect(folder.text("port/defs.asm")).toContain("77");
  });

  test("by tokenize, after its text has changed", async (context) => {
    const again = "poly65 tokenize game.asm; echo '30  NOP' >> game.asm; poly65 tokenize game.asm";
    const { stdout } = await folderWith(context, FILES).run(`${again}; poly65 detokenize game.m65`);
    context.expect(stdout).toContain("NOP");
  });

  test("before a later program of the project inserts it", async (context) => {
    const folder = folderWith(context, FILES);
    await folder.run(project({ source: "a.asx", output: "a.bin" }, { source: "c.asx", output: "c.bin" }));
    for (const byte of [1, 2]) {
      folder.write("a.asx", ` org $2000\n dta ${byte}\n`);
      context.expect(await folder.run("poly65 build")).toMatchObject({ status: 0, stderr: "" });
      context.expect(folder.bytes("c.bin").at(-1)).toBe(byte);
    }
  });

  test("through links that lead nowhere yet", async (context) => {
    const folder = folderWith(context, FILES);
    await folder.run("ln -s ../two/x.bin one/link; ln -s one/link x.bin; xa -o x.bin game.a65");
    context.expect([...folder.bytes("two/x.bin")]).toEqual([0x60]);
    context.expect(fs.readlinkSync(`${folder.path}/x.bin`)).toBe("one/link");
  });

  test("under all its hard links", async (context) => {
    const folder = folderWith(context, FILES);
    await folder.run("ln old twin; xa -o old game.a65");
    context.expect([...folder.bytes("twin")]).toEqual([0x60]);
  });

  test("with its mode and its owner", async (context) => {
    const folder = folderWith(context, FILES);
    const file = `${folder.path}/old`;
    if (process.getuid() === 0) fs.chownSync(file, 65534, 65534);
    fs.chmodSync(file, 0o762);
    const { uid, gid, mode } = fs.statSync(file);
    await folder.run("xa -o old game.a65");
    context.expect(fs.statSync(file)).toMatchObject({ uid, gid, mode, size: 1 });
  });
});

test("a drive does not write through a link that leads out of its folder to nowhere", async (context) => {
  const folder = folderWith(context, FILES);
  const { stderr } = await folder.run("cd one; ln -s ../new OUT; printf '10  RTS\\nSAVE #D:OUT\\n' | mac65");
  context.expect([stderr, folder.has("new")]).toEqual([context.expect.stringContaining("leads outside"), false]);
});

test.for(["xasm -", "mac65", "poly65 debug a.asx"])("%s names a folder on standard input", async (command, context) => {
  const { stderr } = await folderWith(context, FILES).run(`${command} < .`);
  context.expect(stderr).toMatch(/^(?:poly65: error|ERROR): cannot read standard input: it is a folder/m);
});
