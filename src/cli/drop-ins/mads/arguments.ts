// MADS's command line: options start with `-`, in either case. Several may share one `-`, as in `-std:n=2`, and a value
// follows a colon and takes the rest of the argument.

import { parseNumber } from "../../../base/text.js";
import { nameAndValue } from "../../definitions.js";

export const USAGE = `Syntax: mads source [options]
-b:address      Start at this address, without an ORG
-bc             Warn where JEQ or its kin crosses a page or needs a JMP
-c              Tell upper from lower case in names
-d:label=value  Define a label
-f              Allow instructions in the first column
-fv:value       Fill gaps with this byte under OPT F+
-hc[:filename]  Write a header for C
-hm[:filename]  Write a header for MADS
-i:path         Look for included files here too
-l[:filename]   Write a listing
-m:filename     Read macros from this file
-ml:value       Start the listing's source text at this column
-o:filename     Name the object file
-p              Use absolute paths in the listing and in messages
-s              Print only errors, warnings and what the source prints
-t[:filename]   Write the label table
-u              Warn of unused labels
-vu             Check the code of procedures that -x leaves out
-x              Leave out procedures that nothing uses
-xp             Warn of the procedures that -x leaves out`;

/** What may follow each option. The names of two letters come first, so that `-xp` is not `-x -p`. */
// biome-ignore format: a table
const OPTIONS = [
  ["bc", "nothing"], ["fv", "number"], ["hc", "optional"], ["hm", "optional"], ["ml", "number"], ["vu", "nothing"],
  ["xp", "nothing"], ["b", "number"], ["c", "nothing"], ["d", "text"], ["f", "nothing"], ["i", "text"],
  ["l", "optional"], ["m", "text"], ["o", "text"], ["p", "nothing"], ["s", "nothing"], ["t", "optional"],
  ["u", "nothing"], ["x", "nothing"],
] as const;

export type OptionName = (typeof OPTIONS)[number][0];

export interface MadsArguments {
  readonly source: string;
  /** The last value of each option; the empty string if it has none. */
  readonly options: ReadonlyMap<OptionName, string>;
  readonly numbers: ReadonlyMap<OptionName, number>;
  readonly defines: readonly (readonly [string, string | undefined])[];
  readonly includePaths: readonly string[];
  /** The arguments as the listing and the label table repeat them. */
  readonly line: string;
}

export class UsageError extends Error {}

function* optionsIn(argument: string): Generator<[name: OptionName, value: string, isNumber: boolean]> {
  let rest = argument.slice(1);
  do {
    const row = OPTIONS.find(([name]) => rest.toLowerCase().startsWith(name));
    if (row === undefined) throw new UsageError(`unknown option: ${argument}`);
    const [name, takes] = row;
    rest = rest.slice(name.length);
    const hasValue = takes !== "nothing" && rest.startsWith(":");
    const value = hasValue ? rest.slice(1).replace(/^"(.*)"$/, "$1") : "";
    if (value === "" && (takes === "text" || takes === "number")) throw new UsageError(`-${name} needs :VALUE`);
    if (hasValue) rest = "";
    yield [name, value, takes === "number"];
  } while (rest !== "");
}

function numberIn(name: OptionName, text: string): number {
  const number = parseNumber(text);
  if (number === undefined) throw new UsageError(`-${name} needs a number, not ${text}`);
  return number;
}

export function parseArguments(args: readonly string[]): MadsArguments {
  const sources = args.filter((argument) => !argument.startsWith("-"));
  const options = new Map<OptionName, string>();
  const numbers = new Map<OptionName, number>();
  const defines: (readonly [string, string | undefined])[] = [];
  const includePaths: string[] = [];
  for (const argument of args.filter((argument) => argument.startsWith("-"))) {
    for (const [name, value, isNumber] of optionsIn(argument)) {
      options.set(name, value);
      if (isNumber) numbers.set(name, numberIn(name, value));
      if (name === "d") defines.push(nameAndValue(value));
      if (name === "i") includePaths.push(value.replaceAll("\\", "/"));
    }
  }
  if (sources.length !== 1) {
    throw new UsageError(sources.length === 0 ? "no source is named" : "more than one source is named");
  }
  const line = args.map((argument) => `${argument} `).join("");
  return { source: sources[0]!, options, numbers, defines, includePaths, line };
}
