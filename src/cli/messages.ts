// Diagnostics as poly65 itself shows them: the place, the cause, the line with a caret under the span, and notes.

import type picocolors from "picocolors";
import { printable } from "../base/text.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { locationOf, notesOf, shownDiagnostics, withoutRepeats } from "../diagnostics/presentation.js";
import { type Span, spanOf, textOf, writtenSpan } from "../source/source.js";
import { isTerminal, printError, STDERR, type Stream } from "./system/streams.js";

type Colours = ReturnType<typeof picocolors.createColors>;

/** An excerpt of a longer line shows only this many characters around the span. */
const WIDEST_EXCERPT = 160;

function headOf(span: Span | undefined, fallback: string): string {
  if (span === undefined) return fallback;
  const { file, line, column } = locationOf(span);
  return `${printable(file)}:${line}:${column}: `;
}

function excerptOf(span: Span, paint: (text: string) => string, colours: Colours): string[] {
  const { line, column, endColumn } = locationOf(span);
  const whole = textOf(spanOf(writtenSpan(span).line));
  const from = whole.length > WIDEST_EXCERPT ? Math.max(0, column - WIDEST_EXCERPT / 2) : 0;
  const text = printable(whole.slice(from, from + WIDEST_EXCERPT));
  const indent = text.slice(0, column - 1 - from).replace(/[^\t]/gu, " ");
  const carets = "^".repeat(Math.max(1, Math.min(endColumn - column, text.length - indent.length)));
  const number = String(line).padStart(5);
  return [
    `${colours.dim(`${number} |`)} ${text}`,
    `${colours.dim(`${" ".repeat(number.length)} |`)} ${indent}${paint(carets)}`,
  ];
}

export function render(diagnostic: Diagnostic, mainFile: string, colours: Colours): string {
  const { severity, message, code, span } = diagnostic;
  const paint = severity === "error" ? colours.red : colours.yellow;
  const head = colours.bold(headOf(span, `${printable(mainFile)}: `) + paint(`${severity}: `) + printable(message));
  const rows = [`${head} [${code}]`, ...(span ? excerptOf(span, paint, colours) : [])];
  for (const note of notesOf(diagnostic)) {
    rows.push(`${headOf(note.span, "")}${colours.cyan("note:")} ${printable(note.message)}`);
    if (note.span) rows.push(...excerptOf(note.span, colours.cyan, colours));
  }
  return rows.join("\n");
}

/** The colours paint nothing unless the stream is a terminal, and NO_COLOR is not set. */
export function coloursFor(stream: Stream): Colours {
  // Loading picocolors sets up `process.stdout`, which a build that prints nothing should not wait for.
  const { createColors } = require("picocolors") as typeof picocolors;
  return createColors(!process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(stream));
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], mainFile: string): void {
  if (diagnostics.length === 0) return;
  const colours = coloursFor(STDERR);
  for (const diagnostic of shownDiagnostics(withoutRepeats(diagnostics)))
    printError(render(diagnostic, mainFile, colours));
}
