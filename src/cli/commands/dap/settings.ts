// The arguments of the `launch` request, as a JSON Schema. The adapter checks them against it, and the VS Code extension
// completes launch.json from it.

import { MACHINE_NAMES } from "../../../machines/machine.js";
import type { MachineName } from "../../../machines/simulator.js";
import { CommandError } from "../../system/command-error.js";
import { type ProjectSettings, settingsSchemas } from "../project/schema.js";
import { mistakesIn, type Schema } from "../project/schema-check.js";

interface OwnSettings {
  readonly program: string;
  readonly cwd?: string;
  readonly stopOnEntry?: boolean;
  readonly noDebug?: boolean;
  readonly machine?: MachineName;
  readonly start?: string;
  readonly labels?: string;
  readonly test?: string;
  readonly screen?: boolean;
  readonly emulator?: "vice";
}

export type LaunchSettings = OwnSettings & Omit<ProjectSettings, "emulator">;

const text = (description: string): Schema => ({ description, type: "string", minLength: 1 });
const flag = (description: string): Schema => ({ description, type: "boolean" });

const OWN_SCHEMAS: Readonly<Record<keyof OwnSettings, Schema>> = {
  program: text("The main source, or a binary."),
  cwd: text("The folder that paths start from, and the only one that the program can reach."),
  stopOnEntry: flag("Stop before the first instruction."),
  noDebug: flag("Run without breakpoints."),
  machine: { description: "Chosen by the kind of program if left out.", enum: MACHINE_NAMES },
  start: text("Start at this address or label."),
  labels: text("A file with names for the addresses of a binary."),
  test: text("The name of a unit test, to debug in place of the program."),
  screen: flag("Give an Atari or a C64 its chips, show its picture, and run it at its real speed."),
  emulator: { description: "Debug in this emulator, as poly65.json sets it up.", enum: ["vice"] },
};

export function launchSchema(): Schema {
  // A debug session writes no files.
  const { listing, symbols, deps, screenshot, audio, emulator, ...ofProject } = settingsSchemas();
  return { type: "object", required: ["program"], properties: { ...OWN_SCHEMAS, ...ofProject } };
}

/** Editors add arguments of their own, so unknown ones are passed over. */
export function readSettings(given: object): LaunchSettings {
  const schema = launchSchema();
  const settings = Object.fromEntries(
    Object.entries(given).filter(([name]) => Object.hasOwn(schema.properties!, name)),
  );
  const [mistake] = mistakesIn(settings, schema, "launch");
  if (mistake !== undefined) throw new CommandError(mistake);
  return settings as Partial<LaunchSettings> as LaunchSettings;
}
