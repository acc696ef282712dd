// The listing and the label table, as xasm writes them. Emulators read both, so every column counts.

import { ByteBuffer } from "../../../base/byte-buffer.js";
import { Char } from "../../../base/characters.js";
import { ReportBuffer } from "../../../base/report-buffer.js";
import { hex, utf8Bytes } from "../../../base/text.js";
import type { ProgramSymbol } from "../../../engine/symbols.js";
import type { Line } from "../../../source/source.js";
import { type Block, hasHeader } from "../shared/xex-blocks.js";

export const XASM_TITLE = "xasm 3.2.1";

const NUMBER_WIDTH = 5;
const PREFIX_WIDTH = 32;
/** No byte starts at this column or after it. */
const BYTES_END = 29;

export interface Row {
  readonly line: Line;
  /** The name of the source, as the `icl` spells it. */
  readonly file: string;
  readonly address: number | undefined;
  readonly block: Block | undefined;
  /** The value of an `equ`. */
  readonly value: number | undefined;
  /** Where the row's bytes lie in the object code. */
  readonly start: number;
  readonly end: number;
}

function magnitude(value: number): string {
  return hex(Math.abs(value), Math.abs(value) > 0xffff ? 8 : 4);
}

function writeHeader(text: ReportBuffer, { hasMarker, first, last }: Block): void {
  text.text(`${hasMarker ? "FFFF> " : ""}${hex(first & 0xffff, 4)}-${hex(last! & 0xffff, 4)}> `);
}

function writeCode(text: ReportBuffer, row: Row, bytes: Uint8Array): void {
  if (row.address !== undefined) {
    text.hex(row.address, 4);
    text.byte(Char.Space);
  }
  if (row.block && hasHeader(row.block)) writeHeader(text, row.block);
  for (let offset = row.start; offset < row.end; offset++) {
    if (text.column >= BYTES_END) {
      text.length -= text.column - BYTES_END;
      return text.byte(Char.Plus);
    }
    text.hex(bytes[offset]!, 2);
    text.byte(Char.Space);
  }
}

/** The listing has no title until `titled` adds it. */
export function listingOf(rows: readonly Row[], bytes: Uint8Array, nameOf = (row: Row) => row.file): Uint8Array {
  const text = new ReportBuffer(rows.length * 2 * PREFIX_WIDTH);
  let file: string | undefined;
  for (const row of rows) {
    const { line, value } = row;
    if (row.file !== file) {
      file = row.file;
      text.bytes(utf8Bytes(`Source: ${nameOf(row)}`));
      text.endRow();
    }
    text.alignRight(String(line.number).slice(-NUMBER_WIDTH), NUMBER_WIDTH);
    text.byte(Char.Space);
    if (value === undefined) writeCode(text, row, bytes);
    else text.text(`=${value < 0 ? "-" : " "}${magnitude(value).padStart(8)}`);
    text.padTo(PREFIX_WIDTH);
    text.copy(line.source.bytes, line.start, line.end);
    text.endRow();
  }
  return text.toBytes();
}

/** The table has no title either, and is empty if there are no labels. */
export function labelTableOf(symbols: readonly ProgramSymbol[]): Uint8Array {
  const rows = symbols.map((symbol) => ({ symbol, name: symbol.fullName.toUpperCase() }));
  rows.sort((one, other) => (one.name < other.name ? -1 : 1));
  const lines = rows.map(({ symbol: { isUsed, hasForwardReference, value }, name }) => {
    const digits = value < 0 ? `-${hex(-value, 8)}` : magnitude(value);
    return `${isUsed ? " " : "n"}${hasForwardReference ? "2" : " "}${digits.padStart(10)} ${name}\n`;
  });
  return utf8Bytes(lines.length > 0 ? `Label table:\n${lines.join("")}` : "");
}

/** Joins the parts into a file that starts with xasm's title. */
export function titled(...parts: Uint8Array[]): Uint8Array {
  const file = new ByteBuffer();
  file.text(`${XASM_TITLE}\n`);
  for (const part of parts) file.bytes(part);
  return file.toBytes();
}
