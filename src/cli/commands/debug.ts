// poly65 debug: loads a source or a binary, and hands it to the debugger.

import { LIMITS } from "../../base/limits.js";
import { sameBytes } from "../../base/text.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { locationOf } from "../../diagnostics/presentation.js";
import type { Subject } from "../../tools/debugger/monitor.js";
import { CommandError, EXIT } from "../system/command-error.js";
import { readInput, statusOf } from "../system/files.js";
import { defineCommand, runCommand } from "./shared/arguments.js";
import { debug } from "./simulation/debugging.js";
import { Machines } from "./simulation/machines.js";
import { addProgramOptions, type LoadedTarget, loadTarget, type ProgramOptions } from "./simulation/targets.js";

function contentOf(path: string): Uint8Array {
  return statusOf(path)?.isFile() ? readInput(path) : new Uint8Array();
}

/** The debugger may have the whole screen, so the first error becomes its answer, and nothing is printed. */
function refuseErrors(diagnostics: readonly Diagnostic[]): void {
  const error = diagnostics.find(({ severity }) => severity === "error");
  const place = error?.span && locationOf(error.span);
  if (error) throw new CommandError(`${place ? `${place.file}:${place.line}: ` : ""}${error.message}`);
}

async function debugFile(path: string, options: ProgramOptions): Promise<number> {
  const first = loadTarget(path, options);
  if (first === undefined) return EXIT.failed;
  let booted: Machines | undefined;
  /** A failure after the start must not end the debugger. */
  const asAnswer = <T>(attempt: () => T): T => {
    try {
      return attempt();
    } catch (error) {
      if (booted === undefined || !(error instanceof CommandError)) throw error;
      throw new Diagnostic("usage", `${error.message}; the program stays as it was`, undefined);
    }
  };
  const subjectOf = (target: LoadedTarget): Subject => {
    const machines = new Machines(path, target, options);
    const inputs = (target.inputs ?? [path]).map((input) => ({ input, content: contentOf(input) }));
    const hasChanged = (): boolean => inputs.some(({ input, content }) => !sameBytes(content, contentOf(input)));
    return {
      name: path,
      map: target.map,
      maxCycles: options.maxCycles,
      boot(terminal) {
        const computer = asAnswer(() => machines.boot(terminal));
        booted = machines;
        return computer;
      },
      rebuild: () => asAnswer(() => (hasChanged() ? subjectOf(loadTarget(path, options, refuseErrors)!) : undefined)),
    };
  };
  await debug(subjectOf(first));
  booted?.recording.write();
  return EXIT.done;
}

export function run(args: string[]): number | Promise<number> {
  const examples = ["poly65 debug game.asx", "printf 'break draw\\nrun\\nexamine score 2\\n' | poly65 debug game.asx"];
  const command = addProgramOptions(defineCommand("debug", ...examples), LIMITS.cyclesInRun);
  return runCommand(command, args, () => debugFile(command.args[0]!, command.opts<ProgramOptions>()));
}
