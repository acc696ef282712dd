// A binary file goes in, and the program that it holds comes out. The file's first bytes tell its format;
// a PRG has no mark, and is known by its extension or its line of BASIC.

import { extensionOf } from "../base/paths.js";
import type { Program } from "../base/segment.js";
import { plural } from "../base/text.js";
import { addressText, LAST_ADDRESS, requireSixteenBits, segmentAt } from "./addresses.js";
import { readBootSectors, readOwnBootDisk } from "./atari/boot-disk.js";
import { isCartridge, readCartridge } from "./atari/cartridge.js";
import { isAtr } from "./atari/disk/image.js";
import { isXex, readXex } from "./atari/xex.js";
import { isCrt, readCrtProgram } from "./commodore/cartridge.js";
import { readD64 } from "./commodore/d64.js";
import { isD64 } from "./commodore/d64-image.js";
import { readPrg, startsWithSysLine } from "./commodore/prg.js";
import { FormatError } from "./format-error.js";
import { isIntelHex, readIntelHex } from "./generic/intel-hex.js";
import { O65_MARK, type O65Module } from "./o65/module.js";
import { readO65 } from "./o65/read.js";
import { isOricTape, readOricTape } from "./oric/tape.js";

export type BinaryFormat = "raw" | "xex" | "prg" | "o65" | "hex" | "car" | "atr" | "tap" | "d64" | "crt";

export interface ProgramFile extends Program {
  readonly format: BinaryFormat;
  /** Only an o65 file has a module. */
  readonly module?: O65Module;
}

export function detectFormat(file: Uint8Array, fileName = ""): BinaryFormat {
  if (O65_MARK.every((byte, index) => file[index] === byte)) return "o65";
  const extension = extensionOf(fileName).toLowerCase();
  if (isCrt(file)) return "crt";
  if (isD64(file)) return "d64";
  if (extension === ".prg" || startsWithSysLine(file)) return "prg";
  if (isCartridge(file)) return "car";
  if (isOricTape(file)) return "tap";
  if (isAtr(file)) return "atr";
  if (isIntelHex(file)) return "hex";
  return isXex(file) ? "xex" : "raw";
}

function readRaw(file: Uint8Array, address: number): Program {
  if (address + file.length - 1 > LAST_ADDRESS) {
    throw new FormatError(`loaded at ${addressText(address)}, its ${plural(file.length, "byte")} would go past $FFFF`);
  }
  return { segments: [segmentAt(address, file)], start: undefined, inits: [] };
}

/** Reads the text and data segments, at the addresses that they were assembled for. */
function readModule(file: Uint8Array): ProgramFile {
  const { modules } = readO65(file);
  if (modules.length > 1) throw new FormatError("it is a chain of o65 modules; link them into one first");
  const [module] = modules;
  const segments = [module.text, module.data].map(({ base, bytes }) => segmentAt(base, bytes));
  requireSixteenBits(segments);
  return { format: "o65", segments, start: undefined, inits: [], module };
}

const READERS = {
  xex: readXex,
  prg: readPrg,
  hex: readIntelHex,
  car: readCartridge,
  tap: readOricTape,
  d64: readD64,
  crt: readCrtProgram,
} as const;

/**
 * Only raw bytes need `loadAddress`. Of a disk that poly65 did not write, the boot sectors are given as raw bytes.
 * Throws a FormatError for a damaged file.
 */
export function readProgramFile(file: Uint8Array, format: BinaryFormat, loadAddress = 0): ProgramFile {
  if (format === "o65") return readModule(file);
  if (format === "raw") return { format, ...readRaw(file, loadAddress) };
  if (format !== "atr") return { format, ...READERS[format](file) };
  const program = readOwnBootDisk(file);
  return program ? { format, ...program } : { format: "raw", ...readBootSectors(file) };
}
