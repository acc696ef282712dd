// Diagnostics as the MAC/65 drop-in prints them: the place, MAC/65's error number, poly65's words, and then the line.

import { printable } from "../../../base/text.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { locationOf, withFirstErrors } from "../../../diagnostics/presentation.js";
import { ERROR_MARK, errorName, errorNumberOf } from "../../../dialects/mac-family/mac65/errors.js";
import { spanOf, textOf } from "../../../source/source.js";
import { printError } from "../../system/streams.js";
import { printLints, printNotes } from "../shared/hints.js";

const LONGEST_SHOWN = 255;

function headOf(diagnostic: Diagnostic): string {
  if (diagnostic.severity === "warning") return "warning: ";
  const number = errorNumberOf(diagnostic);
  return number === undefined ? ERROR_MARK : `${ERROR_MARK}${errorName(number)}: `;
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], mainFile: string): void {
  for (const diagnostic of withFirstErrors(diagnostics.filter(({ isLint }) => !isLint))) {
    const { span, message } = diagnostic;
    const place = span && locationOf(span);
    printError(printable(`${place ? `${place.file}:${place.line}` : mainFile}: ${headOf(diagnostic)}${message}`));
    if (span) printError(printable(`  ${textOf(spanOf(span.line)).slice(0, LONGEST_SHOWN)}`));
    printNotes(diagnostic);
  }
  printLints(diagnostics);
}
