// A source is the bytes of a file, or the text of a macro expansion; a span is a part of one line. Positions are
// offsets. Columns are worked out only when a message is shown.

import { displayText, latin1Text, utf8Bytes } from "../base/text.js";

export interface Source {
  /** The path by which the file was found. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Expanded text has pieces, in order, which tell where each part of it was written. */
  readonly pieces: readonly Piece[] | undefined;
}

/** A dialect adds what it has parsed from the line. */
export interface Line {
  readonly source: Source;
  readonly start: number;
  /** The offset of the line end, which is not a part of the line. */
  readonly end: number;
  readonly number: number;
  /** The number that is written on the line, in a dialect that numbers its lines. */
  readonly ownNumber?: number | undefined;
}

/** Offsets into the bytes of the line's source. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Span extends Range {
  readonly line: Line;
}

interface Piece extends Range {
  readonly written: Span;
  /** The bytes that replace what was written. They are undefined if the piece is a plain copy. */
  readonly inserted: ArrayLike<number> | undefined;
}

export function fileSource(name: string, bytes: Uint8Array): Source {
  return { name, bytes, pieces: undefined };
}

/** Names the source of what the user has defined from outside the program. */
export const COMMAND_LINE = "command line";

/** Definitions from outside the program, written as lines of the dialect, so that its own parser reads them. */
export function commandLineSource(lines: readonly string[]): Source {
  return fileSource(COMMAND_LINE, utf8Bytes(lines.join("\n")));
}

export function spanOf(line: Line, { start, end }: Range = line): Span {
  return { line, start, end };
}

export function textOf({ line, start, end }: Span): string {
  return displayText(line.source.bytes, start, end);
}

/** Gives one character for each byte, for output that must hold the very bytes of the source. */
export function latin1Of({ line, start, end }: Span): string {
  return latin1Text(line.source.bytes, start, end);
}

export function fileAndLine({ source, number }: Line): string {
  return `${source.name}:${number}`;
}

/** Follows a span in expanded text back to the file in which its beginning was written. */
export function writtenSpan(span: Span): Span {
  let written = span;
  for (let earlier = stepBack(span); earlier !== undefined; earlier = stepBack(earlier)) written = earlier;
  return written;
}

/** Follows a span back through one expansion. Gives undefined for a span in a file. */
function stepBack(span: Span): Span | undefined {
  const { pieces } = span.line.source;
  const piece = pieces?.find(({ end }) => span.start < end) ?? pieces?.at(-1);
  if (piece === undefined || piece.inserted) return piece?.written;
  const { written } = piece;
  const move = (offset: number): number => Math.min(written.start + offset - piece.start, written.end);
  return { line: written.line, start: move(span.start), end: move(span.end) };
}

/** The key is equal for all spans that were written at one position, however often a macro has copied them. */
export function locationKey(span: Span | undefined): string {
  if (span === undefined) return "";
  const { line, start } = writtenSpan(span);
  return `${fileAndLine(line)}:${start}`;
}

/** Makes the text of one line from parts of others, and remembers where each part came from. */
export class SourceBuilder {
  length = 0;
  private readonly pieces: Piece[] = [];

  copy(line: Line, start: number, end: number): void {
    if (start < end) this.add({ line, start, end }, end - start, undefined);
  }

  /** Adds bytes that stand in place of what was written. */
  insert(bytes: ArrayLike<number>, written: Span): void {
    this.add(written, bytes.length, bytes);
  }

  /** The text is written into `bytes`, which must have exactly its length. */
  toSource(name: string, bytes: Uint8Array = new Uint8Array(this.length)): Source {
    const { pieces } = this;
    for (const { start, end, written, inserted } of pieces) {
      const from = inserted ?? written.line.source.bytes;
      for (let to = start, at = inserted ? 0 : written.start; to < end; ) bytes[to++] = from[at++]!;
    }
    return { name, bytes, pieces };
  }

  private add(written: Span, length: number, inserted: Piece["inserted"]): void {
    this.pieces.push({ start: this.length, end: this.length + length, written, inserted });
    this.length += length;
  }
}
