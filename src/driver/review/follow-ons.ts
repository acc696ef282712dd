// Problems in, the same without those that only follow from another. The assembler goes on after an error, and so may
// miss a name, an address or a block that the faulty line would have given. Each rule knows one such chain.

import { latin1Text } from "../../base/text.js";
import { notesIn, type Problem } from "../../diagnostics/diagnostic.js";
import { linePlace, type Span, textOf, writtenSpan } from "../../source/source.js";
import { WIDEST_LINE } from "../../syntax/clues.js";
import { UNKNOWN_WORD } from "./hints.js";
import type { FindLabel } from "./written-labels.js";

const MISSING_FILE = /^file-(?:not-found|unreadable)/;
const UNCLOSED_BLOCK = /^unclosed-(?!string)/;
/** So many unknown names beside a missing file may well be mistakes of their own. */
const MOST_KEPT = 3;

// How every dialect starts these lines.
const INCLUDES = /^\d*\s*(?:icl|[.#]include)\b/i;
const SETS_ORIGIN = /^[^;]*?(?:\borg\s|\*\s*=)/i;
const OPENS_CONDITION = /^\d*\s*(?:ift|eli|[.#]if\w*|\.elseif)\s/i;
const EQUATES = /^(?:\.?equ\b|[.:]?=)/i;

type Placed = Problem & { readonly span: Span };

function isPlacedError(problem: Problem): problem is Placed {
  return problem.severity === "error" && problem.span !== undefined;
}

function isOnLineThat(pattern: RegExp, { span }: Problem): boolean {
  if (span === undefined) return false;
  const { source, start, end } = span.line;
  return pattern.test(latin1Text(source.bytes, start, Math.min(end, start + WIDEST_LINE)));
}

/** The problems that one of the others explains. */
function followOns(problems: readonly Problem[], findLabel: FindLabel): Problem[] {
  const errors = problems.filter(isPlacedError);
  const codes = new Set(errors.map(({ code }) => code));
  const faultyLines = new Set(errors.map(({ span }) => linePlace(writtenSpan(span).line)));
  const indentedLabels = new Set(errors.flatMap(({ code, span }) => (UNKNOWN_WORD.test(code) ? textOf(span) : [])));
  const hasLostOrigin = errors.some((each) => each.code !== "no-origin" && isOnLineThat(SETS_ORIGIN, each));
  const hidesLines = errors.find((each) => UNCLOSED_BLOCK.test(each.code) || isOnLineThat(OPENS_CONDITION, each));
  const isHidden = (name: string, problem: Problem): boolean =>
    hidesLines !== undefined && hidesLines !== problem && findLabel(name) !== undefined;
  const isFaultyEquate = (name: string, { line }: Span): boolean => {
    const label = findLabel(name);
    if (label === undefined || linePlace(label.line) === linePlace(line)) return false;
    return EQUATES.test(label.statement) && faultyLines.has(linePlace(label.line));
  };
  return problems.filter((problem, index) => {
    const { code, message, span } = problem;
    if (span === undefined) return false;
    switch (code) {
      case "undefined-label":
        return (
          indentedLabels.has(textOf(span)) || isHidden(textOf(span), problem) || isFaultyEquate(textOf(span), span)
        );
      case "out-of-range":
      case "truncated-value":
        return (textOf(span).match(/[\w?@]+/g) ?? []).some((name) => isFaultyEquate(name, span));
      case "no-origin":
        return hasLostOrigin;
      case "duplicate-label":
        return codes.has("unclosed-block") && message.includes("outside this block");
      case "unclosed-macro":
        return codes.has("nested-macro");
      case "stray-condition":
        // An "else" that has no "if" has an "end" that has none either.
        return /^.?el\w+ has no /i.test(problems[index - 1]?.message ?? "");
      default:
        return false;
    }
  });
}

function mayBeInAnotherFile(problem: Problem): boolean {
  const { code } = problem;
  if (UNKNOWN_WORD.test(code)) return !notesIn(problem).some(({ replacement }) => replacement);
  // Where any word is a label, so is the call of a macro that is not defined.
  const mayBeCall = (code === "duplicate-label" || code === "stray-label") && isOnLineThat(/^\s/, problem);
  return mayBeCall || code === "undefined-label";
}

/** A missing file takes with it all that it would have defined. A flood of unknown names becomes one note. */
function withoutNamesOfMissingFile(problems: readonly Problem[]): readonly Problem[] {
  const cause = problems.find(
    (each) => MISSING_FILE.test(each.code) || (isPlacedError(each) && isOnLineThat(INCLUDES, each)),
  );
  if (cause === undefined) return problems;
  const others = problems.filter((problem) => problem === cause || !mayBeInAnotherFile(problem));
  const count = problems.length - others.length;
  if (count <= MOST_KEPT) return problems;
  const note = { message: `${count} uses of unknown names are not shown, as they may be defined in that file` };
  return others.map((problem) => (problem === cause ? { ...cause, notes: () => [...notesIn(cause), note] } : problem));
}

export function withoutFollowOns(problems: readonly Problem[], findLabel: FindLabel): readonly Problem[] {
  if (problems.length < 2 || !problems.some(isPlacedError)) return problems;
  const dropped = new Set(followOns(problems, findLabel));
  const causes = problems.filter((problem) => !dropped.has(problem));
  // Errors can explain each other in a ring, and then all of them are needed.
  return withoutNamesOfMissingFile(causes.some(isPlacedError) ? causes : problems);
}
