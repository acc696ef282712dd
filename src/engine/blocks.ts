// Captures the lines between a directive such as `.macro` and the one that closes it, without executing them.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Line, Range, Span } from "../source/source.js";
import { unclosedBlock } from "./errors.js";

/** A statement, as far as the search for the end of a block looks at it. */
interface Delimiter extends Partial<Range> {
  readonly kind: number;
}

export interface BlockSyntax<L extends Line> {
  /** What messages call the block, and how they spell the directives around it. */
  readonly noun: "macro" | "repeat";
  readonly opener: string;
  readonly closer: string;
  /** The kinds of those two statements. */
  readonly openerKind: number;
  readonly closerKind: number;
  /** Parses a line that is being captured. */
  statementsOf(line: L): readonly Delimiter[];
  /** The error for one block inside another, if the dialect forbids that. The inner one is then left out. */
  nestingError?(inner: Span, outer: Span): Diagnostic;
}

export interface Block<L extends Line> {
  readonly body: readonly L[];
  /** The line that closes the block, which is no part of its body. */
  readonly closingLine: L;
}

/** `opening` is the directive on the current line. */
export function captureBlock<L extends Line>(
  reader: { takeLine(): L | undefined },
  report: { error(error: Diagnostic): void },
  syntax: BlockSyntax<L>,
  opening: Span,
): Block<L> {
  const body: L[] = [];
  let depth = 1;
  for (let line = reader.takeLine(); line !== undefined; line = reader.takeLine()) {
    for (const { kind, start = line.start, end = line.end } of syntax.statementsOf(line)) {
      if (kind === syntax.closerKind && --depth === 0) return { body, closingLine: line };
      if (kind !== syntax.openerKind) continue;
      depth++;
      if (syntax.nestingError) report.error(syntax.nestingError({ line, start, end }, opening));
    }
    if (depth === 1 || !syntax.nestingError) body.push(line);
  }
  throw unclosedBlock(opening, syntax.noun, syntax.closer);
}
