// What the library promises of the simulator.

import type { Hardware, HardwareOptions } from "./hardware/types.js";

export type MachineName = "bare" | "atari" | "c64";

/**
 * Why a run ended: the program returned; it met a BRK that has no handler; it jumps or branches to that same
 * instruction; it cannot go on; or its cycles are used up.
 */
export type PlainStop = "return" | "brk" | "loop" | "jam" | "limit";

/** On the hardware a run also ends after its last frame. Callers who never ask for chips need not handle that. */
export type Stop = PlainStop | "frames";

/**
 * The disks of a simulated Atari. Each name comes as the program gave it, such as `D:DATA.TXT` or `D2:*.BAK`.
 * To fail with one of DOS's error numbers, throw an error that has it as `status`.
 */
export interface FileSystem {
  /** Gives undefined if there is no such file. */
  read(name: string): Uint8Array | undefined;
  write(name: string, content: Uint8Array): void;
  remove(pattern: string): void;
  list(pattern: string): {
    readonly files: readonly { readonly name: string; readonly sectors: number; readonly isLocked: boolean }[];
    readonly freeSectors: number;
  };
  /** Gives the ATR or XFD file in a drive from 1 to 8, if it has one. The hardware reads sectors from it. */
  readImage?(drive: number): Uint8Array | undefined;
  /** Puts a sector's bytes at an offset of that file. */
  writeImage?(drive: number, offset: number, bytes: Uint8Array): void;
}

export interface PlainOptions {
  /** The default is `bare`. */
  readonly machine?: MachineName;
  /** The default is `6502`, which runs the undocumented opcodes too. */
  readonly cpu?: "6502" | "6502x" | "65c02" | "r65c02";
  /** The address to start at, in place of the program's own run address. */
  readonly start?: number;
  /** The Atari's `D:`. Without it there is no such device. */
  readonly files?: FileSystem;
  /** This is called whenever the program needs more input. An empty result means the end of the input. */
  readonly readInput?: () => string | undefined;
  /** Takes what the program prints, which is then not kept in `output`. */
  readonly onOutput?: (text: string) => void;
}

export interface SimulatorOptions extends PlainOptions, HardwareOptions {}

export interface Simulator<Reason extends Stop = PlainStop> {
  /** The whole 64 KiB of memory. It may be changed, and so may the registers. */
  readonly memory: Uint8Array;
  a: number;
  x: number;
  y: number;
  sp: number;
  pc: number;
  p: number;
  readonly cycles: number;
  readonly instructions: number;
  /** The text that the program has printed. */
  readonly output: string;
  /** The chips, if the options asked for them. */
  readonly hardware?: Hardware;
  /** Executes one instruction, or tells why it cannot. */
  step(): Reason | undefined;
  /** Goes on until the program stops, or `maxCycles` more have passed. */
  run(maxCycles?: number): Reason;
  /** Runs a subroutine on an empty stack until it returns. What is left of the program is loaded first. */
  call(address: number, maxCycles?: number): Reason;
  /** Enters the IRQ handler, unless interrupts are disabled. Tells whether it did. */
  irq(): boolean;
  nmi(): void;
}

export type TerminalHooks = Pick<SimulatorOptions, "readInput" | "onOutput">;

export function wantsHardware(options: HardwareOptions): boolean {
  const { hardware, tv, frames, input, rom, cartridge, disk, onAudio } = options;
  return hardware === true || [tv, frames, input, rom, cartridge, disk, onAudio].some((value) => value !== undefined);
}
