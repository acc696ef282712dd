// The arithmetic unit. Each function sets the flags; those that shift or step give the result, for the caller to store.
// In decimal mode the results are those of the real chips for every input, valid BCD or not.

import type { Chip } from "./chip.js";

function addBinary(chip: Chip, value: number): void {
  const sum = chip.a + value + chip.carry;
  chip.overflow = ((chip.a ^ sum) & (value ^ sum) & 0x80) >> 7;
  chip.carry = sum >> 8;
  chip.a = chip.result = sum & 0xff;
}

/** The NMOS chip takes Z from the binary sum, and N and V from the sum before its high digit is corrected. */
function addDecimal(chip: Chip, value: number): void {
  const { a, carry } = chip;
  const digit = (a & 0x0f) + (value & 0x0f) + carry;
  const partial = (a & 0xf0) + (value & 0xf0) + (digit > 9 ? ((digit + 6) & 0x0f) + 0x10 : digit);
  const sum = partial > 0x9f ? partial + 0x60 : partial;
  chip.overflow = ((a ^ partial) & (value ^ partial) & 0x80) >> 7;
  chip.carry = sum > 0xff ? 1 : 0;
  chip.a = sum & 0xff;
  if (chip.isCmos) chip.result = chip.a;
  else chip.setNegativeAndZero(partial, (a + value + carry) & 0xff);
}

/** The flags are those of the binary subtraction, except for N and Z on the 65C02. */
function subtractDecimal(chip: Chip, value: number): void {
  const { a, carry } = chip;
  const digit = (a & 0x0f) - (value & 0x0f) + carry - 1;
  addBinary(chip, value ^ 0xff);
  if (chip.isCmos) {
    chip.a = chip.result = (chip.a - (chip.carry ? 0 : 0x60) - (digit < 0 ? 6 : 0)) & 0xff;
  } else {
    const partial = (a & 0xf0) - (value & 0xf0) + (digit < 0 ? ((digit - 6) & 0x0f) - 0x10 : digit);
    chip.a = (partial < 0 ? partial - 0x60 : partial) & 0xff;
  }
}

export function add(chip: Chip, value: number): void {
  if (chip.decimal === 0) addBinary(chip, value);
  else addDecimal(chip, value);
}

export function subtract(chip: Chip, value: number): void {
  if (chip.decimal === 0) addBinary(chip, value ^ 0xff);
  else subtractDecimal(chip, value);
}

export function compare(chip: Chip, register: number, value: number): void {
  chip.carry = (register + 0x100 - value) >> 8;
  chip.result = (register - value) & 0xff;
}

export function shiftLeft(chip: Chip, value: number, lowBit: number): number {
  chip.carry = value >> 7;
  chip.result = ((value << 1) & 0xff) | lowBit;
  return chip.result;
}

export function shiftRight(chip: Chip, value: number, highBit: number): number {
  chip.carry = value & 1;
  chip.result = (value >> 1) | (highBit << 7);
  return chip.result;
}

export function increment(chip: Chip, value: number, step: number): number {
  chip.result = (value + step) & 0xff;
  return chip.result;
}
