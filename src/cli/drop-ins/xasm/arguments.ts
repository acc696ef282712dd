// xasm's command line: `/x`, `/x:VALUE`, `-x` and `-x VALUE`, in either case and any order.

import { nameAndValue } from "../../definitions.js";

export const USAGE = `Syntax: xasm SOURCE [OPTIONS]
-c             List the lines of false conditions too
-d LABEL=VALUE Define a label
-e             Print the place of the error as ERRFILE and ERRLINE
-i             Leave included files out of the listing
-l [FILENAME]  Write a listing
-M             Print a rule for make
-n             Do nothing if the object file is up to date
-o FILENAME    Name the object file
-p             Use absolute paths in the listing and in messages
-q             Print only errors and warnings
-t [FILENAME]  Write the label table
-u             Warn of unused labels`;

const FLAGS = "ceimnpqsu";
const WITH_OPTIONAL_VALUE = "lt";

export interface XasmArguments {
  readonly source: string;
  /** By lower-case letter; the empty string if the option has no value. */
  readonly options: ReadonlyMap<string, string>;
  readonly defines: readonly [string, string][];
  /** The arguments as the recipe of a make rule repeats them. */
  readonly recipe: readonly string[];
}

export class UsageError extends Error {}

/** A longer argument that starts with a slash is a path. */
function isOption(argument: string): boolean {
  if (argument.length < 2) return false;
  return argument[0] === "-" || (argument[0] === "/" && (argument.length === 2 || argument[2] === ":"));
}

export function forMake(text: string): string {
  return text.replaceAll("$", "$$$$");
}

export function parseArguments(args: readonly string[]): XasmArguments {
  const sources: string[] = [];
  const options = new Map<string, string>();
  const defines: [string, string][] = [];
  const recipe: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const argument = args[index]!;
    if (!isOption(argument)) {
      sources.push(argument);
      recipe.push("$<");
      continue;
    }
    const letter = argument[1]!.toLowerCase();
    const takesValue = `do${WITH_OPTIONAL_VALUE}`.includes(letter);
    const isAttached = argument[0] === "/" && argument.length > 2;
    if (takesValue ? argument.length > 2 && !isAttached : argument.length > 2 || !FLAGS.includes(letter)) {
      throw new UsageError(`unknown option: ${argument}`);
    }
    const next = args[index + 1];
    const isSeparate = takesValue && argument[0] === "-" && next !== undefined && !isOption(next);
    const value = isSeparate ? args[++index]! : argument.slice(3);
    if (takesValue && value === "" && !WITH_OPTIONAL_VALUE.includes(letter)) {
      throw new UsageError(`${argument} needs a value`);
    }
    if (letter === "d") defines.push(definition(value));
    else if (options.has(letter)) throw new UsageError(`${argument.slice(0, 2)} is given twice`);
    options.set(letter, value);
    const shown = letter === "o" ? "$@" : forMake(value);
    if (letter !== "m") recipe.push(isSeparate ? `${argument} ${shown}` : argument.slice(0, 3) + shown);
  }
  if (sources.length !== 1) {
    throw new UsageError(sources.length === 0 ? "no source is named" : "more than one source is named");
  }
  return { source: sources[0]!, options, defines, recipe };
}

function definition(text: string): [string, string] {
  const [name, value] = nameAndValue(text);
  if (value === undefined) throw new UsageError(`write a definition as LABEL=VALUE, not ${text}`);
  return [name, value];
}
