// What each line of a file assembles to. A line that calls a macro or starts a repeat is credited with all that comes
// of it; one that includes a file is not.

import { append } from "../../base/groups.js";
import { isRelative } from "../../cpu/decode.js";
import type { Frame } from "../../diagnostics/diagnostic.js";
import type { Step } from "../../engine/analysis.js";
import { type Span, spanOf } from "../../source/source.js";
import { cyclesText, type TimedInstruction } from "../timing.js";
import { indexAt } from "./positions.js";
import type { Program, View } from "./program.js";

/** The steps of one execution of a line, with those of the macros that it calls. Each has bytes. */
export type Execution = Step[];

/** Groups the executions by the editor's line. A line in a macro has one for each call. */
export function executionsByRow({ program, file }: View): Map<number, Execution[]> {
  const rows = new Map<number, Execution[]>();
  const byCall = new Map<Frame, Execution>();
  const add = (span: Span | undefined, execution: Execution): Execution => {
    const written = program.whereWritten(span);
    if (written?.file === file) append(rows, file.positions().rowAt(written.span.start), execution);
    return execution;
  };
  for (const step of program.analysis.steps) {
    if (step.length === 0) continue;
    add(spanOf(step.line), [step]);
    for (let frame: Frame | undefined = step.frame; frame && frame.kind !== "file"; frame = frame.parent) {
      if (!byCall.has(frame)) byCall.set(frame, add(frame.call, []));
      byCall.get(frame)!.push(step);
    }
  }
  return rows;
}

export function instructionsIn(program: Program, execution: Execution): TimedInstruction[] {
  const all = program.instructions();
  return execution.flatMap(({ offset, length }) =>
    all.slice(indexAt(all, offset - 1) + 1, indexAt(all, offset + length - 1) + 1),
  );
}

/**
 * The fewest and the most cycles from the first instruction to the end. A branch forwards within them skips the rest
 * up to its target, as in xasm's `sne:jsr`; a loop is counted once.
 */
function cycleRange(instructions: readonly TimedInstruction[]): readonly [fewest: number, most: number] {
  const last = instructions.at(-1);
  let rest: readonly [number, number] = [0, 0];
  const restFrom = new Map(last ? [[last.address + last.size, rest]] : []);
  for (const { opcode, address, value, fewestCycles, mostCycles } of instructions.toReversed()) {
    const taken = isRelative(opcode) ? restFrom.get(value) : undefined;
    if (taken === undefined) rest = [rest[0] + fewestCycles, rest[1] + mostCycles];
    else {
      const passed = fewestCycles === mostCycles ? [] : rest.map((cycles) => cycles + fewestCycles);
      const ways = [...passed, ...taken.map((cycles) => cycles + mostCycles)];
      rest = [Math.min(...ways), Math.max(...ways)];
    }
    restFrom.set(address, rest);
  }
  return rest;
}

/** Formats the cycles as the listing does for one instruction, and as a range for several. */
export function totalCycles(instructions: readonly TimedInstruction[]): string {
  if (instructions.length === 1) return cyclesText(instructions[0]!);
  const [fewest, most] = cycleRange(instructions);
  return fewest === most ? String(fewest) : `${fewest}-${most}`;
}
