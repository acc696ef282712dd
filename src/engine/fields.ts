// A field is a kind of place that a value is stored in, such as an immediate byte or the distance of a branch. Dialects
// differ in the values that they allow there, so each has a table of fields, which starts from the usual ones.

import { branchTooFar, outsidePageZero } from "../cpu/errors.js";
import type { Opcode } from "../cpu/instruction-set.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Span } from "../source/source.js";
import { outOfRange } from "./errors.js";
import type { Reporter } from "./reporter.js";

export interface Field {
  /** The bytes that it takes, low byte first. */
  readonly size: number;
  /** Whether it holds the distance from the byte after it to the value. */
  readonly isRelative: boolean;
  /** Values within these bounds are stored without a word. Others go to `complain` first. */
  readonly lowest: number;
  readonly highest: number;
  complain(report: Reporter, value: number, span: Span): void;
}

/** A field in which a value outside the bounds is an error. */
export function strictField(
  size: number,
  lowest: number,
  highest: number,
  errorFor: (span: Span, value: number) => Diagnostic,
): Field {
  const complain: Field["complain"] = (report, value, span) => report.inLastPass("error", errorFor(span, value));
  return { size, isRelative: false, lowest, highest, complain };
}

/** The same with the usual message. `what` names the field, as in "a byte". */
export function rangeField(size: number, what: string, lowest: number, highest: number): Field {
  return strictField(size, lowest, highest, (span, value) => outOfRange(span, what, value, lowest, highest));
}

/** A field that takes the low bytes of any value. */
export function uncheckedField(size: number): Field {
  return { size, isRelative: false, lowest: -Infinity, highest: Infinity, complain() {} };
}

export function branchField(errorFor: (span: Span, distance: number) => Diagnostic): Field {
  return { ...strictField(1, -0x80, 0x7f, errorFor), isRelative: true };
}

/** The fields of an instruction's operand. */
export interface OperandFields {
  readonly immediate: Field;
  readonly zeroPage: Field;
  readonly absolute: Field;
  readonly long: Field;
  readonly branch: Field;
  readonly longBranch: Field;
}

export const USUAL_FIELDS: OperandFields = {
  immediate: rangeField(1, "a byte", -0x80, 0xff),
  zeroPage: strictField(1, 0, 0xff, outsidePageZero),
  absolute: rangeField(2, "an address", 0, 0xffff),
  long: uncheckedField(3),
  branch: branchField((span, distance) => branchTooFar(span, distance, [])),
  longBranch: { ...uncheckedField(2), isRelative: true },
};

/** The field of an opcode that has one operand. */
export function fieldOf({ mode, width }: Opcode, fields: OperandFields): Field {
  if (width === 1) return mode === "imm" ? fields.immediate : mode === "rel" ? fields.branch : fields.zeroPage;
  return width === 3 ? fields.long : mode === "rll" ? fields.longBranch : fields.absolute;
}
