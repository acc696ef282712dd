// The rules of the engine that MAC/65 and ATasm share.

import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { Common } from "../../../engine/statements.js";
import type { Span } from "../../../source/source.js";

export const CONDITIONAL_SPELLINGS = { if: ".IF", elseIf: ".ELSEIF", else: ".ELSE", end: ".ENDIF" };

export const MACRO_BLOCK = {
  noun: "macro",
  opener: ".MACRO",
  closer: ".ENDM",
  openerKind: Common.MacroStart,
  closerKind: Common.MacroEnd,
  nestingError(inner: Span, outer: Span): Diagnostic {
    const notes = [{ message: "this definition is still open", span: outer }];
    return new Diagnostic("nested-macro", "a macro cannot be defined inside another", inner, notes);
  },
} as const;
