// The xasm drop-in.

import { printable } from "../../base/text.js";
import { XASM_TITLE } from "../../dialects/xasm-family/xasm/listing.js";
import { print, printError } from "../system/streams.js";
import { VERSION } from "../version.js";
import { parseArguments, USAGE, UsageError } from "./xasm/arguments.js";
import { STATUS, XasmSession } from "./xasm/session.js";

const BANNER = `${XASM_TITLE} (poly65 ${VERSION})`;

export function run(args: string[]): number {
  if (args.length === 1 && (args[0] === "--help" || args[0] === "--version")) {
    print(args[0] === "--help" ? `${BANNER}\n${USAGE}\n\nExample:\n  poly65 xasm game.asx -o game.xex -l` : BANNER);
    return STATUS.done;
  }
  try {
    return new XasmSession(parseArguments(args)).run(BANNER);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    print(`${BANNER}\n${USAGE}`);
    if (args.length > 0) printError(`ERROR: ${printable(error.message)}`);
    return STATUS.usage;
  }
}
