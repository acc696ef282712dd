// The values that xa allows in each kind of field.

import { dollarHex } from "../../base/text.js";
import { jumpThroughPageEnd } from "../../cpu/errors.js";
import { Diagnostic, type Note, withNotes } from "../../diagnostics/diagnostic.js";
import { outOfRange } from "../../engine/errors.js";
import { type Field, strictField, USUAL_FIELDS, uncheckedField } from "../../engine/fields.js";
import type { Value } from "../../engine/value.js";
import type { Span } from "../../source/source.js";

export interface XaField extends Field {
  /** Takes the place of this field if the value has a forward reference. */
  readonly forward: XaField | undefined;
  /** Receives the value of a field that takes no room. A value that has had an error arrives as unknown. */
  readonly receive: ((value: Value) => void) | undefined;
}

/** Gives every field the same shape, which keeps the code that stores values fast. */
function xaField(field: Field, forward?: XaField, receive?: XaField["receive"]): XaField {
  const { size, isRelative, lowest, highest, complain } = field;
  return { size: receive ? 0 : size, isRelative, lowest, highest, complain, forward, receive };
}

export function receiver(receive: (value: Value) => void, bounds: Field = DATA_WORD): XaField {
  return xaField(bounds, undefined, receive);
}

function notAByte(span: Span, value: number): Diagnostic {
  const error = outOfRange(span, "a byte", value, 0, 0xff);
  return value < 0 ? withNotes(error, [{ message: `xa has no negative bytes: write <${value}` }]) : error;
}

export const BYTE = xaField(strictField(1, 0, 0xff, notAByte));
export const DATA_WORD = xaField(uncheckedField(2));
export const DATA_LONG = xaField(uncheckedField(4));

/** In data, xa checks bits 8 to 15 only. */
export const DATA_BYTE = xaField({
  ...BYTE,
  complain(report, value, span) {
    if (value & 0xff00) report.error(notAByte(span, value));
    else report.lint(new Diagnostic("truncated-value", `${dollarHex(value)} is cut to its low byte`, span));
  },
});

/** A field of two bytes. If there is an `inspect`, the bounds are empty, so that it sees every value that fits. */
function wordField(notes: readonly Note[], inspect?: Field["complain"]): XaField {
  const word = strictField(2, -0x10000, 0xffff, (span, value) =>
    withNotes(outOfRange(span, "this operand", value, 0, 0xffff), notes),
  );
  const complain: Field["complain"] = (report, value, span) =>
    (value < word.lowest || value > word.highest ? word.complain : inspect)?.(report, value, span);
  return xaField(inspect ? { ...word, lowest: 0x10000, complain } : word);
}

const warnOfPageZero: Field["complain"] = (report, value, span) => {
  if (value >>> 8 !== 0) return;
  const message = "this address is in page zero, but it names a later label and so takes two bytes";
  const note = { message: "define the label above this line, or write ` before the operand; ! keeps it absolute" };
  report.warn(new Diagnostic("missed-zero-page", message, span, [note]));
};

export function operandFields(is65816: boolean) {
  const notes = is65816 ? [{ message: "a later label gets two bytes, unless @ stands before it" }] : [];
  return {
    zeroPage: xaField(USUAL_FIELDS.zeroPage),
    long: xaField(USUAL_FIELDS.long),
    branch: xaField(USUAL_FIELDS.branch),
    longBranch: xaField(USUAL_FIELDS.longBranch),
    immediate: BYTE,
    absolute: xaField(wordField([]), wordField(notes)),
    /** The address of an instruction that has a form for page zero too. */
    shortenable: xaField(wordField([]), wordField(notes, warnOfPageZero)),
    /** The operand of `jmp ( )`, where the CPU may be a 6502. */
    pointer: wordField([], (report, value, span) => {
      if ((value & 0xff) === 0xff) report.lint(jumpThroughPageEnd(span, value));
    }),
  };
}
