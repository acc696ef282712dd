// The steps of a run on the hardware go in, and out comes what its frames cost, as plain data and as text.

import { plural } from "../base/text.js";
import type { HardwareControls } from "../machines/hardware/controls.js";

/** The cycles of a frame, by what they were spent on. */
export interface FrameCost {
  readonly program: number;
  readonly interrupts: number;
  /** The video chip had the bus. */
  readonly dma: number;
  /** The CPU was halted, as by WSYNC. */
  readonly halted: number;
  /** The program was waiting, so these are the cycles that it had to spare. */
  readonly spare: number;
}

export interface FrameProfile {
  /** The cycles in a frame, and in a scan line. */
  readonly budget: number;
  readonly cyclesPerLine: number;
  /** The whole frames that were measured, and those among them that had nothing to spare. */
  readonly frames: number;
  readonly fullFrames: number;
  /** The frames before the program first waited are its start-up, and are not measured. */
  readonly firstFrame: number;
  readonly worstFrame: number;
  readonly worst: FrameCost;
  readonly mean: FrameCost;
  /** For the worst frame, how many cycles of each scan line passed in each routine. Waiting is left out. */
  readonly routines: readonly { readonly name: string; readonly cyclesByLine: readonly number[] }[];
}

export type Activity = "program" | "interrupts" | "spare";
type Costs = Record<keyof FrameCost, number>;

class Frame {
  readonly cost: Costs = { program: 0, interrupts: 0, dma: 0, halted: 0, spare: 0 };
  readonly routines = new Map<string, number[]>();

  constructor(readonly number: number) {}
}

const TITLES: Readonly<Record<keyof FrameCost, string>> = {
  program: "the program",
  interrupts: "interrupts",
  dma: "lost to DMA",
  halted: "lost to WSYNC",
  spare: "to spare",
};
const PARTS = ["program", "interrupts", "dma", "halted", "spare"] as const;

function costsOf(cycles: (part: keyof FrameCost) => number): Costs {
  const costs = new Frame(0).cost;
  for (const part of PARTS) costs[part] = cycles(part);
  return costs;
}

export class FrameMeter {
  private frame: Frame;
  private worst: Frame | undefined;
  private total = costsOf(() => 0);
  private frames = 0;
  private fullFrames = 0;
  private firstFrame: number;
  private hasWaited = false;
  /** The beam's distance from the start of the frame, and the board's counters, after the last step. */
  private clock: number;
  private stolen: number;
  private halted: number;

  constructor(private readonly hardware: HardwareControls) {
    const { frame, beam, timing, stolenCycles, haltedCycles } = hardware;
    this.clock = beam.line * timing.cyclesPerLine + beam.cycle;
    this.frame = new Frame(frame);
    // A run may begin with the few cycles that the last step of booting took from its first frame.
    this.firstFrame = beam.line === 0 ? frame : frame + 1;
    this.stolen = stolenCycles;
    this.halted = haltedCycles;
  }

  /** Takes the step that has just ended. Its cycles count for the frame in which it began. */
  count(routine: string, activity: Activity): void {
    const { frame, beam, timing, stolenCycles, haltedCycles } = this.hardware;
    const { cost, number } = this.frame;
    const clock = beam.line * timing.cyclesPerLine + beam.cycle;
    const end = clock + (frame - number) * timing.linesPerFrame * timing.cyclesPerLine;
    const [dma, halted] = [stolenCycles - this.stolen, haltedCycles - this.halted];
    cost.dma += dma;
    cost.halted += halted;
    cost[activity] += end - this.clock - dma - halted;
    if (activity !== "spare") this.draw(routine, end);
    [this.clock, this.stolen, this.halted] = [clock, stolenCycles, haltedCycles];
    if (frame !== number) this.endFrame();
  }

  /** Gives undefined if no whole frame has passed. */
  result(): FrameProfile | undefined {
    const { worst, total, frames, fullFrames, firstFrame } = this;
    if (worst === undefined) return undefined;
    const { cyclesPerLine, linesPerFrame } = this.hardware.timing;
    return {
      budget: cyclesPerLine * linesPerFrame,
      cyclesPerLine,
      frames,
      fullFrames,
      firstFrame,
      worstFrame: worst.number,
      worst: worst.cost,
      mean: costsOf((part) => Math.round(total[part] / frames)),
      routines: [...worst.routines].map(([name, cyclesByLine]) => ({ name, cyclesByLine })),
    };
  }

  private draw(routine: string, end: number): void {
    const { cyclesPerLine, linesPerFrame } = this.hardware.timing;
    const lines = this.frame.routines.get(routine) ?? new Array<number>(linesPerFrame).fill(0);
    this.frame.routines.set(routine, lines);
    for (let from = this.clock; from < Math.min(end, cyclesPerLine * linesPerFrame); ) {
      const line = Math.floor(from / cyclesPerLine);
      const to = Math.min(end, (line + 1) * cyclesPerLine);
      lines[line]! += to - from;
      from = to;
    }
  }

  private endFrame(): void {
    const { frame, total, worst } = this;
    this.frame = new Frame(this.hardware.frame);
    if (frame.number < this.firstFrame) return;
    const endsStartUp = !this.hasWaited && frame.cost.spare > 0;
    if (endsStartUp) {
      this.hasWaited = true;
      [this.frames, this.fullFrames, this.worst, this.total] = [0, 0, undefined, costsOf(() => 0)];
      this.firstFrame = this.frame.number;
      return;
    }
    this.frames++;
    if (frame.cost.spare === 0) this.fullFrames++;
    if (worst === undefined || frame.cost.spare < worst.cost.spare) this.worst = frame;
    this.total = costsOf((part) => total[part] + frame.cost[part]);
  }
}

const LINES_IN_COLUMN = 4;
const COLUMNS_IN_TICK = 8;
const SHADES = "░▒▓█";
const LANES_SHOWN = 20;

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** Each routine has a row, in which the beam goes from left to right. The darker a column, the more of it was spent there. */
function lanes({ routines, cyclesPerLine, budget }: FrameProfile): string[] {
  const columns = Math.ceil(budget / cyclesPerLine / LINES_IN_COLUMN);
  const ticks = Array.from({ length: Math.ceil(columns / COLUMNS_IN_TICK) }, (_, index) =>
    String(index * COLUMNS_IN_TICK * LINES_IN_COLUMN).padEnd(COLUMNS_IN_TICK),
  );
  const costliest = routines.toSorted((first, second) => sum(second.cyclesByLine) - sum(first.cyclesByLine));
  const shown = routines.filter((routine) => costliest.indexOf(routine) < LANES_SHOWN);
  const rows = shown.map(({ name, cyclesByLine }) => {
    const cells = Array.from({ length: columns }, (_, column) => {
      const cycles = sum(cyclesByLine.slice(column * LINES_IN_COLUMN, (column + 1) * LINES_IN_COLUMN));
      return SHADES[Math.ceil((SHADES.length * cycles) / (LINES_IN_COLUMN * cyclesPerLine)) - 1] ?? "·";
    });
    return `${cells.join("")} ${name}`;
  });
  return [`${ticks.join("").slice(0, columns)} scan line`, ...rows];
}

export function frameRows(profile: FrameProfile): string[] {
  const { budget, frames, fullFrames, firstFrame, worstFrame, worst, mean } = profile;
  const cell = (cycles: number): string =>
    String(cycles).padStart(10) + `${((100 * cycles) / budget).toFixed(1)}%`.padStart(7);
  return [
    `${plural(frames, "frame")} of ${budget} cycles, from frame ${firstFrame}; ${fullFrames} had nothing to spare`,
    `${"mean".padStart(10)}${" ".repeat(7)}${"worst".padStart(10)} (frame ${worstFrame})`,
    ...PARTS.filter((part) => part !== "halted" || mean.halted > 0).map(
      (part) => `${cell(mean[part])}${cell(worst[part])}  ${TITLES[part]}`,
    ),
    "",
    ...lanes(profile),
  ];
}
