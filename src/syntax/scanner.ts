// A cursor in the bytes of one line. There are no token objects: the parser asks for what it expects, because what
// `*` or `<` means depends on where it stands.
//
// Most builds end before the JavaScript compiler has inlined anything, so these loops read bytes without calling.

import { Char, type CharSet, DIGIT_VALUES, IS_DIGIT, LOWER_CASE } from "../base/characters.js";
import { hex, latin1Text } from "../base/text.js";
import { Diagnostic, type Notes, noted, notesIn } from "../diagnostics/diagnostic.js";
import { characterName, lookalikeIn } from "../diagnostics/lookalikes.js";
import { blankLength, utf8Length } from "../source/encoding.js";
import { type Line, type Span, textOf } from "../source/source.js";
import type { Token, TokenKind } from "./tokens.js";

export class Scanner {
  line!: Line;
  bytes!: Uint8Array;
  position = 0;
  end = 0;
  /** Set for an analysis: receives what `mark` is told. */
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

  peek(ahead = 0): number {
    const position = this.position + ahead;
    return position < this.end ? this.bytes[position]! : Char.End;
  }

  /** Steps over the character if it is next. A letter matches in either case. */
  accept(character: Char): boolean {
    if (this.position >= this.end || LOWER_CASE[this.bytes[this.position]!] !== character) return false;
    this.position++;
    return true;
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

  /** Tells whether there were any. */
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

  /** A fault in the text from `start` up to here. */
  diagnostic(code: string, message: string, start: number, notes?: Notes): Diagnostic {
    return diagnosticAt(this.spanFrom(start), code, message, notes);
  }

  /** The string began at `start`. */
  unclosedString(start: number): Diagnostic {
    return this.diagnostic("unclosed-string", "the string has no closing quote", start);
  }

  /** A fault at the next character, which says what is there and what should be. */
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

/** A character that only looks like a plain one explains more than any other note. */
function diagnosticAt(span: Span, code: string, message: string, notes: Notes = []): Diagnostic {
  const diagnostic = new Diagnostic(code, message, span, notes);
  return noted(diagnostic, () => {
    const lookalike = lookalikeIn(span);
    return lookalike.length > 0 ? lookalike : notesIn(diagnostic);
  });
}
