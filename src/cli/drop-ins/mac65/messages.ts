// Problems as the MAC/65 drop-in prints them: the place, MAC/65's error number, poly65's words, and then the line.

import { printable } from "../../../base/text.js";
import type { Problem } from "../../../diagnostics/diagnostic.js";
import { placeOf, withFirstErrors } from "../../../diagnostics/presentation.js";
import { ERROR_MARK, errorName, errorNumberOf } from "../../../dialects/mac-family/mac65/errors.js";
import { spanOf, textOf } from "../../../source/source.js";
import { printError } from "../../system/streams.js";
import { printAdvice, printNotes } from "../shared/hints.js";

const LONGEST_SHOWN = 255;

function headOf(problem: Problem): string {
  if (problem.severity === "warning") return "warning: ";
  const number = errorNumberOf(problem);
  return number === undefined ? ERROR_MARK : `${ERROR_MARK}${errorName(number)}: `;
}

export function printProblems(problems: readonly Problem[], mainFile: string): void {
  for (const problem of withFirstErrors(problems.filter(({ isAdvice }) => !isAdvice))) {
    const { span, message } = problem;
    const place = span && placeOf(span);
    printError(printable(`${place ? `${place.file}:${place.line}` : mainFile}: ${headOf(problem)}${message}`));
    if (span) printError(printable(`  ${textOf(spanOf(span.line)).slice(0, LONGEST_SHOWN)}`));
    printNotes(problem);
  }
  printAdvice(problems);
}
