// The MADS drop-in.

import { printable } from "../../base/text.js";
import { MADS_TITLE } from "../../dialects/xasm-family/mads/label-files.js";
import { print, printError } from "../system/streams.js";
import { VERSION } from "../version.js";
import { parseArguments, USAGE, UsageError } from "./mads/arguments.js";
import { MadsSession, STATUS } from "./mads/session.js";

const BANNER = `${MADS_TITLE} (poly65 ${VERSION})`;

export function run(args: string[]): number {
  if (args.length === 1 && (args[0] === "--help" || args[0] === "--version")) {
    print(args[0] === "--help" ? `${BANNER}\n${USAGE}\n\nExample:\n  poly65 mads game.asm -o:game.xex -l -t` : BANNER);
    return STATUS.done;
  }
  try {
    return new MadsSession(parseArguments(args)).run();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    print(`${BANNER}\n${USAGE}`);
    if (args.length > 0) printError(`ERROR: ${printable(error.message)}`);
    return STATUS.usage;
  }
}
