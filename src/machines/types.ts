// What the library promises of the simulator.

import type { FileSystem } from "./file-system.js";
import type { MachineName } from "./machine.js";

/**
 * Why a run ended: the program returned; it met a BRK that has no handler; it jumps or branches to that same
 * instruction; it cannot go on; or its cycles are used up.
 */
export type Stop = "return" | "brk" | "loop" | "jam" | "limit";

export interface SimulatorOptions {
  /** `bare` unless given. */
  readonly machine?: MachineName;
  /** `6502` unless given. It runs the undocumented opcodes too. */
  readonly cpu?: "6502" | "6502x" | "65c02" | "r65c02";
  /** In place of the program's own run address. */
  readonly start?: number;
  /** The Atari's `D:`. Without it there is no such device. */
  readonly files?: FileSystem;
  /** Asked for more of what is typed whenever the program needs it. Nothing means the end of the input. */
  readonly readInput?: () => string | undefined;
  /** Takes what the program prints, which is then not kept in `output`. */
  readonly onOutput?: (text: string) => void;
}

export interface Simulator {
  /** All 64 KiB. It may be changed, and so may the registers. */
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
  /** Executes one instruction, or tells why it cannot. */
  step(): Stop | undefined;
  /** Goes on until the program stops, or `maxCycles` more have passed. */
  run(maxCycles?: number): Stop;
  /** Runs a subroutine on an empty stack until it returns. What is left of the program is loaded first. */
  call(address: number, maxCycles?: number): Stop;
  /** Enters the IRQ handler, unless interrupts are disabled. Tells whether it did. */
  irq(): boolean;
  nmi(): void;
}

export type TerminalHooks = Pick<SimulatorOptions, "readInput" | "onOutput">;
