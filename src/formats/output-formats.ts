// Every format that a program of any dialect can be written in, by the name that `--format` takes.

import { extensionOf } from "../base/paths.js";
import type { Program } from "../base/segment.js";
import { writeBootDisk } from "./atari/boot-disk.js";
import { writeCartridge } from "./atari/cartridge.js";
import { atariBlocks, writeXex } from "./atari/xex.js";
import { writeCrt } from "./commodore/cartridge.js";
import { writeD64 } from "./commodore/d64.js";
import { writePrg } from "./commodore/prg.js";
import { writeIntelHex } from "./generic/intel-hex.js";
import { memoryImage } from "./generic/memory-image.js";
import { writeFixedO65 } from "./o65/fixed.js";
import { writeOricTape } from "./oric/tape.js";

export interface OutputFormat {
  /** The extensions that select it. The first is for a file that the user did not name. */
  readonly extensions: readonly string[];
  /** Throws a FormatError that says why, if the program does not fit. A tape, a D64 and a CRT store `name`. */
  write(program: Program, name: string): Uint8Array;
}

export const OUTPUT_FORMATS = {
  xex: { extensions: [".xex"], write: (program) => writeXex(atariBlocks(program)) },
  raw: { extensions: [".bin", ".raw", ".rom"], write: (program) => memoryImage(program).bytes },
  prg: { extensions: [".prg"], write: writePrg },
  o65: { extensions: [".o65"], write: writeFixedO65 },
  hex: { extensions: [".hex", ".ihx"], write: writeIntelHex },
  car: { extensions: [".car"], write: writeCartridge },
  atr: { extensions: [".atr"], write: writeBootDisk },
  tap: { extensions: [".tap"], write: writeOricTape },
  d64: { extensions: [".d64"], write: writeD64 },
  crt: { extensions: [".crt"], write: writeCrt },
} as const satisfies Record<string, OutputFormat>;

export type FormatName = keyof typeof OUTPUT_FORMATS;

/** The format that a file's extension selects, in any letter case. */
export function formatOfFile(path: string): FormatName | undefined {
  const extension = extensionOf(path).toLowerCase();
  const formats: [string, OutputFormat][] = Object.entries(OUTPUT_FORMATS);
  return formats.find(([, { extensions }]) => extensions.includes(extension))?.[0] as FormatName | undefined;
}
