// The macros that a program has defined. What a call does with its arguments is each dialect's own.

import { plural } from "../../../base/text.js";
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

export function missingParameter(span: Span, index: number, count: number): Diagnostic {
  const message = `there is no parameter ${index}: the call has ${plural(count, "argument")}`;
  return new Diagnostic("missing-parameter", message, span);
}

export function unclosedBlock(span: Span, what: string, closer: string): Diagnostic {
  return new Diagnostic(`unclosed-${what}`, `this ${what} is never closed with ${closer}`, span);
}

export function strayEnd(span: Span, closer: string, opener: string): Diagnostic {
  return new Diagnostic("stray-end", `${closer} has no ${opener} before it`, span);
}
