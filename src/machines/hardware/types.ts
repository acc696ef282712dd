// The plain values that pass between a machine's chips and the tools.

export type Tv = "pal" | "ntsc";

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** One of the machine's own colour values for each pixel, row by row. */
  readonly pixels: Uint8Array;
  /** The red, green and blue of each colour value. */
  readonly palette: Uint8Array;
}

/** The scan line, and the cycle within it that comes next. Both count from 0. */
export interface Beam {
  readonly line: number;
  readonly cycle: number;
}

export interface Timing {
  readonly cyclesPerLine: number;
  readonly linesPerFrame: number;
  readonly cyclesPerSecond: number;
}

/** A register by its usual name. One that cannot be read has the value that was last written. */
export interface ChipRegister {
  readonly name: string;
  readonly address: number;
  readonly value: number;
}

export interface ChipRegisters {
  readonly chip: string;
  readonly registers: readonly ChipRegister[];
}

export type Direction = "up" | "down" | "left" | "right";

/** A change of one control, which stays so until the next. Ports and paddles count from 0. */
export type Input =
  | { readonly kind: "stick"; readonly port: number; readonly directions: readonly Direction[] }
  | { readonly kind: "button"; readonly port: number; readonly isDown: boolean }
  | { readonly kind: "paddle"; readonly port: number; readonly position: number }
  /** A key is a character, such as `a`, `A` or `?`, or a name, such as `return`, `shift` or `start`. */
  | { readonly kind: "key"; readonly key: string; readonly isDown: boolean };

/** The input applies once `frame` frames have passed. */
export type InputEvent = Input & { readonly frame: number };

export const SAMPLE_RATE = 44100;

/** Takes each frame's sound: one channel, at `SAMPLE_RATE`. */
export type AudioSink = (samples: Int16Array) => void;
