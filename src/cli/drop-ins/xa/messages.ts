// Problems in xa's shape and words. Lines have one character for each byte, as the source that they quote has.

import { capitalised, latin1Text, lowerHex } from "../../../base/text.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { XaAssembler } from "../../../dialects/xa/assembler.js";
import { NEEDS_65816, NEEDS_CMOS } from "../../../dialects/xa/instructions.js";
import type { XaLine } from "../../../dialects/xa/syntax.js";
import { textOf } from "../../../source/source.js";
import { rawText } from "./conventions.js";

/** xa's words for each of our codes. A problem that xa does not know keeps its own message. */
const ERRORS: Readonly<Record<string, string>> = {
  syntax: "Syntax",
  "addressing-mode": "Syntax",
  "unknown-directive": "Syntax",
  "unknown-instruction": "Syntax",
  "out-of-range": "Overflow",
  "division-by-zero": "Division by zero",
  "duplicate-label": "Label already defined",
  "branch-range": "Branch out of range",
  "stray-end": "Unmatched block close",
  "negative-length": "DSB has negative length",
  "file-not-found": "File not found",
  "file-range": "Data underflow",
  "user-error": "#error directive",
  "argument-count": "pp:Wrong parameter count",
  "unclosed-condition": "Unresolved preprocessor directive at end of file",
  "not-relocatable": "Illegal segment",
  "late-option": "File option not at file start (when ROM-able)",
  assertion: "Assertion",
  [NEEDS_CMOS]: "CMOS instruction used with -C",
  [NEEDS_65816]: "65816 mode used/required",
};

const WARNINGS: Readonly<Record<string, string>> = {
  "missed-zero-page": "Can't optimize forward-defined label; using absolute addressing",
  "partial-relocation": "Byte relocation in word value",
  "truncated-value": "Cutting word relocation in byte value",
  "unclosed-condition": "Open preprocessor directive at end of file (intentional?)",
};

/** The lines of these are not quoted. */
const UNQUOTED = ["assertion", "unclosed-condition", "argument-count", "limit"];

/** What xa would say, if it knows the problem. */
export function originalWords({ code, severity, span }: Diagnostic): string | undefined {
  if (severity === "warning") return WARNINGS[code] && ` Warning - ${WARNINGS[code]}`;
  const isUndefined = code === "undefined-label" || code === "forward-reference";
  return isUndefined && span ? `Label '${labelIn(textOf(span))}' not defined` : ERRORS[code] && `${ERRORS[code]} error`;
}

function labelIn(text: string): string {
  return text.replace(/^[@:]/, "");
}

/** `isEarly` tells that it was found in the first pass, when xa still has the line to quote. */
export function messageLines(assembler: XaAssembler, diagnostic: Diagnostic, isEarly: boolean): string[] {
  const { span, severity, code, message, address } = diagnostic;
  const isWarning = severity === "warning";
  if (span === undefined) return [rawText(isWarning ? `Warning: ${message}!` : capitalised(message))];
  const line = (span.line as XaLine).origin?.line ?? span.line;
  const words = originalWords(diagnostic) ?? (isWarning ? ` Warning - ${message}` : capitalised(message));
  const report = rawText(`${assembler.fileNameOf(line.source)}:line ${line.number}: ${lowerHex(address, 4)}:${words}`);
  if (code === "assertion") return [rawText(capitalised(message)), report];
  if (isWarning || !isEarly || UNQUOTED.includes(code)) return [report];
  return [latin1Text(line.source.bytes, line.start, line.end).replaceAll("\t", " "), report];
}
