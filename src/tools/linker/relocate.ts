// An o65 file in; out comes the same program at other addresses, as an o65 file or as bare bytes.

import { ByteBuffer } from "../../base/byte-buffer.js";
import { alternatives } from "../../base/text.js";
import { extentOf, type O65Module, SEGMENT_NAMES } from "../../formats/o65/module.js";
import { type O65File, readO65 } from "../../formats/o65/read.js";
import { writeO65 } from "../../formats/o65/write.js";
import { misaligned, overflow, quotedName } from "./conflicts.js";
import { CPU_TYPES, isCpuType, type O65Cpu, withCpu } from "./cpu-types.js";
import { alignmentOf, type Bases, limitOf, moveModule, pageWiseObstacle } from "./move.js";
import {
  checkBases,
  error,
  failure,
  formatError,
  type LinkerDiagnostic,
  type LinkerResult,
  resultOf,
  type SegmentBases,
} from "./result.js";

const EXTRACTS = { text: ["text"], data: ["data"], image: ["text", "data"] } as const;

export interface RelocateOptions {
  /** A segment that is not named stays where it is. */
  readonly bases?: SegmentBases;
  /** Gives bare bytes. An image is text and then data; data and bss move behind the text unless `bases` names them. */
  readonly extract?: keyof typeof EXTRACTS;
  /** Replaces the CPU type in the header. */
  readonly cpu?: O65Cpu;
}

export function newBases(module: O65Module, { bases = {}, extract }: RelocateOptions): Bases {
  const packed = extract === "image";
  const text = bases.text ?? module.text.base;
  const data = bases.data ?? (packed ? text + module.text.bytes.length : module.data.base);
  const bss = bases.bss ?? (packed ? data + module.data.bytes.length : module.bss.base);
  return { text, data, bss, zero: bases.zero ?? module.zero.base };
}

/** Writes a file whose first module has been moved. The rest of a chain, and a trailer, stay as they are. */
export function writeMoved(file: O65File, moved: O65Module, { extract, cpu }: RelocateOptions): Uint8Array {
  const output = new ByteBuffer();
  if (extract !== undefined) {
    for (const name of EXTRACTS[extract]) output.bytes(moved[name].bytes);
    return output.toBytes();
  }
  output.bytes(writeO65(cpu === undefined ? moved : { ...moved, mode: withCpu(moved.mode, cpu) }));
  for (const module of file.modules.slice(1)) output.bytes(writeO65(module));
  output.bytes(file.trailer);
  return output.toBytes();
}

/** Warns of segments that lie where the program is unlikely to work. */
export function placementWarnings(module: O65Module): LinkerDiagnostic[] {
  const warnings: LinkerDiagnostic[] = [];
  const alignment = alignmentOf(module.mode);
  for (const name of SEGMENT_NAMES) {
    const { base, length } = extentOf(module, name);
    const limit = limitOf(name, module.mode);
    if (length > 0 && name !== "zero" && base % alignment !== 0) {
      warnings.push({ severity: "warning", code: "misaligned", message: misaligned(name, base, alignment) });
    }
    if (length > 0 && base + length > limit) {
      warnings.push({ severity: "warning", code: "overflow", message: overflow(name, base + length, limit) });
    }
  }
  return warnings;
}

function undefinedWarnings(module: O65Module, extract: keyof typeof EXTRACTS): LinkerDiagnostic[] {
  const entries = EXTRACTS[extract].flatMap((name) => module[name].relocations);
  const used = new Set(entries.filter(({ target }) => target === "undefined").map(({ nameIndex }) => nameIndex));
  return [...used].map((index) => ({
    severity: "warning",
    code: "undefined-label",
    message: `${quotedName(module.undefinedNames[index]!)} is undefined, and counts as 0`,
  }));
}

function checkOptions({ bases = {}, extract, cpu }: RelocateOptions): LinkerDiagnostic[] {
  const errors = checkBases(bases);
  if (extract !== undefined && !Object.hasOwn(EXTRACTS, extract)) {
    errors.push(error("bad-option", `extract must be ${alternatives(Object.keys(EXTRACTS))}, not "${extract}"`));
  }
  if (cpu !== undefined && !isCpuType(cpu)) {
    errors.push(error("bad-option", `cpu must be ${alternatives(CPU_TYPES)}, not "${cpu}"`));
  }
  return errors;
}

/** Moves the segments of an o65 file. It does not change `input`, and never throws for a bad file. */
export function relocate(input: Uint8Array, options: RelocateOptions = {}): LinkerResult {
  const errors = checkOptions(options);
  if (errors.length > 0) return failure(errors);
  let file: O65File;
  try {
    file = readO65(input);
  } catch (thrown) {
    return failure([formatError("bad-file", thrown)]);
  }
  const [module] = file.modules;
  const bases = newBases(module, options);
  const obstacle = pageWiseObstacle(module, bases);
  if (obstacle !== undefined) return failure([error("page-wise", obstacle)]);
  const moved = moveModule(module, bases);
  const unresolved = options.extract === undefined ? [] : undefinedWarnings(moved, options.extract);
  return resultOf([...placementWarnings(moved), ...unresolved], () => writeMoved(file, moved, options));
}
