// ATasm's command line: options in any order and letter case, with their values attached. Any other word is the source.

import { nameAndValue } from "../../definitions.js";
import { CommandError, EXIT } from "../../system/command-error.js";

export const USAGE = `Usage: atasm [OPTIONS] SOURCE
  -oFILE          name the object file; the default is SOURCE with .65o
  -r              write a raw image, without headers; the default name ends in .bin
  -fBYTE          fill the gaps of a raw image with this, not with $FF
  -xIMAGE         also put the object file on an ATR or XFD disk image
  -m[STATE]       also lay the program over an emulator's state; the default is atari800.a8s
  -a, -mac65      let each *= open a bank, so that the file keeps the order of the source
  -DNAME[=VALUE]  define a label
  -IFOLDER        look for files in this folder too
  -u              allow undocumented instructions
  -mae            let each ordinary label begin a region for ?names
  -v              print a trace of the assembly
  -s              print the symbol table
  -gFILE          write a listing for Altirra
  -lFILE          write the labels
  -hc[FILE]       write the constants and labels as a C header
  -ha[FILE]       write them as an include file
  -hv[clLm]       write asm-symbols.json: constants, labels, local Labels too, macros
  -eval           write no file but asm-symbols.json
  -noshowmem      leave out the memory map
  --wudsn         give messages in the two-line shape that WUDSN reads
  --version       print the version`;

const FLAGS = ["-v", "-s", "-u", "-r", "-a", "-mac65", "-mae", "-eval", "-noshowmem", "--wudsn"] as const;
const WITH_VALUE = ["-o", "-f", "-x", "-g", "-l", "-d", "-I"] as const;
const WITH_OPTIONAL_VALUE = ["-hc", "-ha", "-hv", "-m"] as const;

type Option = (typeof FLAGS | typeof WITH_VALUE | typeof WITH_OPTIONAL_VALUE)[number];

export interface AtasmArguments {
  readonly source: string | undefined;
  /** The last value of each option, or the empty string for one that has no value. */
  readonly options: ReadonlyMap<Option, string>;
  readonly defines: readonly [string, string | undefined][];
  readonly includePaths: readonly string[];
}

/** Only `-I` minds its case. */
function optionOf(argument: string): Option | undefined {
  const lowered = argument.startsWith("-I") ? argument : argument.toLowerCase();
  const startsIt = (option: string): boolean => lowered.startsWith(option);
  return FLAGS.find((flag) => flag === lowered) ?? WITH_OPTIONAL_VALUE.find(startsIt) ?? WITH_VALUE.find(startsIt);
}

export function parseArguments(args: readonly string[]): AtasmArguments {
  let source: string | undefined;
  const options = new Map<Option, string>();
  const defines: [string, string | undefined][] = [];
  const includePaths: string[] = [];
  for (const argument of args) {
    const option = optionOf(argument);
    if (option === undefined) {
      source = argument;
      continue;
    }
    const value = argument.slice(option.length);
    if (value === "" && WITH_VALUE.some((each) => each === option)) {
      throw new CommandError(`${argument} needs a value, with no blank before it`, EXIT.failed);
    }
    if (option === "-d") defines.push(nameAndValue(value));
    if (option === "-I") includePaths.push(value);
    if (option === "-r") options.delete("-x");
    if (option === "-x") options.delete("-r");
    options.set(option === "-mac65" ? "-a" : option, value);
  }
  return { source, options, defines, includePaths };
}
