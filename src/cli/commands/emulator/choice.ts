// The user's wishes and the program's machine go in, and an emulator that is installed comes out.

import fs from "node:fs";
import path from "node:path";
import { alternatives } from "../../../base/text.js";
import { CommandError, quietly } from "../../system/command-error.js";
import { statusOf } from "../../system/files.js";
import { PROJECT_FILE } from "../project/project-file.js";
import type { Recipe } from "../project/recipes.js";
import { type Delivery, EMULATOR_NAMES, EMULATORS, type Emulator, type EmulatorName } from "./emulators.js";

export interface Installed {
  readonly emulator: Emulator;
  readonly program: string;
  readonly args: readonly string[];
  /** The emulator starts in the project's folder, so that the paths among its arguments start from there. */
  readonly folder: string;
}

function isProgram(file: string): boolean {
  return statusOf(file)?.isFile() === true && quietly(() => fs.accessSync(file, fs.constants.X_OK) ?? true) === true;
}

/** Windows runs a .bat or a .cmd only through a shell, so only an .exe is sought there. */
function findProgram(name: string, folder: string): string | undefined {
  const onPath = (process.env.PATH ?? "").split(path.delimiter).filter((each) => each !== "");
  const folders = /[/\\]/.test(name) ? [folder] : onPath;
  const file = process.platform === "win32" && !/\.exe$/i.test(name) ? `${name}.exe` : name;
  return folders.map((each) => path.resolve(each, file.replaceAll("\\", "/"))).find(isProgram);
}

/** `machine` is "bare" for a program that does not tell its own. */
export function chooseEmulator(asked: EmulatorName | undefined, machine: string, recipe: Recipe): Installed {
  const { emulator: setting = {}, projectFile = "." } = recipe;
  const forMachine = EMULATOR_NAMES.filter((name) => EMULATORS[name].machine === machine);
  // A setting without a name is for the emulator that its program is called after, or else for the machine's own.
  const programName = path.basename(setting.program ?? "").toLowerCase();
  const configured =
    setting.name ??
    EMULATOR_NAMES.find((name) => EMULATORS[name].programs.some((each) => programName.startsWith(each.toLowerCase())));
  const { program, args = [] } = asked && configured && asked !== configured ? {} : setting;
  const named = asked ?? configured;
  const emulators = (named ? [named] : forMachine).map((name) => EMULATORS[name]);
  if (emulators.length === 0) {
    const advice = `write --emulator ${alternatives(EMULATOR_NAMES)}`;
    throw new CommandError(`${recipe.source} does not tell which machine it is for; ${advice}`);
  }
  if (machine !== "bare" && emulators[0]!.machine !== machine) {
    throw new CommandError(`${emulators[0]!.title} cannot run ${recipe.source}, which is for the ${machine}`);
  }
  const folder = path.dirname(projectFile);
  for (const emulator of emulators) {
    for (const name of program === undefined ? emulator.programs : [program]) {
      const found = findProgram(name, folder);
      if (found !== undefined) return { emulator, program: found, args, folder };
    }
  }
  if (program !== undefined) {
    throw new CommandError(`${projectFile}: emulator.program is "${program}", but there is no such program`);
  }
  const titles = alternatives(emulators.map(({ title }) => title));
  const sought = alternatives(emulators.flatMap(({ programs }) => programs));
  const advice = `install ${titles}, or give its path as emulator.program in ${PROJECT_FILE}`;
  throw new CommandError(`found no emulator: the PATH has no ${sought}; ${advice}`);
}

/** Arguments that place `{file}` themselves are the whole command line. Any others come before the usual ones. */
export function argumentsOf({ emulator, args }: Installed, delivery: Delivery): string[] {
  const own = args.map((each) => each.replace(/\{(file|symbols)\}/g, (_, key: "file" | "symbols") => delivery[key]));
  return args.some((each) => each.includes("{file}")) ? own : [...own, ...emulator.argumentsFor(delivery)];
}
