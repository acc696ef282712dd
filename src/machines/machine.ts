// A machine is what surrounds the CPU. It has no ROM image: its ROM is RAM that holds zeros, so a call into it meets a
// BRK, and the simulator then asks the machine to do the routine's work. Programs that never call it pay nothing.

import type { Chip } from "./cpu/chip.js";
import type { FileSystem, MachineName } from "./simulator.js";
import type { Terminal } from "./terminal.js";

export const MACHINE_NAMES: readonly MachineName[] = ["bare", "atari", "c64"];

/** Served routines take time too, so that the cycle limit also ends a program that does nothing but call them. */
export const CYCLES_PER_BYTE = 10;

interface Peripherals {
  readonly terminal: Terminal;
  readonly files: FileSystem | undefined;
}

export interface Machine {
  /** The first and last address of each ROM. */
  readonly roms: readonly (readonly [number, number])[];
  /** The usual names of the ROM's entry points. */
  readonly entryNames: ReadonlyMap<number, string>;
  /** The routines that are served, by address. The simulator does their RTS. */
  readonly routines: ReadonlyMap<number, () => void>;
  /** A jump to one of these addresses ends the program. */
  readonly exits: readonly number[];
  /** The run address that loading has left in memory, if this machine keeps one. */
  runAddress?(): number | undefined;
  /** Saves the files that the program has open. */
  flush?(): void;
}

/** Sets up the memory as the operating system would, before the program is loaded. */
export type BuildMachine = (cpu: Chip, peripherals: Peripherals) => Machine;

/** Pairs the names with the addresses of a table in which each entry is one JMP. */
export function jumpTable(first: number, names: string): [number, string][] {
  return names.split(/\s+/).map((name, index) => [first + 3 * index, name]);
}

/** Gives the DOS error number with which a `FileSystem` has failed. Anything else is thrown on. */
export function statusOfFailure(error: unknown): number {
  const status: unknown = Reflect.get(Object(error), "status");
  if (typeof status !== "number") throw error;
  return status;
}
