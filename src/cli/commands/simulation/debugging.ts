// Starts the debugger: on the whole screen if there is a terminal, and else on the commands that come in, one a line.

import { displayText, latin1Bytes } from "../../../base/text.js";
import { perform } from "../../../tools/debugger/commands.js";
import { Monitor, type Subject } from "../../../tools/debugger/monitor.js";
import { InputLines } from "../../system/input-lines.js";
import { isTerminal, printError, STDIN, STDOUT } from "../../system/streams.js";
import { Printer } from "./console.js";
import { debugOnScreen } from "./full-screen.js";

function debugByLine(subject: Subject, lines: InputLines): void {
  const printer = new Printer(STDOUT);
  const monitor = new Monitor(subject, printer);
  for (const row of monitor.stopRows()) printer.row(row);
  printer.flush();
  for (let line = lines.next(); line !== undefined; line = monitor.isOver ? undefined : lines.next()) {
    const work = perform(monitor, displayText(latin1Bytes(line)));
    let progress = work.next();
    while (!progress.done) progress = work.next();
    if (progress.value === "moved") for (const row of monitor.stopRows()) printer.row(row);
    printer.flush();
    if (typeof progress.value === "object")
      printError(`error: ${progress.value.error} (line ${lines.number} of the input)`);
  }
}

/** A caller that has read from standard input itself hands over its `lines`. */
export async function debug(subject: Subject, lines = new InputLines()): Promise<void> {
  if (isTerminal(STDIN) && isTerminal(STDOUT) && process.env.TERM !== "dumb") await debugOnScreen(subject);
  else debugByLine(subject, lines);
}
