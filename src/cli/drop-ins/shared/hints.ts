// What a drop-in adds to its original's messages. Editors and scripts parse those, so this shows on a terminal only.

import { printable } from "../../../base/text.js";
import type { Note, Problem } from "../../../diagnostics/diagnostic.js";
import { notesOf, placeOf } from "../../../diagnostics/presentation.js";
import { isTerminal, printError, STDERR } from "../../system/streams.js";

function printHint(kind: string, { message, span }: Note): void {
  const place = span && placeOf(span);
  printError(printable(`  ${kind}: ${message}${place ? ` (${place.file}:${place.line})` : ""}`));
}

/** Call after printing the problem in the original's shape. */
export function printNotes(problem: Problem): void {
  if (isTerminal(STDERR)) for (const note of notesOf(problem)) printHint("note", note);
}

/** Prints those of the problems that the original does not report. */
export function printAdvice(problems: readonly Problem[]): void {
  const advice = problems.filter(({ isAdvice }) => isAdvice);
  if (advice.length > 0 && isTerminal(STDERR)) for (const problem of advice) printHint("hint", problem);
}
