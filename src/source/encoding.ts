// Removes what editors and old transfers add to a text file: a byte order mark, UTF-16, and padding after the last
// line. Other bytes stay as they are. The rest of this file tells which byte ends a line, and which bytes are blanks.

import { Char } from "../base/characters.js";
import { latin1Text, utf8Bytes, utf8Text } from "../base/text.js";

const STRING = /'"'|"[^"]*"/g;

export function utf16Encoding(file: Uint8Array): string | undefined {
  // An Atari executable also begins with $FF, but with two of them.
  if (file[0] === 0xff && file[1] === 0xfe) return "utf-16le";
  if (file[0] === 0xfe && file[1] === 0xff) return "utf-16be";
  if (file.length < 4 || file.length % 2 !== 0) return undefined;
  if (file[0] !== 0 && file[1] === 0 && file[2] !== 0 && file[3] === 0) return "utf-16le";
  if (file[0] === 0 && file[1] !== 0 && file[2] === 0 && file[3] !== 0) return "utf-16be";
  return undefined;
}

function isPadding(byte: number | undefined): boolean {
  return byte === 0 || byte === Char.ControlZ;
}

export function isLineEnd(byte: number | undefined): boolean {
  return byte === Char.LineFeed || byte === Char.Return;
}

function withoutLast(bytes: Uint8Array, isDropped: (byte: number) => boolean): Uint8Array {
  return bytes.subarray(0, bytes.findLastIndex((byte) => !isDropped(byte)) + 1);
}

/** An editor that ends every file with a line end also puts one after the text of another machine. */
export function withoutLastLineEnds(bytes: Uint8Array): Uint8Array {
  return withoutLast(bytes, isLineEnd);
}

function withoutPadding(bytes: Uint8Array): Uint8Array {
  const unended = withoutLastLineEnds(bytes);
  const text = withoutLast(unended, isPadding);
  const isOwnLine = text.length < unended.length && (isLineEnd(text.at(-1)) || text.at(-1) === Char.AtariLineEnd);
  return isOwnLine || unended.length === bytes.length ? text : bytes;
}

export function sourceBytes(file: Uint8Array): Uint8Array {
  const encoding = utf16Encoding(file);
  // The file is decoded as a stream, so that one byte of padding is not taken for half a character.
  const bytes = withoutPadding(encoding ? utf8Bytes(new TextDecoder(encoding).decode(file, { stream: true })) : file);
  const start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  // The result is a plain view, so that the scanners meet one kind of array even when they are given a Buffer.
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, bytes.length - start);
}

function isContinuation(byte: number | undefined): boolean {
  return byte !== undefined && (byte & 0xc0) === 0x80;
}

/** The length of the well-formed UTF-8 character that starts here, or 0. */
export function utf8Length(bytes: Uint8Array, start: number): number {
  const lead = bytes[start] ?? 0;
  const length = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let index = 1; index < length; index++) if (!isContinuation(bytes[start + index])) return 0;
  return length;
}

/** Atari's line end, $9B, is also the second byte of "ś" and "ě". */
export function isInsideUtf8Character(bytes: Uint8Array, offset: number): boolean {
  return [1, 2, 3].some((back) => offset >= back && utf8Length(bytes, offset - back) > back);
}

export function countOf(bytes: Uint8Array, wanted: Char): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === wanted) count++;
  return count;
}

/** Whether $9B ends the lines of a text. In any other it is a character of a string or a comment. */
export function isAtascii(bytes: Uint8Array): boolean {
  const first = bytes.indexOf(Char.AtariLineEnd);
  if (first < 0 || utf8Text(bytes) !== undefined) return false;
  if (bytes.at(-1) === Char.AtariLineEnd) return true;
  const text = withoutLastLineEnds(bytes);
  const others = Math.max(countOf(text, Char.LineFeed), countOf(text, Char.Return));
  const isMostCommon = countOf(text, Char.AtariLineEnd) > others;
  if (text.at(-1) === Char.AtariLineEnd) return isMostCommon || !text.subarray(0, first).some(isLineEnd);
  return isMostCommon && latin1Text(text).replace(STRING, "").includes("\x9b");
}

/** The length of the blank that starts here, or 0. A no-break space, as left by a copy from a web page, is one too. */
export function blankLength(bytes: Uint8Array, start: number): number {
  const byte = bytes[start];
  if (byte === Char.Space || byte === Char.Tab) return 1;
  if (byte === Char.NoBreakSpace) return isInsideUtf8Character(bytes, start) ? 0 : 1;
  return byte === 0xc2 && bytes[start + 1] === Char.NoBreakSpace ? 2 : 0;
}
