// The macros that a program has defined. What a call does with its arguments is each dialect's own.

import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { ProgramSymbol } from "../../../engine/symbols.js";
import type { Span } from "../../../source/source.js";

export interface Macro<L> {
  /** Names it in messages and in an analysis. It has no value, and is not among the program's symbols. */
  readonly symbol: ProgramSymbol;
  /** Without the line of `.ENDM`. */
  readonly body: readonly L[];
}

export function duplicateMacro(span: Span, earlier: Macro<unknown>): Diagnostic {
  const notes = [{ message: "the first definition is here", span: earlier.symbol }];
  return new Diagnostic("duplicate-macro", `the macro ${earlier.symbol.fullName} is defined twice`, span, notes);
}
