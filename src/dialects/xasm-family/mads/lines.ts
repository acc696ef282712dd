// Finds where statements begin and end: cuts a source into lines, takes out comments, joins a line that ends in `\` to
// the next, and divides one at any other `\`.

import { Char, charSet, isQuote } from "../../../base/characters.js";
import { blankLength } from "../../../source/encoding.js";
import { type Line, type Range, type Source, SourceBuilder } from "../../../source/source.js";
import { checkLength, splitLines } from "../../../syntax/lines.js";
import type { Token } from "../../../syntax/tokens.js";
import { MadsLine, makeLine } from "./statements.js";

const MAY_END_CODE = charSet(";/\\'\"");

/** Both bytes of a no-break space in UTF-8 are blank. */
export function isBlank(bytes: Uint8Array, at: number): boolean {
  const byte = bytes[at] ?? 0;
  if (byte < Char.NoBreakSpace) return byte === Char.Space || byte === Char.Tab;
  return blankLength(bytes, at) > 0 || blankLength(bytes, at - 1) === 2;
}

/** Gives the offset after the string that starts here. A quote that is never closed is no string. */
export function afterString(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start + 1; at < end; at++) if (bytes[at] === bytes[start]) return at + 1;
  return start + 1;
}

/** Gives the offset of the first comment or `\` outside strings, or that of the line's end. */
export function endOfCode({ source: { bytes }, start, end }: Line, from = start): number {
  let at = from;
  while (at < end && isBlank(bytes, at)) at++;
  if (from === start && at < end && (bytes[at] === Char.Star || bytes[at] === Char.Bar)) return at;
  for (; at < end; at++) {
    const byte = bytes[at]!;
    if (MAY_END_CODE[byte] === 0) continue;
    if (isQuote(byte)) at = afterString(bytes, at, end) - 1;
    else if (byte !== Char.Slash) return at;
    else if (at + 1 < end && (bytes[at + 1] === Char.Slash || bytes[at + 1] === Char.Star)) return at;
  }
  return end;
}

export function withoutLastBlanks(bytes: Uint8Array, start: number, end: number): number {
  let trimmed = end;
  while (trimmed > start && isBlank(bytes, trimmed - 1)) trimmed--;
  return trimmed;
}

/** The statements of a line whose first `\` is at this offset. A comment stays with the last. */
export function partsOf(line: Line, firstEnd: number): MadsLine[] {
  const { source, number } = line;
  const parts: MadsLine[] = [];
  let start = line.start;
  for (let end = firstEnd; end < line.end && source.bytes[end] === Char.Backslash; end = endOfCode(line, start)) {
    parts.push(new MadsLine(source, start, end, number));
    start = end + 1;
  }
  return [...parts, new MadsLine(source, start, line.end, number)];
}

/** Makes a line of text that has been put together for another. */
export function lineOf(text: SourceBuilder, { source, number }: Line): MadsLine {
  return new MadsLine(text.toSource(source.name), 0, text.length, number);
}

/** The offsets of all that could open a block comment or continue a line. Most sources have few. */
function candidatesIn(bytes: Uint8Array): number[] {
  const offsets: number[] = [];
  for (let at = bytes.indexOf(Char.Slash); at >= 0; at = bytes.indexOf(Char.Slash, at + 1)) {
    if (bytes[at + 1] === Char.Star) offsets.push(at);
  }
  for (let at = bytes.indexOf(Char.Backslash); at >= 0; at = bytes.indexOf(Char.Backslash, at + 1)) offsets.push(at);
  return offsets.sort((first, second) => second - first);
}

export interface SplitSource {
  readonly lines: MadsLine[];
  /** The start of a block comment that the source ends in. */
  readonly openComment: (Range & { readonly line: Line }) | undefined;
}

export function splitSource(source: Source, tokens: Token[] | undefined): SplitSource {
  const lines = splitLines(source, makeLine);
  if (lines.at(-1)?.start === source.bytes.length) lines.pop();
  const { bytes } = source;
  const candidates = candidatesIn(bytes);
  let openComment: SplitSource["openComment"];
  let text: SourceBuilder | undefined;

  /** Adds the line to `text` without its block comments, and tells whether it goes on in the next. */
  function copyCode(line: MadsLine, target: SourceBuilder): boolean {
    for (let at = line.start; at < line.end; ) {
      if (openComment) {
        const start = openComment.line === line ? openComment.start : at;
        while (at < line.end && !(bytes[at] === Char.Star && bytes[at + 1] === Char.Slash)) at++;
        if (at < line.end) openComment = undefined;
        at = Math.min(at + 2, line.end);
        tokens?.push({ kind: "comment", line, start, end: at });
        continue;
      }
      const end = endOfCode(line, at);
      const isDivider = end < line.end && bytes[end] === Char.Backslash;
      const continues =
        isDivider &&
        withoutLastBlanks(bytes, end, endOfCode(line, end + 1)) === end + 1 &&
        bytes[endOfCode(line, end + 1)] !== Char.Backslash;
      const opens = end < line.end && bytes[end] === Char.Slash && bytes[end + 1] === Char.Star;
      const copiedEnd = continues || opens ? end : isDivider ? end + 1 : line.end;
      target.copy(line, at, copiedEnd);
      if (continues) return true;
      if (opens) openComment = { line, start: end, end: end + 2 };
      at = opens ? end + 2 : copiedEnd;
    }
    return false;
  }

  for (const line of lines) {
    let isCandidate = openComment !== undefined || text !== undefined;
    for (; candidates.length > 0 && candidates.at(-1)! < line.end; candidates.pop()) isCandidate = true;
    if (!isCandidate) continue;
    const isFirst = text === undefined;
    text ??= new SourceBuilder();
    const continues = copyCode(line, text) && line !== lines.at(-1);
    checkLength(line, text.length);
    if (continues) line.rewritten = new MadsLine(source, line.end, line.end, line.number);
    else if (!isFirst || text.length !== line.end - line.start) line.rewritten = lineOf(text, line);
    if (!continues) text = undefined;
  }
  return { lines, openComment };
}
