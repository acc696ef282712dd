import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { folderWith, ROOT, runShell } from "../support/command.js";

const COUNT = " org $600\nmain ldx #3\nloop jsr bump\n dex\n bne loop\n rts\nbump inc total\n rts\ntotal dta 0\n";

const cio = (command, buffer, length, mode) =>
  ` ldx #$10\n mva #${command} $352\n mwa #${buffer} $354\n mwa #${length} $358\n${mode ? ` mva #${mode} $35a\n` : ""} jsr $e456\n`;
const writer = (name) =>
  ` org $2000\n${cio(3, "name", 0, 8)} sty $80\n${cio(11, "name", 2)} rts\nname dta c'${name}',$9b`;

describe.concurrent("poly65 run", () => {
  test("gives the same JSON for a source and for its binary", async (context) => {
    const folder = folderWith(context, { "count.asx": COUNT });
    const { stdout } = await folder.run(
      "poly65 run count.asx --json --dump total && poly65 count.asx -o c.xex && poly65 run c.xex --json --dump 0x60d-1549",
    );
    const result = { stop: "return", pc: 0x608, a: 0, x: 0, y: 0, sp: 255, p: 0x22, cycles: 76, instructions: 17 };
    expect(stdout.trim().split("\n").map(JSON.parse)).toEqual(Array(2).fill({ ...result, memory: [3], output: "" }));
  });

  test("traces with source lines, and profiles by routine and line", async (context) => {
    const { stdout, stderr } = await folderWith(context, { "count.asx": COUNT }).run(
      "poly65 run count.asx --trace --profile",
    );
    expect(stdout).toMatch(
      /^0609 {2}EE 0D 06 {2}inc total +A=00 X=03 Y=00 SP=FB nv--dizc {2}count.asx:7 {2}bump inc total$/m,
    );
    expect(stdout).toMatch(/^ +1 +76 +40 +52.6% █+▍ +main\n +3 +36 +36 +47.4% █+▋ +bump$/m);
    expect(stdout).toMatch(/^ +3 +18 +23.7% █+▊ +count.asx:3 {2}loop jsr bump$/m);
    expect(stderr).toContain("76 cycles, 17 instructions");
  });

  test("ends an endless trace when its reader has had enough", async (context) => {
    const folder = folderWith(context, { "spin.asx": " org $600\nspin inx\n jmp spin" });
    const result = await folder.run("poly65 run spin.asx --trace --max-cycles 99999999999 | head -n 1");
    expect(result).toMatchObject({ status: 0, stdout: expect.stringMatching(/^0600.*inx\n$/), stderr: "" });
  });

  test("runs raw bytes from where it is told, on the CPU that it is told", async (context) => {
    const folder = folderWith(context, { "a.bin": Uint8Array.of(2, 0x1a, 0) });
    const { stdout } = await folder.run("poly65 run a.bin --load '$300' --start 0x301 --cpu 65c02 --json");
    expect(JSON.parse(stdout)).toMatchObject({ stop: "brk", pc: 0x302, a: 1 });
  });

  test("passes standard input and output to the program", async (context) => {
    const source = `${" org $2000\n"}${(cio(5, "$3000", 40) + cio(9, "$3000", 40)).replace(/\$35/g, "$$34").replaceAll("#$10", "#0")} rts`;
    const result = await folderWith(context, { "echo.asx": source }).run("echo Hello | poly65 run echo.asx");
    expect(result).toMatchObject({ status: 0, stdout: "Hello\n", stderr: "" });
  });

  test("lets a program write to a folder or a disk image", async (context) => {
    const folder = folderWith(context, { "one.asx": writer("D:OUT.TXT"), "two.asx": writer("D2:OUT.TXT") });
    const { stdout } = await folder.run(
      "poly65 run one.asx && poly65 disk new d.atr && poly65 run two.asx --drive D2=d.atr && poly65 disk list d.atr",
    );
    expect(folder.text("OUT.TXT")).toBe("D:");
    expect(stdout).toMatch(/OUT.TXT/);
  });

  test("copies a file with a program that mac65 has assembled from the I/O macros", async (context) => {
    const content = Buffer.from(Array.from({ length: 1234 }, (_, index) => index * 7));
    const source = fs.readFileSync(`${ROOT}/examples/simulator/copy.m65`);
    const folder = folderWith(context, { "copy.m65": source, "OLD.DAT": content });
    await folder.run("poly65 mac65 copy.m65 - COPY.COM");
    const { stdout } = await folder.run("printf 'D:OLD.DAT\\nD:NEW.DAT\\n' | poly65 run COPY.COM");
    expect(stdout).toBe("Copy from?\nCopy to?\nDone.\n");
    expect(folder.bytes("NEW.DAT")).toEqual(content);
  });

  test.for(["D:../OUT", "D:..>OUT", "D:LINK>OUT"])("keeps %s inside the folder", async (name, context) => {
    const folder = folderWith(context, { "inner/w.asx": writer(name) });
    fs.symlinkSync(folder.path, `${folder.path}/inner/LINK`);
    const { stdout } = await folder.run("cd inner && poly65 run w.asx --json --dump 128");
    expect(JSON.parse(stdout).memory[0]).toBeGreaterThan(127);
    expect(fs.readdirSync(folder.path)).toEqual(["inner"]);
  });

  test.for([
    ["count.asx --max-cycles 20", 1, "the cycle limit was reached"],
    ["rom.asx", 1, "call to $E45C (SETVBV), in ROM, which the simulator does not serve\n  rom.asx:2  jsr $e45c"],
    ["bad.asx", 1, "bad.asx:2:6: error: undefined label"],
    ["cut.xex", 1, "cut.xex: the block header at offset 2 is cut off"],
    ["none.asx", 2, "cannot read none.asx"],
    ["a.bin", 2, "give --load ADDRESS"],
    ["count.asx --load 5", 2, "--load is for raw bytes"],
    ["count.asx --start mian", 2, 'did you mean "main"?'],
    ["count.asx --dump 9-1", 2, "ends before it starts"],
    ["count.asx --cpu 65816", 2, 'the simulator has no CPU "65816"'],
  ])("explains %s", async ([args, status, message], context) => {
    const folder = folderWith(context, {
      "count.asx": COUNT,
      "rom.asx": " org $600\n jsr $e45c",
      "bad.asx": " org $600\n lda nowhere",
      "cut.xex": Uint8Array.of(255, 255, 0),
      "a.bin": Uint8Array.of(0x60),
    });
    expect(await folder.run(`poly65 run ${args}`)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });
});

describe.concurrent("poly65 test", () => {
  const files = {
    "t.asx": " org $600\ntest_good lda #1\n ;; expect a = 1\n rts\ntest_bad lda #2\n ;; expect a = 1\n rts\n",
  };

  test("passes the example, and covers it", async () => {
    const { status, stdout } = await runShell("poly65 test math-test.asx --coverage", `${ROOT}/examples/testing`);
    expect(stdout).toMatch(/100% {2}math.asx.*\n.*\n4 passed, 0 failed\n$/);
    expect(status).toBe(0);
  });

  test("shows a failure with its place, its values and the way there", async (context) => {
    const { status, stdout } = await folderWith(context, files).run("poly65 test t.asx");
    expect(status).toBe(1);
    expect(stdout).toBe(`ok    test_good (8 cycles)
FAIL  test_bad
t.asx:6:12: error: expected a = 1, but a is 2 ($02) [expectation-false]
    6 |  ;; expect a = 1
      |            ^^^^^
The last instructions, with the registers before each:
  0603  A9 02     lda #$02         A=00 X=00 Y=00 SP=FD nv--dizc  t.asx:5  test_bad lda #2

1 passed, 1 failed
`);
  });

  test("finds the expectations in a tokenized file", async (context) => {
    const source = "10  *= $600\n20 TEST.IT LDA #1\n30 ;; expect a = 1\n40  ;; expect x = 1\n50  RTS\n";
    const folder = folderWith(context, { "t.lst": source, "u.lst": source.replace("a = 1", "a = 2") });
    const { stdout } = await folder.run(
      "poly65 tokenize t.lst -o t.m65; poly65 tokenize u.lst -o u.m65; poly65 test t.m65 u.m65",
    );
    expect(stdout).toMatch(/expected x = 1.*expected a = 2/s);
  });

  test("filters by name, and reports as JSON", async (context) => {
    const { stdout } = await folderWith(context, files).run("poly65 test t.asx --filter BAD --json --coverage");
    expect(JSON.parse(stdout)).toMatchObject({
      ok: false,
      passed: 0,
      failed: 1,
      tests: [{ name: "test_bad", file: "t.asx", line: 5, ok: false, failure: { code: "expectation-false", line: 6 } }],
      coverage: [{ file: "t.asx", lines: 4, covered: 1, missed: [2, 4, 7] }],
    });
  });

  test.for([
    ["t.asx --filter nothing", "there is nothing to test", "0 passed, 0 failed\n"],
    ["bad.asx t.asx --filter good", "bad.asx:1", "1 passed, 0 failed\n"],
  ])("fails for %s", async ([args, message, lastLine], context) => {
    const { status, stdout, stderr } = await folderWith(context, { ...files, "bad.asx": " lda (" }).run(
      `poly65 test ${args}`,
    );
    expect([status, stdout.endsWith(lastLine), stderr]).toEqual([1, true, expect.stringContaining(message)]);
  });
});
