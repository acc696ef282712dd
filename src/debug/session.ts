// A program under the debugger: it moves forwards and backwards, one recorded step at a time, until something stops it.
// A motion is a generator that yields now and then, so that whoever drives it can look at the keyboard.

import { dollarHex } from "../base/text.js";
import type { Computer } from "../machines/computer.js";
import type { Stop, TerminalHooks } from "../machines/types.js";
import { Points } from "./breakpoints.js";
import { History, STEPS_KEPT } from "./history.js";
import type { ProgramMap } from "./program-map.js";

export type Work = Generator<void, void>;

export interface Debuggee {
  readonly name: string;
  readonly map: ProgramMap;
  /** For one command. */
  readonly maxCycles: number;
  /** Gives a machine on which nothing has run. */
  boot(terminal: TerminalHooks): Computer;
}

export interface Log {
  /** What the program prints. */
  print(text: string): void;
  /** A line of the debugger's own. */
  row(text: string): void;
}

const STEPS_BETWEEN_YIELDS = 50_000;

/** Thrown through the program's call for input, which is made again once there is some. */
class NothingTyped {}

export class Session {
  computer!: Computer;
  readonly map: ProgramMap;
  readonly points = new Points();
  /** Where the next `examine` goes on, and what the memory pane shows. */
  examined = 0;
  /** What the program has yet to read. An empty string is the end of its input. */
  readonly typed: string[] = [];
  /** What kept the last step from going on, if anything did. */
  halt: Stop | "input" | undefined;
  /** Set it to end the motion that is under way. */
  isInterrupted = false;
  isOver = false;
  private history!: History;
  /** The marked addresses that the step at hand has written, and their values before it. */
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
      if (this.halt === "return") return "the program has returned; restart, go back, or set pc";
      if (computer.cycles >= end) return computer.explain("limit");
      const { transfer } = computer;
      return this.step() ?? this.pointHit() ?? isDone(transfer);
    });
    computer.flush();
  }

  *backwards(isDone: () => boolean): Work {
    yield* this.move(() => {
      if (!this.history.undo((address) => this.noteWrite(address))) {
        return this.computer.instructions === 0
          ? "this is the start of the program"
          : `only the last ${STEPS_KEPT} steps are kept`;
      }
      this.halt = undefined;
      return this.pointHit() ?? isDone();
    });
  }

  /** `advance` takes one step, and gives the reason to stop, or else whether the motion is complete. */
  private *move(advance: () => string | boolean): Work {
    this.isInterrupted = false;
    let outcome: string | boolean = false;
    for (let count = 1; outcome === false; count++) {
      if (this.written.size > 0) this.written.clear();
      outcome = advance();
      if (outcome !== false || count % STEPS_BETWEEN_YIELDS !== 0) continue;
      yield;
      if (this.isInterrupted) outcome = "interrupted";
    }
    if (outcome !== true) this.log.row(outcome);
  }

  /** Gives the reason if the program cannot go on. */
  private step(): string | undefined {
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
      return 'the program waits for input; give it a line with "type TEXT"';
    }
    this.halt = stop;
    if (stop === undefined) return undefined;
    if (computer.instructions === instructions) history.undo();
    return computer.explain(stop);
  }

  private pointHit(): string | undefined {
    const { computer, points, map } = this;
    if (this.written.size === 0 && !points.isMarked(computer.pc)) return undefined;
    for (const [address, old] of this.written) {
      const number = points.hit("watchpoint", address, computer);
      const change = `was ${dollarHex(old)}, is ${dollarHex(computer.memory[address]!)}`;
      if (number !== undefined) return `watchpoint ${number}: ${map.describe(address)} ${change}`;
    }
    const number = points.hit("breakpoint", computer.pc, computer);
    return number === undefined ? undefined : `breakpoint ${number} at ${map.describe(computer.pc)}`;
  }

  private noteWrite(address: number): void {
    if (this.points.isMarked(address) && !this.written.has(address)) {
      this.written.set(address, this.computer.memory[address]!);
    }
  }

  private takeTyped(): string {
    const text = this.typed.shift();
    if (text === undefined) throw new NothingTyped();
    return text;
  }
}
