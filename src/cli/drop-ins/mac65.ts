// The MAC/65 drop-in: one assembly if a source is named, and else the line editor.

import { CommandError, EXIT } from "../system/command-error.js";
import { print } from "../system/streams.js";
import { VERSION } from "../version.js";
import { runBatch } from "./mac65/batch.js";
import { HostDevices } from "./mac65/devices.js";

const BANNER = `MAC/65 (poly65 ${VERSION})`;
const MOST_NAMES = 4;
const USAGE = `Usage: poly65 mac65 [SOURCE [LISTING [OBJECT [XREF]]]] [-A] [-D] [--drive D1=IMAGE|DIR]

  SOURCE    tokenized or text; without it, the line editor starts
  LISTING   the screen if it is left out; - for none
  OBJECT    without it, the source is only checked
  XREF      any name: adds a cross-reference to the listing
  -A        not needed: text is told from tokens by its content
  -D        disk to disk: the listing's headings name the source
  --drive   what a drive holds, for names such as D1:GAME.M65

Examples:
  poly65 mac65 game.m65 - game.xex
  poly65 mac65 D1:MAIN.M65 main.lst main.xex --drive D1=old.atr`;

function parseArguments(args: readonly string[]): { names: string[]; mounts: string[] } {
  const names: string[] = [];
  const mounts: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const arg = args[index]!;
    if (arg === "--drive") mounts.push(args[++index] ?? "");
    else if (arg.startsWith("--drive=")) mounts.push(arg.slice("--drive=".length));
    else if (arg === "-" || !arg.startsWith("-")) names.push(arg);
    else if (!/^(?:-[AD])+$/i.test(arg)) throw new CommandError(`unknown option ${arg}; --help shows the options`);
  }
  if (names.length > MOST_NAMES) throw new CommandError("mac65 takes four files at most: SOURCE LISTING OBJECT XREF");
  return { names, mounts };
}

async function runEditor(devices: HostDevices): Promise<number> {
  const { edit } = await import("./mac65/editing.js");
  await edit(devices, BANNER);
  return EXIT.done;
}

export function run(args: string[]): number | Promise<number> {
  if (args.includes("--help") || args.includes("--version")) {
    print(args.includes("--help") ? `${BANNER}\n${USAGE}` : BANNER);
    return EXIT.done;
  }
  const { names, mounts } = parseArguments(args);
  const devices = new HostDevices(mounts);
  if (names.length === 0) return runEditor(devices);
  const isDiskToDisk = args.some((arg) => /^(?:-A)*-D/i.test(arg));
  return runBatch(names, isDiskToDisk, devices);
}
