// One test goes in, and its result comes out. The test is called on a machine of its own, and watched step by step.
// The watching is a generator, so that a debugger can take the machine's steps itself.

import { LIMITS } from "../../base/limits.js";
import { FLAGS } from "../../debug/formula.js";
import { inputCheckOf, readControl } from "../../debug/input-script.js";
import { instructionAt, traceRow } from "../../debug/rows.js";
import type { Site, SourceMap } from "../../debug/source-map.js";
import { Diagnostic, type Note, withSeverity } from "../../diagnostics/diagnostic.js";
import type { Step } from "../../engine/analysis.js";
import type { Computer } from "../../machines/computer.js";
import { OUTERMOST_STACK, RETURNED, STACK_PAGE } from "../../machines/cpu/chip.js";
import type { HardwareControls } from "../../machines/hardware/controls.js";
import type { Stop } from "../../machines/simulator.js";
import { spanOf } from "../../source/source.js";
import { targetOf } from "../disassembler/flow.js";
import { Context } from "./context.js";
import { Comparison, type Pictures } from "./expectations.js";
import { type Action, type Expectation, isAction, type StubResult } from "./statements.js";
import type { PlacedComment, Suite, Test } from "./suite.js";

export interface TestResult {
  readonly test: Test;
  /** The failure is undefined if the test passed. */
  readonly failure: Diagnostic | undefined;
  readonly cycles: number;
  /** After a failure, the last instructions that ran. */
  readonly trace: readonly string[];
  readonly output: string;
}

export interface TestSetup {
  readonly suite: Suite;
  readonly map: SourceMap;
  readonly maxCycles: number;
  /** Gives a machine on which nothing has run. */
  boot(): Computer;
  /** Receives the site of every instruction that a test executes. */
  readonly covered: Set<Site>;
  readonly pictures?: Pictures;
}

interface Stub {
  readonly comment: PlacedComment;
  readonly results: readonly StubResult[];
}

/** Each yield asks for one step of the machine, and is told how that step has stopped, if it has. */
export type Steps<Result> = Generator<void, Result, Stop | undefined>;

/** Throwing this ends a test. */
class Failure {
  constructor(readonly diagnostic: Diagnostic) {}
}

const TRACE_LENGTH = 6;
const RTS_CYCLES = 6;

/** Adds the step's frame, so that the error shows the macro calls and includes that led to it. */
function failureAt(diagnostic: Diagnostic, step?: Step): Diagnostic {
  return { ...withSeverity(diagnostic, "error"), frame: step?.frame };
}

export class TestRun {
  readonly computer: Computer;
  private readonly reached = new Set<PlacedComment>();
  private readonly stubs = new Map<number, Stub>();
  /** A ring buffer of the registers before the latest steps. */
  private readonly recent = Array.from({ length: TRACE_LENGTH }, () => ({ pc: 0, a: 0, x: 0, y: 0, sp: 0, p: 0 }));
  private steps = 0;
  private hasChecked = false;
  /** The address of the last instruction. For one that an interrupt has held up, `held` keeps that of the one before. */
  private previous: number | undefined;
  private readonly held = new Map<number, number | undefined>();
  /** The frames that a test lets pass are added to its limit. */
  private cycleLimit: number;
  private isPassingFrames = false;
  /** The program that `play` goes on with, unless it has ended. */
  private program: Context | undefined;

  constructor(
    private readonly test: Test,
    private readonly setup: TestSetup,
    /** Without a debugger nothing is yielded, since a yield for each step would add half to the time of a test. */
    private readonly isDebugged = false,
  ) {
    this.computer = setup.boot();
    this.cycleLimit = setup.maxCycles;
  }

  result(): TestResult {
    const { test, computer } = this;
    const failure = this.watch("start").next().value ?? undefined;
    computer.flush();
    const oldest = Math.max(0, this.steps - TRACE_LENGTH);
    const trace = Array.from({ length: failure ? this.steps - oldest : 0 }, (_, index) => {
      const registers = this.recent[(oldest + index) % TRACE_LENGTH]!;
      return traceRow(computer, this.setup.map, registers.pc, registers);
    });
    return { test, failure, cycles: computer.cycles, trace, output: computer.output };
  }

  /** Gives the failure, if there is one. A debugger that has gone back watches from "here", past the comments. */
  *watch(from: "start" | "here"): Steps<Diagnostic | undefined> {
    try {
      if (from === "start") this.load();
      else this.previous = this.computer.pc;
      if (from === "start" || !this.isReturn(yield)) yield* this.runUntil(() => false);
      return this.checkAllReached();
    } catch (thrown) {
      if (thrown instanceof Failure) return thrown.diagnostic;
      throw thrown;
    }
  }

  private load(): void {
    const { computer, test } = this;
    for (const { statement, step } of test.comments) {
      if (statement instanceof Diagnostic) throw new Failure(failureAt(statement, step));
    }
    const stop = computer.finishLoading(this.setup.maxCycles);
    if (stop) throw this.stopped(stop, [{ message: "an INIT routine was running, before the test began" }]);
    if (computer.hardware?.isWaiting === false) this.program = new Context(computer);
    computer.stopsAtBreak = true;
    computer.cycles = 0;
    computer.enter(test.label.value);
  }

  /** Whether the next step is the instruction at `pc`, and neither an interrupt nor some waiting. */
  private get isAtInstruction(): boolean {
    const { hardware } = this.computer;
    return hardware === undefined || (hardware.pendingInterrupt === undefined && !hardware.isWaiting);
  }

  /** Deals with the comments at each instruction, and takes its step. Tells whether the routine has returned. */
  private *runUntil(isDone: () => boolean): Steps<boolean> {
    const { computer, held } = this;
    const { suite, map, covered } = this.setup;
    while (!isDone()) {
      const { pc } = computer;
      const isAtInstruction = this.isAtInstruction;
      if (isAtInstruction) {
        const previous = held.has(pc) ? held.get(pc) : this.previous;
        held.delete(pc);
        for (const comment of suite.comments.get(pc) ?? []) {
          if (!this.isBypassed(comment, previous)) yield* this.obey(comment) ?? [];
        }
        this.previous = pc;
      } else if (!held.has(pc)) held.set(pc, this.previous);
      if (computer.cycles >= this.cycleLimit) throw this.stopped("limit");
      const stub = isAtInstruction ? this.stubs.get(pc) : undefined;
      if (isAtInstruction && !stub) {
        const site = map.siteAt(pc, computer.memory);
        if (site) covered.add(site);
        this.remember();
      }
      if (this.isReturn(stub ? this.leaveStub(stub) : this.isDebugged ? yield : computer.step())) return true;
    }
    return false;
  }

  /** Any stop but a return is a failure. */
  private isReturn(stop: Stop | undefined): boolean {
    if (stop !== undefined && stop !== "return") throw this.stopped(stop);
    return stop === "return";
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

  /** Gives the steps that are left to take, if the comment lets frames pass. */
  private obey(comment: PlacedComment): Steps<void> | undefined {
    const { statement } = comment;
    return this.about(comment, (comparison) => {
      if (statement instanceof Diagnostic) throw statement;
      if (isAction(statement) && this.isPassingFrames) return undefined;
      this.reached.add(comment);
      if (isAction(statement)) return this.perform(statement, comment, comparison);
      this.check(statement, comment, comparison);
      return undefined;
    });
  }

  /** A diagnostic that is thrown meanwhile fails the test at this comment. */
  private about<T>({ span, step }: PlacedComment, act: (comparison: Comparison) => T): T {
    try {
      return act(new Comparison(this.computer, this.setup.map, span));
    } catch (thrown) {
      throw thrown instanceof Diagnostic ? new Failure(failureAt(thrown, step)) : thrown;
    }
  }

  private hardwareFor({ span }: PlacedComment): HardwareControls {
    const { hardware } = this.computer;
    if (hardware) return hardware;
    const notes = [{ message: 'give --hardware, or put "hardware": true into poly65.json' }];
    throw new Diagnostic("needs-hardware", "this needs the machine's chips", span, notes);
  }

  private check(expectation: Expectation, comment: PlacedComment, comparison: Comparison): void {
    this.hasChecked = true;
    if (expectation.kind === "value") comparison.value(expectation.formula);
    else if (expectation.kind === "bytes") comparison.bytes(expectation.address, expectation.values);
    else if (expectation.kind === "copy")
      comparison.copy(expectation.address, expectation.length, expectation.original);
    else comparison.screen(this.hardwareFor(comment).picture(), expectation.file, this.setup.pictures);
  }

  private perform(action: Action, comment: PlacedComment, comparison: Comparison): Steps<void> | undefined {
    if (action.kind === "stub") {
      this.stubs.set(comparison.address(action.routine), { comment, results: action.results });
      return undefined;
    }
    const hardware = this.hardwareFor(comment);
    if (action.kind === "input") {
      hardware.schedule(readControl(action.control, hardware.frame, inputCheckOf(hardware)));
      return undefined;
    }
    const frames = comparison.within(action.frames, "the count of frames", 1, LIMITS.framesInAction);
    const end = hardware.frame + frames;
    this.cycleLimit += frames * hardware.timing.linesPerFrame * hardware.timing.cyclesPerLine;
    return this.passFrames(hardware, end, action.kind === "play");
  }

  private *passFrames(hardware: HardwareControls, end: number, isPlaying: boolean): Steps<void> {
    this.isPassingFrames = true;
    if (isPlaying) yield* this.play(hardware, end);
    yield* this.wait(hardware, end);
    this.isPassingFrames = false;
  }

  /** The program goes on from where it was left, or starts. */
  private *play(hardware: HardwareControls, end: number): Steps<void> {
    const { computer, program } = this;
    if (program === undefined) return;
    const test = new Context(computer);
    program.resume();
    computer.stopsAtBreak = false;
    const hasReturned = yield* this.runUntil(() => hardware.frame >= end);
    this.program = hasReturned ? undefined : new Context(computer);
    computer.stopsAtBreak = true;
    test.resume();
  }

  /** Only interrupts run. The test goes on when the last of them has returned to it. */
  private *wait(hardware: HardwareControls, end: number): Steps<void> {
    const { computer } = this;
    const { pc, sp } = computer;
    hardware.wait(end - hardware.frame);
    const isBack = (): boolean => computer.pc === pc && computer.sp === sp && this.isAtInstruction;
    while (!isBack()) yield* this.runUntil(isBack);
    this.held.delete(pc);
  }

  /** Sets the stub's results, and does the RTS of the routine that it stands for. */
  private leaveStub({ comment, results }: Stub): "return" | undefined {
    const { computer } = this;
    const values = this.about(comment, (comparison) => results.map(({ value }) => comparison.evaluate(value)));
    for (const [index, { name }] of results.entries()) {
      const [value, flag] = [values[index]!, FLAGS.get(name)];
      if (flag === undefined) Object.assign(computer, { [name]: value & 0xff });
      else computer.p = value === 0 ? computer.p & ~flag : computer.p | flag;
    }
    const stacked = (depth: number): number => computer.memory[STACK_PAGE | ((computer.sp + depth) & 0xff)]!;
    const next = (stacked(1) + (stacked(2) << 8) + 1) & 0xffff;
    computer.cycles += RTS_CYCLES;
    if (computer.sp >= OUTERMOST_STACK && next === RETURNED) return "return";
    computer.sp = (computer.sp + 2) & 0xff;
    computer.pc = next;
    return undefined;
  }

  /** Whether execution came to the expectation's address by way of a label that stands after it. */
  private isBypassed({ laterLabels, bypasses, address }: PlacedComment, pc: number | undefined): boolean {
    if (laterLabels.length === 0) return false;
    if (pc === undefined) return laterLabels.includes(this.test.label);
    const last = instructionAt(this.computer, pc);
    const target = targetOf(last);
    if (target === undefined) return last.opcode.mnemonic === "jmp";
    const site = this.setup.map.siteAt(pc, this.computer.memory);
    return target === address && site !== undefined && bypasses.has(site.step);
  }

  private checkAllReached(): Diagnostic | undefined {
    const { label, comments } = this.test;
    const missed = comments.find((comment) => !this.reached.has(comment));
    if (missed) {
      const { statement, span } = missed;
      const what = statement instanceof Diagnostic || !isAction(statement) ? "expectation" : "action";
      const error = new Diagnostic("expectation-not-reached", `the ${what} was never reached`, span);
      return failureAt(error, missed.step);
    }
    if (this.hasChecked) return undefined;
    const notes = [{ message: "write one as a comment, such as: ;; expect a = 42" }];
    return failureAt(new Diagnostic("no-expectation", "the test has no expectations", label, notes));
  }

  private stopped(stop: Stop, notes: Note[] = []): Failure {
    const { computer, setup } = this;
    const site = setup.map.siteAt(computer.stopAddress, computer.memory);
    const hint = stop === "limit" ? [{ message: `the limit is ${setup.maxCycles} cycles; --max-cycles sets it` }] : [];
    if (stop === "frames") hint.push({ message: "--frames is the limit of each test" });
    const span = site ? spanOf(site.line) : this.test.label;
    const error = new Diagnostic(`test-${stop === "frames" ? "limit" : stop}`, computer.explain(stop), span, [
      ...notes,
      ...hint,
    ]);
    return new Failure(failureAt(error, site?.step));
  }
}

export function runTest(test: Test, setup: TestSetup): TestResult {
  return new TestRun(test, setup).result();
}
