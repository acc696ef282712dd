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
}

export interface MadsJob extends Job<MadsOptions> {
  /** The drop-in sets this, with the main source as the user spelt it. */
  readonly dropIn?: { readonly mainName: string; readonly wantsLabels: boolean };
}

export const OPTIONS: Readonly<Record<keyof MadsOptions, DialectOption>> = {
  atascii: ATASCII_OPTION,
  caseSensitive: { type: "boolean", help: "tell names apart by letter case" },
  firstColumnInstructions: { type: "boolean", help: "allow instructions in the first column", changesSyntax: true },
};
