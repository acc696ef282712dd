// poly65 dap: runs the debug adapter on the standard streams.

import { DebugAdapter } from "../../tools/debug-adapter/adapter.js";
import { EXIT, reasonOf } from "../system/command-error.js";
import { launch } from "./dap/launching.js";
import { defineCommand, runCommand } from "./shared/arguments.js";

export function run(args: string[]): number | Promise<number> {
  return runCommand(defineCommand("dap", "poly65 dap"), args, () => {
    const exit = (): void => void process.stdout.write("", () => process.exit(EXIT.done));
    const adapter = new DebugAdapter({ launch, explain: reasonOf }, exit);
    // However the session ends, the adapter closes the machine first, which may be an emulator in another process.
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => adapter.shutdown());
    process.stdin.once("end", () => adapter.shutdown());
    adapter.start(process.stdin, process.stdout);
    return new Promise<number>(() => undefined);
  });
}
