// poly65 debug: loads a source or a binary, and hands it to the debugger.

import { LIMITS } from "../../base/limits.js";
import { EXIT } from "../system/command-error.js";
import { defineCommand, runCommand } from "./shared/arguments.js";
import { debug } from "./simulation/debugging.js";
import { Machines } from "./simulation/machines.js";
import { addProgramOptions, loadTarget, type ProgramOptions } from "./simulation/targets.js";

async function debugFile(path: string, options: ProgramOptions): Promise<number> {
  const target = loadTarget(path, options);
  if (target === undefined) return EXIT.failed;
  const { maxCycles } = options;
  const machines = new Machines(path, target, options);
  await debug({ name: path, map: target.map, maxCycles, boot: (terminal) => machines.boot(terminal) });
  machines.recording.write();
  return EXIT.done;
}

export function run(args: string[]): number | Promise<number> {
  const examples = ["poly65 debug game.asx", "printf 'break draw\\nrun\\nexamine score 2\\n' | poly65 debug game.asx"];
  const command = addProgramOptions(defineCommand("debug", ...examples), LIMITS.cyclesInRun);
  return runCommand(command, args, () => debugFile(command.args[0]!, command.opts<ProgramOptions>()));
}
