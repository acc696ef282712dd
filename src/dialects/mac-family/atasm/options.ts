// The switches of the ATasm dialect.

import { ATASCII_OPTION, type AtariTextOptions } from "../../../engine/atari-text.js";
import type { DialectOption } from "../../../engine/dialect.js";

export interface AtasmOptions extends AtariTextOptions {
  /** Let each ordinary label begin a region for `?names`, as `-mae` does. */
  readonly mae?: boolean;
  /** Let each `*=` open a bank, so that the file keeps the order of the source, as `-a` does. */
  readonly autoBank?: boolean;
  /** Write the banks as plain images, without headers, as `-r` does. */
  readonly raw?: boolean;
  /** The byte in the gaps of such an image, as `-f` sets it. The default is $FF. */
  readonly fill?: number;
}

export const OPTIONS: Readonly<Record<keyof AtasmOptions, DialectOption>> = {
  atascii: ATASCII_OPTION,
  mae: { type: "boolean", changesSyntax: true, help: "let each ordinary label begin a region for ?names" },
  autoBank: { type: "boolean", help: "let each *= open a bank, so that the file keeps the order of the source" },
  raw: { type: "boolean", help: "write the banks as plain images, without headers" },
  fill: { type: "number", help: "the byte in the gaps of such an image" },
};
