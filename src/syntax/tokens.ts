// What each part of a line is, as the parser has found it. Tokens are recorded only for an analysis.

import { Char, type CharSet, IS_DIGIT } from "../base/characters.js";
import type { Span } from "../source/source.js";

export type TokenKind =
  | "comment"
  | "directive"
  | "instruction"
  | "label"
  | "lineNumber"
  | "macro"
  | "number"
  | "operator"
  | "parameter"
  | "register"
  | "string"
  | "symbol";

/** A `label` is a name that is being defined, a `symbol` one that is used. */
export interface Token extends Span {
  readonly kind: TokenKind;
}

/** Marks what looks like a name in text that may never be parsed, such as a macro's argument. */
export function markNames(tokens: Token[], { line, start, end }: Span, inName: CharSet): void {
  const { bytes } = line.source;
  for (let at = start; at < end && bytes[at] !== Char.Semicolon; ) {
    const from = at++;
    const first = bytes[from]!;
    if (first === Char.Quote) while (at < end && bytes[at++] !== Char.Quote);
    else if (first === Char.Apostrophe) at += bytes[at + 1] === first ? 2 : 1;
    else if (inName[first] || first === Char.Dollar || first === Char.Dot) while (at < end && inName[bytes[at]!]) at++;
    const isName = inName[first] && !IS_DIGIT[first] && first !== Char.Dot;
    if (isName) tokens.push({ kind: "symbol", line, start: from, end: at });
  }
}
