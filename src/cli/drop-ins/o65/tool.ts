// What file65, ldo65 and reloc65 have in common: their help, their walk over the arguments, and reading a module.

import { printable } from "../../../base/text.js";
import { FormatError } from "../../../formats/format-error.js";
import { fieldSize, O65_MARK, type O65Module, type O65SegmentName } from "../../../formats/o65/module.js";
import { type O65File, readO65 } from "../../../formats/o65/read.js";
import { forEachSegment } from "../../../tools/linker/move.js";
import { aboutFile, CommandError, EXIT, recovering } from "../../system/command-error.js";
import { readInput } from "../../system/files.js";
import { print, printError } from "../../system/streams.js";
import { VERSION } from "../../version.js";
import { Arguments, xaVersion } from "../xa/conventions.js";

export interface Tool {
  readonly name: string;
  /** The help, after the tool's name. */
  readonly usage: string;
}

/** What each option does, keyed by its letter. */
export type OptionTable = Readonly<Record<string, (option: string, args: Arguments) => void>>;

interface Handlers {
  readonly options: OptionTable;
  /** Gives an exit status, and may take the remaining arguments from `args`. */
  file(path: string, args: Arguments): number;
  withoutFiles?(): number;
}

export type ChosenBases = { [Name in O65SegmentName]?: number };

const SEGMENT_LETTERS: Readonly<Record<string, O65SegmentName>> = { t: "text", d: "data", b: "bss", z: "zero" };

/** The segment of `-b?` or `-x?`. An unknown one is reported and ignored. */
export function segmentOf(option: string): O65SegmentName | undefined {
  const segment = SEGMENT_LETTERS[option.charAt(2)];
  if (segment === undefined) print(`Unknown segment type '${option.charAt(2)}' - ignored!`);
  return segment;
}

export function fail(message: string): never {
  throw new CommandError(message, EXIT.failed);
}

/** Gives the status of `act`, or reports under the tool's name why it failed. */
function reportingFailure({ name }: Tool, act: () => number): number {
  try {
    return act();
  } catch (error) {
    if (!(error instanceof CommandError || error instanceof FormatError)) throw error;
    printError(`${name}: ${printable(error.message)}`);
    return error instanceof CommandError ? error.exitStatus : EXIT.failed;
  }
}

function answer(text: string, say = print, status: number = EXIT.done): number {
  say(text);
  return status;
}

/** Applies the options and takes the files in the order of the arguments, and goes on after a file has failed. */
export function runTool(tool: Tool, words: readonly string[], { options, file, withoutFiles }: Handlers): number {
  const { name, usage } = tool;
  const help = `Usage: ${name} ${usage}\n  --version  show the version\n  --help     show this help`;
  const [first] = words;
  if (first === undefined) return answer(help, printError, EXIT.failed);
  if (first.startsWith("--help")) return answer(help);
  if (first.startsWith("--version")) return answer(`${name} (poly65) v${VERSION}, compatible with xa65 ${xaVersion()}`);
  return reportingFailure(tool, () => {
    const args = new Arguments(words);
    let status: number | undefined;
    for (let word = args.next(); word !== undefined; word = args.next()) {
      const apply = options[word.charAt(1)];
      if (!word.startsWith("-")) status = reportingFailure(tool, () => file(word, args)) || (status ?? EXIT.done);
      else if (/^-[h?]/.test(word)) return answer(help);
      else if (apply) apply(word, args);
      else printError(`${name}: ${word} unknown option, use '-h' for help`);
    }
    return status ?? withoutFiles?.() ?? EXIT.done;
  });
}

export function readObject(path: string): O65File & { readonly size: number } {
  const read = (): Uint8Array => readInput(path);
  const bytes = recovering(read, ({ message }) => fail(message));
  const isO65 = O65_MARK.every((byte, index) => bytes[index] === byte);
  if (isO65) return { ...aboutFile(path, () => readO65(bytes)), size: bytes.length };
  if (bytes[0] === 0x01 && bytes[1] === 0x08) print(`${printable(path)}: C64 BASIC executable (start address $0801)?`);
  return fail(`${path}: not an o65 file!`);
}

/** The originals store the low bits of any base. */
export function withWrappedBases(module: O65Module): O65Module {
  const bases = forEachSegment((name) => (module[name].base >>> 0) % 256 ** fieldSize(module.mode));
  return {
    ...module,
    text: { ...module.text, base: bases.text },
    data: { ...module.data, base: bases.data },
    bss: { ...module.bss, base: bases.bss },
    zero: { ...module.zero, base: bases.zero },
  };
}
