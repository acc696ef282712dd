// What is wrong with a source, as data. The terminal, JSON, the editor and each original's wording render one record.

import { LIMITS } from "../base/limits.js";
import { locationKey, type Span } from "../source/source.js";
import type { Code } from "./codes.js";

export type Severity = "error" | "warning";

export interface Note {
  readonly message: string;
  readonly span?: Span | undefined;
  /** Text that would correct the mistake, in place of what `replaces` holds. */
  readonly replacement?: string;
  /** The default is the span of the diagnostic. */
  readonly replaces?: Span;
}

/** Notes that are costly to work out are a function, which runs only if they are shown. */
export type Notes = readonly Note[] | (() => readonly Note[]);

/** What a program may nest no deeper than the limit. */
export type Nesting =
  "blocks" | "brackets" | "conditions" | "includes" | "macros" | "repeats" | "repeat counts" | "scopes";

/** Tells apart the cases of one code for a caller that treats them differently, so that it need not read the message. */
export type Reason =
  // The limit that was reached. The limits on sizes have no reason.
  | Nesting
  | "operators"
  // An `out-of-range` in a list of data, and not in an operand.
  | "data-byte"
  // A `duplicate-label` whose name code outside the block has already used.
  | "used-outside-block"
  // A `stray-condition` that is an "else" or an "else if" with no "if" before it.
  | "else-without-if";

/** Throwing a diagnostic abandons the current statement. It is no `Error`, whose stack trace would be slow to make. */
export class Diagnostic {
  readonly severity: Severity = "error";
  /** Whether it is a warning that the dialect's original does not give. A drop-in shows these on a terminal only. */
  readonly isLint: boolean = false;
  /** The includes and macro calls that led to it. */
  readonly frame: Frame | undefined = undefined;
  /** The address of the statement that it is about. */
  readonly address: number = 0;

  constructor(
    readonly code: Code,
    readonly message: string,
    readonly span: Span | undefined,
    readonly notes: Notes = [],
    readonly reason: Reason | undefined = undefined,
  ) {}
}

export function notesIn({ notes }: Diagnostic): readonly Note[] {
  return typeof notes === "function" ? notes() : notes;
}

export function withNotes({ code, message, span, reason }: Diagnostic, notes: Notes): Diagnostic {
  return new Diagnostic(code, message, span, notes, reason);
}

/** Copies a diagnostic that has been reported, with one more note after its own. */
export function withExtraNote(diagnostic: Diagnostic, message: string): Diagnostic {
  return { ...diagnostic, notes: () => [...notesIn(diagnostic), { message }] };
}

/** Throwing this abandons a statement whose error has been reported already. */
export const REPORTED = new Diagnostic("", "", undefined);

/** Throwing this ends the assembly, with its diagnostic as the last error. */
export class Halt {
  constructor(readonly diagnostic?: Diagnostic) {}
}

/** A file, a macro or a repeat that is being read, and how assembly came to it. */
export interface Frame {
  readonly kind: "file" | "macro" | "repeat";
  readonly name: string;
  /** The include, call or repeat. The main source has none. */
  readonly call: Span | undefined;
  readonly parent: Frame | undefined;
}

/** Whether `inner` is `outer`, or a frame that `outer` has brought in. */
export function isWithin(inner: Frame | undefined, outer: Frame): boolean {
  return inner !== undefined && (inner === outer || isWithin(inner.parent, outer));
}

/** Sets the severity of a diagnostic that is found outside the passes, and so belongs to no statement. */
export function withSeverity(diagnostic: Diagnostic, severity: Severity): Diagnostic {
  return { ...diagnostic, severity, isLint: severity === "warning", frame: undefined, address: 0 };
}

/** The diagnostics of one pass, in the order in which they were reported. */
export class DiagnosticList {
  readonly list: Diagnostic[] = [];
  errorCount = 0;
  private readonly errorKeys = new Set<string>();

  /** An error that a repeat or a macro meets again at the same place counts, but is listed once. */
  add(diagnostic: Diagnostic): void {
    if (diagnostic.severity === "warning") {
      if (this.list.length < LIMITS.warningsKept) this.list.push(diagnostic);
      return;
    }
    this.errorCount++;
    const key = [diagnostic.code, ...[diagnostic.span, diagnostic.frame?.call].map(locationKey)].join();
    if (!this.errorKeys.has(key)) this.list.push(diagnostic);
    this.errorKeys.add(key);
  }
}

export function limitReached(message: string, span: Span | undefined, limit?: Reason): Halt {
  return new Halt(new Diagnostic("limit", message, span, [], limit));
}

export function tooDeep(what: Nesting, span: Span | undefined): Halt {
  return limitReached(`${what} are nested deeper than the limit of ${LIMITS.nesting}`, span, what);
}
