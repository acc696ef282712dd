// Counts the statements that a conversion has expanded or written as numbers, and warns of each fallback.

import { Diagnostic, withSeverity } from "../../diagnostics/diagnostic.js";
import { locationKey } from "../../source/source.js";
import { printed, type Statement } from "./ir/statements.js";

export interface Statistics {
  readonly diagnostics: readonly Diagnostic[];
  readonly statements: number;
  readonly expansions: number;
  readonly rawStatements: number;
}

const RAW_BYTES = "raw-bytes";

function warningFor({ is, fallbackReason, sourceLine: { span } }: Statement): Diagnostic {
  if (is === "condition")
    return new Diagnostic("fixed-condition", `${fallbackReason}, so the answer is written in its place`, span);
  if (is === "error")
    return new Diagnostic(
      "unconverted-branch",
      `${fallbackReason}; it is not assembled now, and is left as an error`,
      span,
    );
  return new Diagnostic(RAW_BYTES, `${fallbackReason}, so it is written as plain numbers`, span);
}

export function statisticsOf(source: readonly Statement[], result: readonly Statement[]): Statistics {
  const all = [...printed(result)];
  const warnings = all.filter(({ fallbackReason }) => fallbackReason).map(warningFor);
  const distinct = new Map(warnings.map((warning) => [warning.code + locationKey(warning.span), warning]));
  const diagnostics = [...distinct.values()].map((warning) => withSeverity(warning, "warning"));
  return {
    diagnostics,
    statements: [...printed(source)].filter(({ is }) => is !== "comment" && is !== "label").length,
    expansions: all.filter((each) => each.is === "comment" && each.isExpansion).length,
    rawStatements: diagnostics.filter(({ code }) => code === RAW_BYTES).length,
  };
}
