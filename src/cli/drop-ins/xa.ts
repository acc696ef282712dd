// The xa drop-in.

import { EXIT } from "../system/command-error.js";
import { print, printError } from "../system/streams.js";
import { VERSION } from "../version.js";
import { USAGE, XaArguments } from "./xa/arguments.js";
import { xaRelease, xaVersion } from "./xa/conventions.js";
import { OSDK_STYLE, OSDK_USAGE } from "./xa/osdk.js";
import { XaSession } from "./xa/session.js";
import { XA_STYLE } from "./xa/style.js";

export function run(args: string[]): number {
  const [first] = args;
  const release = xaRelease();
  const usage = release === "osdk" ? OSDK_USAGE : USAGE;
  if (first === undefined) {
    printError(usage);
    return EXIT.failed;
  }
  if (first.startsWith("--help") || first === "-?") print(usage);
  else if (first.startsWith("--version")) print(`xa (xa65) ${xaVersion()} (poly65 ${VERSION})`);
  else return new XaSession(new XaArguments(args, release), release === "osdk" ? OSDK_STYLE : XA_STYLE).run();
  return EXIT.done;
}
