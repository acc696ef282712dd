// The values that the family allows in each field, and the addresses of its hardware registers.

import { outOfRange } from "../../../engine/errors.js";
import { type Field, type OperandFields, rangeField, USUAL_FIELDS, uncheckedField } from "../../../engine/fields.js";
import type { BytePart } from "./syntax.js";

export const BYTE = rangeField(1, "a byte", -0xff, 0xff);
export const WORD = rangeField(2, "a word", -0xffff, 0xffff);

/** Unlike other values, a wrong address is an error as soon as it is known. */
export const ADDRESS: Field = {
  ...USUAL_FIELDS.absolute,
  complain: (report, value, span) => report.error(outOfRange(span, "an address", value, 0, 0xffff)),
};

export function isAddress(value: number): boolean {
  return value >= 0 && value <= 0xffff;
}

const ZERO_PAGE = rangeField(1, "a zero page address", 0, 0xff);

/** An operand is checked as an `ADDRESS` before its opcode is chosen, so these do not report that error again. */
export const OPERAND_FIELDS: OperandFields = {
  ...USUAL_FIELDS,
  immediate: BYTE,
  zeroPage: {
    ...ZERO_PAGE,
    complain: (report, value, span) => isAddress(value) && ZERO_PAGE.complain(report, value, span),
  },
  absolute: uncheckedField(2),
};

export function partOf(value: number, part: BytePart): number {
  return part === "whole" ? value : (part === "high" ? value >> 8 : value) & 0xff;
}

/** The chips are GTIA's two rows of sixteen registers, POKEY, PIA and ANTIC. The 5200 console has no PIA. */
const COMPUTER_CHIPS = [0xd000, 0xd010, 0xd200, 0xd300, 0xd400];
const CONSOLE_CHIPS = [0xc000, 0xc010, 0xe800, undefined, 0xd400];
export const HIGHEST_CHIP = COMPUTER_CHIPS.length - 1;

/** The address for the shorthand `^CR`, which names register R of chip C. */
export function registerAddress(shorthand: number, isConsole: boolean): number | undefined {
  const chip = (isConsole ? CONSOLE_CHIPS : COMPUTER_CHIPS)[shorthand >> 4];
  return chip === undefined ? undefined : chip + (shorthand & 15);
}
