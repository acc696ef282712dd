// Collects the lines of a `.REPT` and runs them. Each round is an expansion, like a macro's, with labels of its own.

import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { outOfRange, unclosedBlock } from "../../../engine/errors.js";
import type { Range } from "../../../source/source.js";
import { ListReader } from "../../../syntax/lines.js";
import { Kind, type MacExpression, partsOf } from "../shared/syntax.js";
import type { AtasmAssembler } from "./assembler.js";
import { runAfterBlockEnd } from "./block-ends.js";
import type { AtasmLine } from "./syntax.js";

const REPEAT_NAME = "repeat block";

function bodyOf(assembler: AtasmAssembler, opening: Range): AtasmLine[] {
  const body: AtasmLine[] = [];
  let depth = 1;
  for (let line = assembler.takeLine(); line !== undefined; line = assembler.takeLine()) {
    for (const part of partsOf(assembler.statementOf(line))) {
      if (part.kind !== Kind.Own) continue;
      if (part.is === "endRepeat" && --depth === 0) {
        if (!assembler.labels.isInExpansion) assembler.repeatEnds.set(assembler.line, line);
        return body;
      }
      if (part.is !== "repeat") continue;
      depth++;
      const notes = [{ message: "put the inner one in a macro, and call that here" }];
      const span = { line, start: part.start, end: part.end };
      assembler.error(new Diagnostic("nested-repeat", "a .REPT cannot be written inside another", span, notes));
    }
    body.push(line);
  }
  throw unclosedBlock(assembler.span(opening), "repeat", ".ENDR");
}

export function repeat(assembler: AtasmAssembler, opening: Range, rounds: MacExpression | Diagnostic): void {
  const errors = assembler.diagnostics.errorCount;
  const body = bodyOf(assembler, opening);
  if (assembler.diagnostics.errorCount > errors) return;
  if (rounds instanceof Diagnostic) throw rounds;
  // A label after `.ENDR` is like one in a macro: the symbol files leave it out.
  assembler.enter("macro", REPEAT_NAME);
  runAfterBlockEnd(assembler);
  assembler.labels.leave();
  const count = assembler.early(rounds, "a repeat count");
  const span = assembler.span(opening);
  const exact = count > 0x7fff ? assembler.evaluate(rounds) : count;
  if (exact < 0) throw outOfRange(assembler.span(rounds), "a repeat count", exact, 0, 0xffff);
  if (count === 0) assembler.warn(new Diagnostic("empty-repeat", "the count is 0, so nothing is repeated", span));
  assembler.countStatements(count);
  for (let round = 0; round < count; round++) {
    assembler.enter("repeat", REPEAT_NAME);
    assembler.read("repeat", REPEAT_NAME, span, new ListReader(body));
    assembler.labels.leave();
  }
}
