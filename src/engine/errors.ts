// Mistakes that can be made in any dialect, each worded once.

import { dollarHex, plural } from "../base/text.js";
import { Diagnostic, type Note } from "../diagnostics/diagnostic.js";
import { didYouMean } from "../diagnostics/suggestions.js";
import { type Span, spanOf, textOf } from "../source/source.js";
import type { ProgramSymbol } from "./symbols.js";

export function definedHere(symbol: ProgramSymbol): Note {
  return { message: `"${symbol.fullName}" is defined here`, span: symbol };
}

/** `candidates` gives the names that could be written at this place. */
export function undefinedLabel(span: Span, candidates: () => Iterable<string>): Diagnostic {
  const name = textOf(span);
  return new Diagnostic("undefined-label", `undefined label "${name}"`, span, () => didYouMean(name, candidates()));
}

export function unknownDirective(span: Span, directives: readonly string[]): Diagnostic {
  const word = textOf(span);
  return new Diagnostic("unknown-directive", `unknown directive "${word}"`, span, () => didYouMean(word, directives));
}

export function duplicateLabel(span: Span, earlier: ProgramSymbol): Diagnostic {
  const note = { message: "the first definition is here", span: spanOf(earlier.line, earlier) };
  return new Diagnostic("duplicate-label", `label "${textOf(span)}" is defined twice`, span, [note]);
}

/** This error is for a value that decides sizes or addresses, and so cannot be a forward reference. */
export function forwardReference(span: Span, what: string, symbol: ProgramSymbol | undefined): Diagnostic {
  const message = `${what} must be known here, but "${textOf(span)}" gets its value further on`;
  return new Diagnostic("forward-reference", message, span, symbol ? [definedHere(symbol)] : []);
}

export function outOfRange(span: Span, what: string, value: number, lowest: number, highest: number): Diagnostic {
  const message = `${value} (${dollarHex(value)}) is out of range: ${what} takes ${lowest} to ${highest}`;
  const isWordForByte = highest === 0xff && value > 0xff && value <= 0xffff;
  const notes = isWordForByte ? [{ message: "< gives the low byte of a value, and > its high byte" }] : [];
  return new Diagnostic("out-of-range", message, span, notes);
}

/** `example` shows how the dialect sets an origin. */
export function noOrigin(span: Span, example: string): Diagnostic {
  return new Diagnostic("no-origin", "no address has been set yet", span, [
    { message: `set one first, as in: ${example}` },
  ]);
}

/** `rule` is why the dialect ends the operand before it. */
export function operandAsComment(span: Span, rule: string): Diagnostic {
  const message = `"${textOf(span)}" is read as a comment, but looks like a part of the operand`;
  return new Diagnostic("comment-or-operand", message, span, [{ message: `${rule}; start a real comment with ;` }]);
}

export function divisionByZero(span: Span): Diagnostic {
  return new Diagnostic("division-by-zero", "division by zero", span);
}

export function localWithoutScope(span: Span, name: string): Diagnostic {
  return new Diagnostic("local-without-scope", `the local label "${name}" has no ordinary label before it`, span);
}

export function unusedLabel(symbol: ProgramSymbol): Diagnostic {
  return new Diagnostic("unused-label", `unused label: ${symbol.fullName}`, spanOf(symbol.line, symbol));
}

export function duplicateMacro(span: Span, earlier: ProgramSymbol): Diagnostic {
  const notes = [{ message: "the first definition is here", span: earlier }];
  return new Diagnostic("duplicate-macro", `the macro ${earlier.fullName} is defined twice`, span, notes);
}

export function missingParameter(span: Span, index: number, count: number): Diagnostic {
  const message = `there is no parameter ${index}: the call has ${plural(count, "argument")}`;
  return new Diagnostic("missing-parameter", message, span);
}

export function unclosedBlock(
  span: Span,
  what: "block" | "comment" | "condition" | "macro" | "procedure" | "repeat",
  closer: string,
): Diagnostic {
  return new Diagnostic(`unclosed-${what}`, `this ${what} is never closed with ${closer}`, span);
}

export function strayEnd(span: Span, closer: string, opener: string): Diagnostic {
  return new Diagnostic("stray-end", `${closer} has no ${opener} before it`, span);
}
