// Each line's cycles, shown after its statement. A bare number there would look like part of the operand.

import type { Range as EditorRange, InlayHint } from "vscode-languageserver";
import { alternatives } from "../../base/text.js";
import type { View } from "./program.js";
import { executionsByRow, instructionsIn, totalCycles } from "./row-code.js";

/** A line in a macro may take another time in each call. */
const MOST_ALTERNATIVES = 3;

export function cycleHints(view: View, { start, end }: EditorRange): InlayHint[] {
  const { program, file } = view;
  const rows = [...executionsByRow(view)].filter(([row]) => row >= start.line && row <= end.line);
  return rows
    .sort(([first], [second]) => first - second)
    .flatMap(([row, executions]) => {
      const timed = executions.map((each) => instructionsIn(program, each)).filter(({ length }) => length > 0);
      const totals = [...new Set(timed.map(totalCycles))];
      if (totals.length === 0 || totals.length > MOST_ALTERNATIVES) return [];
      const position = file.positions().positionAt(file.statementIn(row).end);
      return { position, label: `${alternatives(totals)} cyc`, tooltip: "cycles", paddingLeft: true };
    });
}
