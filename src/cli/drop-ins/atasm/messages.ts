// What the ATasm drop-in prints on standard error, in the shapes that editors parse.

import { capitalised, hex, plural, printable } from "../../../base/text.js";
import { instructionSet, oppositeBranch } from "../../../cpu/instruction-set.js";
import type { Code } from "../../../diagnostics/codes.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { withFirstErrors } from "../../../diagnostics/presentation.js";
import type { AtasmOutcome } from "../../../dialects/mac-family/atasm/index.js";
import type { NearBranch } from "../../../dialects/mac-family/atasm/long-branches.js";
import type { Block } from "../../../dialects/mac-family/atasm/object-file.js";
import { endOf } from "../../../formats/addresses.js";
import { spanOf, textOf } from "../../../source/source.js";
import { printError } from "../../system/streams.js";
import { printLints, printNotes } from "../shared/hints.js";

const FROM_SOURCE: readonly Code[] = ["user-error", "user-message", "user-warning", "assertion"];

function messageOf(outcome: AtasmOutcome, diagnostic: Diagnostic, isForWudsn: boolean): string {
  const { severity, code, message, frame } = diagnostic;
  const line = outcome.reportedLines.get(diagnostic);
  const [file, number] = line ? [printable(line.source.name), line.number] : ["UNKNOWN", 0];
  const kind = severity === "error" ? "Error" : code === "user-message" ? "Message" : "Warning";
  const isFromSource = FROM_SOURCE.includes(code);
  const text = printable(isFromSource ? message : capitalised(message));
  const name = frame?.kind === "macro" ? frame.name.toUpperCase() : frame?.name;
  const within = frame && frame.kind !== "file" ? `[while expanding macro '${name}']` : "";
  // WUDSN drops the last character of the text, which it takes for a carriage return.
  if (isForWudsn) return `In ${file}, line ${number}--${within}\n ${kind}: ${text} `;
  return ` ${kind}: ${file}:${number}: ${text}${within && `--${within}`}`;
}

/** A message that a macro or a repeat gives again at the same place is printed once. Gives the number of warnings. */
export function printDiagnostics(outcome: AtasmOutcome, isForWudsn: boolean): number {
  const diagnostics = withFirstErrors(outcome.diagnostics);
  const printed = new Set<string>();
  let warningCount = 0;
  for (const diagnostic of diagnostics) {
    if (diagnostic.isLint) continue;
    const message = messageOf(outcome, diagnostic, isForWudsn);
    if (printed.has(message)) continue;
    printed.add(message);
    if (diagnostic.severity === "warning" && diagnostic.code !== "user-message") warningCount++;
    printError(message);
    printNotes(diagnostic);
  }
  printLints(diagnostics);
  return warningCount;
}

function rangeOf(block: Block, prefix = ""): string {
  return `${prefix}${hex(block.loadAddress, 4)}-${prefix}${hex(endOf(block) - 1, 4)}`.toLowerCase();
}

export function summary({ passCount, blocks }: AtasmOutcome, warningCount: number, objectFile?: string): string {
  const size = blocks.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const compiled = `  Compiled ${plural(size, "byte")} (~${Math.floor(size / 1024)}k)`;
  const lines = [`Pass ${passCount}: Success. (${warningCount} warnings)`, "", "Assembly successful", compiled];
  if (objectFile === undefined) return lines.join("\n");
  const rows = blocks.map((block) => `    Block: ${rangeOf(block)} (${block.bytes.length} bytes)`);
  return [...lines, ...rows, "", printable(`Compiled to binary file '${objectFile}'`)].join("\n");
}

export function memoryMap(blocks: readonly Block[]): string {
  const rows = blocks.map((block) => `${rangeOf(block, "$")} ${printable(block.name ?? "CODE")}`);
  return ["Memory Map", "----------", ...rows].join("\n");
}

function longBranchHint({ statement: { branch, operand }, line, reportedLine, isShort, distance }: NearBranch): string {
  const target = printable(textOf(spanOf(line, operand)));
  const written = printable(textOf(spanOf(line)).replace(/^\d+/, "").trim());
  const hint = `${reportedLine.source.name} @ ${reportedLine.number}\t${written} --> ${branch.mnemonic.toUpperCase()} ${target}`;
  if (isShort) return `${hint} ; distance is ${distance}`;
  const opposite = instructionSet("6502").decode[oppositeBranch(branch.opcodes[0]!.code)]!.mnemonic.toUpperCase();
  return `${hint}\n\tNow:\t${opposite} $03 ; distance is ${distance}\n\t\tJMP ${target}`;
}

export function longBranchHints(branches: readonly NearBranch[]): string {
  const title = "Possible long jump optimizations";
  return ["", "", title, "=".repeat(title.length), ...new Set(branches.map(longBranchHint).sort())].join("\n");
}
