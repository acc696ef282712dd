// Reads the fields of a file one after another, and checks each against the end of the file.

import { latin1Text } from "../base/text.js";
import type { FormatError } from "./format-error.js";

export abstract class ByteReader {
  offset = 0;

  constructor(protected readonly file: Uint8Array) {}

  /** Makes the error for a field that runs past the end of the file. */
  protected abstract cutOff(): FormatError;

  /** The result is a view of the file. */
  bytes(count: number): Uint8Array {
    return this.file.subarray(this.skip(count), this.offset);
  }

  byte(): number {
    return this.file[this.skip(1)]!;
  }

  /** Reads a number that has its low byte first. */
  number(size: number): number {
    const start = this.skip(size);
    let value = 0;
    for (let index = size - 1; index >= 0; index--) value = value * 256 + this.file[start + index]!;
    return value;
  }

  text(length: number): string {
    return latin1Text(this.file, this.skip(length), this.offset);
  }

  /** Steps over some bytes, and gives the offset of the first. */
  skip(count: number): number {
    if (count < 0 || count > this.file.length - this.offset) throw this.cutOff();
    this.offset += count;
    return this.offset - count;
  }
}
