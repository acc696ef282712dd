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
import { type FormatName, formatOfFile } from "../../../formats/output-formats.js";
import { type BinaryFormat, detectFormat, readProgramFile } from "../../../formats/program-file.js";
import type { Computer } from "../../../machines/computer.js";
import { SIMULATED_CPUS } from "../../../machines/cpu/decoding.js";
import { MACHINE_NAMES } from "../../../machines/machine.js";
import { PlainComputer } from "../../../machines/plain-computer.js";
import type { MachineName, TerminalHooks } from "../../../machines/simulator.js";
import { printDiagnostics } from "../../messages.js";
import { aboutFile, CommandError } from "../../system/command-error.js";
import { readSource } from "../../system/drive-host.js";
import { Drives } from "../../system/drives.js";
import { formatOfRecipe, inputsOf, type RecipeFinder, recipeFinder } from "../project/recipes.js";
import { numberUpTo } from "../shared/arguments.js";
import { readLabelFile } from "../shared/label-file.js";
import { addSourceOptions, refuseBadSettings, type SourceOptions, settingsFrom } from "../shared/source-options.js";

export interface MachineOptions extends SourceOptions {
  readonly machine?: MachineName;
  readonly maxCycles: number;
}

export interface ProgramOptions extends MachineOptions {
  readonly load?: number;
  readonly start?: string;
  readonly labels?: string;
}

const BINARY_EXTENSIONS = [".bin", ".rom", ".raw", ".obx", ".obj"];
/** A build writes these, but they are for a device that the simulator does not have. */
const UNLOADABLE_FORMATS: readonly FormatName[] = ["hex", "car", "atr", "tap"];

export function addMachineOptions(command: Command, maxCycles: number): Command {
  return addSourceOptions(command)
    .addOption(new Option("--machine <name>", "chosen by the kind of program if left out").choices(MACHINE_NAMES))
    .option("--max-cycles <count>", "stop after this many cycles", numberUpTo(Number.MAX_SAFE_INTEGER), maxCycles);
}

export function addProgramOptions(command: Command, maxCycles: number): Command {
  return addMachineOptions(command, maxCycles)
    .argument("<file>", "a source, an XEX, PRG or o65 file, or raw bytes")
    .option("--load <address>", "take the file as raw bytes that start at this address", numberUpTo(LAST_ADDRESS))
    .option("--start <address>", "start at this address or label")
    .option("--labels <file>", "names for the addresses of a binary");
}

function choicesOf({ machine, cpu }: MachineOptions): Choices {
  const simulated = SIMULATED_CPUS.find((name) => name === cpu);
  if (cpu === simulated) return { machine, cpu: simulated };
  throw new CommandError(`the simulator has no CPU "${cpu}"; choose ${alternatives(SIMULATED_CPUS)}`);
}

/** The target is undefined if the source has errors. A source may run on a CPU that its dialect does not know of. */
export function assembleTarget(
  file: FoundFile,
  options: MachineOptions,
  findRecipes: RecipeFinder = recipeFinder(options),
): [Build, Target | undefined] {
  const recipe = findRecipes(file.path)[0]!;
  const choices = choicesOf({ ...options, cpu: recipe.cpu });
  const settings = { ...settingsFrom(recipe), format: formatOfRecipe(recipe), wantsAnalysis: true };
  let result = build(file, settings);
  if (result.outcome === undefined) result = build(file, { ...settings, cpu: undefined });
  refuseBadSettings(result);
  if (!result.ok) return [result, undefined];
  return [result, { ...targetOfBuild(result, choices), inputs: [...result.files, ...inputsOf(recipe)] }];
}

/** Gives undefined for a source. */
function binaryFormatOf(path: string, file: Uint8Array, load: number | undefined): BinaryFormat | undefined {
  const extension = extensionOf(path).toLowerCase();
  if (load === undefined) {
    const format = detectFormat(file, path);
    const unloadable = UNLOADABLE_FORMATS.find((each) => each === (format === "raw" ? formatOfFile(path) : format));
    if (unloadable === undefined) return format !== "raw" || BINARY_EXTENSIONS.includes(extension) ? format : undefined;
    throw new CommandError(
      `${path}: the simulator loads no .${unloadable} file; give it the source, or an XEX or a PRG`,
    );
  }
  if (!Object.values(DIALECTS).some(({ extensions }) => extensions.includes(extension))) return "raw";
  throw new CommandError(`--load is for raw bytes, but ${path} is a source, which sets its own addresses`);
}

/** Prints the diagnostics of a source, and gives undefined if there are errors among them. */
export function loadTarget(path: string, options: ProgramOptions): Target | undefined {
  const found = readSource(path, settingsFrom(options).host);
  const file = found.bytes;
  const format = binaryFormatOf(path, file, options.load);
  if (format === undefined) {
    if (options.labels) throw new CommandError(`--labels is for a binary, but ${path} is a source, which has its own`);
    const [result, target] = assembleTarget(found, options);
    printDiagnostics(result.diagnostics, path);
    return target;
  }
  if (format === "raw" && options.load === undefined && file.length !== MEMORY_SIZE) {
    throw new CommandError(`${path} does not say where it loads; give --load ADDRESS`);
  }
  const labels = readLabelFile(options.labels);
  return aboutFile(path, () => targetOfFile(readProgramFile(file, format, options.load), labels, choicesOf(options)));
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

export function boot(path: string, target: Target, options: ProgramOptions, terminal?: TerminalHooks): Computer {
  const { program, machine, cpu } = target;
  const start = options.start === undefined ? undefined : addressIn(target, "--start", options.start);
  const files = new Drives(options.drive, ".", target.inputs ?? [path].concat(options.labels ?? []));
  return aboutFile(path, () => new PlainComputer(program, { machine, cpu, start, files, ...terminal }));
}
