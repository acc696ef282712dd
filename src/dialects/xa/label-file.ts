// xa's label file: each label with its value, block and segment, and on request the lines that use it.

import { append } from "../../base/groups.js";
import { lowerHex } from "../../base/text.js";
import type { Reference } from "../../engine/analysis.js";
import type { ProgramSymbol } from "../../engine/symbols.js";
import { RELOCATION_KINDS, TARGETS } from "../../formats/o65/module.js";
import { type Line, textOf } from "../../source/source.js";
import type { XaAssembler } from "./assembler.js";
import { bareName, blockNumberOf, isUnnamed, XaSymbol } from "./labels.js";

const IMPORT_NUMBERS = { address: 1, "zero page": 7 };

function segmentNumberOf({ imported, target, assignedPart }: XaSymbol): number {
  if (imported) return IMPORT_NUMBERS[imported];
  if (target === "absolute") return 0;
  return TARGETS.indexOf(target) | (assignedPart ? RELOCATION_KINDS[assignedPart].code : 0);
}

type Use = Pick<Reference, "line" | "step">;

/** In xa's order: it meets an awaited label only when it fills the hole. */
function usesOf({ analysis, awaitedUses, labels }: XaAssembler): Map<ProgramSymbol, Use[]> {
  const others = new Set([...awaitedUses, ...labels.tests]);
  const early = analysis?.references.filter((reference) => !reference.isDefinition && !others.has(reference)) ?? [];
  const uses = new Map<ProgramSymbol, Use[]>();
  for (const use of [...early, ...awaitedUses]) if (!isUnnamed(use.symbol.name)) append(uses, use.symbol, use);
  return uses;
}

function placeOf(assembler: XaAssembler, { source, number }: Line): string {
  return `    ${assembler.fileNameOf(source)} ${number}`;
}

/** A file gets a new row each time that it is included. */
function crossReference(assembler: XaAssembler, uses: readonly Use[]): string[] {
  const rows: string[] = [];
  const seen = new Set<number>();
  const frameOf = ({ step }: Use) => assembler.analysis!.steps[step]!.frame;
  let last: Use | undefined;
  for (const use of uses) {
    const { line, step } = use;
    if (seen.has(step)) continue;
    seen.add(step);
    if (last && frameOf(last) === frameOf(use) && last.line.source.name === line.source.name) {
      rows[rows.length - 1] += ` ${line.number}`;
    } else rows.push(placeOf(assembler, line));
    last = use;
  }
  return rows;
}

/** The cross-reference needs an analysis. */
export function labelFileOf(assembler: XaAssembler, wantsCrossReference: boolean): string {
  const uses = wantsCrossReference ? usesOf(assembler) : undefined;
  const rows = assembler.labels.table.flatMap((symbol) => {
    if (!(symbol instanceof XaSymbol)) {
      return [`${textOf(symbol).slice(1)}, 0x0000, 0, 0x0000`, ...(uses ? [placeOf(assembler, symbol.line)] : [])];
    }
    const name = isUnnamed(symbol.name) ? "(null)" : bareName(symbol);
    const row = `${name}, 0x${lowerHex(symbol.value, 4)}, ${blockNumberOf(symbol)}, 0x${lowerHex(segmentNumberOf(symbol), 4)}`;
    return [row, ...crossReference(assembler, uses?.get(symbol) ?? [])];
  });
  return rows.map((row) => `${row}\n`).join("");
}
