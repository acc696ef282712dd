// What `link` and `relocate` take and give in common.

import { displayText, dollarHex, latin1Bytes } from "../../base/text.js";
import { FormatError } from "../../formats/format-error.js";
import { type O65SegmentName, SEGMENT_NAMES } from "../../formats/o65/module.js";

/** The first address of each segment that is named. */
export type SegmentBases = { readonly [Name in O65SegmentName]?: number };

export interface LinkerDiagnostic {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  /** The name of the input that it concerns, if it concerns one. */
  readonly file?: string;
}

export interface LinkerResult {
  readonly ok: boolean;
  /** Empty after an error. */
  readonly output: Uint8Array;
  readonly diagnostics: readonly LinkerDiagnostic[];
}

export function failure(diagnostics: readonly LinkerDiagnostic[]): LinkerResult {
  return { ok: false, output: new Uint8Array(), diagnostics };
}

/** Rethrows anything but a FormatError. */
export function formatDiagnostic(code: string, error: unknown): LinkerDiagnostic {
  if (!(error instanceof FormatError)) throw error;
  return { severity: "error", code, message: error.message };
}

/** Writes the output, unless there is an error. */
export function resultOf(diagnostics: readonly LinkerDiagnostic[], write: () => Uint8Array): LinkerResult {
  if (diagnostics.some(({ severity }) => severity === "error")) return failure(diagnostics);
  try {
    return { ok: true, output: write(), diagnostics };
  } catch (error) {
    return failure([...diagnostics, formatDiagnostic("too-large", error)]);
  }
}

export function badOption(message: string): LinkerDiagnostic {
  return { severity: "error", code: "bad-option", message };
}

export function checkBases(bases: SegmentBases): LinkerDiagnostic[] {
  return Object.entries(bases).flatMap(([name, base]) => {
    if (!SEGMENT_NAMES.includes(name as O65SegmentName)) return badOption(`there is no segment "${name}"`);
    if (base === undefined || (Number.isSafeInteger(base) && base >= 0)) return [];
    return badOption(`the base of the ${name} segment must be an address, not ${String(base)}`);
  });
}

export function misaligned(segment: O65SegmentName, base: number, alignment: number): string {
  return `the ${segment} segment starts at ${dollarHex(base)}, but must start at a multiple of ${alignment}`;
}

export function overflow(segment: O65SegmentName, end: number, limit: number): string {
  return `the ${segment} segment reaches ${dollarHex(end - 1)}, but must end below ${dollarHex(limit)}`;
}

/** A name from a module, for a message. */
export function quotedName(name: string): string {
  return `"${displayText(latin1Bytes(name))}"`;
}
