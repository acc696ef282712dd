// Every kind of symbol file, by the name that `--symbols` takes.

import { writeAltirraSymbols, writeAtari800Labels } from "./atari.js";
import { writeDbg } from "./dbg.js";
import type { DebugInfo, OutputFile } from "./debug-info.js";
import { writeJsonSymbols } from "./json.js";
import { writeMesenLabels } from "./mesen.js";
import { writeViceLabels } from "./vice.js";

export interface SymbolFormat {
  /** The extension for a file that the user did not name. Altirra and Mesen find it beside the program. */
  readonly extension: string;
  write(info: DebugInfo, output: OutputFile): string;
}

export type SymbolKind = "vice" | "altirra" | "atari800" | "mesen" | "dbg" | "json";

export const SYMBOL_FORMATS: Readonly<Record<SymbolKind, SymbolFormat>> = {
  vice: { extension: ".lbl", write: writeViceLabels },
  altirra: { extension: ".lab", write: writeAltirraSymbols },
  atari800: { extension: ".labels", write: writeAtari800Labels },
  mesen: { extension: ".mlb", write: writeMesenLabels },
  dbg: { extension: ".dbg", write: writeDbg },
  json: { extension: ".symbols.json", write: writeJsonSymbols },
};
