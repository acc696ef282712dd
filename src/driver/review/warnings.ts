// The last step of a build: adds the warnings that any dialect's result can show, and applies the user's choice of
// which are off and which are errors.

import { Char } from "../../base/characters.js";
import { latin1Text } from "../../base/text.js";
import { instructionSet } from "../../cpu/instruction-set.js";
import { Diagnostic, withSeverity } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import { unusedLabel } from "../../engine/errors.js";
import { overlaps } from "../../engine/overlaps.js";
import type { ProgramSymbol } from "../../engine/symbols.js";
import { locationKey, spanOf, textOf } from "../../source/source.js";
import type { Attempt } from "../attempt.js";
import type { WarningLevels } from "../settings.js";

/** Constants are left alone: a file of equates names far more than any one program needs. */
function isUnusedLabel({ kind, pass, isUsed }: ProgramSymbol): boolean {
  return kind === "label" && pass > 0 && !isUsed;
}

/** Where any word is a label, a misspelt `rst` or a macro that was never defined assembles to nothing. */
function strayLabel(symbol: ProgramSymbol): Diagnostic[] {
  const { line, start, end } = symbol;
  const { bytes } = line.source;
  if (bytes[end] === Char.Colon) return [];
  const word = textOf(symbol);
  const { instructions } = instructionSet("6502");
  const before = latin1Text(bytes, line.start, start);
  const isAlone = /^\s*(?:;|$)/.test(latin1Text(bytes, end, line.end));
  if (isAlone && /^(?:\d+ )?$/.test(before) && instructions.has(word.toLowerCase())) {
    const message = `"${word}" starts in the first column, so it is read as a label and gives no code`;
    return [new Diagnostic("stray-label", message, spanOf(line, symbol), [{ message: "indent it" }])];
  }
  if (!/^(?:\d+ )?\s+$/.test(before)) return [];
  const guess = didYouMean(word, instructions.keys());
  if (guess.length === 0 && !isAlone) return [];
  const message = `"${word}" stands where an instruction would, but is read as a label that nothing uses`;
  const notes = guess.length > 0 ? guess : [{ message: "if it is meant as a label, start it in the first column" }];
  return [new Diagnostic("stray-label", message, spanOf(line, symbol), notes)];
}

function warningsOfResult({ outcome, output }: Attempt, levels: WarningLevels): Diagnostic[] {
  if (outcome === undefined || output === undefined) return [];
  const { format, symbols, code } = outcome;
  const unused = symbols.filter(isUnusedLabel);
  return [
    // A file without headers is no picture of memory: the same address twice is another bank of a ROM.
    ...(format === "xex" ? overlaps(code) : []),
    ...unused.flatMap(strayLabel),
    ...((levels["unused-label"] ?? "off") === "off" ? [] : unused.map(unusedLabel)),
  ].map((diagnostic) => withSeverity(diagnostic, "warning"));
}

/** A warning that a repeat or a macro meets again at the same place is given once. */
export function withWarnings(attempt: Attempt, levels: WarningLevels = {}): Diagnostic[] {
  const seen = new Set<string>();
  return [...attempt.diagnostics, ...warningsOfResult(attempt, levels)].flatMap((diagnostic) => {
    if (diagnostic.severity === "error") return diagnostic;
    const level = levels[diagnostic.code] ?? levels.default ?? "on";
    const key = `${diagnostic.code} ${locationKey(diagnostic.span)}`;
    if (level === "off" || seen.has(key)) return [];
    seen.add(key);
    return level === "error" || levels.default === "error" ? { ...diagnostic, severity: "error" } : diagnostic;
  });
}
