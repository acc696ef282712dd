// The 65C02's bit instructions and the NMOS chip's undocumented ones. They are kept out of the processor's loop,
// which is faster the smaller it is.

import { add, compare, increment, shiftLeft, shiftRight, subtract } from "./arithmetic.js";
import type { Chip } from "./chip.js";
import { Operation } from "./decoding.js";

/** ANE and LXA first OR the accumulator with a value that differs from chip to chip. This one is the most common. */
const UNSTABLE_BITS = 0xee;

/** The bit that an opcode of RMB, SMB, BBR or BBS names. */
export function bitOf(code: number): number {
  return 1 << ((code >> 4) & 7);
}

/** ARR is an AND and then a ROR, with flags and a decimal correction that come from the adder. */
function andRotate(chip: Chip, value: number): void {
  const masked = chip.a & value;
  let a = shiftRight(chip, masked, chip.carry);
  chip.overflow = ((a >> 6) ^ (a >> 5)) & 1;
  chip.carry = (a >> 6) & 1;
  if (chip.decimal) {
    if ((masked & 0x0f) + (masked & 0x01) > 0x05) a = (a & 0xf0) | ((a + 6) & 0x0f);
    chip.carry = (masked & 0xf0) + (masked & 0x10) > 0x50 ? 1 : 0;
    a += chip.carry * 0x60;
  }
  chip.a = a & 0xff;
}

/**
 * Gives the address and the byte that SHA, SHS, SHX or SHY stores. The register is ANDed with the base's page plus one.
 * If the index crosses a page, the byte also replaces the page.
 */
export function pageMaskedStore(chip: Chip, operation: Operation, address: number): [address: number, value: number] {
  const { a, x, y } = chip;
  if (operation === Operation.shs) chip.sp = a & x;
  const [register, index] = operation === Operation.shy ? [y, x] : [operation === Operation.shx ? x : a & x, y];
  const page = ((address - index) & 0xffff) >> 8;
  const stored = register & (page + 1);
  return [page === address >> 8 ? address : (stored << 8) | (address & 0xff), stored];
}

/** Performs an undocumented read-modify-write, and gives the byte to write. */
export function modifyRare(chip: Chip, operation: Operation, value: number): number {
  let changed: number;
  switch (operation) {
    case Operation.slo:
      changed = shiftLeft(chip, value, 0);
      chip.a = chip.result = chip.a | changed;
      break;
    case Operation.rla:
      changed = shiftLeft(chip, value, chip.carry);
      chip.a = chip.result = chip.a & changed;
      break;
    case Operation.sre:
      changed = shiftRight(chip, value, 0);
      chip.a = chip.result = chip.a ^ changed;
      break;
    case Operation.rra:
      changed = shiftRight(chip, value, chip.carry);
      add(chip, changed);
      break;
    case Operation.dcp:
      changed = increment(chip, value, -1);
      compare(chip, chip.a, changed);
      break;
    default:
      changed = increment(chip, value, 1);
      subtract(chip, changed);
  }
  return changed;
}

/** Performs an undocumented operation that only reads. */
export function readRare(chip: Chip, operation: Operation, value: number): void {
  switch (operation) {
    case Operation.lax:
      chip.a = chip.x = chip.result = value;
      break;
    case Operation.las:
      chip.a = chip.x = chip.sp = chip.result = value & chip.sp;
      break;
    case Operation.anc:
      chip.a = chip.result = chip.a & value;
      chip.carry = chip.a >> 7;
      break;
    case Operation.asr:
      chip.a = shiftRight(chip, chip.a & value, 0);
      break;
    case Operation.arr:
      andRotate(chip, value);
      break;
    case Operation.sbx:
      compare(chip, chip.a & chip.x, value);
      chip.x = chip.result;
      break;
    case Operation.ane:
      chip.a = chip.result = (chip.a | UNSTABLE_BITS) & chip.x & value;
      break;
    case Operation.lxa:
      chip.a = chip.x = chip.result = (chip.a | UNSTABLE_BITS) & value;
      break;
  }
}

export function performRare(chip: Chip, operation: Operation, code: number, address: number): void {
  const value = chip.memory[address]!;
  if (operation >= Operation.sha) chip.write(...pageMaskedStore(chip, operation, address));
  else if (operation === Operation.sax) chip.write(address, chip.a & chip.x);
  else if (operation >= Operation.lax) readRare(chip, operation, value);
  else if (operation >= Operation.slo) chip.write(address, modifyRare(chip, operation, value));
  else if (operation === Operation.rmb) chip.write(address, value & ~bitOf(code));
  else if (operation === Operation.smb) chip.write(address, value | bitOf(code));
  else {
    chip.setNegativeAndZero(chip.p, chip.a & value);
    chip.write(address, operation === Operation.tsb ? value | chip.a : value & ~chip.a);
  }
}
