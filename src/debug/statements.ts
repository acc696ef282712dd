// Where a program is in its source. An instruction that a macro made belongs to several statements at once: a line of
// the macro's body, and each call that led there. One of them is shown, and a step by line starts from that one.

import { type Frame, isWithin } from "../diagnostics/diagnostic.js";
import { type Line, writtenSpan } from "../source/source.js";
import type { MachineView } from "./machine-view.js";
import type { Site, SourceMap } from "./source-map.js";

/** A line as it was written, in one expansion of its macro. All the rounds of a repeat are one statement. */
export interface Statement {
  readonly line: Line;
  readonly macro: Frame | undefined;
}

export function isSameLine(one: Line | undefined, other: Line | undefined): boolean {
  return one !== undefined && one.number === other?.number && one.source.name === other.source.name;
}

export function isSameStatement(one: Statement, other: Statement | undefined): boolean {
  return one.macro === other?.macro && isSameLine(one.line, other?.line);
}

function macroAround(frame: Frame | undefined): Frame | undefined {
  return frame === undefined || (frame.kind === "macro" && frame.call) ? frame : macroAround(frame.parent);
}

/** The innermost statement comes first. Code without source has none. */
export function statementsOf(site: Site | undefined): Statement[] {
  if (site === undefined) return [];
  const statements = [{ line: site.line, macro: macroAround(site.step.frame) }];
  for (let { macro } = statements[0]!; macro; { macro } = statements.at(-1)!) {
    statements.push({ line: writtenSpan(macro.call!).line, macro: macroAround(macro.parent) });
  }
  return statements;
}

/** Whether the statement is in the same expansion as `from`, or in one around it, or in none. */
export function isInSight({ macro }: Statement, from: Statement | undefined): boolean {
  return macro === undefined || isWithin(from?.macro, macro);
}

/**
 * Chooses the statement to show. At a macro's first instruction that is the call, unless the program comes `from` that
 * macro, or has stopped at a breakpoint on the line `wanted`.
 */
export function statementAt(
  map: SourceMap,
  { pc, memory }: MachineView,
  from?: Statement,
  wanted?: Line,
): Statement | undefined {
  const site = map.siteAt(pc, memory);
  const statements = statementsOf(site);
  const isEntered = (each: Statement): boolean =>
    isInSight(each, from) || pc !== site!.instructions[0] || map.firstCodeOf(each.macro!) !== site;
  return statements.find(({ line }) => isSameLine(line, wanted)) ?? statements.find(isEntered);
}
