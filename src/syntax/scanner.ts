// A cursor in the bytes of one line. There are no token objects: the parser asks for what it expects, because what
// `*` or `<` means depends on where it stands.
//
// Most builds end before the JavaScript compiler has inlined anything, so these loops read bytes without calling.

import { Char, type CharSet, DIGIT_VALUES, IS_DIGIT, LOWER_CASE } from "../base/characters.js";
import { hex, latin1Text } from "../base/text.js";
import type { Code } from "../diagnostics/codes.js";
import { Diagnostic, type Notes, notesIn, withNotes } from "../diagnostics/diagnostic.js";
import { characterName, lookalikeIn } from "../diagnostics/lookalikes.js";
import { blankLength, utf8Length } from "../source/encoding.js";
import { type Line, type Span, textOf } from "../source/source.js";
import type { Token, TokenKind } from "./tokens.js";

/** A decimal number as it was written. Its value is digits × 10^exponent, and no digit has been rounded away. */
export interface Decimal {
  readonly digits: string;
  readonly exponent: number;
}

export class Scanner {
  line!: Line;
  bytes!: Uint8Array;
  position = 0;
  end = 0;
  /** The list to which `mark` adds tokens. Only an analysis sets it. */
  tokens: Token[] | undefined = undefined;

  begin(line: Line, position = line.start): void {
    this.line = line;
    this.bytes = line.source.bytes;
    this.position = position;
    this.end = line.end;
  }

  get atEnd(): boolean {
    return this.position >= this.end;
  }

  peek(offset = 0): number {
    const position = this.position + offset;
    return position < this.end ? this.bytes[position]! : Char.End;
  }

  /** Steps over the character if it is next. A letter matches in either case. */
  accept(character: Char): boolean {
    if (this.position >= this.end || LOWER_CASE[this.bytes[this.position]!] !== character) return false;
    this.position++;
    return true;
  }

  /** Steps over the sign if only blanks come before it. Otherwise the cursor stays where it is. */
  acceptPastBlanks(sign: Char): boolean {
    const { position } = this;
    const isNext = position < this.end && this.peekPastBlanks() === sign;
    this.position = isNext ? this.position + 1 : position;
    return isNext;
  }

  /** Steps over the word, given in lower case, if it is next, and marks it as a token of this kind. */
  acceptWord(word: string, kind: TokenKind): boolean {
    if (!this.sees(word)) return false;
    this.position += word.length;
    this.mark(kind, this.position - word.length);
    return true;
  }

  /** Steps over an optional plus or minus, and tells whether it was a minus. */
  acceptSign(): boolean {
    return !this.accept(Char.Plus) && this.accept(Char.Minus);
  }

  expect(character: Char): void {
    if (!this.accept(character)) throw this.expected(`"${String.fromCharCode(character)}"`);
  }

  /** Whether these lower-case characters come next, in any case. */
  sees(text: string): boolean {
    const { bytes, position } = this;
    if (position + text.length > this.end) return false;
    for (let index = 0; index < text.length; index++) {
      if (LOWER_CASE[bytes[position + index]!] !== text.charCodeAt(index)) return false;
    }
    return true;
  }

  skip(members: CharSet): void {
    const { bytes, end } = this;
    let position = this.position;
    while (position < end && members[bytes[position]!] === 1) position++;
    this.position = position;
  }

  get atBlank(): boolean {
    const next = this.peek();
    if (next < Char.NoBreakSpace) return next === Char.Space || next === Char.Tab;
    return next !== Char.End && blankLength(this.bytes, this.position) > 0;
  }

  /** Steps over blanks, and tells whether there were any. */
  skipBlanks(): boolean {
    const { bytes, end, position: start } = this;
    let position = start;
    while (position < end) {
      const byte = bytes[position]!;
      if (byte === Char.Space || byte === Char.Tab) position++;
      else if (byte >= Char.NoBreakSpace && blankLength(bytes, position) > 0) position += blankLength(bytes, position);
      else break;
    }
    this.position = position;
    return position > start;
  }

  /** Steps over blanks, and tells what follows them. */
  peekPastBlanks(): number {
    const { bytes, end } = this;
    for (; this.position < end; this.position++) {
      const byte = bytes[this.position]!;
      if (byte >= Char.NoBreakSpace && this.skipBlanks()) return this.peek();
      if (byte !== Char.Space && byte !== Char.Tab) return byte;
    }
    return Char.End;
  }

  /** Reads digits in the base, which may be none. The value is exact up to 2^53. */
  digits(base: number): number {
    const { bytes, end } = this;
    let value = 0;
    let position = this.position;
    for (; position < end; position++) {
      const digit = DIGIT_VALUES[bytes[position]!]!;
      if (digit >= base) break;
      value = value * base + digit;
    }
    this.position = position;
    return value;
  }

  /** Reads the digits after a sign such as `$` or `%`, of which there must be one at least. */
  requiredDigits(base: 2 | 16): number {
    const start = this.position;
    const value = this.digits(base);
    if (this.position === start) throw this.expected(base === 2 ? "a binary digit" : "a hex digit");
    return value;
  }

  // mantissa = [DIGITS] ["." [DIGITS]]
  mantissa(): Decimal {
    const whole = this.digitText();
    const fraction = this.accept(Char.Dot) ? this.digitText() : "";
    return { digits: whole + fraction, exponent: 0 - fraction.length };
  }

  /** Reads decimal digits, which may be none, for a number that is too long to be exact. */
  digitText(): string {
    const start = this.position;
    this.skip(IS_DIGIT);
    return latin1Text(this.bytes, start, this.position);
  }

  /** Tells an analysis what the text from `start` up to here is. */
  mark(kind: TokenKind, start: number): void {
    this.tokens?.push({ kind, line: this.line, start, end: this.position });
  }

  /** Takes the rest of the line as a comment. */
  skipComment(): void {
    const start = this.position;
    this.position = this.end;
    if (start < this.end) this.mark("comment", start);
  }

  spanFrom(start: number): Span {
    return { line: this.line, start, end: this.position };
  }

  /** Makes a diagnostic about the text from `start` up to the cursor. */
  diagnostic(code: Code, message: string, start: number, notes?: Notes): Diagnostic {
    return diagnosticAt(this.spanFrom(start), code, message, notes);
  }

  /** Makes the error for a string that began at `start`. */
  unclosedString(start: number): Diagnostic {
    return this.diagnostic("unclosed-string", "the string has no closing quote", start);
  }

  /** Makes an error at the next character, which says what is there and what should be. */
  expected(wanted: string, notes: Notes = []): Diagnostic {
    const { bytes, line, position } = this;
    const end = Math.min(position + (utf8Length(bytes, position) || 1), this.end);
    const span = { line, start: position, end };
    return diagnosticAt(span, "syntax", `expected ${wanted}, found ${this.describe(textOf(span))}`, notes);
  }

  private describe(found: string): string {
    if (this.atEnd) return "the end of the line";
    if (this.atBlank) return "a blank";
    if (found <= "\xff" && !/[!-~]/.test(found)) return `the byte $${hex(this.peek(), 2)}`;
    return found === '"' ? "a quote" : characterName(found);
  }
}

/** For a `catch` in a parser: gives the syntax error that was thrown, and throws anything else again. */
export function syntaxErrorOf(thrown: unknown): Diagnostic {
  if (thrown instanceof Diagnostic) return thrown;
  throw thrown;
}

/** A character that only looks like a plain one explains more than any other note. */
function diagnosticAt(span: Span, code: Code, message: string, notes: Notes = []): Diagnostic {
  const diagnostic = new Diagnostic(code, message, span, notes);
  return withNotes(diagnostic, () => {
    const lookalike = lookalikeIn(span);
    return lookalike.length > 0 ? lookalike : notesIn(diagnostic);
  });
}
