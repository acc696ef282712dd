// Counts the cycles of each routine and line, step by step and so exactly. A routine is what a JSR or an interrupt
// leads to, until a return takes the stack above where the routine found it.

import { printable } from "../base/text.js";
import { addressText } from "../formats/addresses.js";
import type { Computer } from "../machines/computer.js";
import type { Stop } from "../machines/simulator.js";
import type { Line } from "../source/source.js";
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
  readonly began: number;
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
  private readonly routines = new Map<number, Routine>();
  /** The tallies by source line, or by address for an instruction that has no source. */
  private readonly lines = new Map<Line | number, Tally>();
  private readonly calls: Call[] = [];
  private stage = -1;

  constructor(
    private readonly computer: Computer,
    private readonly map: SourceMap,
  ) {}

  /** Takes one step, and counts it. */
  step(): Stop | undefined {
    const { computer, calls } = this;
    if (computer.stage !== this.stage) {
      this.stage = computer.stage;
      this.leaveCalls(Number.POSITIVE_INFINITY);
      this.enter();
    }
    const { pc, cycles, instructions, transfer } = computer;
    const site = this.map.siteAt(pc, computer.memory);
    const line = this.tallyOf(site?.line);
    const { routine } = calls.at(-1)!;
    const stop = computer.step();
    if (computer.instructions === instructions) return stop;
    line.cycles += computer.cycles - cycles;
    routine.cycles += computer.cycles - cycles;
    if (site === undefined || site.instructions[0] === pc) line.count++;
    if (transfer !== undefined) this.leaveCalls(transfer === "call" ? computer.sp + 1 : computer.sp, 1);
    if (transfer === "call") this.enter();
    return stop;
  }

  /** Gives the tables. It must be called only once, after the run has ended. */
  report(): string[] {
    this.leaveCalls(Number.POSITIVE_INFINITY);
    const lineTitle = this.map.sites.length > 0 ? "line" : "instruction";
    return [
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

  private enter(): void {
    const { pc, sp, cycles, entryNames } = this.computer;
    let routine = this.routines.get(pc);
    if (routine === undefined) {
      const title = printable(this.map.nameAt(pc) ?? entryNames.get(pc) ?? addressText(pc));
      routine = { title, cycles: 0, count: 0, total: 0, depth: 0 };
      this.routines.set(pc, routine);
    }
    routine.count++;
    routine.depth++;
    this.calls.push({ routine, sp, began: cycles });
  }

  /** Ends the calls whose stack lies below `sp`, except for the `kept` outermost. */
  private leaveCalls(sp: number, kept = 0): void {
    while (this.calls.length > kept && this.calls.at(-1)!.sp < sp) {
      const { routine, began } = this.calls.pop()!;
      if (--routine.depth === 0) routine.total += this.computer.cycles - began;
    }
  }
}
