// `poly65 run --emulator`: builds a program, and hands it to the user's own emulator.

import { extensionOf } from "../../../base/paths.js";
import { printable } from "../../../base/text.js";
import { targetOfBuild } from "../../../debug/target.js";
import type { Host } from "../../../engine/files.js";
import { detectFormat, readProgramFile } from "../../../formats/program-file.js";
import { printDiagnostics } from "../../messages.js";
import { aboutFile, CommandError, EXIT } from "../../system/command-error.js";
import { readSource } from "../../system/drive-host.js";
import { FILE_SYSTEM } from "../../system/host.js";
import { printError } from "../../system/streams.js";
import { reportingFailure } from "../build/round.js";
import { repeatOnChange } from "../build/watch.js";
import { formatOfRecipe, type Recipe, recipeFinder } from "../project/recipes.js";
import { readLabelFile } from "../shared/label-file.js";
import { buildFile, settingsFrom } from "../shared/source-options.js";
import { binaryFormatOf, type ProgramOptions } from "../simulation/targets.js";
import { argumentsOf, chooseEmulator } from "./choice.js";
import { deliver, machineOfFormat, type Payload, payloadOfBuild } from "./delivery.js";
import { EmulatorProcess } from "./emulator-process.js";
import type { EmulatorName } from "./emulators.js";

export interface EmulatorOptions {
  /** This is true if the option names no emulator. */
  readonly emulator?: EmulatorName | true;
  readonly watch?: boolean | undefined;
}

type Watch = (host: Host) => Host;

/** Gives undefined for a source. */
function payloadOfBinary({ source }: Recipe, { load, labels }: ProgramOptions, host: Host): Payload | undefined {
  const { path, bytes } = readSource(source, host);
  const symbols = () =>
    readLabelFile(labels).map(
      ({ name, value }) => ({ name, value, kind: "label", scope: "", file: "", line: 0 }) as const,
    );
  const noSource = { lines: [], files: [] };
  const loadable = [extensionOf(path).slice(1).toLowerCase(), detectFormat(bytes)].find(machineOfFormat);
  if (loadable !== undefined && load === undefined) {
    const info = { segments: [], start: undefined, inits: [], symbols: symbols(), ...noSource };
    return { bytes, format: loadable, info, path };
  }
  const format = binaryFormatOf(path, bytes, load);
  if (format === undefined) {
    if (labels) throw new CommandError(`--labels is for a binary, but ${path} is a source, which has its own`);
    return undefined;
  }
  if (format === "raw" && load === undefined)
    throw new CommandError(`${path} does not say where it loads; give --load ADDRESS`);
  const program = aboutFile(path, () => readProgramFile(bytes, format, load));
  return { bytes, format, info: { ...program, symbols: symbols(), ...noSource } };
}

/** Gives the function that starts the emulator, or undefined if the source has errors. */
function prepare(path: string, options: ProgramOptions, asked: EmulatorName | undefined, watch: Watch) {
  const recipe = recipeFinder(options, watch(FILE_SYSTEM))(path)[0]!;
  const settings = settingsFrom(recipe);
  let payload = payloadOfBinary(recipe, options, settings.host);
  let machine: string | undefined = options.machine;
  if (payload === undefined) {
    const format = formatOfRecipe(recipe);
    const result = buildFile(recipe.source, { ...settings, host: watch(settings.host), format, wantsAnalysis: true });
    printDiagnostics(result.diagnostics, recipe.source);
    if (!result.ok) return undefined;
    payload = payloadOfBuild(result);
    machine ??= machineOfFormat(payload.format) ?? targetOfBuild(result).machine;
  }
  const installed = chooseEmulator(asked, machine ?? machineOfFormat(payload.format) ?? "bare", recipe);
  const delivery = deliver(payload, installed.emulator, recipe);
  return () => new EmulatorProcess(installed, argumentsOf(installed, delivery), true, delivery.remove);
}

async function statusOf({ ended }: EmulatorProcess): Promise<number> {
  const { isFailure, explanation } = await ended;
  if (isFailure) printError(`poly65: error: ${printable(explanation)}`);
  return isFailure ? EXIT.failed : EXIT.done;
}

export async function runInEmulator(
  path: string,
  options: ProgramOptions,
  { emulator, watch }: EmulatorOptions,
): Promise<number> {
  const asked = emulator === true ? undefined : emulator;
  if (!watch) {
    const start = prepare(path, options, asked, (host) => host);
    return start === undefined ? EXIT.failed : statusOf(start());
  }
  let running: EmulatorProcess | undefined;
  return repeatOnChange(async (inputs) => {
    inputs.record(path);
    let start: (() => EmulatorProcess) | undefined;
    const status = reportingFailure(() => {
      start = prepare(path, options, asked, (host) => inputs.recordingHost(host));
      return start === undefined ? EXIT.failed : EXIT.done;
    });
    // After a failed build the last good one goes on running.
    if (start === undefined) return status;
    await running?.stop();
    running = start();
    void statusOf(running);
    return status;
  });
}
