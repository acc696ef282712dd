// Argument parsing for poly65's own commands. The drop-ins parse theirs as their originals do.

import { Command, CommanderError, InvalidArgumentError } from "commander";
import { capitalised, parseNumber } from "../../../base/text.js";
import { type ExitStatus, OWN_COMMANDS } from "../../command-list.js";
import { EXIT } from "../../system/command-error.js";
import { STDERR, STDOUT, write } from "../../system/streams.js";

/** Makes a command whose help ends with the examples. */
export function defineCommand(name: string, ...examples: string[]): Command {
  const summary = OWN_COMMANDS[name] ?? "";
  return new Command(`poly65 ${name}`)
    .description(`${capitalised(summary)}.`)
    .addHelpText("after", [examples.length > 1 ? "\nExamples:" : "\nExample:", ...examples].join("\n  "))
    .showHelpAfterError(`poly65 ${name} --help shows the options.`)
    .configureOutput({
      writeOut: (text) => write(STDOUT, text),
      writeErr: (text) => write(STDERR, text),
      outputError: (text, writeError) => writeError(`poly65: ${text}`),
    })
    .exitOverride();
}

/** Parses the arguments and then acts, unless they ask for help or are wrong. */
export function runCommand(command: Command, args: string[], act: () => ExitStatus): ExitStatus {
  try {
    command.parse(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? EXIT.done : EXIT.usage;
  }
  return act();
}

/** Gathers the values of an option that may be given several times. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Makes the parser of an option that takes a number. */
export function numberUpTo(largest: number): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (value === undefined) throw new InvalidArgumentError("Write a number as $0600, 0x600 or 1536.");
    if (value > largest) throw new InvalidArgumentError(`The largest allowed is ${largest}.`);
    return value;
  };
}
