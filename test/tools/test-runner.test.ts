import { describe, expect, test } from "vitest";
import { Coverage } from "../../src/tools/test-runner/coverage.js";
import { runTest } from "../../src/tools/test-runner/run-test.js";
import { readSuite } from "../../src/tools/test-runner/suite.js";
import { targetOf } from "../support/simulation.js";

function run(source, options) {
  const { map, boot } = targetOf(source, options);
  const bench = { suite: readSuite(map), map, maxCycles: 1000, boot, covered: new Set() };
  return { ...bench, results: bench.suite.tests.map((each) => runTest(each, bench)) };
}

/** For each test, "ok" or why it failed. A `|` parts the lines. */
function verdicts(lines) {
  const { results } = run(` org $600\n${lines.replaceAll("|", "\n")}`);
  return results.map(({ failure }) => failure?.message ?? "ok");
}

describe("an expectation", () => {
  const verdict = (formula) =>
    verdicts(
      `n equ $80|Sum equ $82|test_it mwa #$1234 Sum| mva #9 n| ldx #1| sec| lda #$ff\n ;; expect ${formula}| rts`,
    )[0];

  test.each([
    "a = 255 && x == 1 && y != 1 && y <> 2 && sp = $fd && pc = * && p = %10100001",
    "c && n = 1 && !z && v + d + i = 0 && carry && !zero",
    "word[Sum] = 0x1234 && byte[sum + x] = >$1234 && byte[SUM] = <$1234",
    "byte[n] = 9",
    "cycles = 21",
    "a & $0f = 15 && (1 + 2) * 3 = 9 && 1 << 4 = 16 && 7 / 2 = 3 && 7 % 4 = 3 && -1 < 0 && 'A' = 65",
    "A = 255 ; with a remark",
  ])("holds: %s", (formula) => {
    expect(verdict(formula)).toBe("ok");
  });

  test.each([
    ["a = 42", "expected a = 42, but a is 255 ($FF)"],
    ["x = 1 && word[Sum] < n + 1", "expected word[Sum] < n + 1, but word[Sum] is 4660 ($1234) and n + 1 is 2 ($02)"],
    ["z", "expected z, but z is 0 ($00)"],
    ["1 = 2", "expected 1 = 2, but it is false"],
    ["a / y != 3", "division by zero"],
    ["byte[summ] = 1", 'undefined label "summ"'],
    ["a = ", "expected a value, found the end of the line"],
    ["a 1", 'expected an operator or the end, found "1"'],
    ["byte[1 = 2", 'expected "]", found the end of the line'],
  ])("fails: %s", (formula, message) => {
    expect(verdict(formula)).toBe(message);
  });
});

const MISSED = "the expectation was never reached";
const NONE = "the test has no expectations";

test.each([
  [
    "each has a fresh machine",
    "test_a inc v|;; expect byte[v] = 6| rts|TEST_B inc v|;; expect byte[v] = 6| rts|v dta 5",
    ["ok", "ok"],
  ],
  ["a comment on a line is checked after it", "test_a lda #3 ;; expect a = 3| rts", ["ok"]],
  ["one that is commented out is none", "test_a lda #3|; ;; expect a = 3| rts", [NONE]],
  [
    "one in a branch that is not assembled is none",
    "test_a nop| ift 0|;; expect a = 1| eif|;; expect a = 0| rts",
    ["ok"],
  ],
  [
    "one in a loop is checked each time",
    "test_a ldx #3|l dex|;; expect x > 0| bne l| rts",
    ["expected x > 0, but x is 0 ($00)"],
  ],
  ["one before a loop is checked once", "test_a ldx #3|;; expect x = 3|l dex| bne l| rts", ["ok"]],
  ["one that is jumped over is missed", "test_a jmp l| nop|;; expect a = 0|l rts", [MISSED]],
  ["a skip lands on it", "test_a clc| scc:inx|;; expect x = 0|l rts", ["ok"]],
  [
    "one after the end is not the next test's",
    "test_a rts|;; expect a = 9|test_b nop|;; expect a = 0| rts",
    [MISSED, "ok"],
  ],
  [
    "one in a subroutine is its callers'",
    "test_a jsr s| rts|test_b inx| jmp s|test_c nop ;; expect !x| rts|s nop|;; expect x = 0| rts",
    ["ok", "expected x = 0, but x is 1 ($01)", "ok"],
  ],
  [
    "INIT routines run first, and cost no cycles",
    "i inc $80| rts| ini i| org $700|test_a|;; expect byte[$80] = 1 && cycles = 0| rts",
    ["ok"],
  ],
  ["BRK fails, even with a handler", "test_a mwa #h $fffe|;; expect 1| brk|h rti", ["BRK at $060A"]],
  ["a jam fails", "test_a dta 2", ["the CPU jammed at $0600"]],
  [
    "an endless loop fails",
    "test_a inx| jmp test_a|test_b jmp *",
    ["the cycle limit was reached at $0600", "the instruction at $0604 jumps to itself"],
  ],
  ["a constant is no test", "test_count equ 3| rts", []],
])("%s", (_, lines, wanted) => {
  expect(verdicts(lines)).toEqual(wanted);
});

test("an expectation in a macro is checked at each call, and one beside a call after it", () => {
  const macro = " *= $600\n .macro halve\n lsr a\n ;; expect c = 0\n .endm\n";
  const { results } = run(`${macro}test.a lda #2\n halve ;; expect a = 1\n halve\n rts`, { dialect: "atasm" });
  const { message, span, frame } = results[0].failure;
  expect([message, span.line.number, frame.call.line.number]).toEqual(["expected c = 0, but c is 1 ($01)", 4, 8]);
});

test("a name is read as it stands at the expectation", () => {
  const part = (value) =>
    ` .local\ncount .= ${value}\n?here = ${value}\n ;; expect count = ${value} && ?here = ${value}\n`;
  const { results } = run(` *= $600\ntest.a\n${part(1)}${part(2)} rts`, { dialect: "atasm" });
  expect(results.map(({ failure }) => failure?.message)).toEqual([undefined]);
});

test.each([
  ["xa", " *= $600\ntest_it .(\n ldx #3\nl dex : bne l ;; expect x = 0 && pc = l + 3\n .)\n inc\n"],
  ["mac65", " *= $600\nTEST.IT LDX #3\n?L DEX\n BNE ?L ;; expect x = 0 && pc = ?l + 3\n INA\n"],
])("%s has its own labels, and gets a 65C02 if it needs one", (dialect, source) => {
  const { results, suite } = run(`${source} ;; expect a = 1\n rts`, { dialect });
  expect([suite.comments.size, ...results.map(({ failure }) => failure?.message)]).toEqual([2, undefined]);
});

test("an expectation in MADS knows the names of its procedure, and dotted ones", () => {
  const source =
    " org $600\n.proc test_it\n ldx #3\nl dex\n bne l ;; expect pc = l + 3\n inx ;; expect x = data.one\n rts\n.endp";
  const { results, suite } = run(`${source}\n.local data\none = 1\n.endl`, { dialect: "mads" });
  expect([suite.comments.size, ...results.map(({ failure }) => failure?.message)]).toEqual([2, undefined]);
});

test("a failure keeps the last instructions, each with its registers and source", () => {
  const [{ trace }] = run(" org $600\ntest_a ldx #9\nl dex\n bne l\n ;; expect x = 1\n rts").results;
  expect(trace).toHaveLength(6);
  expect(trace.at(-2)).toMatch(/^0602 +CA +dex +A=00 X=01 .* main:3 {2}l dex$/);
});

test("coverage counts the lines that hold instructions", () => {
  const { map, covered } = run(" org $600\ntest_a lda #0\n beq l\n inx\nl rts\n dta 1\n iny");
  const coverage = new Coverage();
  coverage.add(map.sites, covered);
  expect(coverage.byFile()).toEqual([{ file: "main", lines: 5, covered: 3, missed: [4, 7] }]);
});

describe("a near miss of an expectation", () => {
  const withComment = (comment, dialect = "xasm") => {
    const origin = dialect === "xasm" ? "org" : "*=";
    return run(` ${origin} $600\ntest_a lda #1\n ;; expect a = 1\n ${comment}\n rts`, { dialect });
  };

  test.each([
    [";; expct a = 2"],
    [";; expects a = 2"],
    [";; EXCEPT carry"],
    [";; expecta = 2"],
    [";; assert a = nothing"],
    ["; expect a = 2"],
    [";;; expect a = 2"],
    ["nop ;: expect a = 2"],
    ["nop ; wait ;; expect a = 2"],
    [";; expect a = 1 ;; expect x = 2"],
    ["* expect a = 2"],
    ["// expect a = 2", "xa"],
    ["/* expect a = 2 */", "xa"],
    ["nop // expect a = 2", "xa"],
    [";; expct a = 2", "atasm"],
  ])("fails its test: %s", (comment, dialect) => {
    const [{ failure }] = withComment(comment, dialect).results;
    expect([failure?.code, failure?.span.line.number]).toEqual(["misspelt-expectation", 4]);
  });

  test.each([
    [";; a = 2", 1],
    [";; check a = 2", 1],
    [";; expct nothing much", 1],
    ["; expect the worst", 0],
    [";; now the sum", 0],
  ])("may be prose: %s", (comment, count) => {
    const { suite, results } = withComment(comment);
    expect([results[0].failure, suite.warnings.length]).toEqual([undefined, count]);
  });

  test("is a warning in a routine", () => {
    const { suite } = run(" org $600\nsum rts\n ;; expct a = 2\n ;; expects a number");
    expect(suite.warnings.map(({ span }) => span.line.number)).toEqual([3]);
  });
});

describe("in xa", () => {
  const outcomes = (lines) =>
    run(` *= $600\n${lines.replaceAll("|", "\n")}`, { dialect: "xa" }).results.map(
      ({ test, failure }) => `${test.label.fullName} ${failure?.message ?? "ok"}`,
    );

  test.each([
    ["keys .(|test_fire rts| .)|test_a lda #1 ;; expect a = 1| rts", ["test_a ok"]],
    ["test_a .(| lda #1|test_fire ldx #2 ;; expect a = 1| rts| .)", ["test_a ok"]],
    ["test_a .(| lda #1| jmp test_fire|test_fire ldx #2 ;; expect a = 1| rts| .)", ["test_a ok"]],
    [" .(|test_a lda #1 ;; expect a = 1| rts| .)", ["test_a ok"]],
  ])("a local label is a test only if it stands alone and expects something: %s", (lines, wanted) => {
    expect(outcomes(lines)).toEqual(wanted);
  });

  test("an expectation sees the #define that is in force at its line", () => {
    const first = "lives = 9|#define LIVES 3|#define TOP >end+LIVES|test_a lda #LIVES|;; expect a = LIVES && TOP = 6";
    const second = "#define LIVES 4| ;; expect LIVES = 4|#undef LIVES| lda #LIVES ;; expect a = LIVES+1";
    expect(outcomes(`${first}|${second}|end rts`)).toEqual([
      expect.stringMatching(/^test_a expected a = .*but a is 3/),
    ]);
  });

  test("the symbols have each #define that is one value", () => {
    const lines = ["A 1", "A (2+3)", "B 'B' // letter", "LIST 1,2", "F(x) 1", "CODE lda #1", "HERE *", "NONE", "Z 1/0"];
    const { map } = targetOf(`${lines.map((line) => `#define ${line}\n`).join("")} nop`, { dialect: "xa" });
    expect(map.symbols.map(({ name, value, line }) => [name, value, line])).toEqual([
      ["A", 5, 2],
      ["B", 66, 3],
    ]);
  });
});
