// xa's label file: each label with its value, block and segment, and on request the lines that use it.

import { append } from "../../../base/groups.js";
import { lowerHex } from "../../../base/text.js";
import type { XaOutcome } from "../../../dialects/xa/index.js";
import { targetOf } from "../../../dialects/xa/segments.js";
import { isUnnamed, XaSymbol } from "../../../dialects/xa/symbol.js";
import type { Reference } from "../../../engine/analysis.js";
import type { ProgramSymbol } from "../../../engine/symbols.js";
import { RELOCATION_KINDS, TARGETS } from "../../../formats/o65/module.js";
import { type Line, textOf } from "../../../source/source.js";

const IMPORT_NUMBERS = { address: 1, "zero page": 7 };

function segmentNumberOf({ imported, relocation, assignedPart }: XaSymbol): number {
  if (imported) return IMPORT_NUMBERS[imported];
  if (relocation === undefined) return 0;
  return TARGETS.indexOf(targetOf(relocation)) | (assignedPart ? RELOCATION_KINDS[assignedPart].code : 0);
}

type Use = Pick<Reference, "line" | "step">;

/** Lists the uses in xa's order: it meets a forward reference only when it applies the fixup. */
function usesOf({ analysis, labels }: XaOutcome): Map<ProgramSymbol, Use[]> {
  const others = new Set([...labels.forwardReferences, ...labels.tests]);
  const backward = analysis?.references.filter((reference) => !reference.isDefinition && !others.has(reference)) ?? [];
  const uses = new Map<ProgramSymbol, Use[]>();
  for (const use of [...backward, ...labels.forwardReferences])
    if (!isUnnamed(use.symbol.name)) append(uses, use.symbol, use);
  return uses;
}

function placeOf(outcome: XaOutcome, { source, number }: Line): string {
  return `    ${outcome.writtenNames.get(source.name) ?? source.name} ${number}`;
}

/** A file gets a new row each time that it is included. */
function crossReference(outcome: XaOutcome, uses: readonly Use[]): string[] {
  const rows: string[] = [];
  const seen = new Set<number>();
  const frameOf = ({ step }: Use) => outcome.analysis!.steps[step]!.frame;
  let last: Use | undefined;
  for (const use of uses) {
    const { line, step } = use;
    if (seen.has(step)) continue;
    seen.add(step);
    if (last && frameOf(last) === frameOf(use) && last.line.source.name === line.source.name) {
      rows[rows.length - 1] += ` ${line.number}`;
    } else rows.push(placeOf(outcome, line));
    last = use;
  }
  return rows;
}

/** The cross-reference needs an analysis. */
export function labelFileOf(outcome: XaOutcome, wantsCrossReference: boolean): string {
  const uses = wantsCrossReference ? usesOf(outcome) : undefined;
  const rows = outcome.labels.table.flatMap((symbol) => {
    if (!(symbol instanceof XaSymbol)) {
      return [`${textOf(symbol).slice(1)}, 0x0000, 0, 0x0000`, ...(uses ? [placeOf(outcome, symbol.line)] : [])];
    }
    const name = isUnnamed(symbol.name) ? "(null)" : symbol.bareName;
    const row = `${name}, 0x${lowerHex(symbol.value, 4)}, ${symbol.scope.serial}, 0x${lowerHex(segmentNumberOf(symbol), 4)}`;
    return [row, ...crossReference(outcome, uses?.get(symbol) ?? [])];
  });
  return rows.map((row) => `${row}\n`).join("");
}
