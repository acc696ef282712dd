// A program's problems as the editor shows them, and the fixes that their notes hold.

import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  type DiagnosticRelatedInformation,
  DiagnosticSeverity,
  DiagnosticTag,
  type Range as EditorRange,
  type Location,
} from "vscode-languageserver";
import { printable } from "../../base/text.js";
import type { Frame, Problem } from "../../diagnostics/diagnostic.js";
import { notesOf, shownProblems } from "../../diagnostics/presentation.js";
import { UNUSED_LABEL } from "../../engine/errors.js";
import { type Span, textOf } from "../../source/source.js";
import { placeText } from "./descriptions.js";
import type { Program, View } from "./program.js";

const SOURCE = "poly65";

export interface PlacedDiagnostic {
  readonly uri: string;
  readonly diagnostic: Diagnostic;
}

function locationOf(program: Program, span: Span | undefined): Location | undefined {
  const place = program.placeOf(span);
  return place?.file.locationOf(place.span);
}

/** Where a problem of the whole program goes. */
function topOf({ main }: Program): Location {
  return main.locationOf(main.positions().rows[0]!);
}

/** For a problem in text that the editor cannot show: the line that brought that text in. */
function nearestTo(program: Program, frame: Frame | undefined): Location {
  return frame ? (locationOf(program, frame.call) ?? nearestTo(program, frame.parent)) : topOf(program);
}

function diagnosticOf(program: Program, problem: Problem): PlacedDiagnostic {
  const own = locationOf(program, problem.span);
  const { uri, range } = own ?? nearestTo(program, problem.frame);
  const lines = [own || !problem.span ? problem.message : `${placeText(problem.span)}: ${problem.message}`];
  const relatedInformation: DiagnosticRelatedInformation[] = [];
  for (const { message, span } of notesOf(problem)) {
    const location = locationOf(program, span);
    if (location) relatedInformation.push({ location, message: printable(message) });
    else lines.push(span ? `${placeText(span)}: ${message}` : message);
  }
  const diagnostic: Diagnostic = {
    range,
    severity: problem.severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: SOURCE,
    code: problem.code,
    message: lines.map(printable).join("\n"),
    ...(relatedInformation.length > 0 && { relatedInformation }),
    ...(problem.code === UNUSED_LABEL && { tags: [DiagnosticTag.Unnecessary] }),
  };
  return { uri, diagnostic };
}

/** The call that is not itself in a macro, if the problem is in one. */
function outermostCall(program: Program, { frame }: Problem): Location | undefined {
  let outermost = frame?.kind === "macro" ? frame : undefined;
  while (outermost?.parent?.kind === "macro") outermost = outermost.parent;
  return locationOf(program, outermost?.call);
}

/** A wrong call fails in the macro's body, which may be in a file that is not open. So the call is marked too. */
function atMacroCall(program: Program, problem: Problem, inner: PlacedDiagnostic): PlacedDiagnostic[] {
  const call = outermostCall(program, problem);
  const { range } = inner.diagnostic;
  if (call === undefined || (call.uri === inner.uri && call.range.start.line === range.start.line)) return [];
  const diagnostic: Diagnostic = {
    ...inner.diagnostic,
    range: call.range,
    message: printable(`in this macro: ${problem.message}`),
    relatedInformation: [{ location: { uri: inner.uri, range }, message: "at this line" }],
  };
  return [{ uri: call.uri, diagnostic }];
}

function marksOf(program: Program, problem: Problem): PlacedDiagnostic[] {
  const inner = diagnosticOf(program, problem);
  return [inner, ...atMacroCall(program, problem, inner)];
}

export function diagnosticsOf(program: Program): PlacedDiagnostic[] {
  const placed = shownProblems(program.build.problems).flatMap((problem) => marksOf(program, problem));
  const { mistake } = program.target;
  if (mistake === undefined) return placed;
  const { uri, range } = topOf(program);
  const diagnostic = { range, severity: DiagnosticSeverity.Error, source: SOURCE, message: printable(mistake) };
  return [{ uri, diagnostic }, ...placed];
}

/** The spelling of a mnemonic or directive follows the case in which it was typed. */
function inCaseOf(typed: string, replacement: string, { code }: Problem): string {
  const isKeyword = code === "unknown-instruction" || code === "unknown-directive";
  return isKeyword && typed !== typed.toLowerCase() && replacement === replacement.toLowerCase()
    ? replacement.toUpperCase()
    : replacement;
}

/** Where a macro has put the text together from parts, no one place in a file holds it, and there is no fix. */
function fixesFor(program: Program, problem: Problem): { readonly key: string; readonly action: CodeAction }[] {
  return notesOf(problem).flatMap(({ replacement, replaces = problem.span }) => {
    const place = program.placeOf(replaces);
    if (replacement === undefined || replaces === undefined || place === undefined) return [];
    const typed = place.file.textOf(place.span);
    if (typed !== textOf(replaces)) return [];
    const { uri, range } = place.file.locationOf(place.span);
    const newText = inCaseOf(typed, replacement, problem);
    const action = {
      title: printable(`Change ${typed} to ${newText}`),
      kind: CodeActionKind.QuickFix,
      isPreferred: true,
      edit: { changes: { [uri]: [{ range, newText }] } },
    };
    return { key: `${uri} ${place.span.start} ${newText}`, action };
  });
}

/** For the problems that are marked in the lines that the range touches. The edit may be in a macro's body, elsewhere. */
export function quickFixes({ program, file }: View, { start, end }: EditorRange): CodeAction[] {
  const fixes = new Map<string, CodeAction>();
  const isAsked = (at: Location | undefined): boolean =>
    at?.uri === file.uri && at.range.start.line >= start.line && at.range.start.line <= end.line;
  for (const problem of shownProblems(program.build.problems)) {
    // Notes are costly, and an editor asks at every move of the cursor.
    if (!isAsked(locationOf(program, problem.span)) && !isAsked(outermostCall(program, problem))) continue;
    const marks = marksOf(program, problem).flatMap(({ uri, diagnostic }) =>
      isAsked({ uri, range: diagnostic.range }) ? diagnostic : [],
    );
    for (const { key, action } of fixesFor(program, problem)) {
      fixes.set(key, { ...action, diagnostics: [...(fixes.get(key)?.diagnostics ?? []), ...marks] });
    }
  }
  return [...fixes.values()];
}
