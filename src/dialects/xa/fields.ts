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
  readonly forward?: Field | undefined;
  /** Receives the value of a field that takes no room. A value that has had an error arrives as unknown. */
  readonly receive?: ((value: Value) => void) | undefined;
}

export function receiver(receive: (value: Value) => void, bounds = uncheckedField(0)): XaField {
  return { ...bounds, size: 0, receive };
}

function notAByte(span: Span, value: number): Diagnostic {
  const error = outOfRange(span, "a byte", value, 0, 0xff);
  return value < 0 ? withNotes(error, [{ message: `xa has no negative bytes: write <${value}` }]) : error;
}

export const BYTE = strictField(1, 0, 0xff, notAByte);
export const DATA_WORD = uncheckedField(2);

/** In data, xa checks bits 8 to 15 only. */
export const DATA_BYTE: Field = {
  ...BYTE,
  complain(report, value, span) {
    if (value & 0xff00) report.error(notAByte(span, value));
    else report.lint(new Diagnostic("truncated-value", `${dollarHex(value)} is cut to its low byte`, span));
  },
};

/** A field of two bytes. If there is an `inspect`, it sees every value that fits. */
function wordField(notes: readonly Note[], inspect?: Field["complain"]): Field {
  const word = strictField(2, -0x10000, 0xffff, (span, value) =>
    withNotes(outOfRange(span, "this operand", value, 0, 0xffff), notes),
  );
  const complain: Field["complain"] = (report, value, span) =>
    (value < word.lowest || value > word.highest ? word.complain : inspect)?.(report, value, span);
  return inspect ? { ...word, lowest: Number.POSITIVE_INFINITY, complain } : word;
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
    ...USUAL_FIELDS,
    immediate: BYTE,
    absolute: { ...wordField([]), forward: wordField(notes) },
    /** The address of an instruction that has a form for page zero too. */
    shortenable: { ...wordField([]), forward: wordField(notes, warnOfPageZero) },
    /** The operand of `jmp ( )`, where the CPU may be a 6502. */
    pointer: wordField([], (report, value, span) => {
      if ((value & 0xff) === 0xff) report.lint(jumpThroughPageEnd(span, value));
    }),
  };
}
