// Chooses a command and turns whatever ends it into an exit status.

import { printable } from "../base/text.js";
import { type CommandModule, DROP_INS, isCommand, OWN_COMMANDS } from "./command-list.js";
import { EXIT } from "./system/command-error.js";
import { print, printError } from "./system/streams.js";
import { VERSION } from "./version.js";

export type LoadCommand = (name: string) => CommandModule | Promise<CommandModule>;

function help(): string {
  const rows = (commands: Readonly<Record<string, string>>): string[] =>
    Object.entries(commands).map(([name, summary]) => `  ${name.padEnd(12)}${summary}`);
  return [
    "Usage: poly65 COMMAND [ARGUMENTS]",
    "       poly65 SOURCE [OPTIONS]      the same as poly65 build",
    "",
    "Commands:",
    ...rows(OWN_COMMANDS),
    "",
    "Drop-ins, with the arguments, files and exit statuses of:",
    ...rows(DROP_INS),
    "",
    "poly65 COMMAND --help tells more. poly65 --version prints the version.",
  ].join("\n");
}

async function dispatch(args: string[], load: LoadCommand): Promise<number> {
  const [first, ...rest] = args;
  if (first === undefined) {
    printError(help());
    return EXIT.usage;
  }
  if (first === "help" && isCommand(rest[0] ?? "")) return dispatch([rest[0]!, "--help"], load);
  if (first === "--help" || first === "-h" || first === "help") print(help());
  else if (first === "--version" || first === "-V") print(VERSION);
  else return isCommand(first) ? (await load(first)).run(rest) : (await load("build")).run(args);
  return EXIT.done;
}

export async function main(args: string[], load: LoadCommand): Promise<number> {
  try {
    return await dispatch(args, load);
  } catch (error) {
    // Each command's bundle has a CommandError class of its own, so `instanceof` would not know it.
    const { message, exitStatus } = error as { message?: string; exitStatus?: number };
    const text = printable(message ?? String(error));
    printError(exitStatus === undefined ? `poly65: internal error: ${text}` : `poly65: error: ${text}`);
    if (process.env.POLY65_DEBUG) printError(String((error as Error).stack));
    return exitStatus ?? EXIT.usage;
  }
}
