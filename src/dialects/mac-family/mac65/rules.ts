// The rules by which the engine checks and encodes for MAC/65.

import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { outOfRange } from "../../../engine/errors.js";
import { type Field, strictField, USUAL_FIELDS } from "../../../engine/fields.js";
import { ProgramSymbol } from "../../../engine/symbols.js";
import type { Span } from "../../../source/source.js";
import { CONDITIONAL_SPELLINGS } from "../shared/rules.js";
import { MAC65_CPUS } from "./parser.js";

/** Values have 16 bits and no sign, so a negative byte is one from $FF00 on. */
function allowingNegative(field: Field): Field {
  return { ...field, complain: (report, value, span) => value < 0xff00 && field.complain(report, value, span) };
}

/** MAC/65 numbers the error of a data byte apart from that of an operand, so each tells its reason. */
function byteField(reason?: "data-byte"): Field {
  return allowingNegative(
    strictField(1, 0, 0xff, (span, value) => ({ ...outOfRange(span, "a byte", value, -256, 0xff), reason })),
  );
}

export const DATA_BYTE = byteField("data-byte");

export const RULES = {
  symbolClass: ProgramSymbol,
  conditionals: {
    spellings: CONDITIONAL_SPELLINGS,
    afterElse: (_word: string, span: Span, first: Span) =>
      new Diagnostic("stray-condition", "this condition has two .ELSE", span, [
        { message: "the first is here", span: first },
      ]),
  },
  forwardInConstants: "any",
  hasFixedSizes: false,
  hasOneErrorPerExpression: true,
  cpus: MAC65_CPUS,
  fields: { ...USUAL_FIELDS, immediate: byteField(), zeroPage: allowingNegative(USUAL_FIELDS.zeroPage) },
  branchesWrap: true,
  indirectJumpBug: "lint",
} as const;
