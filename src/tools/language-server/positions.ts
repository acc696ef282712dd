// The engine counts bytes; an editor counts lines, and UTF-16 units in them. Positions are worked out from the bytes
// alone, because what a dialect calls a line, and how it numbers them, is not what the editor does.

import type { Range as EditorRange, Position } from "vscode-languageserver";
import { Char } from "../../base/characters.js";
import { utf8Text } from "../../base/text.js";
import { utf8Length } from "../../source/encoding.js";
import type { Range } from "../../source/source.js";

/** The index of the last item that starts at the offset or before it, or -1. The items are in order. */
export function indexAt(items: readonly { readonly start: number }[], offset: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle]!.start > offset) high = middle;
    else low = middle + 1;
  }
  return low - 1;
}

/** The item that the cursor is in, or just after. */
export function itemAt<Item extends Range>(items: readonly Item[], offset: number): Item | undefined {
  const item = items[indexAt(items, offset)];
  return item && offset <= item.end ? item : undefined;
}

function rowsOf(bytes: Uint8Array): Range[] {
  const rows: Range[] = [];
  let start = 0;
  for (let end = 0; end < bytes.length; end++) {
    if (bytes[end] !== Char.LineFeed && bytes[end] !== Char.Return) continue;
    rows.push({ start, end });
    if (bytes[end] === Char.Return && bytes[end + 1] === Char.LineFeed) end++;
    start = end + 1;
  }
  rows.push({ start, end: bytes.length });
  return rows;
}

export class Positions {
  /** The editor's lines, without their ends. */
  readonly rows: readonly Range[];
  /** Without wide characters each byte is one character: the text is ASCII, or in a code page. */
  private readonly hasWideCharacters: boolean;

  constructor(private readonly bytes: Uint8Array) {
    this.rows = rowsOf(bytes);
    this.hasWideCharacters = (utf8Text(bytes) ?? bytes).length < bytes.length;
  }

  rowAt(offset: number): number {
    return indexAt(this.rows, offset);
  }

  positionAt(offset: number): Position {
    const line = this.rowAt(offset);
    const { start } = this.rows[line]!;
    if (!this.hasWideCharacters) return { line, character: offset - start };
    let character = 0;
    for (let at = start; at < offset; at += this.widthAt(at)) character += this.unitsAt(at);
    return { line, character };
  }

  rangeOf({ start, end }: Range): EditorRange {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  /** A position past the end of its line means that end. */
  offsetAt({ line, character }: Position): number {
    const row = this.rows[line];
    if (row === undefined) return this.bytes.length;
    let at = row.start;
    for (let left = character; left > 0 && at < row.end; at += this.widthAt(at)) left -= this.unitsAt(at);
    return at;
  }

  private widthAt(offset: number): number {
    return (this.hasWideCharacters && utf8Length(this.bytes, offset)) || 1;
  }

  private unitsAt(offset: number): number {
    return this.widthAt(offset) === 4 ? 2 : 1;
  }
}
