// Bytes go in, and one instruction comes out: its opcode, its operand and the address that it names.

import { hex } from "../base/text.js";
import type { Opcode } from "./instruction-set.js";
import { Form, MODES } from "./modes.js";

export interface Decoded {
  readonly opcode: Opcode;
  readonly address: number;
  /** The size includes the opcode. */
  readonly size: number;
  /** The operand's value; for a branch, its target, which may lie past either end of memory. */
  readonly value: number;
  /** What is written before the value in a pair: the address that BBR tests, or the bank that MVN reads. */
  readonly first: number | undefined;
}

export function isRelative({ mode }: Opcode): boolean {
  return mode === "rel" || mode === "rll" || mode === "zpr";
}

/** `offset` is where the opcode lies in `bytes`. Only an immediate operand of the 65816 has another `width`. */
export function decode(
  opcode: Opcode,
  address: number,
  bytes: Uint8Array,
  offset: number,
  width = opcode.width,
): Decoded {
  const byteAt = (index: number): number => (index <= width ? bytes[(offset + index) % bytes.length]! : 0);
  const size = 1 + width;
  let value = byteAt(1) | (byteAt(2) << 8) | (byteAt(3) << 16);
  let first: number | undefined;
  if (opcode.mode === "rll") value = address + size + ((value << 16) >> 16);
  else if (isRelative(opcode)) value = address + size + ((byteAt(width) << 24) >> 24);
  if (opcode.mode === "zpr") first = byteAt(1);
  if (opcode.mode === "mov") [first, value] = [byteAt(2), byteAt(1)];
  return { opcode, address, size, value, first };
}

/** Spells the operand's value with as many digits as it has in memory. */
export function valueText({ opcode, size, value, first }: Decoded): string {
  if (isRelative(opcode)) return `$${hex(value & 0xffff, 4)}`;
  return `$${hex(value, first === undefined ? 2 * (size - 1) : 2)}`;
}

/** Spells the operand in the usual way, with `value` in place of the number. */
export function operandText(decoded: Decoded, value = valueText(decoded)): string {
  const values = decoded.first === undefined ? [value] : [`$${hex(decoded.first, 2)}`, value];
  return MODES[decoded.opcode.mode].pattern.replace(/%/g, () => values.shift()!);
}

export function instructionText(decoded: Decoded, value?: string): string {
  return `${decoded.opcode.mnemonic} ${operandText(decoded, value)}`.trimEnd();
}

const NO_ADDRESS = [Form.None, Form.Accumulator, Form.Immediate, Form.Stack, Form.StackIndirectY];

export function namesAddress({ opcode }: Decoded): boolean {
  return opcode.mode !== "mov" && !NO_ADDRESS.includes(MODES[opcode.mode].form);
}
