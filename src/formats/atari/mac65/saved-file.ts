// The file that MAC/65's SAVE writes: $FE $FE, the length of the rest, then lines.
// A line is its number in two bytes, its whole length in one, and its tokens.

import { ByteBuffer } from "../../../base/byte-buffer.js";
import { plural } from "../../../base/text.js";
import { wordAt } from "../../../base/words.js";
import { FormatError } from "../../format-error.js";

export interface SavedLine {
  readonly number: number;
  readonly tokens: Uint8Array;
}

const MARKER = 0xfefe;
const FILE_HEADER = 4;
const LINE_HEADER = 3;

export const LAST_LINE_NUMBER = 0xffff;
export const MOST_TOKENS = 0xff - LINE_HEADER;
export const LARGEST_PROGRAM = 0xffff;

export function isSavedFile(file: Uint8Array): boolean {
  return file.length >= 2 && wordAt(file, 0) === MARKER;
}

/** The bytes that the lines take in a file, and in the Atari's memory. */
export function sizeOf(lines: readonly SavedLine[]): number {
  return lines.reduce((size, { tokens }) => size + LINE_HEADER + tokens.length, 0);
}

export function writeSavedFile(lines: readonly SavedLine[]): Uint8Array {
  const size = sizeOf(lines);
  if (size > LARGEST_PROGRAM) {
    throw new FormatError(`the tokens take ${size} bytes, and a tokenized file holds ${LARGEST_PROGRAM} at most`);
  }
  const file = new ByteBuffer(FILE_HEADER + size);
  file.word(MARKER);
  file.word(size);
  for (const { number, tokens } of lines) {
    file.word(number);
    file.byte(LINE_HEADER + tokens.length);
    file.bytes(tokens);
  }
  return file.toBytes();
}

/** Bytes past the length in the header are padding from a transfer, and do not count. */
export function readSavedFile(file: Uint8Array): SavedLine[] {
  if (!isSavedFile(file)) throw new FormatError("not a tokenized MAC/65 file: it does not begin with $FE $FE");
  if (file.length < FILE_HEADER) throw new FormatError("the tokenized file is cut off in its header");
  const end = FILE_HEADER + wordAt(file, 2);
  const lines: SavedLine[] = [];
  for (let offset = FILE_HEADER; offset < end; ) {
    const hasNumber = offset + 2 <= file.length;
    const number = wordAt(file, offset);
    const next = offset + (file[offset + 2] ?? LINE_HEADER);
    if (next > file.length && end > file.length) {
      const last = lines.at(-1);
      const place = hasNumber ? `in line ${number}` : last ? `after line ${last.number}` : "before its first line";
      throw new FormatError(`the tokenized file is cut off ${place}: it lacks ${plural(end - file.length, "byte")}`);
    }
    if (next < offset + LINE_HEADER || next > end) {
      throw new FormatError(
        `the tokenized file is damaged in line ${number}, at offset ${offset}: its length is wrong`,
      );
    }
    lines.push({ number, tokens: file.subarray(offset + LINE_HEADER, next) });
    offset = next;
  }
  return lines;
}
