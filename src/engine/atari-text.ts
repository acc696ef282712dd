// Characters outside ASCII in the strings of the Atari dialects. A string holds the bytes that were typed, so such a
// character of a UTF-8 source becomes several bytes, and that gets a warning. Sources on the web often write an
// ATASCII character as U+E000 plus its code, and the option `atascii` reads those.

import { dollarHex, hex, utf8Bytes, utf8Text } from "../base/text.js";
import { Diagnostic } from "../diagnostics/diagnostic.js";
import { type Source, type Span, writtenSpan } from "../source/source.js";
import type { DialectOption } from "./dialect.js";

export const MULTIBYTE_CHARACTER = "multibyte-character";

export interface AtariTextOptions {
  /** Read U+E000 to U+E0FF in strings and character constants as the ATASCII codes $00 to $FF. */
  readonly atascii?: boolean;
}

export const ATASCII_OPTION: DialectOption = {
  type: "boolean",
  help: "read U+E000 to U+E0FF in strings as the ATASCII codes $00 to $FF",
};

const FIRST_ATASCII = 0xe000;
const LAST_ASCII = 0x7f;
/** The longest character has this many bytes of UTF-8. */
const MOST_BYTES = 4;

function isAtascii(codePoint: number): boolean {
  return codePoint >= FIRST_ATASCII && codePoint <= FIRST_ATASCII + 0xff;
}

function multibyteCharacter(character: string, span: Span): Diagnostic {
  const codePoint = character.codePointAt(0)!;
  const message = `U+${hex(codePoint, 4)} is ${utf8Bytes(character).length} bytes of UTF-8, and not one Atari character`;
  const note = isAtascii(codePoint)
    ? `the option atascii reads it as ${dollarHex(codePoint - FIRST_ATASCII)}`
    : "write the Atari's code for it as a number";
  return new Diagnostic(MULTIBYTE_CHARACTER, message, span, [{ message: note }]);
}

export class AtariText {
  private readonly utf8Sources = new Map<Source, boolean>();

  constructor(private readonly readsAtascii = false) {}

  /** The bytes that a string stands for. The span is the string. */
  string(typed: Uint8Array, span: Span, warn?: (diagnostic: Diagnostic) => void): Uint8Array {
    const text = typed.some((byte) => byte > LAST_ASCII) && this.isUtf8(span) ? utf8Text(typed) : undefined;
    if (text === undefined) return typed;
    const bytes: number[] = [];
    let firstMultibyte: string | undefined;
    for (const character of text) {
      const codePoint = character.codePointAt(0)!;
      if (codePoint <= LAST_ASCII || (this.readsAtascii && isAtascii(codePoint))) bytes.push(codePoint & 0xff);
      else {
        bytes.push(...utf8Bytes(character));
        firstMultibyte ??= character;
      }
    }
    if (firstMultibyte) warn?.(multibyteCharacter(firstMultibyte, span));
    return this.readsAtascii ? Uint8Array.from(bytes) : typed;
  }

  /**
   * Reads the character constant at the start of the span. A character that has no Atari code counts as its first byte,
   * as in the originals.
   */
  character(rest: Span, warn: (diagnostic: Diagnostic) => void): { value: number; end: number } {
    const { line, start } = rest;
    const { bytes } = line.source;
    const value = bytes[start]!;
    const length = value > LAST_ASCII ? Math.min(Math.clz32(~value << 24), MOST_BYTES) : 1;
    const end = Math.min(start + length, rest.end);
    const decoded = this.string(bytes.subarray(start, end), { line, start, end }, warn);
    return decoded.length === 1 ? { value: decoded[0]!, end } : { value, end: start + 1 };
  }

  /** In a file from an Atari, inverse video can look like UTF-8 by chance, so the whole file decides. */
  private isUtf8(span: Span): boolean {
    const { source } = writtenSpan(span).line;
    const isUtf8 = this.utf8Sources.get(source) ?? utf8Text(source.bytes) !== undefined;
    this.utf8Sources.set(source, isUtf8);
    return isUtf8;
  }
}
