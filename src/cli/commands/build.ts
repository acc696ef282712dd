// poly65 build: assembles each source, in any dialect, to a file.

import { Option } from "commander";
import { didYouMean } from "../../diagnostics/suggestions.js";
import { OUTPUT_FORMATS } from "../../formats/output-formats.js";
import { SYMBOL_FORMATS } from "../../formats/symbols/symbol-formats.js";
import { DROP_INS, OWN_COMMANDS } from "../command-list.js";
import { CommandError } from "../system/command-error.js";
import { statusOf } from "../system/files.js";
import { FILE_SYSTEM } from "../system/host.js";
import { type BuildOptions, buildAll, recipesOf } from "./build/round.js";
import { collect, defineCommand, runCommand } from "./shared/arguments.js";
import { addSourceOptions } from "./shared/source-options.js";

/** `poly65 WORD` means `poly65 build WORD`, so a misspelt command ends up here. */
function refuseMisspeltCommand(word: string | undefined): void {
  if (word === undefined || !/^\w+$/.test(word) || statusOf(word)) return;
  const [guess] = didYouMean(word, Object.keys({ ...OWN_COMMANDS, ...DROP_INS }));
  if (guess) throw new CommandError(`"${word}" is neither a file nor a command; ${guess.message}`);
}

async function buildSources(sources: string[], options: BuildOptions): Promise<number> {
  refuseMisspeltCommand(sources[0]);
  if (options.watch) return (await import("./build/watch.js")).buildOnChange(sources, options);
  return buildAll(recipesOf(sources, options, FILE_SYSTEM), options);
}

export function run(args: string[]): number | Promise<number> {
  const command = defineCommand(
    "build",
    "poly65 build game.asx -o game.xex --symbols altirra --map",
    "poly65 build demo.a65 --format prg --listing demo.lst -Wall -Werror",
    "poly65 build --watch",
  )
    .argument("[source...]", "each is a program of its own; with none, those of poly65.json")
    .option("--join", "the sources are one program, as in xa a.s b.s")
    .option("-o, --output <file>", "its extension chooses the format; - is standard output")
    .addOption(new Option("--format <name>", "whatever the extension").choices(Object.keys(OUTPUT_FORMATS)))
    .option("--listing <file>", "write each line with its address, bytes and cycles")
    .option("--symbols <kind[:file]>", `write symbols: ${Object.keys(SYMBOL_FORMATS).join(", ")}`, collect)
    .option("--deps <file>", "write a rule for make or ninja that names every file read")
    .option("--map", "draw the program's place in memory")
    .option("--watch", "build again whenever a file changes")
    .option("--json", "print each result as one line of JSON");
  addSourceOptions(command);
  return runCommand(command, args, () => buildSources(command.args, command.opts<BuildOptions>()));
}
