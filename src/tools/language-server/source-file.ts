// One file of a program, as it was written: the analysis, which is in the order of assembly and partly in text that
// macros made, sorted by offset. Everything is worked out on first use, because an edit needs only diagnostics.

import type { Location } from "vscode-languageserver";
import { Char } from "../../base/characters.js";
import { append } from "../../base/groups.js";
import { lazy } from "../../base/memoized.js";
import { displayText } from "../../base/text.js";
import type { Analysis, Link, Step } from "../../engine/analysis.js";
import { type Range, type Source, type Span, spanOf, writtenSpan } from "../../source/source.js";
import type { Token } from "../../syntax/tokens.js";
import { indexAt, Positions } from "./positions.js";

interface PlacedStep {
  readonly start: number;
  readonly step: Step;
}

/** Groups the items by the source in which they were written, with their spans in that source. */
function bySource<Item extends Span>(items: readonly Item[]): Map<Source, Item[]> {
  const groups = new Map<Source, Item[]>();
  for (const item of items) {
    const span = writtenSpan(item);
    if (span.end > span.start) append(groups, span.line.source, { ...item, ...spanOf(span.line, span) });
  }
  return groups;
}

/** Where spans overlap, the one that was recorded first is kept. */
function inOrder<Item extends Span>(items: Item[] = []): Item[] {
  let reached = 0;
  return items
    .sort((first, second) => first.start - second.start)
    .filter(({ start, end }) => {
      if (start < reached) return false;
      reached = end;
      return true;
    });
}

/** The analysis is shared out among all files in one sweep, so that a file costs no more than its own part. */
export class AnalysisBySource {
  readonly tokens = lazy(() => {
    // In the body of a macro, a parameter may also have been read as the name that it looks like.
    const { tokens } = this.analysis;
    return bySource([...tokens.filter(({ kind }) => kind === "parameter"), ...tokens]);
  });
  readonly links = lazy(() => bySource(this.analysis.links));
  readonly steps = lazy(() => {
    const groups = new Map<Source, PlacedStep[]>();
    for (const step of this.analysis.steps) {
      const { line } = writtenSpan(spanOf(step.line));
      append(groups, line.source, { start: line.start, step });
    }
    return groups;
  });

  constructor(private readonly analysis: Analysis) {}
}

export class SourceFile {
  readonly path: string;
  readonly positions = lazy(() => new Positions(this.shownAs(this.source.bytes)));
  /** The tokens are in order, and none overlaps another. */
  readonly tokens = lazy((): Token[] => inOrder(this.analysis.tokens().get(this.source)));
  readonly links = lazy((): Link[] => inOrder(this.analysis.links().get(this.source)));
  /** The steps are in the order of the text. A line has one for each time that it is executed. */
  readonly steps = lazy(() => (this.analysis.steps().get(this.source) ?? []).sort((a, b) => a.start - b.start));

  constructor(
    readonly source: Source,
    readonly uri: string,
    private readonly analysis: AnalysisBySource,
    private readonly shownAs: (bytes: Uint8Array) => Uint8Array,
  ) {
    this.path = source.name;
  }

  textOf({ start, end }: Range): string {
    return displayText(this.source.bytes, start, end);
  }

  locationOf(range: Range): Location {
    return { uri: this.uri, range: this.positions().rangeOf(range) };
  }

  tokensIn({ start, end }: Range): Token[] {
    const tokens = this.tokens();
    return tokens.slice(indexAt(tokens, start - 1) + 1, indexAt(tokens, end - 1) + 1);
  }

  tokensInRow(row: number): Token[] {
    const range = this.positions().rows[row];
    return range ? this.tokensIn(range) : [];
  }

  isCommentRow(row: number): boolean {
    return this.tokensInRow(row).find(({ kind }) => kind !== "lineNumber")?.kind === "comment";
  }

  /** The line without its number, its comment and the blanks around the rest. */
  statementIn(row: number): Range {
    const tokens = this.tokensInRow(row);
    const [first, last] = [tokens[0], tokens.at(-1)];
    let { start, end } = this.positions().rows[row]!;
    if (first?.kind === "lineNumber") start = first.end;
    if (last?.kind === "comment") end = last.start;
    const { bytes } = this.source;
    while (start < end && bytes[start]! <= Char.Space) start++;
    while (start < end && bytes[end - 1]! <= Char.Space) end--;
    return { start, end };
  }

  /** Finds the step of the line at the offset, or else of the last line before it that was executed. */
  stepAt(offset: number): Step | undefined {
    const steps = this.steps();
    return steps[indexAt(steps, offset)]?.step;
  }
}
