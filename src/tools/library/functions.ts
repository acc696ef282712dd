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
import {
  bytes,
  bytesOrArray,
  callback,
  checkAddress,
  checkChoice,
  checkedOptions,
  type Fields,
  kind,
  listOf,
  number,
  objectWith,
  optional,
  recordOf,
  scalar,
  string,
  textOrBytes,
} from "./type-checks.js";

const SOURCE_OPTIONS: Fields = {
  dialect: string,
  dialectOptions: recordOf(optional(scalar)),
  fileName: string,
  cpu: string,
  defines: recordOf(scalar),
  includePaths: listOf(string),
  readFile: callback,
};
const bases = recordOf(optional(number));
const booleanOrList = kind("a boolean or an array", (value) => typeof value === "boolean" || Array.isArray(value));

/**
 * The engine makes a diagnostic of whatever `readFile` throws. A result of the wrong type is the caller's mistake and
 * not the file's, so that error is kept, and thrown when the engine is done.
 */
function withCheckedReader<Options extends Pick<AssembleOptions, "readFile">, Result>(
  options: Options,
  work: (options: Options) => Result,
): Result {
  let mistake: unknown;
  const readFile = (path: string): Uint8Array | string | undefined => {
    const { readFile: read } = options;
    const content = mistake ? undefined : read?.(path);
    try {
      optional(textOrBytes)(content, `the result of options.readFile(${JSON.stringify(path)})`);
      return content;
    } catch (error) {
      mistake = error;
      return undefined;
    }
  };
  const result = work({ ...options, readFile });
  if (mistake) throw mistake;
  return result;
}

/** Assembles one program. A string is taken as UTF-8. Bad source never throws: it gives diagnostics. */
export function assemble<Name extends DialectName>(
  source: Uint8Array | string,
  options: AssembleOptions<Name> = {},
): Assembly {
  textOrBytes(source, "source");
  const checked = checkedOptions(options, { ...SOURCE_OPTIONS, format: string, listing: scalar });
  return withCheckedReader(checked, (guarded) => assembleUnchecked(source, guarded));
}

/** Translates a program into another dialect. Bad source never throws: it gives diagnostics. */
export function convert<Name extends DialectName>(
  source: Uint8Array | string,
  options: ConvertOptions<Name>,
): Conversion {
  textOrBytes(source, "source");
  const checked = checkedOptions(options, { ...SOURCE_OPTIONS, to: string, outputName: string });
  return withCheckedReader(checked, (guarded) => convertUnchecked(source, guarded));
}

/** Throws an error that gives the cause if the file is empty or damaged, or an option is wrong. */
export function disassemble(file: Uint8Array, options: DisassembleOptions = {}): string {
  bytesOrArray(file, "file");
  const checked = checkedOptions(options, {
    dialect: string,
    cpu: string,
    format: string,
    loadAddress: number,
    entries: listOf(number),
    labels: listOf(objectWith({ name: string, value: number })),
  });
  checkChoice("dialect", checked.dialect, Object.keys(SPELLINGS));
  checkChoice("cpu", checked.cpu, CPUS);
  checkChoice("format", checked.format, Object.keys(LAYOUTS));
  checkAddress("loadAddress", checked.loadAddress);
  return disassembleUnchecked(Array.isArray(file) ? Uint8Array.from(file) : file, checked);
}

/** Links o65 files in the order given. It does not change them, and never throws for a bad file. */
export function link(inputs: readonly LinkInput[], options: LinkOptions = {}): LinkerResult {
  kind("an array", Array.isArray)(inputs, "inputs");
  listOf(objectWith({ name: optional(string), bytes }))(inputs, "inputs");
  const checked = checkedOptions(options, { bases, allowUndefined: booleanOrList, exports: listOf(string) });
  if (Array.isArray(checked.allowUndefined)) listOf(string)(checked.allowUndefined, "options.allowUndefined");
  return linkUnchecked(inputs, checked);
}

/** Moves the segments of an o65 file. It does not change `input`, and never throws for a bad file. */
export function relocate(input: Uint8Array, options: RelocateOptions = {}): LinkerResult {
  bytes(input, "input");
  return relocateUnchecked(input, checkedOptions(options, { bases, extract: string, cpu: string }));
}
