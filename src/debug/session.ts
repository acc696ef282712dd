// A program under the debugger: it moves forwards and backwards, one recorded step at a time, until something stops it.
// A motion is a generator that yields now and then, so that whoever drives it can look at the keyboard.

import { dollarHex } from "../base/text.js";
import type { Computer } from "../machines/computer.js";
import type { Stop, TerminalHooks } from "../machines/simulator.js";
import { type Breakpoint, Breakpoints } from "./breakpoints.js";
import { History, STEPS_KEPT } from "./history.js";
import type { SourceMap } from "./source-map.js";

export type Work = Generator<void, void>;

export interface Debuggee {
  readonly name: string;
  readonly map: SourceMap;
  /** The cycle limit of one command. */
  readonly maxCycles: number;
  /** Gives a machine on which nothing has run. */
  boot(terminal: TerminalHooks): Computer;
}

/** Why a motion ended before it was complete. */
export interface Pause {
  readonly cause: Stop | Breakpoint["kind"] | "input" | "history" | "interrupt";
  readonly message: string;
}

export interface Log {
  /** Takes the text that the program prints. */
  print(text: string): void;
  /** Takes a line from the debugger itself. If the line says why a motion ended, it comes with the cause. */
  row(text: string, cause?: Pause["cause"]): void;
}

const STEPS_BETWEEN_YIELDS = 50_000;
const RETURNED: Pause = { cause: "return", message: "the program has returned; restart, go back, or set pc" };

/** This is thrown through the program's call for input, which is made again once there is some. */
class NothingTyped {}

export class Session {
  computer!: Computer;
  readonly map: SourceMap;
  readonly breakpoints = new Breakpoints();
  /** The address that the memory pane shows, and from which the next `examine` goes on. */
  examined = 0;
  /** The input that the program has yet to read. An empty string ends the input. */
  readonly typed: string[] = [];
  /** What kept the last step from going on, if anything did. */
  halt: Stop | "input" | undefined;
  /** Setting this ends the motion that is under way. */
  isInterrupted = false;
  isOver = false;
  private history!: History;
  /** The watched addresses that the current step has written, with their values before it. */
  private readonly written = new Map<number, number>();

  constructor(
    readonly debuggee: Debuggee,
    readonly log: Log,
  ) {
    this.map = debuggee.map;
    this.restart();
  }

  restart(): void {
    this.typed.length = 0;
    this.halt = undefined;
    this.computer = this.debuggee.boot({ onOutput: (text) => this.log.print(text), readInput: () => this.takeTyped() });
    this.history = new History(this.computer);
    this.computer.onWrite = (address) => {
      this.history.beforeWrite(address);
      this.noteWrite(address);
    };
  }

  /** Takes steps until `isDone`, which is told how each one left or entered a routine. */
  *forwards(isDone: (transfer: Computer["transfer"]) => boolean): Work {
    const { computer } = this;
    const end = computer.cycles + this.debuggee.maxCycles;
    yield* this.move(() => {
      if (this.halt === "return") return RETURNED;
      if (computer.cycles >= end) return { cause: "limit", message: computer.explain("limit") };
      const { transfer } = computer;
      return this.step() ?? this.breakpointHit() ?? isDone(transfer);
    });
    computer.flush();
  }

  *backwards(isDone: () => boolean): Work {
    yield* this.move(() => {
      if (!this.history.undo((address) => this.noteWrite(address))) {
        const isAtStart = this.computer.instructions === 0;
        const message = isAtStart ? "this is the start of the program" : `only the last ${STEPS_KEPT} steps are kept`;
        return { cause: "history", message };
      }
      this.halt = undefined;
      return this.breakpointHit() ?? isDone();
    });
  }

  /** `advance` takes one step, and gives the reason to stop, or else whether the motion is complete. */
  private *move(advance: () => Pause | boolean): Work {
    this.isInterrupted = false;
    let outcome: Pause | boolean = false;
    for (let count = 1; outcome === false; count++) {
      if (this.written.size > 0) this.written.clear();
      outcome = advance();
      if (outcome !== false || count % STEPS_BETWEEN_YIELDS !== 0) continue;
      yield;
      if (this.isInterrupted) outcome = { cause: "interrupt", message: "interrupted" };
    }
    if (outcome !== true) this.log.row(outcome.message, outcome.cause);
  }

  /** Executes one instruction, and gives the reason if the program cannot go on. */
  private step(): Pause | undefined {
    const { computer, history } = this;
    const { instructions } = computer;
    history.beforeStep();
    let stop: Stop | undefined;
    try {
      stop = computer.step();
    } catch (thrown) {
      if (!(thrown instanceof NothingTyped)) throw thrown;
      history.undo();
      this.halt = "input";
      return { cause: "input", message: 'the program waits for input; give it a line with "type TEXT"' };
    }
    this.halt = stop;
    if (stop === undefined) return undefined;
    if (computer.instructions === instructions) history.undo();
    return { cause: stop, message: computer.explain(stop) };
  }

  private breakpointHit(): Pause | undefined {
    const { computer, breakpoints, map } = this;
    if (this.written.size === 0 && !breakpoints.isMarked(computer.pc)) return undefined;
    for (const [address, old] of this.written) {
      const number = breakpoints.hit("watchpoint", address, computer);
      if (number === undefined) continue;
      const change = `was ${dollarHex(old)}, is ${dollarHex(computer.memory[address]!)}`;
      return { cause: "watchpoint", message: `watchpoint ${number}: ${map.describe(address)} ${change}` };
    }
    const number = breakpoints.hit("breakpoint", computer.pc, computer);
    if (number === undefined) return undefined;
    return { cause: "breakpoint", message: `breakpoint ${number} at ${map.describe(computer.pc)}` };
  }

  private noteWrite(address: number): void {
    if (this.breakpoints.isMarked(address) && !this.written.has(address)) {
      this.written.set(address, this.computer.memory[address]!);
    }
  }

  private takeTyped(): string {
    const text = this.typed.shift();
    if (text === undefined) throw new NothingTyped();
    return text;
  }
}
