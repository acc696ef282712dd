// The plain values that pass between a machine's chips and the tools.

export const TVS = ["pal", "ntsc"] as const;
export type Tv = (typeof TVS)[number];

export const MOST_FRAMES = 0x7fffffff;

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

/** They are in the order of their bits in a joystick port. */
export const DIRECTIONS = ["up", "down", "left", "right"] as const;
export type Direction = (typeof DIRECTIONS)[number];

export function stickBits(directions: readonly Direction[]): number {
  return directions.reduce((bits, direction) => bits | (1 << DIRECTIONS.indexOf(direction)), 0);
}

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

/** Each of these options implies `hardware`. */
export interface HardwareOptions {
  /** Gives the machine its chips. */
  readonly hardware?: boolean;
  /** The default is `pal`. */
  readonly tv?: Tv;
  /** The run stops after this many frames, and not when the program returns. */
  readonly frames?: number;
  readonly input?: readonly InputEvent[];
  /** An operating system to take in place of poly65's own. */
  readonly rom?: Uint8Array;
  /** The file of a cartridge, which is started in place of the program. */
  readonly cartridge?: Uint8Array;
  /** The image of a disk, which is booted in place of the program. */
  readonly disk?: Uint8Array;
  readonly onAudio?: AudioSink;
}

/** The state of the CPU, the memory and the chips. It does not hold files, or what was printed and read. */
export interface SavedState {
  /** Puts the simulator that it came from back into that state. */
  restore(): void;
}

export interface Hardware {
  /** The frames that have ended since the program started. */
  readonly frame: number;
  /** The value of `frame` at which a run stops. It may be changed. */
  frameLimit: number;
  readonly beam: Beam;
  readonly timing: Timing;
  /** A copy of the last whole frame. */
  picture(): Picture;
  chips(): ChipRegisters[];
  /** Changes a control at once. */
  input(input: Input): void;
  save(): SavedState;
  /** Starts to keep what `stepBack` needs. */
  record(): void;
  /** Undoes steps. It tells whether that many were recorded; if not, it goes back as far as it can. */
  stepBack(count?: number): boolean;
}
