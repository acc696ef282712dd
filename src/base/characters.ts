// Byte codes by name, and tables that classify a byte in one step.

export enum Char {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  ControlZ = 0x1a,
  Space = 0x20,
  Bang = 0x21,
  Quote = 0x22,
  Hash = 0x23,
  Dollar = 0x24,
  Percent = 0x25,
  Ampersand = 0x26,
  Apostrophe = 0x27,
  OpenParen = 0x28,
  CloseParen = 0x29,
  Star = 0x2a,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Colon = 0x3a,
  Semicolon = 0x3b,
  Less = 0x3c,
  Equals = 0x3d,
  Greater = 0x3e,
  Question = 0x3f,
  At = 0x40,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  Caret = 0x5e,
  Backtick = 0x60,
  A = 0x61,
  C = 0x63,
  D = 0x64,
  E = 0x65,
  F = 0x66,
  R = 0x72,
  S = 0x73,
  X = 0x78,
  Y = 0x79,
  Z = 0x7a,
  OpenBrace = 0x7b,
  Bar = 0x7c,
  CloseBrace = 0x7d,
  Tilde = 0x7e,
  AtariLineEnd = 0x9b,
  NoBreakSpace = 0xa0,
  /** What a scanner sees past the end of its line. It is no byte, and no table holds it. */
  End = 0x100,
}

/** A table that holds 1 for each byte in the set, and 0 for any other. */
export type CharSet = Uint8Array;

export function charSet(members: string): CharSet {
  const set = new Uint8Array(Char.End + 1);
  for (let index = 0; index < members.length; index++) set[members.charCodeAt(index)] = 1;
  return set;
}

/** The offset of the first byte from `start` on that is in the set, or else `end`. */
export function nextMember(bytes: Uint8Array, start: number, end: number, set: CharSet): number {
  let at = start;
  while (at < end && set[bytes[at]!] === 0) at++;
  return at;
}

export const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
export const DIGITS = "0123456789";

export const IS_LETTER = charSet(LETTERS);
export const IS_DIGIT = charSet(DIGITS);

/** The letters of `Char` are lower case, so a byte goes through this before it is compared with them. */
export function lowerCase(code: number): number {
  return code >= 0x41 && code <= 0x5a ? code | 0x20 : code;
}

export function isQuote(byte: number): boolean {
  return byte === Char.Quote || byte === Char.Apostrophe;
}

/** Packs three letters, in any case, into one small number. Gives undefined if they are not all letters. */
export function threeLetterKey(bytes: Uint8Array, start: number): number | undefined {
  const first = bytes[start]!;
  const second = bytes[start + 1]!;
  const third = bytes[start + 2]!;
  if (!IS_LETTER[first] || !IS_LETTER[second] || !IS_LETTER[third]) return undefined;
  return ((first & 31) << 10) | ((second & 31) << 5) | (third & 31);
}

/** Gives 0 to 15, or 16 for a byte that is no digit in any base. */
export function digitValue(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const letter = code | 0x20;
  return letter >= Char.A && letter <= Char.F ? letter - Char.A + 10 : 16;
}

/** These tables give the results of the two functions above, for hot loops. */
export const LOWER_CASE = byteTable(lowerCase);
export const DIGIT_VALUES = byteTable(digitValue);

export function byteTable(entryFor: (byte: number) => number): Uint8Array {
  return new Uint8Array(256).map((_, byte) => entryFor(byte));
}
