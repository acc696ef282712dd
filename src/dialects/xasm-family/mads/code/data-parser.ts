// Reads lists of data: the items of `dta` and `.byte`, and those of `.by` and its kin, which blanks separate.

import { Char, digitValue, IS_LETTER, isQuote } from "../../../../base/characters.js";
import { type Field, rangeField, uncheckedField } from "../../../../engine/fields.js";
import { screenCode } from "../../../../formats/atari/atascii.js";
import { atariFloat } from "../../../../formats/atari/float.js";
import type { Range } from "../../../../source/source.js";
import type { BytePart } from "../../shared/syntax.js";
import { BYTE, WORD } from "../../shared/values.js";
import { IS_NAME } from "../expression-parser.js";
import type { LineParser } from "../parser.js";
import type { MadsExpression } from "../syntax.js";

/** How a number is stored. The field checks the whole value, and takes the bytes from `shift` on. */
export interface DataType {
  readonly field: Field;
  readonly shift: number;
  readonly part: BytePart;
  readonly isHighFirst: boolean;
}

function dataType(field: Field, shift = 0, part: BytePart = "whole", isHighFirst = false): DataType {
  return { field, shift, part, isHighFirst };
}

export const PLAIN_BYTE = dataType(BYTE);
export const PLAIN_WORD = dataType(WORD);
export const PLAIN_LONG = dataType(rangeField(3, "a long", -0xffffff, 0xffffff));
export const PLAIN_DWORD = dataType(uncheckedField(4));
export const HIGH_FIRST_WORD = dataType(WORD, 0, "whole", true);

/** The letters that may stand before a list in parentheses. */
// biome-ignore format: a table
const DATA_TYPES: Readonly<Record<string, DataType>> = {
  b: PLAIN_BYTE, a: PLAIN_WORD, v: PLAIN_WORD, t: PLAIN_LONG, e: PLAIN_LONG, f: PLAIN_DWORD,
  l: dataType(uncheckedField(1), 0, "low"), h: dataType(uncheckedField(1), 8, "high"),
  m: dataType(uncheckedField(1), 16), g: dataType(uncheckedField(1), 24),
  r: dataType(uncheckedField(4), 0, "whole", true),
};

/** The tables that an item can stand for, with the numbers of arguments that each may have. */
const TABLES = { sin: [3, 5], cos: [3, 5], rnd: [3] };
const TABLE_NAMES = ["sin", "cos", "rnd"] as const;

export interface Table extends Range {
  readonly is: (typeof TABLE_NAMES)[number];
  readonly type: DataType;
  readonly arguments: readonly MadsExpression[];
}

export type DataItem =
  | { readonly is: "value"; readonly type: DataType; readonly value: MadsExpression }
  | { readonly is: "bytes"; readonly bytes: Uint8Array; readonly offset: MadsExpression | undefined }
  | Table;

// items = item { "," item }
// item  = [TYPE] "(" items ")" | ["c" | "d"] text | TABLE "(" expression { "," expression } ")" | expression
export function parseItems(parser: LineParser, type: DataType, isInList = false): DataItem[] {
  const items: DataItem[] = [];
  let current = type;
  do {
    parser.skipBlanks();
    const start = parser.position;
    const letter = IS_NAME[parser.peek(1)] ? "" : String.fromCharCode(parser.peek()).toLowerCase();
    if (IS_NAME[parser.peek()]) parser.position++;
    const next = parser.peekPastBlanks();
    const hasLetter = parser.position > start;
    const listType = next !== Char.OpenParen ? undefined : hasLetter ? DATA_TYPES[letter] : current;
    if (listType) {
      const list = parser.bracketed(() => parseItems(parser, listType, true));
      const after = parser.peekPastBlanks();
      if (!hasLetter && after !== Char.End && after !== Char.Comma && after !== Char.CloseParen) {
        if (parser.isStrict) throw parser.diagnostic("syntax", "use square brackets instead", start);
        parser.position = start;
        items.push({ is: "value", type: current, value: parser.expression() });
      } else for (const item of list) items.push(item);
    } else if (isQuote(next) && (!hasLetter || letter === "c" || letter === "d")) {
      items.push(parseText(parser, hasLetter ? letter === "d" : next === Char.Quote));
      // What follows a string in a list is bytes (string-in-a-list-ends-its-type).
      if (isInList) current = PLAIN_BYTE;
    } else {
      parser.position = start;
      items.push(table(parser, current) ?? { is: "value", type: current, value: parser.expression() });
    }
  } while (parser.nextItem());
  return items;
}

// text = string { "*" | "^" } [SIGN expression]; the star inverts every character, and the caret the last
export function parseText(parser: LineParser, isScreen: boolean, invertsLast = false): DataItem {
  const start = parser.position;
  const typed = parser.atariText.string(parser.string(), parser.spanFrom(start), (lint) => parser.lints.push(lint));
  if (typed.length === 0) throw parser.diagnostic("syntax", "a string cannot be empty", start);
  let bytes = isScreen ? typed.map(screenCode) : typed.slice();
  if (invertsLast) bytes[bytes.length - 1]! ^= 0x80;
  for (let sign = parser.next(); sign === Char.Star || sign === Char.Caret; sign = parser.next()) {
    parser.position++;
    if (sign === Char.Star) bytes = bytes.map((byte) => byte ^ 0x80);
    else bytes[bytes.length - 1]! ^= 0x80;
  }
  return { is: "bytes", bytes, offset: parseOffset(parser) };
}

/** Reads a signed value that is added to every byte, if one is next. */
export function parseOffset(parser: LineParser): MadsExpression | undefined {
  const sign = parser.next();
  return sign === Char.Plus || sign === Char.Minus ? parser.expression() : undefined;
}

function table(parser: LineParser, type: DataType): Table | undefined {
  const start = parser.position;
  const is = IS_NAME[parser.peek(3)] ? undefined : TABLE_NAMES.find((name) => parser.sees(name));
  if (is === undefined) return undefined;
  parser.position += is.length;
  if (parser.peekPastBlanks() !== Char.OpenParen) {
    parser.position = start;
    return undefined;
  }
  const values = parser.bracketed(() => parser.commaList(() => parser.expression()));
  if (TABLES[is].includes(values.length)) return { is, start, end: parser.position, type, arguments: values };
  throw parser.diagnostic("argument-count", `${is} takes ${TABLES[is].join(" or ")} values`, start);
}

// list = item { ("," | BLANKS) item } [","]
export function parseList<Item>(parser: LineParser, item: () => Item): Item[] {
  const items: Item[] = [];
  do {
    // MADS takes this for the next directive, and drops it (short-list-ends-at-a-dot).
    if (parser.peekPastBlanks() === Char.Dot && items.length > 0 && IS_LETTER[parser.peek(1)]) {
      const start = parser.position;
      parser.position = parser.end;
      const notes = [{ message: "put the item in parentheses, or use .byte or .word" }];
      parser.lints.push(
        parser.diagnostic("ignored-text", "these items are ignored, as the first starts with a dot", start, notes),
      );
      break;
    }
    items.push(parser.tightly(item));
    if (!parser.atEnd && !parser.atBlank && parser.peek() !== Char.Comma) throw parser.expected('a blank or ","');
    parser.acceptPastBlanks(Char.Comma);
  } while (parser.peekPastBlanks() !== Char.End);
  return items;
}

export function plainBytes(bytes: Uint8Array): DataItem {
  return { is: "bytes", bytes, offset: undefined };
}

export function parseHexByte(parser: LineParser): DataItem {
  if (isQuote(parser.peek())) return parseText(parser, false);
  const start = parser.position;
  const byte = parser.requiredDigits(16);
  parser.mark("number", start);
  if (byte > 0xff) throw parser.diagnostic("out-of-range", "a byte has two hex digits at most", start);
  return plainBytes(Uint8Array.of(byte));
}

// bits = { "0" | "1" | "*" | "," | BLANKS }; a star inverts its group of digits, and the last byte is filled up with zeros
export function parseBits(parser: LineParser): DataItem {
  let bits: number[] = [];
  let group = 0;
  do {
    if (parser.skipBlanks() || parser.peek() === Char.Comma) group = bits.length;
    const next = parser.peek();
    if (next === Char.Star) bits = bits.map((bit, index) => (index < group ? bit : bit ^ 1));
    else if (next !== Char.End && digitValue(next) < 2) bits.push(digitValue(next));
    else if (next !== Char.Comma) throw parser.expected("a binary digit");
    parser.position++;
  } while (!parser.atEnd);
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  for (const [index, bit] of bits.entries()) bytes[index >> 3]! |= bit << (7 - (index & 7));
  return plainBytes(bytes);
}

// real = [SIGN] mantissa ["e" [SIGN] DIGITS]
export function parseReal(parser: LineParser): DataItem {
  const start = parser.position;
  const isNegative = parser.acceptSign();
  const mantissa = parser.mantissa();
  if (mantissa.digits === "") throw parser.expected("a decimal number");
  let { exponent } = mantissa;
  if (parser.accept(Char.E)) exponent += (parser.acceptSign() ? -1 : 1) * parser.digits(10);
  parser.mark("number", start);
  const digits = mantissa.digits.replace(/^0+/, "");
  // Ten digits are kept, of which the first is a zero if the power of ten is even.
  const kept = (digits.length + exponent) % 2 === 0 ? 10 : 9;
  const excess = Math.max(digits.length - kept, 0);
  const rest = digits.slice(kept).replace(/0+$/, "");
  const whole = Number(digits.slice(0, kept));
  const roundsUp = rest === "5" ? whole % 2 === 1 : rest > "5";
  const float = atariFloat(isNegative, String(whole + (roundsUp ? 1 : 0)), exponent + excess);
  if (float === undefined) throw parser.diagnostic("out-of-range", "a real is 0, or from 1e-98 to below 1e100", start);
  return plainBytes(float.bytes);
}
