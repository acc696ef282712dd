// The ATasm drop-in.

import { printable } from "../../base/text.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { CommandError, EXIT } from "../system/command-error.js";
import { print, printError } from "../system/streams.js";
import { VERSION } from "../version.js";
import { type AtasmArguments, parseArguments, USAGE } from "./atasm/arguments.js";
import { runSession } from "./atasm/session.js";

const BANNER = `ATasm 1.30 (poly65 ${VERSION})`;

function failure(error: unknown): number {
  if (!(error instanceof Diagnostic || error instanceof CommandError)) throw error;
  printError(printable(` Error: UNKNOWN:0: ${error.message}`));
  return EXIT.failed;
}

/** Few runs need the code for disks and states, and setting up gzip takes longer than a small program does. */
function assemble(parsed: AtasmArguments, source: string): number | Promise<number> {
  const { options } = parsed;
  if (!options.has("-x") && !options.has("-m")) return runSession(parsed, source);
  return import("./atasm/media.js").then((media) => runSession(parsed, source, media)).catch(failure);
}

export function run(args: string[]): number | Promise<number> {
  if (args.includes("--help")) {
    print(`${BANNER}\n${USAGE}\n\nExample:\n  poly65 atasm -ogame.xex -ggame.lst -lgame.lab game.asm`);
    return EXIT.done;
  }
  printError(BANNER);
  if (args.includes("--version")) return EXIT.done;
  try {
    const parsed = parseArguments(args);
    const wantsUsage = args.some((argument) => argument.toLowerCase() === "-h");
    if (parsed.source !== undefined && !wantsUsage) return assemble(parsed, parsed.source);
    printError(`\n${USAGE}`);
    return EXIT.failed;
  } catch (error) {
    return failure(error);
  }
}
