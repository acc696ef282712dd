// The options and results that `link` and `relocate` share.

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
  /** The output is empty after an error. */
  readonly output: Uint8Array;
  readonly diagnostics: readonly LinkerDiagnostic[];
}

export function failure(diagnostics: readonly LinkerDiagnostic[]): LinkerResult {
  return { ok: false, output: new Uint8Array(), diagnostics };
}

export function error(code: string, message: string): LinkerDiagnostic {
  return { severity: "error", code, message };
}

/** Rethrows anything but a FormatError. */
export function formatError(code: string, thrown: unknown): LinkerDiagnostic {
  if (!(thrown instanceof FormatError)) throw thrown;
  return error(code, thrown.message);
}

/** Writes the output, unless there is an error. */
export function resultOf(diagnostics: readonly LinkerDiagnostic[], write: () => Uint8Array): LinkerResult {
  if (diagnostics.some(({ severity }) => severity === "error")) return failure(diagnostics);
  try {
    return { ok: true, output: write(), diagnostics };
  } catch (thrown) {
    return failure([...diagnostics, formatError("too-large", thrown)]);
  }
}

export function checkBases(bases: SegmentBases): LinkerDiagnostic[] {
  return Object.entries(bases).flatMap(([name, base]) => {
    if (!SEGMENT_NAMES.some((each) => each === name)) return error("bad-option", `there is no segment "${name}"`);
    if (base === undefined || (Number.isSafeInteger(base) && base >= 0)) return [];
    return error("bad-option", `the base of the ${name} segment must be an address, not ${String(base)}`);
  });
}
