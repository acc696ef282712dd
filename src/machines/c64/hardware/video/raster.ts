// The beam's geometry, and what the VIC-II needs of the board. Cycles count from 0, which is one less than in most
// timing charts. A position is a count of pixels from the start of the line, eight to a cycle.

import type { Timing, Tv } from "../../../hardware/types.js";

/** PAL has the 6569, and NTSC the 6567R8. */
export const TIMINGS: Readonly<Record<Tv, Timing>> = {
  pal: Object.freeze({ cyclesPerLine: 63, linesPerFrame: 312, cyclesPerSecond: 985_248 }),
  ntsc: Object.freeze({ cyclesPerLine: 65, linesPerFrame: 263, cyclesPerSecond: 1_022_727 }),
};

export const PICTURE = { width: 384, height: 272, firstLine: 16, firstPosition: 96 } as const;
/** The position of a sprite whose X is 0. */
export const ORIGIN_OF_X = 104;
export const LONGEST_LINE = 520;
/** The chip asks for the bus so many cycles ahead, since the CPU may have as many writes to finish. */
export const NOTICE = 3;

/**
 * A pixel of the line that is being drawn is an ink: one of the 16 colours, or the number of a colour register, which
 * is looked up only when the pixel is shown. This bit marks the graphics that a sprite can hit or pass behind.
 */
export const FOREGROUND = 0x80;

export interface VicBus {
  readonly timing: Timing;
  readonly line: number;
  readonly cycle: number;
  readonly schedule: Uint8Array;
  readonly pixels: Uint8Array;
  readonly colourRam: Uint8Array;
  readonly memory: Uint8Array;
  readonly waitingAt: number;
  /** Reads one of the 16 KiB of the chip's bank. */
  fetch(address: number): number;
  setVicIrq(isPulled: boolean): void;
}
