// Cuts the text after a macro's name into arguments, and finds the places in a body where they go.

import { Char, IS_DIGIT, isQuote, LOWER_CASE } from "../../../base/characters.js";
import type { Line, Range, Span } from "../../../source/source.js";
import { afterString, isBlank } from "./lines.js";

/** A place such as `:1`, `%%1` or `:name`. The number is that of the argument; 0 stands for their count. */
export interface Placeholder extends Span {
  readonly number: number;
}

const OPENERS: readonly number[] = [Char.OpenParen, Char.OpenBracket, Char.OpenBrace];
const CLOSERS: readonly number[] = [Char.CloseParen, Char.CloseBracket, Char.CloseBrace];

function endOfArgument(bytes: Uint8Array, start: number, end: number, separator: number): number {
  let depth = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!;
    if (isQuote(byte)) at = afterString(bytes, at, end) - 1;
    else if (OPENERS.includes(byte)) depth++;
    else if (CLOSERS.includes(byte)) depth--;
    else if (depth <= 0 && (byte === separator || isBlank(bytes, at))) return at;
  }
  return end;
}

/** Blanks always separate arguments. An argument is empty only where a separator is met twice, or comes first. */
export function splitArguments(bytes: Uint8Array, { start, end }: Range, separator: number): Range[] {
  const ranges: Range[] = [];
  for (let at = start; at < end; ) {
    const from = at;
    at = endOfArgument(bytes, from, end, separator);
    ranges.push({ start: from, end: at });
    if (isBlank(bytes, at)) while (at < end && (isBlank(bytes, at) || bytes[at] === separator)) at++;
    else {
      at++;
      // `1,,3` has two arguments, and `1,,,3` has three (blanks-inside-an-argument).
      while (at < end && isBlank(bytes, at)) at++;
      if (at < end && bytes[at] === separator) at++;
      while (at < end && isBlank(bytes, at)) at++;
    }
  }
  return ranges;
}

/** Puts all but the strings in capitals. */
export function inCapitals(text: string): string {
  return text.replace(/'[^']*'|"[^"]*"|[a-z]+/g, (part) => (isQuote(part.charCodeAt(0)) ? part : part.toUpperCase()));
}

function startsWith(bytes: Uint8Array, start: number, end: number, name: string): boolean {
  if (start + name.length > end) return false;
  for (let index = 0; index < name.length; index++) {
    if (LOWER_CASE[bytes[start + index]!] !== name.charCodeAt(index)) return false;
  }
  return true;
}

/** The names are in lower case. A name need not end the word, so `:a_x` holds `:a`; the longest that fits counts. */
export function placeholdersIn(line: Line, names: readonly string[] = []): Placeholder[] {
  const { bytes } = line.source;
  const placeholders: Placeholder[] = [];
  for (let start = line.start; start < line.end; start++) {
    const isDouble = bytes[start] === Char.Percent && bytes[start + 1] === Char.Percent;
    if (bytes[start] !== Char.Colon && !isDouble) continue;
    const from = start + (isDouble ? 2 : 1);
    let end = from;
    let number = 0;
    for (; end < line.end && IS_DIGIT[bytes[end]!]; end++) number = number * 10 + bytes[end]! - Char.Zero;
    for (const [index, name] of names.entries()) {
      if (from + name.length <= end || !startsWith(bytes, from, line.end, name)) continue;
      end = from + name.length;
      number = index + 1;
    }
    if (end === from) continue;
    placeholders.push({ line, start, end, number });
    start = end - 1;
  }
  return placeholders;
}
