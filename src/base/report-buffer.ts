// Text in columns, written straight into bytes. A listing has a row for each line, and strings would cost more than
// assembling it.

import { ByteBuffer } from "./byte-buffer.js";
import { Char } from "./characters.js";
import { HEX_DIGITS } from "./text.js";

export const LOWER_HEX_DIGITS = "0123456789abcdef";

export class ReportBuffer extends ByteBuffer {
  private rowStart = 0;

  /** Columns count from 0. */
  get column(): number {
    return this.length - this.rowStart;
  }

  /** Writes exactly this many of the value's low digits. */
  hex(value: number, digits: number, alphabet = HEX_DIGITS): void {
    for (let shift = 4 * (digits - 1); shift >= 0; shift -= 4) this.byte(alphabet.charCodeAt((value >> shift) & 15));
  }

  decimal(value: number): void {
    if (value >= 10) this.decimal(Math.floor(value / 10));
    this.byte(Char.Zero + (value % 10));
  }

  /** A text that is wider than `width` is written whole. */
  alignRight(text: string, width: number): void {
    this.padTo(this.column + width - text.length);
    this.text(text);
  }

  padTo(column: number): void {
    if (column <= this.column) return;
    const start = this.extend(column - this.column);
    const { data, length } = this;
    for (let at = start; at < length; at++) data[at] = Char.Space;
  }

  endRow(): void {
    this.byte(Char.LineFeed);
    this.rowStart = this.length;
  }
}
