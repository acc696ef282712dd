// The assembled bytes, in the order of assembly. Stretches say where each part of them loads and runs; how they sit in
// a file is the business of the dialect and the format.

import { ByteBuffer } from "../base/byte-buffer.js";
import { LIMITS, MEBIBYTE } from "../base/limits.js";
import type { Segment } from "../base/segment.js";
import { limitReached } from "../diagnostics/diagnostic.js";
import { LineTable } from "../source/line-table.js";
import type { Line } from "../source/source.js";

export interface Placement {
  readonly loadAddress: number;
  readonly runAddress: number;
  /** `padding` is stored but comes from no line; `dropped` takes addresses but is not stored. */
  readonly use: "stored" | "padding" | "dropped";
  /** Whether a segment starts here even if the last one ends just before it. */
  readonly isBreak?: boolean;
  readonly name?: string;
  readonly bank?: number;
}

/** The bytes from `start` up to `end` in the emitter. */
export interface Fragment extends Placement {
  readonly start: number;
  end: number;
}

/** The bytes that one execution of a line stored. */
export interface EmittedLine {
  readonly line: Line;
  readonly address: number;
  readonly length: number;
}

export class Emitter extends ByteBuffer {
  private current: Fragment = { loadAddress: 0, runAddress: 0, use: "stored", start: 0, end: 0 };
  private readonly finished: Fragment[] = [];
  private addressOfFirstByte = 0;
  private readonly lines = new LineTable();
  private traced = 0;

  /** What labels see. */
  get address(): number {
    return this.addressOfFirstByte + this.length;
  }

  get loadAddress(): number {
    return this.current.loadAddress + this.length - this.current.start;
  }

  /** Places the bytes that follow. What is not given goes on as it was. */
  place(changes: Partial<Placement>): void {
    const { current, length } = this;
    current.end = length;
    if (length > current.start) this.finished.push(current);
    const isBreak = length === current.start && current.isBreak === true;
    const here = { loadAddress: this.loadAddress, runAddress: this.address, isBreak };
    this.current = { ...current, ...here, ...changes, start: length, end: length };
    this.addressOfFirstByte = this.current.runAddress - length;
  }

  /** Credits the line with all bytes since the last call. */
  trace(line: Line): void {
    if (this.length === this.traced) return;
    this.traced = this.length;
    this.lines.add(line, this.length);
  }

  /** The line that the byte at this offset came from. */
  lineAt(offset: number): Line | undefined {
    let [low, high] = [0, this.lines.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.lines.runEnd(middle) > offset) high = middle;
      else low = middle + 1;
    }
    return low < this.lines.length ? this.lines.line(low) : undefined;
  }

  /** Those that are not empty. */
  fragments(): Fragment[] {
    this.current.end = this.length;
    return [...this.finished, this.current].filter(({ start, end }) => end > start);
  }

  storedFragments(): Fragment[] {
    return this.fragments().filter(({ use }) => use !== "dropped");
  }

  /** In the order of assembly, with stretches that follow on from each other joined. */
  segments(): Segment[] {
    const runs: Fragment[] = [];
    for (const fragment of this.storedFragments()) {
      const last = runs.at(-1);
      if (last && followsOn(last, fragment)) last.end = fragment.end;
      else runs.push({ ...fragment });
    }
    return runs.map(({ loadAddress, runAddress, start, end, name, bank }) => ({
      loadAddress,
      runAddress,
      bytes: this.data.slice(start, end),
      ...(name === undefined ? {} : { name }),
      ...(bank === undefined ? {} : { bank }),
    }));
  }

  emittedLines(): EmittedLine[] {
    const emitted: EmittedLine[] = [];
    let index = 0;
    for (const { start, end, runAddress, use } of this.storedFragments()) {
      for (let from = start; use === "stored" && from < end && index < this.lines.length; ) {
        const to = Math.min(this.lines.runEnd(index), end);
        if (to > from) {
          emitted.push({ line: this.lines.line(index), address: runAddress + from - start, length: to - from });
        }
        if (to === this.lines.runEnd(index)) index++;
        from = Math.max(from, to);
      }
    }
    return emitted;
  }

  protected override grow(count: number): void {
    if (this.length + count > LIMITS.fileBytes) {
      throw limitReached(`the output is larger than the limit of ${LIMITS.fileBytes / MEBIBYTE} MiB`, undefined);
    }
    super.grow(count, LIMITS.fileBytes);
  }
}

function followsOn(last: Fragment, next: Fragment): boolean {
  const length = last.end - last.start;
  const isAdjacent = next.loadAddress === last.loadAddress + length && next.runAddress === last.runAddress + length;
  return isAdjacent && next.start === last.end && !next.isBreak && next.bank === last.bank && next.name === last.name;
}
