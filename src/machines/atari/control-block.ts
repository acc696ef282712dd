// The layout of an I/O control block. CIO copies the block of a call to page zero and works on the copy, and that is
// where a device's handler reads its arguments.

import type { Chip } from "../cpu/chip.js";

export const FIRST_BLOCK = 0x340;
export const BLOCK_SIZE = 16;
export const BLOCK_COUNT = 8;
export const WORKING_BLOCK = 0x20;
export const END_OF_LINE = 0x9b;

/** `handler` is the offset of the device's row in HATABS. The fields before `aux3` are copied to page zero. */
// biome-ignore format: a table
export const FIELD = {
  handler: 0, unit: 1, command: 2, status: 3, buffer: 4, putByte: 6, length: 8, aux1: 10, aux2: 11, aux3: 12,
} as const;

/** The `handler` field has this value while a block is not open. */
export const CLOSED = 0xff;

/** The bits of an OPEN command's first auxiliary byte. */
export const OPEN = { append: 1, directory: 2, read: 4, write: 8 } as const;

/** The status that a call leaves in Y. From 128 on it is an error. */
export enum Status {
  Done = 1,
  LastByte = 3,
  AlreadyOpen = 129,
  NoDevice = 130,
  WriteOnly = 131,
  BadCommand = 132,
  NotOpen = 133,
  BadChannel = 134,
  ReadOnly = 135,
  EndOfFile = 136,
  LineTooLong = 137,
  Timeout = 138,
  Refused = 139,
  BadChecksum = 143,
  DeviceError = 144,
  NotImplemented = 146,
  BadPoint = 166,
  BadDiskCommand = 168,
}

export function workingByte(cpu: Chip, field: keyof typeof FIELD): number {
  return cpu.memory[WORKING_BLOCK + FIELD[field]]!;
}

export function workingWord(cpu: Chip, field: "buffer" | "length"): number {
  return cpu.word(WORKING_BLOCK + FIELD[field]);
}
