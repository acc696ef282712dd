// What file65, ldo65 and reloc65 have in common: their help, their walk over the arguments, and reading a module.

import { printable } from "../../../base/text.js";
import { FormatError } from "../../../formats/format-error.js";
import { fieldSize, O65_MARK, type O65Module, type O65SegmentName } from "../../../formats/o65/module.js";
import { type O65File, readO65 } from "../../../formats/o65/read.js";
import { forEachSegment } from "../../../tools/linker/move.js";
import { CommandError, EXIT } from "../../system/command-error.js";
import { readInput } from "../../system/files.js";
import { print, printError } from "../../system/streams.js";
import { VERSION } from "../../version.js";
import { Arguments, xaVersion } from "../xa/conventions.js";

export interface Tool {
  readonly name: string;
  /** The help, after the tool's name. */
  readonly usage: string;
}

export type ChosenBases = { [Name in O65SegmentName]?: number };

const SEGMENT_LETTERS: Readonly<Record<string, O65SegmentName>> = { t: "text", d: "data", b: "bss", z: "zero" };

/** The segment of `-b?` or `-x?`. An unknown one is reported and ignored. */
export function segmentOf(option: string): O65SegmentName | undefined {
  const segment = SEGMENT_LETTERS[option.charAt(2)];
  if (segment === undefined) print(`Unknown segment type '${option.charAt(2)}' - ignored!`);
  return segment;
}

export function showHelp({ name, usage }: Tool, say: (text: string) => void = print): number {
  say(`Usage: ${name} ${usage}\n  --version  show the version\n  --help     show this help`);
  return EXIT.done;
}

export function isHelpOption(option: string): boolean {
  return option[1] === "h" || option[1] === "?";
}

export function reportUnknownOption({ name }: Tool, option: string): void {
  printError(`${name}: ${option} unknown option, use '-h' for help`);
}

/** Runs `act`, unless the first argument asks for help or the version. An error ends the tool under its own name. */
export function runTool(tool: Tool, args: readonly string[], act: (args: Arguments) => number): number {
  const [first] = args;
  if (first === undefined) {
    showHelp(tool, printError);
    return EXIT.failed;
  }
  if (first.startsWith("--help")) return showHelp(tool);
  if (!first.startsWith("--version")) return attempt(tool, () => act(new Arguments(args)));
  print(`${tool.name} (poly65) v${VERSION}, compatible with xa65 ${xaVersion()}`);
  return EXIT.done;
}

/** Gives the status of `act`, or reports why it failed. */
function attempt({ name }: Tool, act: () => number): number {
  try {
    return act();
  } catch (error) {
    if (!(error instanceof CommandError || error instanceof FormatError)) throw error;
    printError(`${name}: ${printable(error.message)}`);
    return error instanceof CommandError ? error.exitStatus : EXIT.failed;
  }
}

/** For a tool whose options apply to the files after them, and that goes on after a file has failed. */
export function runFileByFile(
  tool: Tool,
  words: readonly string[],
  handle: { option(option: string, args: Arguments): void; file(path: string): void },
): number {
  const takeFile = (path: string): number =>
    attempt(tool, () => {
      handle.file(path);
      return EXIT.done;
    });
  return runTool(tool, words, (args) => {
    let status: number = EXIT.done;
    for (let word = args.next(); word !== undefined; word = args.next()) {
      if (!word.startsWith("-")) status = takeFile(word) || status;
      else if (isHelpOption(word)) return showHelp(tool);
      else handle.option(word, args);
    }
    return status;
  });
}

function startsLikeC64Basic(bytes: Uint8Array): boolean {
  return bytes[0] === 0x01 && bytes[1] === 0x08;
}

export function readObject(path: string): O65File & { readonly size: number } {
  let bytes: Uint8Array;
  try {
    bytes = readInput(path);
  } catch (error) {
    throw new CommandError((error as Error).message, EXIT.failed);
  }
  if (!O65_MARK.every((byte, index) => bytes[index] === byte)) {
    if (startsLikeC64Basic(bytes)) print(`${printable(path)}: C64 BASIC executable (start address $0801)?`);
    throw new FormatError(`${path}: not an o65 file!`);
  }
  try {
    return { ...readO65(bytes), size: bytes.length };
  } catch (error) {
    throw error instanceof FormatError ? new FormatError(`${path}: ${error.message}`) : error;
  }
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
