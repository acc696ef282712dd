// Starts the debugger: on the whole screen if there is a terminal, and else on the commands that come in, one a line.

import { displayText, latin1Bytes } from "../../../base/text.js";
import { type Debuggee, Session } from "../../../debug/session.js";
import { perform, position } from "../../../tools/debugger/commands.js";
import { InputLines } from "../../system/input-lines.js";
import { isTerminal, printError, STDIN, STDOUT } from "../../system/streams.js";
import { Printer } from "./console.js";
import { debugOnScreen } from "./full-screen.js";

function debugByLine(debuggee: Debuggee, lines: InputLines): void {
  const printer = new Printer(STDOUT);
  const session = new Session(debuggee, printer);
  printer.row(position(session));
  printer.flush();
  for (let line = lines.next(); line !== undefined; line = session.isOver ? undefined : lines.next()) {
    const work = perform(session, displayText(latin1Bytes(line)));
    let progress = work.next();
    while (!progress.done) progress = work.next();
    if (progress.value === "moved") printer.row(position(session));
    printer.flush();
    if (typeof progress.value === "object")
      printError(`error: ${progress.value.error} (line ${lines.number} of the input)`);
  }
}

/** A caller that has read from standard input itself hands over its `lines`. */
export async function debug(debuggee: Debuggee, lines = new InputLines()): Promise<void> {
  if (isTerminal(STDIN) && isTerminal(STDOUT) && process.env.TERM !== "dumb") await debugOnScreen(debuggee);
  else debugByLine(debuggee, lines);
}
