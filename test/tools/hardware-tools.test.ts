import { expect, test } from "vitest";
import { FormatError } from "../../src/formats/format-error.js";
import { decodePng, encodePng, parseInput, profileFrames } from "../../src/index.js";
import { hardwareComputer } from "../../src/machines/hardware-machines.js";
import { runTest } from "../../src/tools/test-runner/run-test.js";
import { readSuite } from "../../src/tools/test-runner/suite.js";
import { atariWith } from "../support/hardware.js";
import { targetOf } from "../support/simulation.js";

const PROGRAM = " org $2000|main ldx #7|loop inc $80| jmp loop|dice jmp *|text dta c'AB',1|copy dta c'AC',1|";

/** Gives "ok", or why the test failed. A `|` parts the lines. */
function verdict(body, hasChips = true) {
  const { map, program, boot } = targetOf(`${PROGRAM}test_it|${body}| rts| run main`.replaceAll("|", "\n"));
  const suite = readSuite(map);
  const setup = { suite, map, maxCycles: 1000, covered: new Set() };
  const { failure } = runTest(suite.tests[0], {
    ...setup,
    boot: hasChips ? () => hardwareComputer(program, {}) : boot,
  });
  return failure?.message ?? "ok";
}

test.each([
  [" ldx #1| mva #0 $14| ;; play 2 frames| ;; expect x = 1 && byte[$14] = 2", "ok"],
  [" mva #0 $80| sta $14| ;; wait 3 frames| ;; expect byte[$80] = 0 && byte[$14] = 3", "ok"],
  [" ;; input stick left| ;; wait 1 frame| ;; expect byte[$278] = 11", "ok"],
  [" ;; stub dice a = x + 1, c = 1| ldx #4| clc| jsr dice| ;; expect a = 5 && c", "ok"],
  [' ;; expect bytes[text] = "AB", 1', "ok"],
  [" ;; expect bytes[text, 3] = bytes[copy]", "memory differs in 1 of 3 bytes, first at $200B (text+1)"],
  [" ;; play 1 frame", "the test has no expectations"],
  [" ;; play 5| ;; expect 1", 'expected "frames", found the end of the line'],
  [" ;; play 0 frames", "the count of frames must be from 1 to 100000, but is 0"],
  [" ;; input key f9", 'this machine has no key "f9"'],
  [" ;; wait for the loader to finish| ;; expect 1", "ok"],
])("a test with %s", (body, expected) => {
  expect(verdict(body)).toBe(expected);
});

test("frames cannot pass without the chips", () => {
  expect(verdict(" ;; play 1 frame", false)).toBe("this needs the machine's chips");
});

test("a script is read as a source is, and its events are in order", () => {
  const script = Buffer.from('\ufeff9 STICK1 left up # now\r\n\r\n2 key ";"\r\n1 jump', "utf16le");
  const { events, diagnostics } = parseInput(script);
  expect(events).toEqual([
    { frame: 2, kind: "key", key: ";", isDown: true },
    { frame: 5, kind: "key", key: ";", isDown: false },
    { frame: 9, kind: "stick", port: 1, directions: ["left", "up"] },
  ]);
  expect(diagnostics).toMatchObject([{ line: 4, column: 3 }]);
});

test("a picture comes back from its PNG, and a cut file is refused", () => {
  const picture = {
    width: 3,
    height: 2,
    pixels: Uint8Array.of(0, 1, 1, 0, 0, 1),
    palette: Uint8Array.of(1, 2, 3, 4, 5, 6),
  };
  const file = encodePng(picture);
  expect(decodePng(file)).toEqual(picture);
  for (let length = 0; length < file.length; length++)
    expect(() => decodePng(file.subarray(0, length))).toThrow(FormatError);
});

test("the profile divides a frame, and tells on which lines a routine ran", () => {
  const atari = atariWith("main lda #50\n cmp:rne ^4b\n jsr bars\n jmp main\n org $3000\nbars\n:10 sta ^4a\n rts");
  const { budget, mean, routines } = profileFrames(atari, 6);
  expect(Object.values(mean).reduce((sum, cycles) => sum + cycles) / budget).toBeCloseTo(1, 2);
  expect(mean.halted).toBeGreaterThan(300);
  expect(mean.program).toBeLessThan(100);
  const { cyclesByLine } = routines.find(({ name }) => name === "$3000");
  expect([cyclesByLine[98], cyclesByLine[105], cyclesByLine[113]]).toEqual([0, 114, 0]);
});
