// A program's diagnostics as the editor shows them, and the fixes that their notes hold.

import * as lsp from "vscode-languageserver";
import { printable } from "../../base/text.js";
import type { Diagnostic, Frame } from "../../diagnostics/diagnostic.js";
import { notesOf, shownDiagnostics } from "../../diagnostics/presentation.js";
import { type Span, textOf } from "../../source/source.js";
import { baseNameAndLine } from "./descriptions.js";
import type { Program, View } from "./program.js";

const SOURCE = "poly65";

export interface PlacedDiagnostic {
  readonly uri: string;
  readonly shown: lsp.Diagnostic;
}

function locationOf(program: Program, span: Span | undefined): lsp.Location | undefined {
  const written = program.whereWritten(span);
  return written?.file.locationOf(written.span);
}

/** A diagnostic about the whole program is shown on the first line of the main file. */
function topOf({ main }: Program): lsp.Location {
  return main.locationOf(main.positions().rows[0]!);
}

/** Finds the line that brought in text which the editor cannot show. */
function nearestTo(program: Program, frame: Frame | undefined): lsp.Location {
  return frame ? (locationOf(program, frame.call) ?? nearestTo(program, frame.parent)) : topOf(program);
}

function diagnosticOf(program: Program, diagnostic: Diagnostic): PlacedDiagnostic {
  const own = locationOf(program, diagnostic.span);
  const { uri, range } = own ?? nearestTo(program, diagnostic.frame);
  const lines = [
    own || !diagnostic.span ? diagnostic.message : `${baseNameAndLine(diagnostic.span)}: ${diagnostic.message}`,
  ];
  const relatedInformation: lsp.DiagnosticRelatedInformation[] = [];
  for (const { message, span } of notesOf(diagnostic)) {
    const location = locationOf(program, span);
    if (location) relatedInformation.push({ location, message: printable(message) });
    else lines.push(span ? `${baseNameAndLine(span)}: ${message}` : message);
  }
  const shown: lsp.Diagnostic = {
    range,
    severity: diagnostic.severity === "error" ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
    source: SOURCE,
    code: diagnostic.code,
    message: lines.map(printable).join("\n"),
    ...(relatedInformation.length > 0 && { relatedInformation }),
    ...(diagnostic.code === "unused-label" && { tags: [lsp.DiagnosticTag.Unnecessary] }),
  };
  return { uri, shown };
}

/** Finds the call that is not itself in a macro, if the diagnostic is in a macro. */
function outermostCall(program: Program, { frame }: Diagnostic): lsp.Location | undefined {
  let outermost = frame?.kind === "macro" ? frame : undefined;
  while (outermost?.parent?.kind === "macro") outermost = outermost.parent;
  return locationOf(program, outermost?.call);
}

/** A wrong call fails in the macro's body, which may be in a file that is not open. So the call is marked too. */
function atMacroCall(program: Program, diagnostic: Diagnostic, inner: PlacedDiagnostic): PlacedDiagnostic[] {
  const call = outermostCall(program, diagnostic);
  const { range } = inner.shown;
  if (call === undefined || (call.uri === inner.uri && call.range.start.line === range.start.line)) return [];
  const shown: lsp.Diagnostic = {
    ...inner.shown,
    range: call.range,
    message: printable(`in this macro: ${diagnostic.message}`),
    relatedInformation: [{ location: { uri: inner.uri, range }, message: "at this line" }],
  };
  return [{ uri: call.uri, shown }];
}

function marksOf(program: Program, diagnostic: Diagnostic): PlacedDiagnostic[] {
  const inner = diagnosticOf(program, diagnostic);
  return [inner, ...atMacroCall(program, diagnostic, inner)];
}

export function diagnosticsOf(program: Program): PlacedDiagnostic[] {
  const placed = shownDiagnostics(program.build.diagnostics).flatMap((diagnostic) => marksOf(program, diagnostic));
  const { settingsError } = program.target;
  if (settingsError === undefined) return placed;
  const { uri, range } = topOf(program);
  const shown = { range, severity: lsp.DiagnosticSeverity.Error, source: SOURCE, message: printable(settingsError) };
  return [{ uri, shown }, ...placed];
}

/** The spelling of a mnemonic or directive follows the case in which it was typed. */
function inCaseOf(typed: string, replacement: string, { code }: Diagnostic): string {
  const isKeyword = code === "unknown-instruction" || code === "unknown-directive";
  return isKeyword && typed !== typed.toLowerCase() && replacement === replacement.toLowerCase()
    ? replacement.toUpperCase()
    : replacement;
}

/** Where a macro has put the text together from parts, no single span in a file holds it, and there is no fix. */
function fixesFor(
  program: Program,
  diagnostic: Diagnostic,
): { readonly key: string; readonly action: lsp.CodeAction }[] {
  return notesOf(diagnostic).flatMap(({ replacement, replaces = diagnostic.span }) => {
    const written = program.whereWritten(replaces);
    if (replacement === undefined || replaces === undefined || written === undefined) return [];
    const typed = written.file.textOf(written.span);
    if (typed !== textOf(replaces)) return [];
    const { uri, range } = written.file.locationOf(written.span);
    const newText = inCaseOf(typed, replacement, diagnostic);
    const action = {
      title: printable(`Change ${typed} to ${newText}`),
      kind: lsp.CodeActionKind.QuickFix,
      isPreferred: true,
      edit: { changes: { [uri]: [{ range, newText }] } },
    };
    return { key: `${uri} ${written.span.start} ${newText}`, action };
  });
}

/** Gives the fixes of the diagnostics on the range's lines. An edit may be elsewhere, in a macro's body. */
export function quickFixes({ program, file }: View, { start, end }: lsp.Range): lsp.CodeAction[] {
  const fixes = new Map<string, lsp.CodeAction>();
  const isAsked = (at: lsp.Location | undefined): boolean =>
    at?.uri === file.uri && at.range.start.line >= start.line && at.range.start.line <= end.line;
  for (const diagnostic of shownDiagnostics(program.build.diagnostics)) {
    // Notes are costly, and an editor asks at every move of the cursor.
    if (!isAsked(locationOf(program, diagnostic.span)) && !isAsked(outermostCall(program, diagnostic))) continue;
    const marks = marksOf(program, diagnostic).flatMap(({ uri, shown }) =>
      isAsked({ uri, range: shown.range }) ? shown : [],
    );
    for (const { key, action } of fixesFor(program, diagnostic)) {
      fixes.set(key, { ...action, diagnostics: [...(fixes.get(key)?.diagnostics ?? []), ...marks] });
    }
  }
  return [...fixes.values()];
}
