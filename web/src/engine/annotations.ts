// What the editor draws on a file: the colour of every token, and the code that each line made.

import type { SourceLocation } from "../../../src/diagnostics/presentation.js";
import type { Step } from "../../../src/engine/analysis.js";
import type { TokenKind } from "../../../src/syntax/tokens.js";
import type { View } from "../../../src/tools/language-server/program.js";
import {
  type Execution,
  executionsByRow,
  instructionsIn,
  totalCycles,
} from "../../../src/tools/language-server/row-code.js";
import { columnsOf } from "./assistance.js";

export interface ColouredToken extends Omit<SourceLocation, "file"> {
  readonly kind: TokenKind;
}

export interface LineCode {
  readonly line: number;
  readonly address: number;
  readonly length: number;
  /** The line's first few bytes. */
  readonly bytes: readonly number[];
  /** A line of data has no cycles. */
  readonly cycles: string | undefined;
}

export interface Annotations {
  readonly tokens: readonly ColouredToken[];
  readonly lines: readonly LineCode[];
}

const BYTES_KEPT = 16;

/** A line that repeats itself gives one run of bytes. A line in a macro gives one for each call, and the first is shown. */
function firstRun(executions: readonly Execution[]): Step[] {
  const run: Step[] = [];
  let end = executions[0]![0]!.offset;
  for (const step of executions.flat()) {
    // The body of a repeat on one line is credited to that line twice.
    if (step.offset < end) continue;
    if (step.offset > end) break;
    run.push(step);
    end += step.length;
  }
  return run;
}

function codeOf({ program }: View, row: number, run: Step[]): LineCode {
  const { address, offset } = run[0]!;
  const length = run.reduce((sum, step) => sum + step.length, 0);
  const data = program.build.outcome!.code.bytes;
  const bytes = [...data.subarray(offset, offset + Math.min(length, BYTES_KEPT))];
  const instructions = instructionsIn(program, run);
  return { line: row + 1, address, length, bytes, cycles: instructions[0] && totalCycles(instructions) };
}

export function annotationsOf(view: View): Annotations {
  const positions = view.file.positions();
  return {
    tokens: view.file.tokens().map((token) => ({ kind: token.kind, ...columnsOf(positions.rangeOf(token)) })),
    lines: [...executionsByRow(view)].map(([row, executions]) => codeOf(view, row, firstRun(executions))),
  };
}
