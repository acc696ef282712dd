// Collects the assembled bytes of one pass, in the order of assembly. Where they load and where they run is kept beside
// them, in fragments; how they lie in a file is the business of the dialect and the format.

import { ByteBuffer } from "../base/byte-buffer.js";
import { LIMITS, MEBIBYTE } from "../base/limits.js";
import { limitReached } from "../diagnostics/diagnostic.js";
import { LineTable } from "../source/line-table.js";
import type { Line } from "../source/source.js";
import type { Fragment, ObjectCode, Placement } from "./object-code.js";

const FIRST_FRAGMENT: Fragment = { loadAddress: 0, runAddress: 0, use: "stored", start: 0, end: 0 };

export class Emitter extends ByteBuffer {
  /** The fragment that is being written. Its `end` is not kept up to date. */
  private current = FIRST_FRAGMENT;
  private finished: Fragment[] = [];
  private addressOfFirstByte = 0;
  private lines = new LineTable();
  private attributedLength = 0;

  /** The address at which the next byte runs, which is the value that a label gets. */
  get address(): number {
    return this.addressOfFirstByte + this.length;
  }

  /** The address at which the next byte is loaded. */
  get loadAddress(): number {
    return this.current.loadAddress + this.length - this.current.start;
  }

  /** Starts again with a new array, since the line cache may still need the old one. */
  startPass(): void {
    if (this.length > 0) this.data = new Uint8Array(this.data.length);
    if (this.lines.length > 0) this.lines = new LineTable();
    this.current = FIRST_FRAGMENT;
    this.finished = [];
    this.length = this.addressOfFirstByte = this.attributedLength = 0;
  }

  /** Places the bytes that follow. What is not given goes on as it was. */
  place(changes: Partial<Placement>): void {
    const { current, length } = this;
    if (length > current.start) this.finished.push({ ...current, end: length });
    const isBreak = length === current.start && current.isBreak === true;
    const here = { loadAddress: this.loadAddress, runAddress: this.address, isBreak };
    this.current = { ...current, ...here, ...changes, start: length, end: length };
    this.addressOfFirstByte = this.current.runAddress - length;
  }

  /** Records that all bytes since the last call came from this line. */
  attribute(line: Line): void {
    if (this.length === this.attributedLength) return;
    this.attributedLength = this.length;
    this.lines.add(line, this.length);
  }

  /** What has been emitted so far. The bytes are not copied. */
  code(): ObjectCode {
    const { current, finished, length, lines } = this;
    const fragments = length > current.start ? [...finished, { ...current, end: length }] : [...finished];
    return { bytes: this.data.subarray(0, length), fragments, lines };
  }

  protected override grow(count: number): void {
    if (this.length + count > LIMITS.fileBytes) {
      throw limitReached(`the output is larger than the limit of ${LIMITS.fileBytes / MEBIBYTE} MiB`, undefined);
    }
    super.grow(count, LIMITS.fileBytes);
  }
}
