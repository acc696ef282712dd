// Cuts a source into lines, and finds the comments that span several of them.

import { Char } from "../../../base/characters.js";
import { int32 } from "../../../base/integers.js";
import type { Line, Source, Span } from "../../../source/source.js";
import { splitLines } from "../../../syntax/lines.js";
import type { AtasmLine } from "./syntax.js";

export function makeLine(source: Source, start: number, end: number, number: number): AtasmLine {
  return {
    source,
    start: int32(start),
    end: int32(end),
    number: int32(number),
    statement: undefined,
    codeStart: int32(start),
    cachedStart: 0,
    cachedEnd: 0,
  };
}

function pairAt(bytes: Uint8Array, offset: number, first: Char, second: Char): boolean {
  return bytes[offset] === first && bytes[offset + 1] === second;
}

function endsWord(byte: number): boolean {
  return byte <= Char.Space || byte === Char.NoBreakSpace;
}

/** Gives the offset after the string, the character constant or the single byte at `start`. */
export function afterQuoted(bytes: Uint8Array, start: number, end: number): number {
  let at = start + 1;
  if (bytes[start] === Char.Apostrophe) return Math.min(at + (bytes[at + 1] === Char.Apostrophe ? 2 : 1), end);
  if (bytes[start] !== Char.Quote) return at;
  while (at < end && bytes[at] !== Char.Quote) at++;
  return Math.min(at + 1, end);
}

/** Finds where the next comment of either kind starts, or the end of the line. */
export function commentStart({ source: { bytes }, end }: Line, from: number): number {
  let at = from;
  for (; at < end && bytes[at] !== Char.Semicolon; at = afterQuoted(bytes, at, end)) {
    if (pairAt(bytes, at, Char.Slash, Char.Star) && (at === from || endsWord(bytes[at - 1]!))) break;
  }
  return at;
}

/** Gives the offset after the mark that closes a block comment, if this line has it. */
export function afterBlockComment({ source: { bytes }, end }: Line, from: number): number | undefined {
  for (let at = from; at + 1 < end; at++) if (pairAt(bytes, at, Char.Star, Char.Slash)) return at + 2;
  return undefined;
}

function mayHaveBlockComments(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(Char.Slash); at >= 0; at = bytes.indexOf(Char.Slash, at + 1)) {
    if (bytes[at + 1] === Char.Star) return true;
  }
  return false;
}

/** Sets each line's `codeStart`, and gives the opening of a comment that is never closed. */
function markBlockComments(lines: readonly AtasmLine[]): Span | undefined {
  let open: Span | undefined;
  for (const line of lines) {
    let at = open ? afterBlockComment(line, line.start) : line.start;
    line.codeStart = at ?? line.end;
    while (at !== undefined) {
      open = undefined;
      const start = commentStart(line, at);
      if (start === line.end || line.source.bytes[start] === Char.Semicolon) break;
      open = { line, start, end: start + 2 };
      at = afterBlockComment(line, open.end);
    }
  }
  return open;
}

export function linesOf(source: Source): { lines: AtasmLine[]; endlessComment: Span | undefined } {
  const lines = splitLines(source, makeLine);
  return { lines, endlessComment: mayHaveBlockComments(source.bytes) ? markBlockComments(lines) : undefined };
}
