// Counts the cycles of each routine and line, step by step and so exactly. A routine is what a JSR or an interrupt
// leads to, until a return takes the stack above where the routine found it.

import { printable } from "../base/text.js";
import { addressText } from "../formats/addresses.js";
import type { Computer } from "../machines/computer.js";
import type { Interrupt } from "../machines/cpu/bus.js";
import type { Stop } from "../machines/simulator.js";
import type { Line } from "../source/source.js";
import { FrameMeter, type FrameProfile, frameRows } from "./frame-profile.js";
import { PollingLoops } from "./polling.js";
import { instructionRow, sourceRow } from "./rows.js";
import type { SourceMap } from "./source-map.js";

interface Tally {
  readonly title: string;
  cycles: number;
  count: number;
}

/** A routine's `cycles` are its own; `total` adds those of the routines that it calls. */
interface Routine extends Tally {
  total: number;
  /** How many calls of it are under way. Only the outermost adds to the total. */
  depth: number;
}

interface Call {
  readonly routine: Routine;
  readonly sp: number;
  began: number;
  readonly interrupt: Interrupt | undefined;
  /** Whether it is an interrupt, or was called by one. */
  readonly isInInterrupt: boolean;
}

const ROWS_SHOWN = 20;
const BAR_WIDTH = 16;
const EIGHTHS = " ▏▎▍▌▋▊▉";

function bar(share: number): string {
  const eighths = Math.round(share * BAR_WIDTH * 8);
  return ("█".repeat(eighths >> 3) + EIGHTHS[eighths & 7]).slice(0, BAR_WIDTH).padEnd(BAR_WIDTH);
}

function table<T extends Tally>(tallies: T[], heads: string[], title: string, cells: (tally: T) => number[]): string[] {
  const all = tallies.reduce((sum, { cycles }) => sum + cycles, 0);
  const sorted = tallies.filter(({ count }) => count > 0).sort((first, second) => second.cycles - first.cycles);
  const row = (columns: (string | number)[], share: string, picture: string, text: string): string =>
    `${columns.map((column) => String(column).padStart(10)).join(" ")} ${share.padStart(6)} ${picture} ${text}`;
  const rows = sorted.slice(0, ROWS_SHOWN).map((tally) => {
    const share = tally.cycles / (all || 1);
    return row([...cells(tally), tally.cycles], `${(100 * share).toFixed(1)}%`, bar(share), tally.title);
  });
  const rest = sorted.length > ROWS_SHOWN ? [`and ${sorted.length - ROWS_SHOWN} more`] : [];
  return [row([...heads, "cycles"], "", bar(0), title), ...rows, ...rest];
}

export class Profile {
  private readonly routines = new Map<number | string, Routine>();
  /** The tallies by source line, or by address for an instruction that has no source. */
  private readonly lines = new Map<Line | number, Tally>();
  private readonly calls: Call[] = [];
  private stage = -1;
  private readonly meter: FrameMeter | undefined;
  private readonly loops: PollingLoops;

  constructor(
    private readonly computer: Computer,
    private readonly map: SourceMap,
  ) {
    this.meter = computer.hardware && new FrameMeter(computer.hardware);
    this.loops = new PollingLoops(computer);
  }

  /** Takes one step, and counts it. */
  step(): Stop | undefined {
    const { computer, calls, clock } = this;
    if (computer.stage !== this.stage) {
      this.stage = computer.stage;
      this.leaveCalls(Number.POSITIVE_INFINITY);
      this.enter();
    }
    const { pc, instructions, transfer, hardware } = computer;
    const [interrupt, isWaiting] = [hardware?.pendingInterrupt, hardware?.isWaiting];
    const site = this.map.siteAt(pc, computer.memory);
    const line = interrupt || isWaiting ? undefined : this.tallyOf(site?.line);
    let call = calls.at(-1)!;
    const stop = computer.step();
    if (computer.instructions === instructions) return stop;
    if (transfer !== undefined) this.leaveCalls(transfer === "call" ? computer.sp + 1 : computer.sp, 1);
    if (interrupt) call = this.enter(interrupt, clock);
    else if (transfer === "call") this.enter();
    else if (transfer === undefined && line && call.interrupt) this.followDispatch(call, pc);
    call.routine.cycles += this.clock - clock;
    if (line) {
      line.cycles += this.clock - clock;
      if (site === undefined || site.instructions[0] === pc) line.count++;
    }
    if (this.meter) {
      const isSpare = isWaiting || (transfer === undefined && this.loops.holds(pc));
      this.meter.count(call.routine.title, call.isInInterrupt ? "interrupts" : isSpare ? "spare" : "program");
    }
    return stop;
  }

  /** Gives undefined without the hardware, or before a whole frame has been measured. */
  frames(): FrameProfile | undefined {
    return this.meter?.result();
  }

  /** Gives the tables. It must be called only once, after the run has ended. */
  report(): string[] {
    this.leaveCalls(Number.POSITIVE_INFINITY);
    const lineTitle = this.map.sites.length > 0 ? "line" : "instruction";
    const frames = this.frames();
    return [
      ...(frames ? [...frameRows(frames), ""] : []),
      ...table([...this.routines.values()], ["calls", "with calls"], "routine", ({ count, total }) => [count, total]),
      "",
      ...table([...this.lines.values()], ["times"], lineTitle, ({ count }) => [count]),
    ];
  }

  private tallyOf(line: Line | undefined): Tally {
    const { computer } = this;
    let tally = this.lines.get(line ?? computer.pc);
    if (tally === undefined) {
      tally = { title: line ? sourceRow(line) : instructionRow(computer, this.map, computer.pc), cycles: 0, count: 0 };
      this.lines.set(line ?? computer.pc, tally);
    }
    return tally;
  }

  /** The cycles that the CPU has had. Those that the video chip took count for no routine. */
  private get clock(): number {
    return this.computer.cycles - (this.computer.hardware?.stolenCycles ?? 0);
  }

  private routineAt(address: number, interrupt: Interrupt | undefined): Routine {
    const { computer, map, routines } = this;
    const kind = interrupt?.toUpperCase();
    const isSystem = kind !== undefined && computer.isInRom(address);
    const key = isSystem ? kind : kind ? `${kind} ${address}` : address;
    let routine = routines.get(key);
    if (routine === undefined) {
      const name = printable(map.nameAt(address) ?? computer.entryNames.get(address) ?? addressText(address));
      const title = kind ? `${isSystem ? "the OS" : name} (${kind})` : name;
      routine = { title, cycles: 0, count: 0, total: 0, depth: 0 };
      routines.set(key, routine);
    }
    return routine;
  }

  private enter(interrupt?: Interrupt, began = this.clock, sp = this.computer.sp): Call {
    const routine = this.routineAt(this.computer.pc, interrupt);
    const isInInterrupt = interrupt !== undefined || this.calls.at(-1)?.isInInterrupt === true;
    const call = { routine, sp, began, interrupt, isInInterrupt };
    routine.count++;
    routine.depth++;
    this.calls.push(call);
    return call;
  }

  /** An OS jumps to the program's handler through a vector, and the handler may jump back. Each is a routine. */
  private followDispatch({ sp, interrupt }: Call, from: number): void {
    const isInRom = this.computer.isInRom();
    if (isInRom === this.computer.isInRom(from)) return;
    this.leaveCall();
    const { routine } = this.enter(interrupt, this.clock, sp);
    if (isInRom && routine.count > 1) routine.count--;
  }

  /** Ends the calls whose stack lies below `sp`, except for the `kept` outermost. */
  private leaveCalls(sp: number, kept = 0): void {
    while (this.calls.length > kept && this.calls.at(-1)!.sp < sp) this.leaveCall();
  }

  /** The time of an interrupt is no part of the routines that it has interrupted. */
  private leaveCall(): void {
    const { routine, began, interrupt } = this.calls.pop()!;
    const cycles = this.clock - began;
    if (--routine.depth === 0) routine.total += cycles;
    if (interrupt) for (const call of this.calls) call.began += cycles;
  }
}
