// Cuts a source into lines, and hands them out in order.

import { Char } from "../base/characters.js";
import { LIMITS, MEBIBYTE } from "../base/limits.js";
import { type Halt, limitReached } from "../diagnostics/diagnostic.js";
import { countOf, isAtascii, isLineEnd, withoutLastLineEnds } from "../source/encoding.js";
import type { Line, Range, Source } from "../source/source.js";

export type MakeLine<L extends Line> = (source: Source, start: number, end: number, number: number) => L;

/** Makes a line for a reader that stores nothing of its own on it. */
export function plainLine(source: Source, start: number, end: number, number: number): Line {
  return { source, start, end, number };
}

/** Whether the $9B at this offset ends a line. */
type AtariLineEndRule = (offset: number) => boolean;

/** Refuses a line that is too long. A macro expander passes the length of the text that it has made so far. */
export function checkLength(line: Line, length = line.end - line.start): void {
  if (length <= LIMITS.lineBytes) return;
  const span = { line, start: line.start, end: line.start };
  throw limitReached(`the line is longer than the limit of ${LIMITS.lineBytes / MEBIBYTE} MiB`, span);
}

/** Refuses a file of too many lines before memory is spent on them. */
export function checkLineCount(source: Source): void {
  const { bytes } = source;
  if (bytes.length <= LIMITS.statements) return;
  const lineEnds = isAtascii(bytes) ? [Char.AtariLineEnd] : [Char.LineFeed, Char.Return];
  if (lineEnds.every((lineEnd) => countOf(bytes, lineEnd) <= LIMITS.statements)) return;
  throw tooManyStatements({ source, start: 0, end: 0, number: 1 });
}

/** Tells how many statements the line counts as, toward the limit of a pass. */
export function weightOf({ start, end }: Range): number {
  return 1 + (((end - start) / LIMITS.bytesInStatement) | 0);
}

/**
 * In an Atari's text $9B ends a line, and LF and CR are characters; in any other it is the other way round. With a rule
 * for $9B, all three end lines. What follows the last line end is a line too, even if it is empty.
 */
export function splitLines<L extends Line>(source: Source, make: MakeLine<L>, endsLine?: AtariLineEndRule): L[] {
  checkLineCount(source);
  const isAtari = endsLine === undefined && isAtascii(source.bytes);
  const bytes = isAtari ? withoutLastLineEnds(source.bytes) : source.bytes;
  const lines: L[] = [];
  for (let start = 0; start <= bytes.length; ) {
    let end = start;
    for (; end < bytes.length; end++) {
      const byte = bytes[end]!;
      if (byte > Char.Return && byte !== Char.AtariLineEnd) continue;
      if (byte === Char.AtariLineEnd ? isAtari || endsLine?.(end) : !isAtari && isLineEnd(byte)) break;
    }
    const line = make(source, start, end, lines.length + 1);
    checkLength(line);
    if (lines.push(line) > LIMITS.statements) throw tooManyStatements(line);
    start = end + (end + 1 < bytes.length && bytes[end] === Char.Return && bytes[end + 1] === Char.LineFeed ? 2 : 1);
  }
  return lines;
}

export function tooManyStatements(line: Line, limit: number = LIMITS.statements): Halt {
  const message = `the program has more than the limit of ${limit / 1e6} million statements in one pass`;
  return limitReached(message, { line, start: line.start, end: line.end });
}

/** Where the assembler gets its next line. A macro definition takes its body from here too. */
export interface LineReader<L extends Line> {
  next(): L | undefined;
  /** Steps over the lines that the replayer deals with. */
  advance?(replayer: Replayer<L>): void;
}

export interface Replayer<L extends Line> {
  /** Repeats what an earlier pass did for the lines from this index on. Gives the index of the first that must run. */
  replay(lines: readonly L[], first: number): number;
}

/** Hands out lines that have been cut beforehand. */
export class ListReader<L extends Line> implements LineReader<L> {
  private index = 0;

  constructor(private readonly lines: readonly L[]) {}

  next(): L | undefined {
    return this.index < this.lines.length ? this.lines[this.index++] : undefined;
  }

  advance(replayer: Replayer<L>): void {
    this.index = replayer.replay(this.lines, this.index);
  }
}
