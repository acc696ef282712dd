// What an operating system gives to a machine, beside its ROM: routines that are served here and not in 6502 code.
//
// The machine starts at the reset vector. With a cartridge or a disk, the program starts at the first instruction
// outside the ROM. Otherwise the firmware boots until a trap answers "ready"; the computer then loads the program and
// calls its INIT routines and its start. A part of the ROM that holds nothing should be filled with `UNSERVED`.

import type { Program } from "../../base/segment.js";
import { MEMORY_SIZE } from "../../formats/addresses.js";
import type { Chip } from "../cpu/chip.js";
import type { LoadingRules } from "../loader.js";
import type { FileSystem } from "../simulator.js";
import type { Terminal } from "../terminal.js";
import type { Tv } from "./types.js";

/** This opcode jams the CPU, so a call into empty ROM stops the run and names the routine. */
export const UNSERVED = 0x02;

/**
 * What follows a trap. After nothing, the computer does an RTS. After "resume" it executes the instruction at `pc`,
 * which the trap may have moved. "exit" ends the program, and "unserved" stops the run as a call into empty ROM does.
 */
export type AfterTrap = "resume" | "ready" | "exit" | "unserved";

/**
 * A trap runs before the instruction at its address, if the ROM or a copy of it is there. It reads `cpu.memory`, and
 * must write only with `cpu.write`, which also reaches the chips: a replay repeats the writes and the registers without
 * calling the trap again. Cycles that it adds to `cpu.cycles` pass afterwards, while interrupts go on.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: most traps give nothing
export type Trap = () => AfterTrap | void;

export interface Firmware extends LoadingRules {
  /** The ROM's image, in the layout that the board asks for. */
  readonly rom: Uint8Array;
  readonly traps: ReadonlyMap<number, Trap>;
  /** The usual names of the ROM's entry points. */
  readonly entryNames: ReadonlyMap<number, string>;
  /** Whether a BRK would now reach a handler of the program's. If not, the run stops at the BRK. */
  handlesBreak(): boolean;
  /** Saves the files that the program has open. */
  flush?(): void;
}

export interface FirmwareSetup {
  /** What the computer is going to load. */
  readonly program: Program;
  readonly tv: Tv;
  readonly terminal: Terminal;
  readonly files: FileSystem | undefined;
  /** The user's own ROM. */
  readonly rom: Uint8Array | undefined;
  /** The image of the disk to boot from. It is a copy, which may be written to. */
  readonly disk: Uint8Array | undefined;
  /** Whether a cartridge is the program. With neither that nor a disk, a trap must answer "ready". */
  readonly hasCartridge: boolean;
}

/** This runs before the machine has a ROM, so it must not touch memory. It throws a FormatError for a damaged file. */
export type BuildFirmware = (cpu: Chip, setup: FirmwareSetup) => Firmware;

/** An address is the ROM's if this many bytes there are, since a program may have copied the ROM to RAM. */
const BYTES_COMPARED = 3;

/** Whether a vector leads to code of a ROM that ends at the top of memory. */
export function leadsToRom(cpu: Chip, vector: number, rom: Uint8Array): boolean {
  const handler = cpu.word(vector);
  const offset = handler - (MEMORY_SIZE - rom.length);
  const code = rom.subarray(offset, offset + BYTES_COMPARED);
  return offset >= 0 && code.every((byte, index) => byte === cpu.memory[handler + index]);
}
