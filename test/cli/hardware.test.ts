import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { readPng } from "../../src/formats/generic/png.js";
import { folderWith, ROOT, runShell } from "../support/command.js";

/** It shows the stick's bits as the colour of the border, and plays a tone. */
const STICK = " org $2000\nmain mva #$a8 ^21\n mva #60 ^20\nloop lda ^30\n and #$0e\n sta $2c8\n jmp loop\n";
const SCREEN_TEST = `${STICK}test_it\n ;; play 3 frames\n ;; expect screen "it.png"\n rts\n run main\n`;

describe.concurrent("the hardware", () => {
  test("a run takes input, and writes the same screen and sound each time", async (context) => {
    const folder = folderWith(context, { "a.asx": STICK, "in.txt": "1 stick left\n" });
    const command = (name) => `poly65 run a.asx --frames 5 --input in.txt --screenshot ${name}.png --audio ${name}.wav`;
    const { status, stdout } = await folder.run(
      `${command("a")} --json && ${command("b")} && cmp a.png b.png && cmp a.wav b.wav`,
    );
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { stop: "frames", frames: 5 }]);
    const { width, height, pixels } = readPng(folder.bytes("a.png"));
    expect([width, height, pixels[0]]).toEqual([336, 240, 0x0a]);
    expect((folder.bytes("a.wav").length - 44) / 2 / 44100).toBeCloseTo(0.1, 2);
  });

  test("--audio on the C64 says that there is no sound", async (context) => {
    const folder = folderWith(context);
    const { stderr } = await folder.run(`poly65 run "${ROOT}/examples/c64/balloon.a65" --frames 1 --audio a.wav`);
    expect(stderr).toContain("makes no sound, so a.wav will be empty");
  });

  test("poly65.json has the settings, and no input is overwritten", async (context) => {
    const settings = JSON.stringify({ tv: "ntsc", frames: 2, input: "in.txt" });
    const folder = folderWith(context, { "a.asx": STICK, "in.txt": "", "poly65.json": settings });
    const { status, stdout, stderr } = await folder.run(
      "poly65 run a.asx --json; poly65 run a.asx --screenshot in.txt",
    );
    expect(JSON.parse(stdout).cycles / 114 / 262).toBeCloseTo(2, 1);
    expect([status, stderr]).toEqual([2, expect.stringContaining("it would overwrite the input in.txt")]);
  });

  test("a bad script and a BRK fail, each with its place", async (context) => {
    const folder = folderWith(context, { "a.asx": " org $2000\n brk\n", "in.txt": "1 stick lfet\n2 key f9\n" });
    const { stdout, stderr } = await folder.run(
      "poly65 run a.asx --input in.txt; echo $?; poly65 run a.asx --hardware; echo $?",
    );
    expect(stdout).toBe("1\n1\n");
    expect(stderr).toMatch(
      /in.txt:1:9: error.*did you mean "left".*in.txt:2:3: error: this machine has no key.*BRK at \$2000/s,
    );
  });

  test("a program that waits without it is told, and ends as before", async () => {
    const { status, stderr } = await runShell("poly65 run examples/xasm/rainbow.asx --max-cycles 1000000", ROOT);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/waits for a change at \$0014.*--hardware.*cycle limit/s),
    ]);
  });

  test("a screen that differs is written, and --accept stores it", async (context) => {
    const folder = folderWith(context, { "a.asx": SCREEN_TEST });
    expect((await folder.run("poly65 test a.asx --hardware")).status).toBe(1);
    const seen = folder.bytes("it.seen.png");
    expect((await folder.run("poly65 test a.asx --hardware --accept")).status).toBe(0);
    expect([folder.bytes("it.png"), folder.has("it.seen.png")]).toEqual([seen, false]);
    folder.write("a.asx", SCREEN_TEST.replace("#$0e", "#$06"));
    expect((await folder.run("poly65 test a.asx --hardware")).stdout).toContain("at 0, 0, is 6 ($06) and not 14");
    folder.write("it.png", "my notes");
    expect((await folder.run("poly65 test a.asx --hardware --accept")).status).toBe(1);
    expect(folder.text("it.png")).toBe("my notes");
  });

  test("the example game passes its tests", async (context) => {
    const folder = folderWith(context);
    fs.cpSync(`${ROOT}/examples/game`, folder.path, { recursive: true });
    expect((await folder.run("poly65 test starfall-test.asx")).stdout).toMatch(/^7 passed, 0 failed$/m);
  });

  test("the C64's example passes its tests", async (context) => {
    const folder = folderWith(context);
    fs.cpSync(`${ROOT}/examples/c64`, folder.path, { recursive: true });
    expect((await folder.run("poly65 test balloon-test.a65")).stdout).toMatch(/^3 passed, 0 failed$/m);
  });

  test("a source that calls the KERNAL without a SYS line is told of --machine c64", async (context) => {
    const folder = folderWith(context, { "a.a65": " .word $c000\n *= $c000\n lda #65\n jmp $ffd2\n" });
    expect((await folder.run("poly65 run a.a65")).stderr).toMatch(/\$FFD2 \(CHROUT\).*--machine c64/);
    expect(await folder.run("poly65 run a.a65 --machine c64 --hardware")).toMatchObject({ stdout: "A", stderr: "" });
  });
});
