// A program under the debugger: it moves forwards and backwards until something stops it, and tells why as an event.
// The terminal, the debug adapter and the playground all stand on this class, and it has no words of its own.
// A motion is a generator that yields now and then, so that whoever drives it can look at the keyboard.

import type { Computer, Transfer } from "../machines/computer.js";
import type { Stop, TerminalHooks } from "../machines/simulator.js";
import type { Line } from "../source/source.js";
import { Breakpoints, type Trigger } from "./breakpoints.js";
import { inferredCalls, type StackFrame, stackFrames } from "./call-stack.js";
import type { Access, StopEvent, Verdict } from "./events.js";
import { STEPS_KEPT } from "./history.js";
import { isAtInstruction, type Register } from "./machine-view.js";
import { RecordedRun, STEPS_BETWEEN_YIELDS } from "./recorded-run.js";
import type { SourceMap } from "./source-map.js";
import { isSameLine, type Statement, statementAt } from "./statements.js";
import { type ForwardMotion, type Goal, goalOf, type Motion, statementInside } from "./stepping.js";
import type { Destination } from "./trail.js";

export type Work = Generator<void, StopEvent>;

/** A unit test, which acts between the steps. It may move the CPU elsewhere, past a stub or into the game it plays. */
export interface Supervisor {
  readonly verdict: Verdict | undefined;
  readonly canReverse: boolean;
  afterStep(stop: Stop | undefined): void;
  afterGoingBack(): void;
}

export interface Debuggee {
  readonly name: string;
  readonly map: SourceMap;
  /** The cycle limit of one motion. */
  readonly maxCycles: number;
  /** Gives a machine on which nothing has run. */
  boot(terminal: TerminalHooks): Computer;
  readonly supervisor?: Supervisor;
}

const DONE: StopEvent = { kind: "done" };

export class Session {
  readonly breakpoints = new Breakpoints();
  /** What kept the last step from going on, if anything did. */
  halt: Stop | "input" | undefined;
  /** The statement to show, if the next instruction has source. */
  statement: Statement | undefined;
  private run!: RecordedRun;
  private isPaused = false;
  /** The motion that waits for input. */
  private suspended: { readonly kind: Motion["kind"]; readonly goal: Goal } | undefined;
  /** The line that a step by line is passing. Its own breakpoint does not stop each round of a loop within it. */
  private passedLine: Line | undefined;
  /** The watched bytes that the current step has touched, with their values before it. */
  private readonly accesses: { readonly access: Access; readonly address: number; readonly oldValue: number }[] = [];

  constructor(
    public debuggee: Debuggee,
    /** Takes the text that the program prints. */
    private readonly print: (text: string) => void,
  ) {
    this.restart();
  }

  get computer(): Computer {
    return this.run.computer;
  }

  get map(): SourceMap {
    return this.debuggee.map;
  }

  /** Loads the program afresh. For a new build, the caller has to find the places of the breakpoints again. */
  restart(debuggee = this.debuggee): void {
    this.run = new RecordedRun(debuggee.boot.bind(debuggee), debuggee.map, {
      print: this.print,
      noteAccess: (access, address) => {
        if (!this.breakpoints.isMarked(access, address)) return;
        this.accesses.push({ access, address, oldValue: this.computer.peek(address) });
      },
    });
    this.debuggee = debuggee;
    this.halt = this.suspended = undefined;
    this.breakpoints.forgetHitsAfter(-1);
    this.statement = statementAt(this.map, this.computer);
  }

  *move(motion: Motion): Work {
    const { count = 1 } = motion;
    this.isPaused = false;
    this.accesses.length = 0;
    this.run.watchReads([...this.breakpoints.byNumber.values()].some(({ triggers }) => triggers.includes("read")));
    if (motion.kind === "reverse") return yield* this.backwards({ position: Number.NEGATIVE_INFINITY });
    const { trail } = this.run;
    if (motion.kind === "back" && (motion.by === "instruction" || this.map.sites.length === 0)) {
      return yield* this.backwards(trail.instructionsBefore(this.run.position, count));
    }
    const cycleLimit = this.computer.cycles + this.debuggee.maxCycles;
    let event = DONE;
    for (let round = 1; round <= count && (event.kind === "done" || event.kind === "interrupt"); round++) {
      const { position, call } = this.run;
      if (motion.kind !== "back") event = yield* this.forwards(motion, cycleLimit);
      else
        event = yield* this.backwards(trail.lineBefore(position, call, this.statement, this.map, this.computer.memory));
    }
    this.computer.flush();
    return event;
  }

  /** Ends the motion that is under way. */
  pause(): void {
    this.isPaused = true;
  }

  /** The innermost frame comes first. */
  callStack(): StackFrame[] {
    return stackFrames(this.map, this.computer, this.run.call, this.statement);
  }

  setRegister(register: Register, value: number): void {
    this.computer[register] = value;
    if (register !== "pc") return;
    this.halt = this.suspended = undefined;
    this.statement = statementAt(this.map, this.computer);
  }

  write(address: number, bytes: ArrayLike<number>): void {
    for (let index = 0; index < bytes.length; index++) this.computer.write((address + index) & 0xffff, bytes[index]!);
  }

  /** Gives the program input. An empty text ends the input. The hardware gets the text as keys, over some frames. */
  type(text: string): void {
    this.run.keyboard.type(text);
  }

  private *forwards(motion: ForwardMotion, cycleLimit: number): Work {
    const { map, computer, statement, suspended } = this;
    if (this.halt === "return") return { kind: "ended" };
    const isByLine = "by" in motion && motion.by === "line";
    const inner = isByLine && motion.kind === "into" && statementInside(map, computer, statement);
    if (inner) {
      this.statement = inner;
      return DONE;
    }
    const goal = suspended?.kind === motion.kind ? suspended.goal : goalOf(motion, map, computer, statement);
    this.passedLine = isByLine ? statement?.line : undefined;
    let event = motion.kind === "start" ? this.breakpointHit(true) : undefined;
    while (event === undefined) {
      event = computer.cycles < cycleLimit ? this.step(goal, motion) : this.halted("limit");
      if (event !== undefined && event.kind !== "done") break;
      if (this.run.position % STEPS_BETWEEN_YIELDS !== 0) continue;
      // Whoever drives the motion may draw the machine now, or never come back.
      this.statement = statementAt(map, computer, statement);
      yield;
      if (this.isPaused) event = { kind: "paused" };
    }
    this.suspended = event.kind === "input" && motion.kind !== "run" ? { kind: motion.kind, goal } : undefined;
    this.show(event, statement);
    return event;
  }

  private step(goal: Goal, { kind }: ForwardMotion): StopEvent | undefined {
    const { supervisor } = this.debuggee;
    if (supervisor?.verdict) return supervisor.verdict;
    const { hardware, sp } = this.computer;
    let { transfer } = this.computer;
    const interrupt = hardware?.pendingInterrupt;
    const instead = hardware?.isWaiting ? "wait" : interrupt;
    this.halt = this.run.step();
    if (this.halt === "input") return { kind: "input" };
    if (supervisor) transfer = this.supervise(supervisor, this.halt, transfer, sp);
    if (supervisor?.verdict) return supervisor.verdict;
    if (this.halt !== undefined) return this.halted(this.halt);
    // Both are asked, so that a breakpoint counts its hit even if a watchpoint is what stops the program.
    const watched = this.watchpointHit(true);
    const reached = this.breakpointHit(true);
    if (watched ?? reached) return watched ?? reached;
    if (!goal(transfer, instead)) return undefined;
    return kind === "interrupt" && interrupt ? { kind, interrupt } : DONE;
  }

  /** Gives what the step and the supervisor have done together: a call of a stub is no call, and a jump to one returns. */
  private supervise(supervisor: Supervisor, stop: Stop | undefined, transfer: Transfer, oldSp: number): Transfer {
    const { computer } = this;
    const { pc } = computer;
    supervisor.afterStep(stop);
    this.halt = undefined;
    if (computer.pc === pc) return transfer;
    this.run.call = inferredCalls(this.map, computer);
    return computer.sp > oldSp ? "return" : undefined;
  }

  /** Going back, a point stops wherever its condition holds, whatever its count. */
  private *backwards({ position, statement }: Destination): Work {
    const { run, computer } = this;
    const start = run.position;
    const search = { arrived: () => this.breakpointHit(false), accessed: () => this.watchpointHit(false) };
    this.passedLine = statement?.line;
    const hasPoints = this.breakpoints.byNumber.size > 0;
    let event = yield* run.goBack(position, hasPoints ? search : undefined, () => this.isPaused);
    // The hardware has found the access by replaying it, and so has seen it the other way round.
    if (event?.kind === "watchpoint" && computer.hardware)
      event = { ...event, oldValue: event.value, value: event.oldValue };
    if (run.position < start) this.halt = this.suspended = undefined;
    if (run.position < start) this.debuggee.supervisor?.afterGoingBack();
    this.breakpoints.forgetHitsAfter(run.position);
    if (event === undefined && run.position > position) {
      const stepsKept = run.position === 0 ? undefined : computer.hardware ? start - run.position : STEPS_KEPT;
      event = this.isPaused ? { kind: "paused" } : { kind: "history", stepsKept };
    }
    this.show(event ?? DONE, this.statement, event ? undefined : statement?.line);
    return event ?? DONE;
  }

  private show(event: StopEvent, from: Statement | undefined, line?: Line): void {
    const wanted = event.kind === "breakpoint" ? this.breakpoints.byNumber.get(event.number)?.line : line;
    this.statement = statementAt(this.map, this.computer, from, wanted);
    this.accesses.length = 0;
  }

  private halted(stop: Stop): StopEvent {
    return { kind: "halt", stop, explanation: this.computer.explain(stop) };
  }

  private breakpointHit(isCounted: boolean): StopEvent | undefined {
    const { computer } = this;
    const address = computer.pc;
    if (!this.breakpoints.isMarked("execute", address) || !isAtInstruction(computer)) return undefined;
    const number = this.hit("execute", address, isCounted);
    return number === undefined ? undefined : { kind: "breakpoint", number, address };
  }

  private watchpointHit(isCounted: boolean): StopEvent | undefined {
    if (this.accesses.length === 0) return undefined;
    for (const touched of this.accesses.splice(0)) {
      const number = this.hit(touched.access, touched.address, isCounted);
      if (number !== undefined)
        return { kind: "watchpoint", number, ...touched, value: this.computer.peek(touched.address) };
    }
    return undefined;
  }

  private hit(trigger: Trigger, address: number, isCounted: boolean): number | undefined {
    const { breakpoints } = this;
    const numbers = breakpoints
      .matching(trigger, address, this.map, this.computer)
      .filter(
        (number) => trigger !== "execute" || !isSameLine(this.passedLine, breakpoints.byNumber.get(number)!.line),
      );
    return isCounted ? breakpoints.hit(numbers, this.run.position) : numbers[0];
  }
}
