// Counts what a conversion has had to give up, and makes a warning of each such line.

import { Diagnostic, withSeverity } from "../../diagnostics/diagnostic.js";
import { locationKey } from "../../source/source.js";
import { printed, type Statement } from "./ir/statements.js";

export interface Tally {
  readonly diagnostics: readonly Diagnostic[];
  readonly statements: number;
  readonly expansions: number;
  readonly rawStatements: number;
}

const RAW_BYTES = "raw-bytes";

function warningFor({ is, whyRaw, written: { span } }: Statement): Diagnostic {
  if (is === "condition")
    return new Diagnostic("fixed-condition", `${whyRaw}, so the answer is written in its place`, span);
  if (is === "error")
    return new Diagnostic("unconverted-branch", `${whyRaw}; it is not assembled now, and is left as an error`, span);
  return new Diagnostic(RAW_BYTES, `${whyRaw}, so it is written as plain numbers`, span);
}

export function tallyOf(source: readonly Statement[], result: readonly Statement[]): Tally {
  const all = [...printed(result)];
  const warnings = all.filter(({ whyRaw }) => whyRaw).map(warningFor);
  const distinct = new Map(warnings.map((warning) => [warning.code + locationKey(warning.span), warning]));
  const diagnostics = [...distinct.values()].map((warning) => withSeverity(warning, "warning"));
  return {
    diagnostics,
    statements: [...printed(source)].filter(({ is }) => is !== "comment" && is !== "label").length,
    expansions: all.filter((each) => each.is === "comment" && each.isExpansion).length,
    rawStatements: diagnostics.filter(({ code }) => code === RAW_BYTES).length,
  };
}
