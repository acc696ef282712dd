// Drops the diagnostics that only follow from another. The assembler goes on after an error, and so may miss a name, an
// address or a block that the line with the error would have given. Each rule knows one such chain.

import { latin1Text } from "../../base/text.js";
import { type Code, UNKNOWN_WORD } from "../../diagnostics/codes.js";
import { type Diagnostic, notesIn, withExtraNote } from "../../diagnostics/diagnostic.js";
import { fileAndLine, type Span, textOf, writtenSpan } from "../../source/source.js";
import { WIDEST_LINE } from "../../syntax/clues.js";
import type { FindLabel } from "./written-labels.js";

const MISSING_FILE: readonly Code[] = ["file-not-found", "file-unreadable"];
const UNCLOSED_BLOCK = (["block", "comment", "condition", "macro", "procedure", "repeat"] as const).map(
  (block): Code => `unclosed-${block}`,
);
/** So many unknown names beside a missing file may well be mistakes of their own. */
const MOST_KEPT = 3;

// These patterns match the start of such a line in every dialect.
const INCLUDES = /^\d*\s*(?:icl|[.#]include)\b/i;
const SETS_ORIGIN = /^[^;]*?(?:\borg\s|\*\s*=)/i;
const OPENS_CONDITION = /^\d*\s*(?:ift|eli|[.#]if\w*|\.elseif)\s/i;
const EQUATES = /^(?:\.?equ\b|[.:]?=)/i;

function isErrorWithSpan(diagnostic: Diagnostic): diagnostic is Diagnostic & { readonly span: Span } {
  return diagnostic.severity === "error" && diagnostic.span !== undefined;
}

function isOnLineThat(pattern: RegExp, { span }: Diagnostic): boolean {
  if (span === undefined) return false;
  const { source, start, end } = span.line;
  return pattern.test(latin1Text(source.bytes, start, Math.min(end, start + WIDEST_LINE)));
}

/** Finds the diagnostics that one of the others explains. */
function followOns(diagnostics: readonly Diagnostic[], findLabel: FindLabel): Diagnostic[] {
  const errors = diagnostics.filter(isErrorWithSpan);
  const codes = new Set(errors.map(({ code }) => code));
  const errorLines = new Set(errors.map(({ span }) => fileAndLine(writtenSpan(span).line)));
  const indentedLabels = new Set(errors.flatMap(({ code, span }) => (UNKNOWN_WORD.includes(code) ? textOf(span) : [])));
  const hasLostOrigin = errors.some((each) => each.code !== "no-origin" && isOnLineThat(SETS_ORIGIN, each));
  const hidesLines = errors.find((each) => UNCLOSED_BLOCK.includes(each.code) || isOnLineThat(OPENS_CONDITION, each));
  const isHidden = (name: string, diagnostic: Diagnostic): boolean =>
    hidesLines !== undefined && hidesLines !== diagnostic && findLabel(name) !== undefined;
  const isFailedEquate = (name: string, { line }: Span): boolean => {
    const label = findLabel(name);
    if (label === undefined || fileAndLine(label.line) === fileAndLine(line)) return false;
    return EQUATES.test(label.statement) && errorLines.has(fileAndLine(label.line));
  };
  return diagnostics.filter((diagnostic, index) => {
    const { code, reason, span } = diagnostic;
    if (span === undefined) return false;
    switch (code) {
      case "undefined-label":
        return (
          indentedLabels.has(textOf(span)) || isHidden(textOf(span), diagnostic) || isFailedEquate(textOf(span), span)
        );
      case "out-of-range":
      case "truncated-value":
        return (textOf(span).match(/[\w?@]+/g) ?? []).some((name) => isFailedEquate(name, span));
      case "no-origin":
        return hasLostOrigin;
      case "duplicate-label":
        return codes.has("unclosed-block") && reason === "used-outside-block";
      case "unclosed-macro":
        return codes.has("nested-macro");
      case "stray-condition":
        // An "else" that has no "if" has an "end" that has none either.
        return diagnostics[index - 1]?.reason === "else-without-if";
      default:
        return false;
    }
  });
}

function mayBeInAnotherFile(diagnostic: Diagnostic): boolean {
  const { code } = diagnostic;
  if (UNKNOWN_WORD.includes(code)) return !notesIn(diagnostic).some(({ replacement }) => replacement);
  // Where any word is a label, so is the call of a macro that is not defined.
  const mayBeCall = (code === "duplicate-label" || code === "stray-label") && isOnLineThat(/^\s/, diagnostic);
  return mayBeCall || code === "undefined-label";
}

/** A missing file takes with it all that it would have defined. A flood of unknown names becomes one note. */
function withoutNamesOfMissingFile(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  const cause = diagnostics.find(
    (each) => MISSING_FILE.includes(each.code) || (isErrorWithSpan(each) && isOnLineThat(INCLUDES, each)),
  );
  if (cause === undefined) return diagnostics;
  const others = diagnostics.filter((diagnostic) => diagnostic === cause || !mayBeInAnotherFile(diagnostic));
  const count = diagnostics.length - others.length;
  if (count <= MOST_KEPT) return diagnostics;
  const note = `${count} uses of unknown names are not shown, as they may be defined in that file`;
  return others.map((diagnostic) => (diagnostic === cause ? withExtraNote(cause, note) : diagnostic));
}

export function withoutFollowOns(diagnostics: readonly Diagnostic[], findLabel: FindLabel): readonly Diagnostic[] {
  if (diagnostics.length < 2 || !diagnostics.some(isErrorWithSpan)) return diagnostics;
  const dropped = new Set(followOns(diagnostics, findLabel));
  const causes = diagnostics.filter((diagnostic) => !dropped.has(diagnostic));
  // Errors can explain each other in a ring, and then all of them are needed.
  return withoutNamesOfMissingFile(causes.some(isErrorWithSpan) ? causes : diagnostics);
}
