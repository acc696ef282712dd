// The text of the listing, as MADS writes it. Emulators read it for source-level debugging, so every tab counts.

import { Char } from "../../../base/characters.js";
import { ReportBuffer } from "../../../base/report-buffer.js";
import { hex, utf8Bytes } from "../../../base/text.js";
import type { Line } from "../../../source/source.js";
import { type Block, hasHeader } from "../shared/xex-blocks.js";
import { hexDigits } from "./label-files.js";

const NUMBER_WIDTH = 6;
const TAB_WIDTH = 8;
const NARROWEST_MARGIN = 32;
const WIDEST_MARGIN = 128;

/** A line of its own that tells where the rows below come from. */
export interface Heading {
  readonly file: string;
  /** The macro that is expanded, which the file defines. */
  readonly macro: string | undefined;
}

/** Values that a line puts into an array or the buffer of `.get`, from this offset on. */
export interface Elements {
  readonly offset: number;
  readonly values: readonly number[];
}

export interface LineRow {
  readonly number: number;
  /** A string has one character for each byte. Without any text the row is only its number. */
  readonly text: Line | string | undefined;
  readonly bank: number;
  readonly address: number | undefined;
  readonly value: number | undefined;
  readonly elements: readonly Elements[] | undefined;
  /** Bytes of the file that are no object code, such as a header. */
  readonly inserted: Uint8Array | undefined;
  /** The block whose first bytes these are. */
  readonly block: Block | undefined;
  /** Where the row's bytes lie in the object code. */
  readonly start: number;
  readonly end: number;
}

export type Row = Heading | LineRow;

export function textRow(text: LineRow["text"], number: number): LineRow {
  return {
    number,
    text,
    bank: 0,
    address: undefined,
    value: undefined,
    elements: undefined,
    inserted: undefined,
    block: undefined,
    start: 0,
    end: 0,
  };
}

export interface ListingStyle {
  /** The column at which source text starts. */
  readonly margin?: number | undefined;
  nameOf(file: string): string;
}

class ListingText extends ReportBuffer {
  private isCut = false;

  constructor(
    private readonly code: Uint8Array,
    private readonly margin: number,
  ) {
    super(4096);
  }

  row(row: LineRow): void {
    const { text } = row;
    this.isCut = false;
    this.alignRight(String(row.number), NUMBER_WIDTH);
    if (text === undefined) return;
    this.prefix(row);
    if (this.column === NUMBER_WIDTH) this.byte(Char.Space);
    if (this.isCut) this.padTo(this.margin);
    else this.fill(Math.floor(this.margin / TAB_WIDTH) - Math.floor(this.column / TAB_WIDTH), Char.Tab);
    if (typeof text === "string") this.text(text);
    else this.copy(text.source.bytes, text.start, text.end);
  }

  private prefix({ bank, address, value, elements, inserted, block, start, end }: LineRow): void {
    const inBank = bank > 0 ? `${hex(bank, 2)},` : "";
    if (block && hasHeader(block)) {
      this.text(` ${block.hasMarker ? "FFFF> " : ""}${inBank}${hexDigits(block.first)}-${hexDigits(block.last!)}>`);
    } else if (value !== undefined) this.text(` = ${inBank}${hexDigits(value)}`);
    else if (address !== undefined) this.text(` ${inBank}${hexDigits(address)}`);
    if (this.column === NUMBER_WIDTH && (elements || inserted || start < end)) this.byte(Char.Space);
    for (const byte of inserted ?? []) this.value(byte);
    for (const { offset, values } of elements ?? []) {
      if (this.hasRoom()) this.text(` [${hex(offset, 4)}]`);
      for (const element of values) this.value(element);
    }
    for (let offset = start; offset < end && !this.isCut; offset++) this.value(this.code[offset]!);
  }

  private value(value: number): void {
    if (!this.hasRoom()) return;
    this.byte(Char.Space);
    this.hex(value, 2);
  }

  /** Ends the row's bytes with a plus sign if no more fit. */
  private hasRoom(): boolean {
    if (!this.isCut && this.column + 6 > this.margin) {
      this.text(" +");
      this.isCut = true;
    }
    return !this.isCut;
  }
}

/** The listing has no title until `titled` adds it. */
export function listingOf(rows: readonly Row[], code: Uint8Array, { margin = 0, nameOf }: ListingStyle): Uint8Array {
  const text = new ListingText(code, Math.min(Math.max(margin, NARROWEST_MARGIN), WIDEST_MARGIN));
  for (const row of rows) {
    if ("number" in row) text.row(row);
    else if (row.macro === undefined) text.bytes(utf8Bytes(`Source: ${nameOf(row.file)}`));
    else text.bytes(utf8Bytes(`Macro: ${row.macro} [Source: ${nameOf(row.file)}]`));
    text.endRow();
  }
  return text.toBytes();
}
