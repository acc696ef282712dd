// The options of every own command that reads source, and the build that they describe.

import type { Command } from "commander";
import { CPUS } from "../../../cpu/instruction-set.js";
import { type Build, build } from "../../../driver/build.js";
import { DIALECT_NAMES } from "../../../driver/registry.js";
import type { Settings, WarningLevels } from "../../../driver/settings.js";
import { nameAndValue } from "../../definitions.js";
import { CommandError } from "../../system/command-error.js";
import { hostWith, readSource } from "../../system/drive-host.js";
import { Drives } from "../../system/drives.js";
import { collect } from "./arguments.js";
import { collectWarningFlag } from "./warning-flags.js";

/** The options have the names that Commander gives them. */
export interface SourceOptions {
  readonly dialect?: string | undefined;
  readonly cpu?: string | undefined;
  readonly define?: readonly string[] | undefined;
  readonly include?: readonly string[] | undefined;
  readonly drive?: readonly string[] | undefined;
  readonly option?: readonly string[] | undefined;
  readonly warn?: WarningLevels | undefined;
  /** The further sources of a program, from `build --join` or poly65.json. */
  readonly moreSources?: readonly string[] | undefined;
  /** Only poly65.json sets these. */
  readonly projectDialect?: string | undefined;
  readonly workingFolder?: string | undefined;
}

export function addSourceOptions(command: Command): Command {
  return command
    .option("--dialect <name>", `${DIALECT_NAMES.join(", ")}; detected if left out`)
    .option("--cpu <name>", CPUS.join(", "))
    .option("-D, --define <name[=value]>", "define a symbol, as the dialect's own command does", collect)
    .option("-I, --include <folder>", "also look for included files here", collect)
    .option("--drive <D1=image|folder>", "what an Atari drive holds; D1 is the current folder", collect)
    .option("--option <name[=value]>", "set one of the dialect's own switches", collect)
    .option(
      "-W, --warn <name>",
      "NAME, no-NAME or error=NAME for one warning; all, none or error for all",
      collectWarningFlag,
    );
}

/** Any number on the command line may be typed as `0x600`, but only `$600` is hexadecimal in every dialect. */
function definition(text: string): [string, string | undefined] {
  const [name, value] = nameAndValue(text);
  return [name, value?.replace(/^0x(?=[0-9a-f]+$)/i, "$")];
}

export function settingsFrom(options: SourceOptions): Settings {
  const { dialect, projectDialect, cpu, define = [], workingFolder, include, option = [], warn } = options;
  const dialectOptions = Object.fromEntries(option.map(nameAndValue).map(([name, value]) => [name, value ?? true]));
  return {
    host: hostWith(new Drives(options.drive, workingFolder || ".")),
    dialect,
    projectDialect,
    cpu,
    defines: define.map(definition),
    moreSources: options.moreSources,
    workingFolder,
    includePaths: include,
    dialectOptions,
    warnings: warn,
  };
}

/** A setting that the dialect does not have ends the command as wrong usage. */
export function refuseBadSettings({ diagnostics }: Build): void {
  const refusal = diagnostics.find(({ code }) => code === "bad-setting");
  if (refusal) throw new CommandError(refusal.message);
}

/** A source that cannot be read is wrong usage too. */
export function buildFile(path: string, settings: Settings): Build {
  const result = build(readSource(path, settings.host), settings);
  refuseBadSettings(result);
  return result;
}
