// Which line each run of assembled bytes came from. It keeps numbers and not the lines themselves, so that a line
// which is executed only once can be collected while it is young.

import type { Line, Source } from "./source.js";

enum Column {
  /** The offset in the emitter up to which the run goes. */
  RunEnd,
  Source,
  Start,
  End,
  Number,
  Count,
}

export class LineTable {
  length = 0;
  private rows = new Int32Array(256 * Column.Count);
  /** A source is added whenever it differs from that of the row before. */
  private readonly sources: Source[] = [];
  private source: Source | undefined = undefined;

  add({ source, start, end, number }: Line, runEnd: number): void {
    const at = this.length++ * Column.Count;
    if (at === this.rows.length) this.grow();
    if (source !== this.source) this.sources.push(source);
    this.source = source;
    const { rows } = this;
    rows[at + Column.RunEnd] = runEnd;
    rows[at + Column.Source] = this.sources.length - 1;
    rows[at + Column.Start] = start;
    rows[at + Column.End] = end;
    rows[at + Column.Number] = number;
  }

  runEnd(index: number): number {
    return this.rows[index * Column.Count + Column.RunEnd]!;
  }

  line(index: number): Line {
    const cell = (column: Column): number => this.rows[index * Column.Count + column]!;
    const source = this.sources[cell(Column.Source)]!;
    return { source, start: cell(Column.Start), end: cell(Column.End), number: cell(Column.Number) };
  }

  private grow(): void {
    const larger = new Int32Array(this.rows.length * 2);
    larger.set(this.rows);
    this.rows = larger;
  }
}
