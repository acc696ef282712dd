// Diagnostics in xa's shape and words. Lines have one character for each byte, as the source that they quote has.

import { capitalised, latin1Text, lowerHex } from "../../../base/text.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { XaOutcome } from "../../../dialects/xa/index.js";
import { XaLine } from "../../../dialects/xa/syntax.js";
import { type Line, type Span, textOf } from "../../../source/source.js";
import { rawText } from "./conventions.js";

/** xa's words for each of our codes. A diagnostic that xa does not know keeps its own message. */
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
  "needs-cmos": "CMOS instruction used with -C",
  "needs-65816": "65816 mode used/required",
};

const WARNINGS: Readonly<Record<string, string>> = {
  "missed-zero-page": "Can't optimize forward-defined label; using absolute addressing",
  "partial-relocation": "Byte relocation in word value",
  "truncated-value": "Cutting word relocation in byte value",
  "unclosed-condition": "Open preprocessor directive at end of file (intentional?)",
};

/** xa does not quote the line for these codes. */
const UNQUOTED = ["assertion", "unclosed-condition", "argument-count", "limit"];

/** What xa would say, if it knows the diagnostic. */
export function originalWords({ code, severity, span }: Diagnostic): string | undefined {
  if (severity === "warning") return WARNINGS[code] && ` Warning - ${WARNINGS[code]}`;
  const isUndefined = code === "undefined-label" || code === "forward-reference";
  return isUndefined && span ? `Label '${labelIn(textOf(span))}' not defined` : ERRORS[code] && `${ERRORS[code]} error`;
}

function labelIn(text: string): string {
  return text.replace(/^[@:]/, "");
}

/** `isInFirstPass` tells that it was found in the first pass, when xa still has the line to quote. */
export function messageLines({ writtenNames }: XaOutcome, diagnostic: Diagnostic, isInFirstPass: boolean): string[] {
  const { span, severity, code, message, address } = diagnostic;
  const isWarning = severity === "warning";
  if (span === undefined) return [rawText(isWarning ? `Warning: ${message}!` : capitalised(message))];
  const line = writtenLine(span);
  const words = originalWords(diagnostic) ?? (isWarning ? ` Warning - ${message}` : capitalised(message));
  const { name } = line.source;
  const report = rawText(`${writtenNames.get(name) ?? name}:line ${line.number}: ${lowerHex(address, 4)}:${words}`);
  if (code === "assertion") return [rawText(capitalised(message)), report];
  return isWarning || !isInFirstPass ? [report] : [...quotation(line, code), report];
}

export function writtenLine({ line }: Span): Line {
  return (line instanceof XaLine && line.origin?.line) || line;
}

export function quotation({ source, start, end }: Line, code: string): string[] {
  return UNQUOTED.includes(code) ? [] : [latin1Text(source.bytes, start, end).replaceAll("\t", " ")];
}
