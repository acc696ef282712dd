// The xa drop-in.

import { EXIT } from "../system/command-error.js";
import { print, printError } from "../system/streams.js";
import { VERSION } from "../version.js";
import { USAGE, XaArguments } from "./xa/arguments.js";
import { followsXa23, xaVersion } from "./xa/conventions.js";
import { XaSession } from "./xa/session.js";

export function run(args: string[]): number {
  const [first] = args;
  if (first === undefined) {
    printError(USAGE);
    return EXIT.failed;
  }
  if (first.startsWith("--help") || first === "-?") print(USAGE);
  else if (first.startsWith("--version")) print(`xa (xa65) ${xaVersion()} (poly65 ${VERSION})`);
  else return new XaSession(new XaArguments(args, followsXa23())).run();
  return EXIT.done;
}
