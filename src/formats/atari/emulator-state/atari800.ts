// Finds the 64 KiB of memory in a state saved by Atari800. The file has no index and its parts have no lengths,
// so every part before the memory is read, in the order and shape that its version gives it.

import { latin1Text } from "../../../base/text.js";
import { MEMORY_SIZE } from "../../addresses.js";
import { ByteReader } from "../../byte-reader.js";
import { FormatError } from "../../format-error.js";

const SIGNATURE = "ATARI800";
const OLDEST_VERSION = 2;
const NEWEST_VERSION = 8;
const INT_SIZE = 4;
const DRIVES = 8;
const LAST_DRIVE_STATUS = 3;
const CPU_SIZE = 6;
const ANTIC_SIZE = { version2: 2094, later: 30 } as const;
const XL_SETTINGS_SIZE = 6;
const MACHINE = { atari800: 0, xl: 1, oldAtari800With16K: 5 } as const;

/** The memory boards of a 400/800. Each has some INTs of settings beside its number of banks. */
const EXPANSIONS = [
  { settings: 2, bankSize: 0x4000 }, // Axlon
  { settings: 1, bankSize: 0x1000 }, // Mosaic
] as const;

class StateReader extends ByteReader {
  protected cutOff(): FormatError {
    return new FormatError(`the Atari800 state is damaged or cut off at offset ${this.offset}`);
  }

  /** An INT is a magnitude with a sign bit, not two's complement. */
  int(): number {
    const bits = this.number(INT_SIZE) | 0;
    return bits < 0 ? -(bits & 0x7fffffff) : bits;
  }

  skipInts(count: number): void {
    this.skip(count * INT_SIZE);
  }

  name(): Uint8Array {
    return this.bytes(this.byte() | (this.byte() << 8));
  }
}

/** Returns whether the machine is a 400/800. */
function readMachine(reader: StateReader, version: number): boolean {
  reader.byte(); // PAL or NTSC
  const machine = reader.byte();
  if (version < 7) {
    reader.skipInts(4);
    return machine === MACHINE.atari800 || machine === MACHINE.oldAtari800With16K;
  }
  if (machine === MACHINE.xl) reader.skip(XL_SETTINGS_SIZE);
  return machine === MACHINE.atari800;
}

function skipCartridges(reader: StateReader, intsAfterName: number): void {
  const type = reader.int();
  if (type === 0) return;
  reader.name();
  reader.skipInts(intsAfterName);
  if (type > 0) return;
  reader.int(); // the type of a second cartridge, plugged into the first
  reader.name();
  reader.skipInts(intsAfterName);
}

/** Returns whether what it read looks like drives. */
function readDrives(reader: StateReader): boolean {
  for (let drive = 0; drive < DRIVES; drive++) {
    const status = reader.int();
    const name = reader.name();
    if (status < 0 || status > LAST_DRIVE_STATUS || name.length === 0 || name.includes(0)) return false;
  }
  return true;
}

/** Atari800 5.1 gave each cartridge one more INT and kept version 8. Only the drives after it tell which this is. */
function skipCartridgesAndDrives(reader: StateReader, version: number): void {
  const start = reader.offset;
  const readings = version < 7 ? [0] : version === 7 ? [1] : [1, 2];
  for (const intsAfterName of readings) {
    reader.offset = start;
    try {
      skipCartridges(reader, intsAfterName);
      if (readDrives(reader)) return;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
    }
  }
  throw new FormatError(`the Atari800 state is damaged or cut off in the cartridges and drives at offset ${start}`);
}

function skipExpansions(reader: StateReader, version: number): void {
  for (const { settings, bankSize } of EXPANSIONS) {
    let banks = reader.int();
    if (banks === 0) continue;
    if (version < 7) {
      // That INT said only that the board is present. The current bank and the last one follow.
      reader.int();
      banks = reader.int() + 1;
    }
    reader.skipInts(settings);
    reader.skip(banks * bankSize);
  }
}

export function isAtari800State(state: Uint8Array): boolean {
  return latin1Text(state.subarray(0, SIGNATURE.length)) === SIGNATURE;
}

/** Views of the memory as the CPU sees it, and of what each address is: 0 RAM, 1 ROM, 2 hardware. */
export function atari800Memory(state: Uint8Array): { memory: Uint8Array; kinds: Uint8Array } {
  const reader = new StateReader(state);
  reader.skip(SIGNATURE.length);
  const version = reader.byte();
  if (version < OLDEST_VERSION || version > NEWEST_VERSION) {
    throw new FormatError(
      `it is an Atari800 state of version ${version}; versions ${OLDEST_VERSION} to ${NEWEST_VERSION} are supported`,
    );
  }
  reader.byte(); // whether ROM images are included
  const isAtari800 = readMachine(reader, version);
  if (version >= 4) skipCartridgesAndDrives(reader, version);
  reader.skip((version === 2 ? ANTIC_SIZE.version2 : ANTIC_SIZE.later) + CPU_SIZE);
  if (version >= 5 && isAtari800) skipExpansions(reader, version);
  if (version >= 7) reader.int(); // the size of the base RAM
  return { memory: reader.bytes(MEMORY_SIZE), kinds: reader.bytes(MEMORY_SIZE) };
}
