// The options that `run`, `test` and `debug` share, and the file that they name, turned into something to simulate.

import { type Command, Option } from "commander";
import { extensionOf } from "../../../base/paths.js";
import { alternatives, parseNumber } from "../../../base/text.js";
import { type Choices, type Target, targetOfBuild, targetOfFile } from "../../../debug/target.js";
import { didYouMean } from "../../../diagnostics/suggestions.js";
import { type Build, build } from "../../../driver/build.js";
import { DIALECTS } from "../../../driver/registry.js";
import type { FoundFile } from "../../../engine/files.js";
import { LAST_ADDRESS, MEMORY_SIZE } from "../../../formats/addresses.js";
import { formatOfFile } from "../../../formats/output-formats.js";
import { type BinaryFormat, detectFormat, type ProgramFile, readProgramFile } from "../../../formats/program-file.js";
import { SIMULATED_CPUS } from "../../../machines/cpu/decoding.js";
import { MACHINE_NAMES } from "../../../machines/machine.js";
import type { MachineName, SimulatorOptions } from "../../../machines/simulator.js";
import { printDiagnostics } from "../../messages.js";
import { aboutFile, CommandError } from "../../system/command-error.js";
import { readSource } from "../../system/drive-host.js";
import { formatOfRecipe, inputsOf, type RecipeFinder, recipeFinder } from "../project/recipes.js";
import { numberUpTo } from "../shared/arguments.js";
import { readLabelFile } from "../shared/label-file.js";
import { addSourceOptions, refuseBadSettings, type SourceOptions, settingsFrom } from "../shared/source-options.js";
import { addHardwareOptions, asksForHardware, type HardwareOptions } from "./hardware-options.js";

export interface MachineOptions extends SourceOptions, HardwareOptions {
  readonly machine?: MachineName;
  readonly maxCycles: number;
}

export interface ProgramOptions extends MachineOptions {
  readonly load?: number;
  readonly start?: string;
  readonly labels?: string;
}

export interface LoadedTarget extends Target {
  /** The settings of the command line and of poly65.json, if they ask for the hardware. */
  readonly hardware?: HardwareOptions;
  /** A cartridge or a disk, which the hardware starts in place of the program. */
  readonly medium?: Pick<SimulatorOptions, "cartridge" | "disk">;
}

const BINARY_EXTENSIONS = [".bin", ".rom", ".raw", ".obx", ".obj"];
const NO_PROGRAM: ProgramFile = { format: "raw", segments: [], start: undefined, inits: [] };

export function addMachineOptions(command: Command, maxCycles: number): Command {
  return addHardwareOptions(addSourceOptions(command))
    .addOption(new Option("--machine <name>", "chosen by the kind of program if left out").choices(MACHINE_NAMES))
    .option("--max-cycles <count>", "stop after this many cycles", numberUpTo(Number.MAX_SAFE_INTEGER), maxCycles);
}

export function addProgramOptions(command: Command, maxCycles: number): Command {
  return addMachineOptions(command, maxCycles)
    .argument("<file>", "a source, or a program in any format that build writes")
    .option("--load <address>", "take the file as raw bytes that start at this address", numberUpTo(LAST_ADDRESS))
    .option("--start <address>", "start at this address or label")
    .option("--labels <file>", "names for the addresses of a binary");
}

function choicesOf({ machine, cpu }: MachineOptions): Choices {
  const simulated = SIMULATED_CPUS.find((name) => name === cpu);
  if (cpu === simulated) return { machine, cpu: simulated };
  throw new CommandError(`the simulator has no CPU "${cpu}"; choose ${alternatives(SIMULATED_CPUS)}`);
}

function mediumOf(format: string | undefined, file: Uint8Array): LoadedTarget["medium"] {
  if (format === "car") return { cartridge: file };
  return format === "atr" ? { disk: file } : undefined;
}

/** A program that does not say which machine it is for gets the Atari's chips. */
function onHardware(target: LoadedTarget, options: HardwareOptions, { machine }: MachineOptions): LoadedTarget {
  if (!asksForHardware(options)) return target;
  return { ...target, machine: machine ?? (target.machine === "bare" ? "atari" : target.machine), hardware: options };
}

/** A C64 cartridge changes the map of memory and sets the chips up itself, so it always runs on the hardware. */
function inC64Slot(
  target: LoadedTarget,
  cartridge: Uint8Array,
  options: HardwareOptions,
  chosen: MachineOptions,
): LoadedTarget {
  return onHardware({ ...target, machine: "c64", medium: { cartridge } }, { ...options, hardware: true }, chosen);
}

/** The target is undefined if the source has errors. A source may run on a CPU that its dialect does not know of. */
export function assembleTarget(
  file: FoundFile,
  options: MachineOptions,
  findRecipes: RecipeFinder = recipeFinder(options),
): [Build, LoadedTarget | undefined] {
  const recipe = findRecipes(file.path)[0]!;
  const choices = choicesOf({ ...options, cpu: recipe.cpu });
  const settings = { ...settingsFrom(recipe), format: formatOfRecipe(recipe), wantsAnalysis: true };
  let result = build(file, settings);
  if (result.outcome === undefined) result = build(file, { ...settings, cpu: undefined });
  refuseBadSettings(result);
  if (!result.ok) return [result, undefined];
  const inputs = [...result.files, ...inputsOf(recipe)];
  const machine = choices.machine ?? (settings.format === "d64" ? "c64" : undefined);
  const target = { ...targetOfBuild(result, { ...choices, machine }), inputs };
  if (settings.format === "crt") return [result, inC64Slot(target, result.output, recipe, options)];
  return [result, onHardware(target, recipe, options)];
}

/** Gives undefined for a source. */
export function binaryFormatOf(path: string, file: Uint8Array, load: number | undefined): BinaryFormat | undefined {
  const extension = extensionOf(path).toLowerCase();
  if (load === undefined) {
    const format = detectFormat(file, path);
    if (format !== "raw" || BINARY_EXTENSIONS.includes(extension)) return format;
    // A damaged file is not taken for a source: the reader of its format says what is wrong with it.
    return formatOfFile(path);
  }
  if (!Object.values(DIALECTS).some(({ extensions }) => extensions.includes(extension))) return "raw";
  throw new CommandError(`--load is for raw bytes, but ${path} is a source, which sets its own addresses`);
}

/** Prints the diagnostics of a source, and gives undefined if there are errors among them. */
export function loadTarget(path: string, options: ProgramOptions, report = printDiagnostics): LoadedTarget | undefined {
  const found = readSource(path, settingsFrom(options).host);
  const file = found.bytes;
  const format = binaryFormatOf(path, file, options.load);
  const medium = mediumOf(format, file);
  if (format === "crt" || (medium && asksForHardware(options))) {
    const target = targetOfFile(NO_PROGRAM, readLabelFile(options.labels), choicesOf(options));
    return medium ? onHardware({ ...target, medium }, options, options) : inC64Slot(target, file, options, options);
  }
  if (format === undefined) {
    if (options.labels) throw new CommandError(`--labels is for a binary, but ${path} is a source, which has its own`);
    const [result, target] = assembleTarget(found, options);
    report(result.diagnostics, path);
    return target;
  }
  if (format === "raw" && options.load === undefined && file.length !== MEMORY_SIZE) {
    throw new CommandError(`${path} does not say where it loads; give --load ADDRESS`);
  }
  const labels = readLabelFile(options.labels);
  const program = aboutFile(path, () => readProgramFile(file, format, options.load));
  if (program.format !== format) throw new CommandError(`${path}: poly65 did not write this disk; --hardware boots it`);
  const target = aboutFile(path, () => targetOfFile(program, labels, choicesOf(options)));
  return onHardware(target, options, options);
}

/** Reads the value of an option that is a number or a label. */
export function addressIn({ map }: Target, option: string, text: string): number {
  const address = parseNumber(text) ?? map.lookUp(text);
  if (address !== undefined && address >= 0 && address <= LAST_ADDRESS) return address;
  const names = map.symbols.map(({ name }) => name);
  const suggestion =
    didYouMean(text, names)[0]?.message ?? "write a label, or a number up to $FFFF as $0600, 0x600 or 1536";
  throw new CommandError(`${option}: "${text}" is no address; ${suggestion}`);
}
