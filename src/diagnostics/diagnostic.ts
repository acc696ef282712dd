// What is wrong with a source, as data. The terminal, JSON, the editor and each original's wording render one record.

import { LIMITS } from "../base/limits.js";
import { placeKey, type Span } from "../source/source.js";

export type Severity = "error" | "warning";

export interface Note {
  readonly message: string;
  readonly span?: Span | undefined;
  /** Text that would mend the fault, in place of what `replaces` holds. */
  readonly replacement?: string;
  /** By default it is the span of the fault. */
  readonly replaces?: Span;
}

/** Notes that are costly to work out are a function, which runs only if they are shown. */
export type Notes = readonly Note[] | (() => readonly Note[]);

/** Thrown, it gives up the statement at hand. It is no `Error`, whose stack trace would be slow and of no use. */
export class Fault {
  constructor(
    /** A stable name in kebab case, the same in every dialect for the same mistake. */
    readonly code: string,
    readonly message: string,
    readonly span: Span | undefined,
    readonly notes: Notes = [],
  ) {}
}

export function notesIn({ notes }: Fault): readonly Note[] {
  return typeof notes === "function" ? notes() : notes;
}

/** The same fault with other notes. */
export function noted({ code, message, span }: Fault, notes: Notes): Fault {
  return new Fault(code, message, span, notes);
}

/** Thrown, it gives up a statement whose error has been reported already. */
export const REPORTED = new Fault("", "", undefined);

/** Thrown, it ends the assembly, with its fault as the last error. */
export class Halt {
  constructor(readonly fault?: Fault) {}
}

/** A file, a macro or a repeat that is being read, and how assembly came to it. */
export interface Frame {
  readonly kind: "file" | "macro" | "repeat";
  readonly name: string;
  /** The include, call or repeat. The main source has none. */
  readonly call: Span | undefined;
  readonly parent: Frame | undefined;
}

/** Whether it is that frame, or one that the frame has brought in. */
export function isWithin(inner: Frame | undefined, outer: Frame): boolean {
  return inner !== undefined && (inner === outer || isWithin(inner.parent, outer));
}

export interface Problem extends Fault {
  readonly severity: Severity;
  /** A warning that the dialect's original does not give. Its drop-in shows these on a terminal only. */
  readonly isAdvice: boolean;
  readonly frame: Frame | undefined;
  /** Of the statement. */
  readonly address: number;
}

/** For what is found outside the passes, and so belongs to no statement. */
export function problemOf(fault: Fault, severity: Severity): Problem {
  return { ...fault, severity, isAdvice: severity === "warning", frame: undefined, address: 0 };
}

/** The problems of one pass, in the order in which they were met. */
export class Problems {
  readonly list: Problem[] = [];
  errorCount = 0;
  private readonly errorPlaces = new Set<string>();

  /** An error that a repeat or a macro meets again at the same place counts, but is listed once. */
  add(problem: Problem): void {
    if (problem.severity === "warning") {
      if (this.list.length < LIMITS.warningsKept) this.list.push(problem);
      return;
    }
    this.errorCount++;
    const place = [problem.code, ...[problem.span, problem.frame?.call].map(placeKey)].join();
    if (!this.errorPlaces.has(place)) this.list.push(problem);
    this.errorPlaces.add(place);
  }
}

export function limitReached(what: string, span: Span | undefined): Halt {
  return new Halt(new Fault("limit", what, span));
}

export function tooDeep(what: string, span: Span | undefined): Halt {
  return limitReached(`${what} are nested deeper than the limit of ${LIMITS.nesting}`, span);
}
