import fs from "node:fs";
import path from "node:path";
import { describe, test } from "vitest";
import { folderWith } from "../support/command.js";

const GAME = " org $2000\nmain lda #1\n rts\n run main\n";
const XEX = [0xff, 0xff, 0x00, 0x20, 0x02, 0x20, 0xa9, 0x01, 0x60, 0xe0, 0x02, 0xe1, 0x02, 0x00, 0x20];
const WARNED = " org $2000\nspare jmp ($20ff)\n";

describe.concurrent("outputs", () => {
  test("by default the file is the one that the original writes, and nothing is printed", async (context) => {
    const folder = folderWith(context, { "src/game.asx": GAME });
    context.expect(await folder.run("poly65 src/game.asx")).toMatchObject({ status: 0, stdout: "", stderr: "" });
    context.expect([...folder.bytes("src/game.obx")]).toEqual(XEX);
  });

  test("the extension chooses the format, --format overrides it and names the file", async (context) => {
    const { expect } = context;
    const folder = folderWith(context, { "game.asx": GAME });
    await folder.run(
      "poly65 game.asx -o A.PRG && poly65 game.asx -o b.prg --format raw && poly65 game.asx --format hex",
    );
    expect([...folder.bytes("A.PRG")]).toEqual([0x00, 0x20, 0xa9, 0x01, 0x60]);
    expect([...folder.bytes("b.prg")]).toEqual([0xa9, 0x01, 0x60]);
    expect(folder.text("game.hex")).toMatch(/^:03200000A90160D3\n/);
  });

  test.for([
    ["xasm", " org ADDRESS\n dta a(ADDRESS)"],
    ["xa", " *=ADDRESS\n .word ADDRESS"],
    ["atasm", " *=ADDRESS\n .word ADDRESS"],
    ["mac65", " *=ADDRESS\n .WORD ADDRESS"],
    ["mads", " org ADDRESS\n .word ADDRESS"],
  ])("-D takes a number in each spelling, in %s", async ([dialect, source], context) => {
    const build = `poly65 a.s --dialect ${dialect} --format raw -o - -D ADDRESS=`;
    const { raw } = await folderWith(context, { "a.s": source }).run(`${build}0x6A0 && ${build}'$6a0' && ${build}1696`);
    context.expect([...raw.stdout]).toEqual([0xa0, 6, 0xa0, 6, 0xa0, 6]);
  });

  test("a program that does not fit its format gets the reason", async (context) => {
    const folder = folderWith(context, { "game.asx": GAME });
    const { status, stderr } = await folder.run("poly65 game.asx -o game.car");
    context.expect([status, folder.has("game.car")]).toEqual([1, false]);
    context
      .expect(stderr)
      .toMatch(/^game.asx: error: the program lies at \$2000-\$2002, but a cartridge .*\[format\]\n$/);
  });

  test("-o - writes to standard output, and the map then goes aside", async (context) => {
    const { raw, stderr } = await folderWith(context, { "game.asx": GAME }).run("poly65 game.asx -o - --map");
    context.expect([...raw.stdout]).toEqual(XEX);
    context.expect(stderr).toContain("5 bytes used in 2 segments");
  });

  test("symbol files are named, or lie beside the output", async (context) => {
    const folder = folderWith(context, { "game.asx": GAME, "out/keep": "" });
    await folder.run("poly65 game.asx -o out/g.xex --symbols vice --symbols atari800:a:b.txt --listing g.lst");
    context.expect([folder.text("out/g.lbl"), folder.text("a:b.txt")]).toEqual(["al 002000 .main\n", "2000 main\n"]);
    context.expect(folder.text("g.lst")).toContain("    2    2000  A9 01        2    main lda #1\n");
  });

  test("--deps names every file read", async (context) => {
    const files = { "game.asx": " org $2000\n icl 'lib/a b'\n", "lib/a b.asx": " ins 'font'\n", "lib/font": "x" };
    const folder = folderWith(context, files);
    await folder.run("poly65 game.asx -o game.xex --deps game.d");
    const rule = "game.xex: \\\n  game.asx \\\n  lib/a\\ b.asx \\\n  lib/font\n\nlib/a\\ b.asx:\n\nlib/font:\n";
    context.expect(folder.text("game.d")).toBe(rule);
  });

  test("a failed build leaves every earlier file as it was", async (context) => {
    const folder = folderWith(context, { "game.asx": " lda nowhere\n", "game.xex": "old", "game.lst": "old" });
    const { status, stdout } = await folder.run("poly65 game.asx -o game.xex --listing game.lst --symbols vice --map");
    context.expect([status, stdout, folder.text("game.xex"), folder.text("game.lst")]).toEqual([1, "", "old", "old"]);
    context.expect(folder.has("game.lbl")).toBe(false);
  });

  test("each source is a program of its own, and a bad one does not stop the next", async (context) => {
    const folder = folderWith(context, { "bad.asx": " org $2000\n lda nowhere\n", "good.asx": GAME });
    const { status, stdout, stderr } = await folder.run("poly65 build bad.asx gone.asx good.asx --json");
    const [bad, good] = stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    context.expect([status, stderr]).toEqual([2, "poly65: error: cannot read gone.asx: no such file or folder\n"]);
    context.expect(bad).toMatchObject({ ok: false, diagnostics: [{ code: "undefined-label", line: 2, column: 6 }] });
    context.expect(good).toEqual({
      ok: true,
      dialect: "xasm",
      diagnostics: [],
      symbols: [{ name: "main", value: 0x2000, kind: "label", scope: "", file: "good.asx", line: 2 }],
      segments: [
        { loadAddress: 0x2000, runAddress: 0x2000, length: 3 },
        { loadAddress: 0x2e0, runAddress: 0x2e0, length: 2 },
      ],
    });
    context.expect([...folder.bytes("good.obx")]).toEqual(XEX);
  });
});

describe.concurrent("wrong usage writes nothing", () => {
  test.for([
    ["game.asx -o ./game.asx", "cannot write ./game.asx: it would overwrite the input game.asx"],
    ["game.asx --listing part.asx", "cannot write part.asx: it would overwrite the input part.asx"],
    ["game.asx -o a.xex --deps ./a.xex", "cannot write ./a.xex: two outputs have that name"],
    ["game.asx --listing none/a.lst", "cannot write none/a.lst: no such file or folder"],
    ["game.asx part.asx -o a.xex", "-o takes one source only"],
    ["game.asx -o - --json", "-o and --json cannot both write to standard output"],
    ["game.asx --symbols a.lbl", "--symbols a.lbl: write KIND or KIND:FILE, where KIND is vice, altirra,"],
    ["game.asx --format elf", "'elf' is invalid. Allowed choices are xex, raw,"],
    ["game.asx -Wno-overlaps", 'No warning is called "overlaps"; did you mean "overlap"?'],
    ["game.asx --dialect acme", 'no such dialect: "acme"; choose '],
    ["game.asx --cpu 65816", 'no such CPU in this dialect: "65816"; choose 6502'],
    ["biuld game.asx", '"biuld" is neither a file nor a command; did you mean "build"?'],
    ["build", "name a source, or list the sources in a poly65.json"],
  ])("%s", async ([args, message], context) => {
    const folder = folderWith(context, { "game.asx": " org $2000\n icl 'part'\n", "part.asx": " rts\n" });
    const { status, stderr } = await folder.run(`poly65 ${args}`);
    context.expect(stderr).toContain(message);
    context
      .expect([status, fs.readdirSync(folder.path), folder.text("part.asx")])
      .toEqual([2, ["game.asx", "part.asx"], " rts\n"]);
  });
});

describe.concurrent("warnings", () => {
  test.for([
    ["", 0, ["warning indirect-jump-bug"]],
    ["-Wno-indirect-jump-bug", 0, []],
    ["-Wnone -W unused-label", 0, ["warning unused-label"]],
    ["-Wall", 0, ["warning indirect-jump-bug", "warning unused-label"]],
    ["-Werror", 1, ["error indirect-jump-bug"]],
    ["-Wall -Werror -Wno-indirect-jump-bug", 1, ["error unused-label"]],
    ["--warn error=unused-label", 1, ["warning indirect-jump-bug", "error unused-label"]],
    ["-Wall --option warnUnused", 0, ["warning unused-label", "warning indirect-jump-bug"]],
  ])("with '%s'", async ([flags, status, expected], context) => {
    const folder = folderWith(context, { "a.asx": WARNED });
    const result = await folder.run(`poly65 a.asx --json ${flags}`);
    const found = JSON.parse(result.stdout).diagnostics.map(({ severity, code }) => `${severity} ${code}`);
    context.expect([result.status, found, folder.has("a.obx")]).toEqual([status, expected, status === 0]);
  });
});

describe.concurrent("messages", () => {
  const files = { "game.asx": " org $2000\nscore dta 0\n icl 'part'\n", "part.asx": "\tlda scroe\n" };

  test("an error shows its line, what to do and how assembly came there", async (context) => {
    const { stderr } = await folderWith(context, files).run("poly65 game.asx");
    context
      .expect(stderr.split("\n"))
      .toEqual([
        'part.asx:1:6: error: undefined label "scroe" [undefined-label]',
        "    1 | \tlda scroe",
        "      | \t    ^^^^^",
        'note: did you mean "score"?',
        "game.asx:3:6: note: included from here",
        "    3 |  icl 'part'",
        "      |      ^^^^^^",
        "",
      ]);
  });

  // util-linux's `script` runs a command on a terminal of its own.
  const hasScript = process.platform === "linux" && fs.existsSync(path.join("/usr/bin", "script"));
  test.runIf(hasScript)("a terminal gets colours and a summary, unless NO_COLOR is set", async (context) => {
    const folder = folderWith(context, files);
    const onTerminal = async (env) => (await folder.run("script -qec 'poly65 game.asx' /dev/null", env)).stdout;
    context.expect(await onTerminal({ TERM: "xterm" })).toContain("\x1b[31merror: ");
    const plain = await onTerminal({ TERM: "xterm", NO_COLOR: "1" });
    context.expect(plain).not.toContain("\x1b");
    context.expect(plain).toContain("game.asx (xasm): 1 error\r\n");
  });
});

test("a name that is missing in many places is shown once, and listed in full in JSON", async (context) => {
  const folder = folderWith(context, { "game.asx": ` org $2000\n${" lda score\n".repeat(5)}` });
  const { stderr } = await folder.run("poly65 game.asx");
  context.expect(stderr.match(/error:/g)).toHaveLength(1);
  context.expect(stderr).toContain("note: the same error comes 4 more times");
  context.expect(JSON.parse((await folder.run("poly65 game.asx --json")).stdout).diagnostics).toHaveLength(5);
});

test("o65 from a dialect without relocation is a module for one address, with a warning", async (context) => {
  const folder = folderWith(context, { "game.asx": GAME });
  const { status, stderr, stdout } = await folder.run("poly65 game.asx -o game.o65 && poly65 file65 game.o65");
  context.expect([status, stderr]).toEqual([0, context.expect.stringContaining("[lost-relocation]")]);
  context.expect(stdout).toContain("text segment @ $2000 - $2003");
});

test("a source that only lacks a switch gets one error, which names it", async (context) => {
  const folder = folderWith(context, { "demo.a65": "#define N 1\n lda #0x10\n ldx #0x20\n ldy #0x30\n" });
  const { stderr } = await folder.run("poly65 demo.a65");
  context.expect(stderr.match(/error:/g)).toHaveLength(1);
  context.expect(stderr).toContain("the source assembles with --option cNumbers");
});

test("an xa program is named for what it is", async (context) => {
  const folder = folderWith(context, { "rom.a65": " * = $e000\n rts\n", "game.a65": " .word $801\n * = $801\n rts\n" });
  await folder.run("poly65 rom.a65 game.a65 --dialect xa && poly65 rom.a65 --dialect xa --option relocatable");
  context.expect(["rom.bin", "game.prg", "rom.o65", "game.o65"].map(folder.has)).toEqual([true, true, true, false]);
});
