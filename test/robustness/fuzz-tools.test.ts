// The tools that read text of their own, or make text from a source, give a result or a message too.
import { expect, test } from "vitest";
import { DIALECT_NAMES } from "../../src/driver/registry.js";
import { DosError } from "../../src/formats/atari/disk/dos-error.js";
import { readLabels } from "../../src/formats/symbols/read-labels.js";
import { convert } from "../../src/index.js";
import { LineEditor } from "../../src/tools/line-editor/editor.js";
import { runTest } from "../../src/tools/test-runner/run-test.js";
import { readSuite } from "../../src/tools/test-runner/suite.js";
import { damagedText, forDamagedInputs } from "../support/fuzzing.js";
import { assembled, programsIn, readerOf, withEachFile } from "../support/programs.js";
import { targetOf } from "../support/simulation.js";
import { expectSameBytes } from "../tools/converter/support.js";

test.each(DIALECT_NAMES)("the converter, from %s", (dialect) => {
  const programs = programsIn(dialect).filter((each) => each.files[each.main].length < 1000 && assembled(each).ok);
  const stock = programs.map(({ main, files }) => files[main]);
  forDamagedInputs(200, 0.05, (random) => {
    const program = withEachFile(random.pick(programs), (text) => damagedText(random, text, stock));
    const readFile = readerOf(program);
    const to = random.pick([...DIALECT_NAMES.filter((name) => name !== dialect), "ca65"]);
    const result = convert(readFile(program.main), { dialect, to, readFile });
    expect(result.diagnostics.some(({ severity }) => severity === "error")).toBe(!result.ok);
    if (!result.ok || to === "ca65") return false;
    return expectSameBytes(readFile(program.main), { dialect, readFile }, result, to) > 0;
  });
});

test("MAC/65's editor", () => {
  const session = `10  *=$600\n20 GO LDA #1 ;one\nNUM 30,5\n RTS\n\nREN 100,10\nLIST 100,110\nPRINT\nFIND /GO/,A
REP /GO/START/100,120,A\nDEL 110,120\nSIZE\n? 255\nTEXT\nNEW\nLOAD #D:NONE\nLOMEM $2000\nASM\nC 600<1,2\nD 600,610`;
  forDamagedInputs(300, 0.3, (random) => {
    const printed = [];
    const editor = new LineEditor({
      print: (text) => printed.push(text),
      explain() {},
      report() {},
      find(name) {
        throw new DosError("notFound", name);
      },
      write() {},
      writeText() {},
      protect() {},
      host: { read: () => undefined },
    });
    for (const line of damagedText(random, session, [session]).split("\n")) editor.type(line);
    expect(printed.join("\n")).not.toMatch(/NaN|undefined/);
    const hasRenumbered = printed.some((line) => /^0100 +\*= +\$0600$/.test(line));
    // Whatever was typed, the editor goes on working.
    editor.interrupt();
    for (const line of ["NEW", "10  lda #1"]) editor.type(line);
    printed.length = 0;
    editor.type("LIST");
    expect(printed).toContainEqual(expect.stringMatching(/^10 +LDA #1$/));
    return hasRenumbered;
  });
});

test("expectations", () => {
  const formulas = [
    "a = 255 && !z || x <> 'A'",
    "word[sum] = 0x1234 && byte[sum + x] = >$1234",
    "(cycles << 2) % 3 / -y",
  ];
  const failureOf = (formula) => {
    const { map, boot } = targetOf(` org $600\nsum equ $80\ntest_it nop\n ;; expect ${formula}\n rts\n`);
    const bench = { suite: readSuite(map), map, maxCycles: 1000, boot, covered: new Set() };
    return runTest(bench.suite.tests[0], bench).failure;
  };
  forDamagedInputs(300, 0.07, (random) => {
    const formula = damagedText(random, random.pick(formulas), formulas).replace(/[\n\r\x9b]/g, " ");
    const failure = failureOf(formula);
    expect(failure?.message ?? "").not.toMatch(/NaN/);
    const hasValue = failure === undefined || failure.code === failureOf("0").code;
    if (!hasValue || /^\s*$|;|[^ -~]/.test(formula)) return false;
    // Of a formula and its opposite, just one holds.
    expect(failureOf(`!(${formula})`) === undefined, formula).toBe(failure !== undefined);
    return true;
  });
});

test("label files", () => {
  const stock = ["al C:e000 .reset\nmain = $2000\n2000 start\nn 0600 GO\nprint, 0x1000, 0, 0x0000\n"];
  forDamagedInputs(300, 0.5, (random) => {
    const text = damagedText(random, stock[0], stock);
    const labels = readLabels(text);
    expect(labels.filter(({ name, value }) => !name || !text.includes(name) || value !== (value & 0xffff))).toEqual([]);
    // Damage to other lines does not cost a whole line its label.
    if (text.split("\n").includes("main = $2000")) expect(labels).toContainEqual({ name: "main", value: 0x2000 });
    return labels.length > 2;
  });
});
