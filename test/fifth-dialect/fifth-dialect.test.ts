// The test of the design: a new dialect is one folder and one line of the registry, and all the rest comes with it.
import { afterAll, beforeAll, expect, test } from "vitest";
import { mainFileOf, settingsOf } from "../../src/driver/assemble.js";
import { build } from "../../src/driver/build.js";
import { DIALECT_NAMES, DIALECTS } from "../../src/driver/registry.js";
import { listingOf } from "../../src/tools/listing.js";
import { runTest } from "../../src/tools/test-runner/run-test.js";
import { readSuite } from "../../src/tools/test-runner/suite.js";
import { assemblerFor, hex } from "../support/assembling.js";
import { targetOf } from "../support/simulation.js";
import { pico } from "./pico/index.js";

beforeAll(() => {
  DIALECTS.pico = pico;
  DIALECT_NAMES.push("pico");
});

afterAll(() => {
  delete DIALECTS.pico;
  DIALECT_NAMES.pop();
});

const { resultOf, problemsOf, hexOf } = assemblerFor("pico");

const COUNTDOWN = `
      ~at $600
test_countdown
      ldx #[1+2]*2
again inc count ; in page zero, though it is defined below
      dex
      bne again
      ;; expect byte[count] = 6
      rts
count = $80
`;

test("its passes settle on the shortest forms", () => {
  expect(hexOf(COUNTDOWN)).toBe("a2 06 e6 80 ca d0 fb 60");
});

test("it has conditions and includes", () => {
  const files = { "table.pico": " ~when 0\n nonsense\n ~done\n ~bytes <*,>*" };
  expect(hexOf(" ~at $1234\n ~use table.pico", { files })).toBe("34 12");
});

test("its conditions nest, and have further branches", () => {
  const source = (n) => ` ~when ${n}-1\n ~when 0\n ~bytes 1\n ~else\n ~bytes 2\n ~done\n ~else\n ~bytes 3\n ~done`;
  expect([hexOf(source(2)), hexOf(source(1))]).toEqual(["02", "03"]);
  expect(problemsOf(" ~else\n ~when later\nlater ~done")).toEqual(["1:2 stray-condition", "2:8 forward-reference"]);
});

test("its macros take text, and each call has labels of its own", () => {
  const wait = " ~macro wait\n ldx #\\1*2\nloop dex\n bne loop\n ~endmacro";
  expect(hexOf(`${wait}\n ~call wait 1+2\n ~call wait 4`)).toBe("a2 05 ca d0 fd a2 08 ca d0 fd");
  expect(problemsOf(`${wait}\n ~call wait\n ~endmacro`)).toEqual(["2:7 missing-parameter", "7:2 stray-end"]);
});

test("its scopes nest, can be reopened, and are reached by qualified names", () => {
  const source = `
x = 1
  ~scope player
  ~bytes x, sprite.x
  ~scope sprite
x = 3
  ~endscope
  ~endscope
  ~scope player
x = 2
  ~endscope
  ~bytes x, player.x, player.sprite.x`;
  expect(hexOf(source)).toBe("02 03 01 02 03");
  expect(resultOf(source).symbols.map(({ name }) => name)).toEqual(["x", "player.sprite.x", "player.x"]);
  expect(problemsOf(" ~endscope\n ~scope open")).toEqual(["1:2 stray-end", "2:2 unclosed-block"]);
});

test("its expressions have strings, indexes and a function", () => {
  expect(hexOf(' ~bytes "AB"[1], length("ABC")+1')).toBe("42 04");
  expect(problemsOf(' ~bytes "AB"+1\n ~bytes "AB"[2]')).toEqual(["1:9 syntax", "2:9 out-of-range"]);
});

test("it is detected, and writes every format", () => {
  const { dialect, output } = resultOf(COUNTDOWN, { dialect: undefined, format: "prg" });
  expect([dialect, hex(output.subarray(0, 4))]).toEqual(["pico", "00 06 a2 06"]);
});

test("it gives all errors in one run, with their notes", () => {
  const source = "score = 1\n lda scroe\n ~byts 1\n sta #1\nscore = 2\n bne *+200\n ~bytes 1/0";
  expect(problemsOf(source)).toEqual([
    "2:6 undefined-label",
    "3:2 unknown-directive",
    "4:2 addressing-mode",
    "5:1 duplicate-label",
    "6:6 branch-range",
    "7:9 division-by-zero",
  ]);
  expect(resultOf(source).diagnostics[0].notes[0].message).toBe('did you mean "score"?');
});

test("it keeps the limits", () => {
  const [{ message }] = resultOf(" ~use main", { files: { main: " ~use main" } }).diagnostics;
  expect(message).toContain('"main" includes itself');
});

test("it has the listing with cycles", () => {
  const built = build(mainFileOf(COUNTDOWN, {}), { ...settingsOf({ dialect: "pico" }), wantsAnalysis: true });
  expect(listingOf(built, undefined)).toMatch(/0602 +E6 80 +5 +again inc count/);
});

test("its unit tests run in the simulator", () => {
  const verdict = (source) => {
    const { map, boot } = targetOf(source, { dialect: "pico" });
    const bench = { suite: readSuite(map), map, maxCycles: 1000, boot, covered: new Set() };
    return runTest(bench.suite.tests[0], bench).failure?.message;
  };
  expect(verdict(COUNTDOWN)).toBeUndefined();
  expect(verdict(COUNTDOWN.replace("*2", "*3"))).toContain("byte[count] is 9");
});
