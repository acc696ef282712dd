// The arguments of a `launch` request go in, and out comes the built program on a machine.

import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import picocolors from "picocolors";
import type { Backend } from "../../../debug/backend.js";
import { Session } from "../../../debug/session.js";
import { SimulatedBackend } from "../../../debug/simulated-backend.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { shownDiagnostics, withoutRepeats } from "../../../diagnostics/presentation.js";
import { isCmos } from "../../../machines/cpu/decoding.js";
import type { Launch, Print } from "../../../tools/debug-adapter/launch.js";
import { debuggedTest } from "../../../tools/test-runner/debugged-test.js";
import { render } from "../../messages.js";
import { CommandError, quietly, tryingTo } from "../../system/command-error.js";
import { identityOf, readInput } from "../../system/files.js";
import { debugInVice, type ViceSession } from "../emulator/vice.js";
import { optionsOf, recipeFinder } from "../project/recipes.js";
import { Machines } from "../simulation/machines.js";
import { StoredPictures } from "../simulation/stored-pictures.js";
import { addressIn, type LoadedTarget, loadTarget, type ProgramOptions } from "../simulation/targets.js";
import { type LaunchSettings, readSettings } from "./settings.js";

const STARTING_FOLDER = process.cwd();
const TOKENIZED_MARK = 0xfe;
const ATARI_LINE_END = 0x9b;
const LINE_FEED = 0x0a;

/** The console gets every diagnostic in full, and a failed launch has the first line of each error. */
function built(program: string, options: ProgramOptions, print: Print): LoadedTarget {
  const errors: string[] = [];
  const report = (diagnostics: readonly Diagnostic[]): void => {
    for (const diagnostic of shownDiagnostics(withoutRepeats(diagnostics))) {
      const text = render(diagnostic, program, picocolors.createColors(false));
      print(`${text}\n`, "stderr");
      if (diagnostic.severity === "error") errors.push(text.split("\n")[0]!);
    }
  };
  const target = loadTarget(program, options, report);
  if (target === undefined) throw new CommandError(errors.join("\n"));
  return target;
}

/** A screen gives an Atari or a C64 its chips, unless the user has said otherwise. A test runs as `test` runs it. */
function withScreen(
  program: string,
  target: LoadedTarget,
  options: ProgramOptions,
  { screen, test }: LaunchSettings,
): LoadedTarget {
  const canHaveChips = (target.machine === "atari" || target.machine === "c64") && !isCmos(target.cpu);
  if (!screen || test !== undefined || target.hardware || !canHaveChips) return target;
  return recipeFinder(options)(program)[0]!.hardware === false ? target : { ...target, hardware: {} };
}

function simulated(
  program: string,
  target: LoadedTarget,
  options: ProgramOptions,
  print: Print,
  test?: string,
): Backend {
  const machines = new Machines(program, target, options);
  const whole = { name: program, map: target.map, maxCycles: options.maxCycles, boot: machines.boot.bind(machines) };
  const debuggee = test === undefined ? whole : debuggedTest(whole, test, new StoredPictures(machines.writer, false));
  return new SimulatedBackend(new Session(debuggee, (text) => print(text, "stdout")), nextTurn);
}

async function emulated(
  program: string,
  target: LoadedTarget,
  options: ProgramOptions,
  test?: string,
): Promise<ViceSession> {
  if (test !== undefined) throw new CommandError("a unit test runs only in the simulator; leave out the emulator");
  const start = options.start === undefined ? undefined : addressIn(target, "start", options.start);
  const session = await debugInVice(target, recipeFinder(options)(program)[0]!);
  if (start !== undefined) await session.backend.setRegister("pc", start);
  return session;
}

function textFileOf(sourceName: string): string | undefined {
  const bytes = quietly(() => readInput(sourceName));
  if (bytes === undefined || (bytes[0] === TOKENIZED_MARK && bytes[1] === TOKENIZED_MARK)) return undefined;
  return bytes.includes(ATARI_LINE_END) && !bytes.includes(LINE_FEED) ? undefined : path.resolve(sourceName);
}

export async function launch(given: object, print: Print): Promise<Launch> {
  const settings = readSettings(given);
  const { emulator, ...ofProject } = settings;
  const { cwd, machine, start, labels, test } = settings;
  const file = path.resolve(STARTING_FOLDER, cwd ?? "", settings.program);
  const folder = path.resolve(STARTING_FOLDER, cwd ?? (path.isAbsolute(settings.program) ? path.dirname(file) : ""));
  tryingTo(`work in ${folder}`, () => process.chdir(folder));
  const program = path.relative(folder, file);
  // The editor can pause a run, so a run has no limit.
  const options = { ...optionsOf(ofProject), machine, start, labels, maxCycles: Number.POSITIVE_INFINITY };
  const target = built(program, options, print);
  return {
    ...(emulator
      ? await emulated(program, target, options, test)
      : { backend: simulated(program, withScreen(program, target, options, settings), options, print, test) }),
    stopsOnEntry: settings.stopOnEntry === true,
    isPlainRun: settings.noDebug === true,
    showsScreen: settings.screen === true,
    // The process knows only the real path of its folder, but the editor may have opened that through a link.
    pathOf: (name) => textFileOf(path.resolve(folder, name)),
    isFileOf: (name, other) => identityOf(name) !== undefined && identityOf(name) === identityOf(other),
  };
}
