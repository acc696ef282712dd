// One test goes in, and its result comes out. The test is called on a machine of its own, and watched step by step.

import { COMPARISONS, evaluate, type Formula } from "../../debug/formula.js";
import { instructionAt, numberText, traceRow } from "../../debug/rows.js";
import type { Site, SourceMap } from "../../debug/source-map.js";
import { Diagnostic, type Note, withSeverity } from "../../diagnostics/diagnostic.js";
import type { Step } from "../../engine/analysis.js";
import type { Computer } from "../../machines/computer.js";
import type { Stop } from "../../machines/simulator.js";
import { type Span, spanOf, textOf } from "../../source/source.js";
import { type Expression, leavesOf, Node } from "../../syntax/expression.js";
import { targetOf } from "../disassembler/flow.js";
import type { Expectation, Suite, Test } from "./suite.js";

export interface TestResult {
  readonly test: Test;
  /** The failure is undefined if the test passed. */
  readonly failure: Diagnostic | undefined;
  readonly cycles: number;
  /** After a failure, the last instructions that ran. */
  readonly trace: readonly string[];
  readonly output: string;
}

interface TestSetup {
  readonly suite: Suite;
  readonly map: SourceMap;
  readonly maxCycles: number;
  /** Gives a machine on which nothing has run. */
  boot(): Computer;
  /** Receives the site of every instruction that a test executes. */
  readonly covered: Set<Site>;
}

const TRACE_LENGTH = 6;

/** Finds the operand of `&&` that makes a formula false. */
function falsePart(formula: Formula, computer: Computer): Formula {
  if (formula.kind !== Node.Binary || formula.operator.operation !== "and") return formula;
  return falsePart(evaluate(formula.left, computer) ? formula.right : formula.left, computer);
}

function falseExpectation(formula: Formula, whole: Span, computer: Computer, map: SourceMap): Diagnostic {
  const part = falsePart(formula, computer);
  const written = (node: Expression): string => textOf(spanOf(whole.line, node));
  const isComparison = part.kind === Node.Binary && part.operator.spelling in COMPARISONS;
  const findings = (isComparison ? [part.left, part.right] : [part])
    .filter((side) => !/^[\d$%]\w*$/.test(written(side)))
    .map((side) => `${written(side)} is ${numberText(evaluate(side, computer))}`);
  const message = `expected ${written(part)}, but ${findings.join(" and ") || "it is false"}`;
  const notes = leavesOf(part)
    .filter((leaf) => leaf.kind === Node.Special && map.lookUp(written(leaf)) !== undefined)
    .map((leaf) => ({
      message: `"${written(leaf)}" is the CPU's here; it is the program's symbol only between brackets`,
    }));
  return new Diagnostic("expectation-false", message, spanOf(whole.line, part), notes);
}

function errorOf({ formula, span }: Expectation, computer: Computer, map: SourceMap): Diagnostic | undefined {
  if (formula instanceof Diagnostic) return formula;
  const value = evaluate(formula, computer);
  if (Number.isNaN(value)) return new Diagnostic("division-by-zero", "division by zero", span);
  return value === 0 ? falseExpectation(formula, span, computer, map) : undefined;
}

/** Adds the step's frame, so that the error shows the macro calls and includes that led to it. */
function failureAt(diagnostic: Diagnostic, step?: Step): Diagnostic {
  return { ...withSeverity(diagnostic, "error"), frame: step?.frame };
}

class TestRun {
  private readonly computer: Computer;
  private readonly reached = new Set<Expectation>();
  /** A ring buffer of the registers before the latest steps. */
  private readonly recent = Array.from({ length: TRACE_LENGTH }, () => ({ pc: 0, a: 0, x: 0, y: 0, sp: 0, p: 0 }));
  private steps = 0;

  constructor(
    private readonly test: Test,
    private readonly setup: TestSetup,
  ) {
    this.computer = setup.boot();
  }

  result(): TestResult {
    const { test, computer } = this;
    const failure = this.load() ?? this.execute() ?? this.checkAllReached();
    computer.flush();
    const oldest = Math.max(0, this.steps - TRACE_LENGTH);
    const trace = Array.from({ length: failure ? this.steps - oldest : 0 }, (_, index) => {
      const registers = this.recent[(oldest + index) % TRACE_LENGTH]!;
      return traceRow(computer, this.setup.map, registers.pc, registers);
    });
    return { test, failure, cycles: computer.cycles, trace, output: computer.output };
  }

  private load(): Diagnostic | undefined {
    const { computer, test } = this;
    for (const { formula, step } of test.expectations)
      if (formula instanceof Diagnostic) return failureAt(formula, step);
    const stop = computer.finishLoading(this.setup.maxCycles);
    if (stop) return this.stopped(stop, [{ message: "an INIT routine was running, before the test began" }]);
    computer.stopsAtBreak = true;
    computer.cycles = 0;
    computer.enter(test.label.value);
    return undefined;
  }

  private execute(): Diagnostic | undefined {
    const { computer } = this;
    const { suite, map, covered, maxCycles } = this.setup;
    for (;;) {
      const failure = this.check(suite.expectations.get(computer.pc));
      if (failure) return failure;
      if (computer.cycles >= maxCycles) return this.stopped("limit");
      const site = map.siteAt(computer.pc, computer.memory);
      if (site) covered.add(site);
      this.remember();
      const stop = computer.step();
      if (stop) return stop === "return" ? undefined : this.stopped(stop);
    }
  }

  private remember(): void {
    const { computer } = this;
    const registers = this.recent[this.steps++ % TRACE_LENGTH]!;
    registers.pc = computer.pc;
    registers.a = computer.a;
    registers.x = computer.x;
    registers.y = computer.y;
    registers.sp = computer.sp;
    registers.p = computer.p;
  }

  private check(expectations: readonly Expectation[] | undefined): Diagnostic | undefined {
    if (expectations === undefined) return undefined;
    for (const expectation of expectations) {
      if (this.isBypassed(expectation)) continue;
      this.reached.add(expectation);
      const error = errorOf(expectation, this.computer, this.setup.map);
      if (error) return failureAt(error, expectation.step);
    }
    return undefined;
  }

  /** Whether execution came to the expectation's address by way of a label that stands after it. */
  private isBypassed({ laterLabels, bypasses, address }: Expectation): boolean {
    if (laterLabels.length === 0) return false;
    if (this.steps === 0) return laterLabels.includes(this.test.label);
    const { pc } = this.recent[(this.steps - 1) % TRACE_LENGTH]!;
    const last = instructionAt(this.computer, pc);
    const target = targetOf(last);
    if (target === undefined) return last.opcode.mnemonic === "jmp";
    const site = this.setup.map.siteAt(pc, this.computer.memory);
    return target === address && site !== undefined && bypasses.has(site.step);
  }

  private checkAllReached(): Diagnostic | undefined {
    const { label, expectations } = this.test;
    const missed = expectations.find((expectation) => !this.reached.has(expectation));
    if (missed) {
      const error = new Diagnostic("expectation-not-reached", "the expectation was never reached", missed.span);
      return failureAt(error, missed.step);
    }
    if (this.reached.size > 0) return undefined;
    const notes = [{ message: "write one as a comment, such as: ;; expect a = 42" }];
    return failureAt(new Diagnostic("no-expectation", "the test has no expectations", label, notes));
  }

  private stopped(stop: Stop, notes: Note[] = []): Diagnostic {
    const { computer, setup } = this;
    const site = setup.map.siteAt(computer.stopAddress, computer.memory);
    const hint = stop === "limit" ? [{ message: `the limit is ${setup.maxCycles} cycles; --max-cycles sets it` }] : [];
    const span = site ? spanOf(site.line) : this.test.label;
    return failureAt(
      new Diagnostic(`test-${stop === "frames" ? "limit" : stop}`, computer.explain(stop), span, [...notes, ...hint]),
      site?.step,
    );
  }
}

export function runTest(test: Test, setup: TestSetup): TestResult {
  return new TestRun(test, setup).result();
}
