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

/** A part of expanded text. It is also the span in which that part was written. */
interface Piece extends Span {
  /** The offset in the expanded text at which it ends. */
  readonly textEnd: number;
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
  const piece = pieces?.find(({ textEnd }) => span.start < textEnd) ?? pieces?.at(-1);
  if (piece === undefined) return undefined;
  if (piece.inserted) return spanOf(piece.line, piece);
  const move = (offset: number): number => Math.min(piece.end + offset - piece.textEnd, piece.end);
  return { line: piece.line, start: move(span.start), end: move(span.end) };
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
    if (start >= end) return;
    this.length += end - start;
    this.pieces.push({ line, start, end, textEnd: this.length, inserted: undefined });
  }

  /** Adds bytes that stand in place of what was written. */
  insert(bytes: ArrayLike<number>, { line, start, end }: Span): void {
    this.length += bytes.length;
    this.pieces.push({ line, start, end, textEnd: this.length, inserted: bytes });
  }

  /** The text is written into `bytes`, which must have exactly its length. */
  toSource(name: string, bytes: Uint8Array = new Uint8Array(this.length)): Source {
    const { pieces } = this;
    let to = 0;
    for (const { line, start, textEnd, inserted } of pieces) {
      const from = inserted ?? line.source.bytes;
      for (let at = inserted ? 0 : start; to < textEnd; ) bytes[to++] = from[at++]!;
    }
    return { name, bytes, pieces };
  }
}
