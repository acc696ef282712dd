// What a job for xasm may ask for: CPUs, options and names of sources.

import { extensionOf } from "../../../base/paths.js";
import type { Cpu } from "../../../cpu/instruction-set.js";
import { ATASCII_OPTION, type AtariTextOptions } from "../../../engine/atari-text.js";
import type { DialectOption, Job } from "../../../engine/dialect.js";

export const XASM_CPUS: readonly Cpu[] = ["6502", "6502x", "65c02"];

export interface XasmOptions extends AtariTextOptions {
  /** Warn of each label that nothing uses, as `-u` does. */
  readonly warnUnused?: boolean;
  /** List the lines of false conditions too, as `-c` does. */
  readonly listSkipped?: boolean;
  /** Leave included files out of the listing, as `-i` does. */
  readonly listMainOnly?: boolean;
}

export interface XasmJob extends Job<XasmOptions> {
  /**
   * The drop-in sets this, with the main source as the user spelt it. As in the original, an error in the first pass
   * then ends the assembly. The drop-in makes the listing itself, from the outcome's rows.
   */
  readonly dropIn?: { readonly mainName: string };
}

export function withSourceExtension(name: string): string {
  return extensionOf(name) === "" ? `${name}.asx` : name;
}

export const OPTIONS: Readonly<Record<keyof XasmOptions, DialectOption>> = {
  atascii: ATASCII_OPTION,
  warnUnused: { type: "boolean", help: "warn of labels that nothing uses" },
  listSkipped: { type: "boolean", help: "list the lines of false conditions too" },
  listMainOnly: { type: "boolean", help: "leave included files out of the listing" },
};
