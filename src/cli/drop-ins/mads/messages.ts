// What the MADS drop-in prints about a source, in the frame that editors parse. All of it goes to standard output.

import { capitalised, printable } from "../../../base/text.js";
import type { Code } from "../../../diagnostics/codes.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { withFirstErrors } from "../../../diagnostics/presentation.js";
import type { MadsOutcome } from "../../../dialects/xasm-family/mads/index.js";
import { type Line, spanOf, textOf } from "../../../source/source.js";
import { print } from "../../system/streams.js";
import { printLints, printNotes } from "../shared/hints.js";

const TAB_WIDTH = 8;
/** MADS reports these at the last line of the source. */
const UNCLOSED: readonly Code[] = ["unclosed-block", "unclosed-condition", "unclosed-macro", "unclosed-repeat"];

/** What MADS's wording needs to know of a diagnostic. */
interface Facts {
  /** The text that it is about, as written and as MADS spells a name. */
  readonly text: string;
  readonly name: string;
  readonly bank: string;
  readonly message: string;
}

/** Any other diagnostic keeps our own words. */
const WORDING: Partial<Record<Code, (facts: Facts) => string>> = {
  "addressing-mode": ({ message }) => `Illegal addressing mode (${message})`,
  assertion: () => "User error",
  "argument-count": () => "Improper number of actual parameters",
  "branch-range": ({ message }) => `Branch out of range (${message})`,
  "division-by-zero": () => "Divide by zero",
  "duplicate-label": ({ name, bank }) => `Label ${name} declared twice ${bank}`,
  "file-not-found": ({ text }) => `Cannot open or create file '${text.replace(/^["']|["']$/g, "")}'`,
  "indirect-jump-bug": () => "Buggy indirect jump",
  "no-origin": () => "No ORG specified",
  "out-of-range": ({ message }) => `Value out of range (${message})`,
  "reserved-name": ({ name }) => `Reserved word ${name}`,
  "undefined-label": ({ name, bank }) => `Undeclared label ${name} ${bank}`,
  "undefined-macro": ({ name, bank }) => `Undeclared macro ${name} ${bank}`,
  "unknown-directive": ({ name }) => `Unknown directive ${name}`,
  "user-error": ({ message }) => message,
};

function withoutTabs(text: string): string {
  return text.split("\t").reduce((done, part) => done + " ".repeat(TAB_WIDTH - (done.length % TAB_WIDTH)) + part);
}

function wordsOf(diagnostic: Diagnostic, outcome: MadsOutcome, keepsCase: boolean): string {
  const { code, message, span } = diagnostic;
  const wording = WORDING[code];
  if (wording === undefined || span === undefined) return capitalised(message);
  const text = textOf(span);
  const bank = `(BANK=${outcome.banks.get(span.line) ?? 0})`;
  return wording({ text, name: keepsCase ? text : text.toUpperCase(), bank, message });
}

/** An error shows its line, after the call of the macro that it is in, unless the same words were printed before. */
export function printMessages(outcome: MadsOutcome, nameOf: (path: string) => string, keepsCase: boolean): void {
  const said = new Set<string>();
  let lastCall: Line | undefined;
  const printLine = (line: Line): void => print(printable(withoutTabs(textOf(spanOf(line)))));
  const printAll = (diagnostics: readonly Diagnostic[]): void => {
    for (const diagnostic of diagnostics) {
      const { severity, span, frame, code } = diagnostic;
      let words = wordsOf(diagnostic, outcome, keepsCase);
      let line = span?.line;
      if (line && UNCLOSED.includes(code)) {
        words += ` (it starts on line ${line.number} of ${nameOf(line.source.name)})`;
        line = outcome.lastLine ?? line;
      }
      if (severity === "error" && line && !said.has(words)) {
        const call = frame?.kind === "macro" ? frame.call?.line : undefined;
        if (call && call !== lastCall) printLine(call);
        lastCall = call;
        printLine(line);
      }
      said.add(words);
      const place = line ? `${nameOf(line.source.name)} (${line.number}) ` : "";
      print(printable(`${place}${severity.toUpperCase()}: ${words}`));
      printNotes(diagnostic);
    }
  };
  const diagnostics = withFirstErrors(outcome.diagnostics).filter(({ isLint }) => !isLint);
  printAll(diagnostics.filter(({ severity }) => severity === "warning"));
  for (const notice of outcome.notices ?? []) print(printable(notice));
  printAll(diagnostics.filter(({ severity }) => severity === "error"));
  if (outcome.errorCount === 0) printLints(outcome.diagnostics);
}
