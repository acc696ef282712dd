// The switches of the xasm dialect.

import { ATASCII_OPTION, type AtariTextOptions } from "../../../engine/atari-text.js";
import type { DialectOption } from "../../../engine/dialect.js";

export interface XasmOptions extends AtariTextOptions {
  /** Warn of each label that nothing uses, as `-u` does. */
  readonly warnUnused?: boolean;
  /** List the lines of false conditions too, as `-c` does. */
  readonly listSkipped?: boolean;
  /** Leave included files out of the listing, as `-i` does. */
  readonly listMainOnly?: boolean;
}

export const OPTIONS: Readonly<Record<keyof XasmOptions, DialectOption>> = {
  atascii: ATASCII_OPTION,
  warnUnused: { type: "boolean", help: "warn of labels that nothing uses" },
  listSkipped: { type: "boolean", help: "list the lines of false conditions too" },
  listMainOnly: { type: "boolean", help: "leave included files out of the listing" },
};
