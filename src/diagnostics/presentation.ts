// Orders and thins out diagnostics for a reader, and turns them into plain records with file, line and column.

import { Char } from "../base/characters.js";
import { append } from "../base/groups.js";
import { LIMITS } from "../base/limits.js";
import { displayText, plural } from "../base/text.js";
import { locationKey, type Span, writtenSpan } from "../source/source.js";
import type { Code } from "./codes.js";
import { type Diagnostic, type Frame, type Note, notesIn, type Severity } from "./diagnostic.js";

/** Lines and columns count from 1, columns in UTF-16 units; the end is exclusive. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endColumn: number;
}

/** A hint, or another place that has to do with the diagnostic. */
export interface DiagnosticNote extends Partial<SourceLocation> {
  readonly message: string;
}

export interface LocatedDiagnostic extends SourceLocation {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  readonly notes: readonly DiagnosticNote[];
}

const FRAMES_SHOWN = 6;

export function locationOf(span: Span): SourceLocation {
  const { line, start, end } = writtenSpan(span);
  const column = (offset: number): number => displayText(line.source.bytes, line.start, offset).length + 1;
  // The span of a whole line starts with its indentation.
  const indent = line.source.bytes.subarray(start, end).findIndex((byte) => byte !== Char.Space && byte !== Char.Tab);
  const first = column(start + Math.max(indent, 0));
  return { file: line.source.name, line: line.number, column: first, endColumn: Math.max(column(end), first + 1) };
}

const FRAME_NOTES: Readonly<Record<Frame["kind"], (name: string) => string>> = {
  file: () => "included from here",
  macro: (name) => `in the macro ${name}, called here`,
  repeat: () => "in the repeat that starts here",
};

/** Gives a note for each frame, innermost first. Recursion gets one note, and a long chain keeps its two ends. */
function frameNotes(innermost: Frame | undefined): Note[] {
  const notes: Note[] = [];
  let times = 1;
  for (let frame = innermost; frame?.call; frame = frame.parent) {
    const outer = frame.parent?.call;
    if (outer && locationKey(outer) === locationKey(frame.call)) {
      times++;
      continue;
    }
    const message = FRAME_NOTES[frame.kind](frame.name) + (times > 1 ? `, ${times} times over` : "");
    notes.push({ message, span: frame.call });
    times = 1;
  }
  const hidden = notes.length - FRAMES_SHOWN;
  if (hidden > 1) notes.splice(FRAMES_SHOWN / 2, hidden, { message: `and ${hidden} more levels` });
  return notes;
}

export function notesOf(diagnostic: Diagnostic): Note[] {
  return [...notesIn(diagnostic), ...frameNotes(diagnostic.frame)];
}

/** Gives the line numbers of the includes and calls that lead to a diagnostic, outermost first, and then its own. */
function linePath({ span, frame: innermost }: Diagnostic): number[] {
  const spans = span ? [span] : [];
  for (let frame = innermost; frame?.call; frame = frame.parent) spans.push(frame.call);
  return spans.map((each) => writtenSpan(each).line.number).reverse();
}

/** Sorting is needed because a dialect finds some errors only in a later pass, or at the end. */
export function inSourceOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const compare = (first: readonly number[], second: readonly number[]): number => {
    const depth = first.findIndex((number, index) => number !== second[index]);
    return depth < 0 ? first.length - second.length : first[depth]! - (second[depth] ?? 0);
  };
  return diagnostics
    .map((diagnostic) => ({ diagnostic, path: linePath(diagnostic) }))
    .sort((first, second) => compare(first.path, second.path))
    .map(({ diagnostic }) => diagnostic);
}

/** With these codes, equal messages are one mistake wherever they are: a definition is missing or misspelt. */
const ABOUT_A_NAME: readonly Code[] = ["undefined-label", "undefined-macro", "unknown-instruction", "duplicate-label"];
const MOST_REPEATS = 3;

/** A reader needs to see a mistake only once, however often a name or a macro repeats it. */
export function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ code, message, span }: Diagnostic): string =>
    `${message} ${ABOUT_A_NAME.includes(code) ? "" : locationKey(span)}`;
  const groups = new Map<string, Diagnostic[]>();
  for (const diagnostic of diagnostics) append(groups, keyOf(diagnostic), diagnostic);
  return diagnostics.flatMap((diagnostic) => {
    const group = groups.get(keyOf(diagnostic))!;
    if (group.length <= MOST_REPEATS) return diagnostic;
    const count = `the same ${diagnostic.severity} comes ${group.length - 1} more times`;
    const notes = (): Note[] => [...notesOf(diagnostic), { message: count }];
    return diagnostic === group[0] ? { ...diagnostic, frame: undefined, notes } : [];
  });
}

/** Keeps the first diagnostics of a severity. The last that is kept tells how many were left out. */
function withFirst(diagnostics: readonly Diagnostic[], severity: Severity, limit: number): readonly Diagnostic[] {
  const all = diagnostics.filter((diagnostic) => diagnostic.severity === severity);
  if (all.length <= limit) return diagnostics;
  const hidden = new Set(all.slice(limit));
  const last = all[limit - 1]!;
  const count = `and ${plural(hidden.size, `more ${severity}`)}, past the limit of ${limit} shown`;
  const lastWithCount = { ...last, frame: undefined, notes: [...notesOf(last), { message: count }] };
  return diagnostics.filter((each) => !hidden.has(each)).map((each) => (each === last ? lastWithCount : each));
}

/** A drop-in limits only the errors, because its original gives every warning. */
export function withFirstErrors(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  return withFirst(diagnostics, "error", LIMITS.errorsShown);
}

export function shownDiagnostics(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  return withFirst(withFirstErrors(diagnostics), "warning", LIMITS.warningsShown);
}

/** A diagnostic about the whole program is placed at the start of the main source. */
export function located(diagnostic: Diagnostic, mainFile: string): LocatedDiagnostic {
  const { severity, code, message, span } = diagnostic;
  const location = span ? locationOf(span) : { file: mainFile, line: 1, column: 1, endColumn: 1 };
  const notes = notesOf(diagnostic).map((note) => ({ message: note.message, ...(note.span && locationOf(note.span)) }));
  return { severity, code, message, ...location, notes };
}
