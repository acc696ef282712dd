// The switches of the MAC/65 dialect.

import { ATASCII_OPTION, type AtariTextOptions } from "../../../engine/atari-text.js";
import type { DialectOption } from "../../../engine/dialect.js";

export interface Mac65Options extends AtariTextOptions {
  /** End the listing with a cross-reference in place of the symbol table. */
  readonly crossReference?: boolean;
}

export const OPTIONS: Readonly<Record<keyof Mac65Options, DialectOption>> = {
  atascii: ATASCII_OPTION,
  crossReference: { type: "boolean", help: "end the listing with a cross-reference" },
};
