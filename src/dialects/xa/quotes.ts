// Where names, strings and `;` comments end, for the code that steps over them without reading them.

import { Char, charSet, DIGITS, LETTERS } from "../../base/characters.js";
import type { Rules } from "./options.js";

export const STARTS_NAME = charSet(`${LETTERS}_`);
export const IS_NAME = charSet(`${LETTERS}${DIGITS}_`);
/** The bytes that may end a line or start a C comment. */
export const READER_STOPS = charSet("\n\r\x9b/");

/** Gives the offset of the quote that closes the one at `start`, or `end` if there is none. */
export function closingQuote(bytes: Uint8Array, start: number, end: number, rules: Rules): number {
  for (let at = start + 1; at < end; at++) {
    const byte = bytes[at];
    if (byte === bytes[start]) return at;
    if (byte === Char.Backslash ? rules.hasBackslashEscape : byte === Char.Caret && rules.hasCaretEscape) at++;
  }
  return end;
}

/** Gives the offset of the first colon outside double quotes, or `end`. An apostrophe in a comment protects nothing. */
export function colonInComment(bytes: Uint8Array, start: number, end: number): number {
  let isQuoted = false;
  for (let at = start; at < end; at++) {
    if (bytes[at] === Char.Quote) isQuoted = !isQuoted;
    else if (bytes[at] === Char.Colon && !isQuoted) return at;
  }
  return end;
}
