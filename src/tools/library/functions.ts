// The library's functions that turn one file into another. Each checks the types of its arguments, and then does the
// work. The commands, whose types the compiler has checked, do not come through here.

import { CPUS } from "../../cpu/instruction-set.js";
import { type AssembleOptions, assemble as assembleUnchecked } from "../../driver/assemble.js";
import type { Assembly } from "../../driver/assembly.js";
import type { DialectName } from "../../driver/registry.js";
import { SPELLINGS } from "../../driver/spellings.js";
import { type Conversion, type ConvertOptions, convert as convertUnchecked } from "../converter/convert.js";
import { type DisassembleOptions, disassemble as disassembleUnchecked } from "../disassembler/disassemble.js";
import { LAYOUTS } from "../disassembler/layouts.js";
import { type LinkInput, type LinkOptions, link as linkUnchecked } from "../linker/link.js";
import { type RelocateOptions, relocate as relocateUnchecked } from "../linker/relocate.js";
import type { LinkerResult } from "../linker/result.js";
import * as check from "./type-checks.js";

const SOURCE_OPTIONS: check.Fields = {
  dialect: check.string,
  dialectOptions: check.recordOf(check.optional(check.scalar)),
  fileName: check.string,
  cpu: check.string,
  defines: check.recordOf(check.scalar),
  includePaths: check.listOf(check.string),
  readFile: check.callback,
};
const bases = check.recordOf(check.optional(check.number));
const flagOrList = check.kind("a boolean or an array", (value) => typeof value === "boolean" || Array.isArray(value));
const strings = check.listOf(check.string);

/**
 * The engine makes a diagnostic of whatever `readFile` throws. A result of the wrong type is the caller's mistake and
 * not the file's, so that error is kept, and thrown when the engine is done.
 */
function withCheckedReader<Options extends Pick<AssembleOptions, "readFile">, Result>(
  options: Options,
  work: (options: Options) => Result,
): Result {
  let typeError: unknown;
  const readFile = (path: string): Uint8Array | string | undefined => {
    const { readFile: read } = options;
    const content = typeError ? undefined : read?.(path);
    try {
      check.optional(check.textOrBytes)(content, `the result of options.readFile(${JSON.stringify(path)})`);
      return content;
    } catch (error) {
      typeError = error;
      return undefined;
    }
  };
  const result = work({ ...options, readFile });
  if (typeError) throw typeError;
  return result;
}

/** Assembles one program. A string is taken as UTF-8. Bad source never throws: it gives diagnostics. */
export function assemble<Name extends DialectName>(
  source: Uint8Array | string,
  options: AssembleOptions<Name> = {},
): Assembly {
  check.textOrBytes(source, "source");
  const checked = check.options(options, { ...SOURCE_OPTIONS, format: check.string, listing: check.scalar });
  return withCheckedReader(checked, (guarded) => assembleUnchecked(source, guarded));
}

/** Translates a program into another dialect. Bad source never throws: it gives diagnostics. */
export function convert<Name extends DialectName>(
  source: Uint8Array | string,
  options: ConvertOptions<Name>,
): Conversion {
  check.textOrBytes(source, "source");
  const checked = check.options(options, { ...SOURCE_OPTIONS, to: check.string, outputName: check.string });
  return withCheckedReader(checked, (guarded) => convertUnchecked(source, guarded));
}

/** Throws an error that gives the cause if the file is empty or damaged, or an option is wrong. */
export function disassemble(file: Uint8Array, options: DisassembleOptions = {}): string {
  check.bytesOrArray(file, "file");
  const checked = check.options(options, {
    dialect: check.string,
    cpu: check.string,
    format: check.string,
    loadAddress: check.number,
    entries: check.listOf(check.number),
    labels: check.listOf(check.objectWith({ name: check.string, value: check.number })),
  });
  check.choice("dialect", checked.dialect, Object.keys(SPELLINGS));
  check.choice("cpu", checked.cpu, CPUS);
  check.choice("format", checked.format, Object.keys(LAYOUTS));
  check.address("loadAddress", checked.loadAddress);
  return disassembleUnchecked(Array.isArray(file) ? Uint8Array.from(file) : file, checked);
}

/** Links o65 files in the order given. It does not change them, and never throws for a bad file. */
export function link(inputs: readonly LinkInput[], options: LinkOptions = {}): LinkerResult {
  check.kind("an array", Array.isArray)(inputs, "inputs");
  check.listOf(check.objectWith({ name: check.optional(check.string), bytes: check.bytes }))(inputs, "inputs");
  const checked = check.options(options, { bases, allowUndefined: flagOrList, exports: strings });
  if (Array.isArray(checked.allowUndefined)) strings(checked.allowUndefined, "options.allowUndefined");
  return linkUnchecked(inputs, checked);
}

/** Moves the segments of an o65 file. It does not change `input`, and never throws for a bad file. */
export function relocate(input: Uint8Array, options: RelocateOptions = {}): LinkerResult {
  check.bytes(input, "input");
  return relocateUnchecked(input, check.options(options, { bases, extract: check.string, cpu: check.string }));
}
