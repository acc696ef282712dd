// poly65 convert: writes a program in another dialect, with its included files beside it, and says what was done.

import { Option } from "commander";
import { CONVERTER_LIMITS } from "../../base/limits.js";
import { baseName, extensionOf } from "../../base/paths.js";
import { plural } from "../../base/text.js";
import { convertBuild, type Result } from "../../tools/converter/conversion.js";
import { TARGET_NAMES, type TargetName } from "../../tools/converter/registry.js";
import { printDiagnostics } from "../messages.js";
import { CommandError, EXIT } from "../system/command-error.js";
import { identityOf } from "../system/files.js";
import { print, STANDARD_OUTPUT } from "../system/streams.js";
import { Writer } from "../system/writer.js";
import { inputsOf, recipeFinder } from "./project/recipes.js";
import { defineCommand, runCommand } from "./shared/arguments.js";
import { buildWithCa65 } from "./shared/ca65.js";
import { conversionOutputs } from "./shared/conversion-outputs.js";
import { addSourceOptions, buildFile, type SourceOptions, settingsFrom } from "./shared/source-options.js";

interface Options extends SourceOptions {
  readonly to: TargetName;
  readonly output: string;
}

const RENAMINGS_SHOWN = 8;

function reportOf(result: Result, output: string): string {
  const { files, isChecked, statements, expansions, rawStatements, renamed } = result;
  const others = files.slice(1).map(({ name }) => name);
  const shown = renamed.slice(0, RENAMINGS_SHOWN).map(({ from, to }) => `${from} to ${to}`);
  const more = renamed.length > shown.length ? `, and ${renamed.length - shown.length} more` : "";
  const lines = [
    `Wrote ${output}${others.length > 0 ? `, and beside it ${others.join(", ")}` : ""}.`,
    `${plural(statements, "statement")}: ${expansions} expanded, ${rawStatements} as raw bytes.`,
    ...(shown.length > 0 ? [`Renamed ${shown.join(", ")}${more}.`] : []),
    isChecked
      ? "Checked: it assembles to the same bytes at the same addresses."
      : "The result is unchecked, because ca65 and ld65 are not installed.",
  ];
  return lines.join("\n");
}

function convertFile(path: string, options: Options): number {
  const { to, output } = options;
  if (output === STANDARD_OUTPUT || baseName(output) === "" || (to === "ca65" && extensionOf(output) === ".cfg")) {
    throw new CommandError(`cannot write ${output}: name a source file, beside which other files can go`);
  }
  const recipe = recipeFinder(options)(path)[0]!;
  const source = buildFile(path, { ...settingsFrom(recipe), wantsAnalysis: true, analysisLimits: CONVERTER_LIMITS });
  const writer = new Writer([...source.files, ...inputsOf(recipe)]);
  writer.refuseInput(output);
  const sources = new Set(source.sources.flatMap(({ name }) => identityOf(name) ?? []));
  const isSource = (each: string): boolean => sources.has(identityOf(each) ?? "");
  const result = convertBuild(source, { to, outputPath: output, isSource, buildOutside: buildWithCa65 });
  printDiagnostics(result.diagnostics, path);
  if (result.files.length === 0) return EXIT.failed;
  writer.write(conversionOutputs(result.files, output), { makesFolders: true });
  print(reportOf(result, output));
  return EXIT.done;
}

export function run(args: string[]): number | Promise<number> {
  const command = defineCommand(
    "convert",
    "poly65 convert game.asx --to ca65 -o port/game.s",
    "poly65 convert D1:MAIN.M65 --drive D1=old.atr --to xasm -o new/main.asx",
  )
    .argument("<source>", "a program that assembles without errors")
    .addOption(new Option("--to <target>", "the dialect to write").choices(TARGET_NAMES).makeOptionMandatory())
    .requiredOption("-o, --output <file>", "the main source to write; included files go beside it");
  return runCommand(addSourceOptions(command), args, () => convertFile(command.args[0]!, command.opts<Options>()));
}
