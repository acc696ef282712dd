// The terminal debugger on a source, in this process.
import { hardwareComputer } from "../../src/machines/hardware-machines.js";
import { perform } from "../../src/tools/debugger/commands.js";
import { Monitor } from "../../src/tools/debugger/monitor.js";
import { targetOf } from "./simulation.js";

export function debuggeeOf(source, { dialect = "xasm", hardware = false, ...options } = {}) {
  const { map, program, boot } = targetOf(source, { dialect });
  const start = hardware ? (settings) => hardwareComputer(program, settings) : boot;
  return { name: "main", map, maxCycles: 2_000_000, boot: (terminal) => start({ ...terminal, ...options }) };
}

/** `ask` gives all that the commands answered. */
export function debug(source, options = {}) {
  let said = "";
  const log = { print: (text) => (said += text), row: (text) => (said += `${text}\n`) };
  const monitor = new Monitor(debuggeeOf(source, options), log);
  const { session } = monitor;
  const ask = (...commands) => {
    said = "";
    for (const command of commands) {
      const work = perform(monitor, command);
      let progress = work.next();
      while (!progress.done) progress = work.next();
      said += progress.value.error ?? "";
    }
    return said.trimEnd();
  };
  const linesAfter = (...commands) =>
    commands.map((command) => {
      ask(command);
      return session.statement?.line.number;
    });
  return { monitor, session, ask, linesAfter, at: () => session.map.nameNear(session.computer.pc) };
}
