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

/** Rows are kept in pages, since an array that doubles would touch twice the memory. */
const ROWS_IN_PAGE = 1024;

export class LineTable {
  length = 0;
  private readonly pages: Int32Array[] = [];
  private page = new Int32Array(0);
  /** The offset in the last page at which the next row goes. */
  private free = 0;
  /** A source is added whenever it differs from that of the row before. */
  private readonly sources: Source[] = [];
  private source: Source | undefined = undefined;

  add({ source, start, end, number }: Line, runEnd: number): void {
    if (this.free === this.page.length) this.addPage();
    if (source !== this.source) {
      this.sources.push(source);
      this.source = source;
    }
    const { page, free } = this;
    page[free + Column.RunEnd] = runEnd;
    page[free + Column.Source] = this.sources.length - 1;
    page[free + Column.Start] = start;
    page[free + Column.End] = end;
    page[free + Column.Number] = number;
    this.free = free + Column.Count;
    this.length++;
  }

  runEnd(index: number): number {
    return this.cell(index, Column.RunEnd);
  }

  line(index: number): Line {
    const cell = (column: Column): number => this.cell(index, column);
    const source = this.sources[cell(Column.Source)]!;
    return { source, start: cell(Column.Start), end: cell(Column.End), number: cell(Column.Number) };
  }

  private cell(index: number, column: Column): number {
    return this.pages[Math.floor(index / ROWS_IN_PAGE)]![(index % ROWS_IN_PAGE) * Column.Count + column]!;
  }

  private addPage(): void {
    this.page = new Int32Array(ROWS_IN_PAGE * Column.Count);
    this.pages.push(this.page);
    this.free = 0;
  }
}
