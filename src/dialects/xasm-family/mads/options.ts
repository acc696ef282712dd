// What a job for MADS may ask for.

import type { Cpu } from "../../../cpu/instruction-set.js";
import { ATASCII_OPTION, type AtariTextOptions } from "../../../engine/atari-text.js";
import type { DialectOption, Job } from "../../../engine/dialect.js";

export const MADS_CPUS: readonly Cpu[] = ["6502x", "6502", "65816"];

export interface MadsOptions extends AtariTextOptions {
  /** Letter case matters in names, as with `-c`. */
  readonly caseSensitive?: boolean;
  /** An instruction may stand in the first column, as with `-f`. */
  readonly firstColumnInstructions?: boolean;
  /** Leave out the procedures that nothing uses, as `-x` does. */
  readonly excludeUnused?: boolean;
  /** Report the errors in those procedures all the same, as `-vu` does. */
  readonly verifyUnused?: boolean;
  /** Warn of each procedure that is left out, as `-xp` does. */
  readonly warnUnusedProcedures?: boolean;
  /** Warn of each label that nothing uses, as `-u` does. */
  readonly warnUnused?: boolean;
  /** Warn where `jeq` or its kin crosses a page or needs a `jmp`, as `-bc` does. */
  readonly warnLongBranches?: boolean;
  /** The address before the first `org`, as `-b` gives it. */
  readonly origin?: number | undefined;
  /** What `opt f+` fills gaps with, as `-fv` gives it. */
  readonly fillByte?: number | undefined;
  /** A source that is read after the main one, as `-m` names it. */
  readonly macroFile?: string | undefined;
}

export interface MadsJob extends Job<MadsOptions> {
  /** The drop-in sets this, with the main source as the user spelt it. */
  readonly dropIn?: { readonly mainName: string; readonly wantsLabels: boolean };
}

export const OPTIONS: Readonly<Record<keyof MadsOptions, DialectOption>> = {
  atascii: ATASCII_OPTION,
  caseSensitive: { type: "boolean", help: "tell names apart by letter case" },
  firstColumnInstructions: { type: "boolean", help: "allow instructions in the first column", changesSyntax: true },
  excludeUnused: { type: "boolean", help: "leave out procedures that nothing uses" },
  verifyUnused: { type: "boolean", help: "report errors in procedures that are left out" },
  warnUnusedProcedures: { type: "boolean", help: "warn of procedures that are left out" },
  warnUnused: { type: "boolean", help: "warn of labels that nothing uses" },
  warnLongBranches: { type: "boolean", help: "warn where jeq or its kin crosses a page or needs a jmp" },
  origin: { type: "number", help: "the address before the first org" },
  fillByte: { type: "number", help: "the byte that opt f+ fills gaps with" },
  macroFile: { type: "string", help: "a source with macros, which is read after the main one" },
};
