// The words after `.ENDM` or `.ENDR` are statements like any other. ATasm assembles them as soon as it has collected
// the block, and so before the rounds of a repeat.

import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { Common } from "../../../engine/statements.js";
import { Kind, partsOf } from "../shared/syntax.js";
import type { AtasmAssembler } from "./assembler.js";
import { NEEDS_SEMICOLON } from "./expression-parser.js";
import type { Statement } from "./syntax.js";

function isBlockEnd(part: Statement): boolean {
  return part.kind === Common.MacroEnd || (part.kind === Kind.Own && part.is === "endRepeat");
}

/** Call when the lines of a block have been taken. Text that is no statement is passed over. */
export function runAfterBlockEnd(assembler: AtasmAssembler): void {
  const { line: opening, lastTaken: closing } = assembler;
  if (closing === undefined) return;
  const parts = partsOf(assembler.statementOf(closing));
  const rest = parts.slice(parts.findIndex(isBlockEnd) + 1);
  if (rest.length === 0 || rest.some(({ kind }) => kind === Common.Invalid)) return;
  assembler.line = closing;
  try {
    const message = "the words after the end of the block are assembled too";
    assembler.lint(new Diagnostic("comment-or-operand", message, assembler.span(), [NEEDS_SEMICOLON]));
    for (const part of rest) assembler.run(part);
  } catch (thrown) {
    assembler.giveUp(thrown);
  }
  assembler.line = opening;
}
