// What a drop-in adds to its original's messages. Editors and scripts parse those, so this shows on a terminal only.

import { printable } from "../../../base/text.js";
import type { Diagnostic, Note } from "../../../diagnostics/diagnostic.js";
import { locationOf, notesOf } from "../../../diagnostics/presentation.js";
import { isTerminal, printError, STDERR } from "../../system/streams.js";

function printHint(kind: string, { message, span }: Note): void {
  const place = span && locationOf(span);
  printError(printable(`  ${kind}: ${message}${place ? ` (${place.file}:${place.line})` : ""}`));
}

/** Call this after printing the diagnostic in the original's shape. */
export function printNotes(diagnostic: Diagnostic): void {
  if (isTerminal(STDERR)) for (const note of notesOf(diagnostic)) printHint("note", note);
}

/** Prints those diagnostics that the original does not report. */
export function printLints(diagnostics: readonly Diagnostic[]): void {
  const lints = diagnostics.filter(({ isLint }) => isLint);
  if (lints.length > 0 && isTerminal(STDERR)) for (const diagnostic of lints) printHint("hint", diagnostic);
}
