// What poly65.json may hold, as a JSON Schema. The build writes it to dist/ for editors, and the commands check each
// file against this same object, so the two cannot disagree.

import { CPUS } from "../../../cpu/instruction-set.js";
import { WARNING_CODES } from "../../../diagnostics/codes.js";
import { DIALECT_NAMES, dialectNamed } from "../../../driver/registry.js";
import { WARNING_LEVELS, type WarningLevels } from "../../../driver/settings.js";
import type { DialectOption, OptionValue } from "../../../engine/dialect.js";
import { OUTPUT_FORMATS } from "../../../formats/output-formats.js";
import { SYMBOL_FORMATS } from "../../../formats/symbols/symbol-formats.js";
import { MOST_FRAMES, TVS } from "../../../machines/hardware/types.js";
import { EMULATOR_NAMES, type EmulatorSetting } from "../emulator/emulators.js";
import type { HardwareOptions } from "../simulation/hardware-options.js";
import type { Schema } from "./schema-check.js";

/** At the top of the file these hold for every source. */
export interface ProjectSettings extends HardwareOptions {
  readonly dialect?: string;
  readonly cpu?: string;
  readonly defines?: Readonly<Record<string, string | number>>;
  readonly includePaths?: readonly string[];
  readonly drives?: Readonly<Record<string, string>>;
  readonly dialectOptions?: Readonly<Record<string, OptionValue>>;
  readonly warnings?: WarningLevels;
  readonly output?: string;
  readonly format?: string;
  readonly listing?: string;
  readonly symbols?: Readonly<Record<string, string | boolean>>;
  readonly deps?: string;
  readonly emulator?: EmulatorSetting;
}

export interface ProjectFile extends ProjectSettings {
  readonly sources?: readonly (string | (ProjectSettings & { readonly source: string | readonly string[] }))[];
}

function path(description: string): Schema {
  return { description, type: "string", minLength: 1 };
}

function record(description: string, members: readonly (readonly [string, Schema])[]): Schema {
  return { description, type: "object", properties: Object.fromEntries(members), additionalProperties: false };
}

function optionSchema({ help: description, type }: DialectOption): Schema {
  return typeof type === "string" ? { description, type } : { description, enum: type };
}

export function settingsSchemas(): Record<keyof ProjectSettings, Schema> {
  const options = DIALECT_NAMES.flatMap((name) => Object.entries(dialectNamed(name).options));
  return {
    dialect: { description: "Detected if left out. A comment in a source overrides it.", enum: DIALECT_NAMES },
    cpu: { description: "The instruction set.", enum: CPUS },
    defines: {
      description: "Symbols, each read as the dialect's own -D would read it.",
      type: "object",
      additionalProperties: { type: ["string", "number"] },
    },
    includePaths: { description: "Where else to look for included files.", type: "array", items: path("A folder.") },
    drives: record(
      "What each Atari drive holds.",
      [..."12345678"].map((unit) => [`D${unit}`, path("A disk image or a folder.")]),
    ),
    dialectOptions: record(
      "The dialect's own switches.",
      options.map(([name, option]) => [name, optionSchema(option)]),
    ),
    warnings: record(
      'A level for each warning by its code, and under "default" for the others.',
      ["default", ...WARNING_CODES].map((code) => [code, { enum: WARNING_LEVELS }]),
    ),
    output: path("The file to write. Its extension chooses the format."),
    format: { description: "The format, whatever the extension.", enum: Object.keys(OUTPUT_FORMATS) },
    listing: path("A listing, with addresses, bytes and cycles."),
    symbols: record(
      "Symbol files by their kind: a file name, or true for one beside the output.",
      Object.keys(SYMBOL_FORMATS).map((kind) => [kind, { type: ["string", "boolean"], minLength: 1 }]),
    ),
    deps: path("A rule for make or ninja that names every file read."),
    hardware: { description: "Whether run, test and debug give the machine its chips.", type: "boolean" },
    tv: { description: "The television system of the hardware.", enum: TVS },
    frames: {
      description: "Stop after this many frames.",
      type: "number",
      minimum: 0,
      maximum: MOST_FRAMES,
      multipleOf: 1,
    },
    screenshot: path("A PNG file for the last whole frame of a run."),
    audio: path("A WAV file for the sound of a run."),
    input: path("A script of sticks, buttons and keys, by frame."),
    rom: path("An operating system, in place of poly65's own."),
    emulator: record("The emulator that run --emulator and the debug adapter start.", [
      ["name", { description: "Chosen by the program's machine if left out.", enum: EMULATOR_NAMES }],
      ["program", path("A name on the PATH, or a path.")],
      ["args", { description: "Arguments, which no shell reads.", type: "array", items: { type: "string" } }],
    ]),
  };
}

export function projectSchema(): Schema {
  const settings = Object.entries(settingsSchemas());
  const entry = record("A main source, alone or with settings of its own.", [
    [
      "source",
      {
        ...path("The main source, or several xa sources that are one program."),
        type: ["string", "array"],
        minItems: 1,
        items: path("A source."),
      },
    ],
    ...settings,
  ]);
  const sources: Schema = {
    description: "The programs that poly65 build makes, in order.",
    type: "array",
    items: { ...entry, type: ["string", "object"], minLength: 1, required: ["source"] },
  };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "poly65.json",
    ...record("A poly65 project. Paths start from the folder of this file.", [
      ["$schema", path("Where an editor finds this schema.")],
      ["sources", sources],
      ...settings,
    ]),
  };
}
