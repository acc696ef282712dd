// poly65 shims DIR: launchers named like the original tools, so that an old Makefile runs unchanged.

import fs from "node:fs";
import path from "node:path";
import { Option } from "commander";
import { latin1Text } from "../../base/text.js";
import { DROP_INS } from "../command-list.js";
import { CommandError, EXIT } from "../system/command-error.js";
import { print } from "../system/streams.js";
import { Writer } from "../system/writer.js";
import { IS_STANDALONE } from "../version.js";
import { defineCommand, runCommand } from "./shared/arguments.js";

const SIGNATURE = "A launcher written by poly65 shims.";

function shellLauncher(words: readonly string[], settings: readonly string[]): string {
  const quoted = words.map((word) => `'${word.replaceAll("'", "'\\''")}'`);
  const exports = settings.map((setting) => `export ${setting}\n`).join("");
  return `#!/bin/sh\n# ${SIGNATURE}\n${exports}exec ${quoted.join(" ")} "$@"\n`;
}

function windowsLauncher(words: readonly string[], settings: readonly string[]): string {
  const quoted = words.map((word) => `"${word.replaceAll("%", "%%")}"`);
  const sets = settings.map((setting) => `@setlocal\r\n@set ${setting}\r\n`).join("");
  return `@rem ${SIGNATURE}\r\n${sets}@${quoted.join(" ")} %*\r\n`;
}

function refuseToReplaceATool(file: string, earlier: Uint8Array): void {
  if (latin1Text(earlier.subarray(0, 200)).includes(SIGNATURE)) return;
  throw new CommandError(`${file} exists and is not a poly65 launcher; remove it or choose another folder`);
}

function writeShims(folder: string, xaRelease: string | undefined): number {
  const settings = xaRelease === undefined ? [] : [`POLY65_XA=${xaRelease}`];
  const poly65 = IS_STANDALONE ? [process.execPath] : [process.execPath, fs.realpathSync(process.argv[1]!)];
  const launchers = new Map<string, string>();
  for (const tool of Object.keys(DROP_INS)) {
    const words = [...poly65, tool];
    launchers.set(path.join(folder, tool), shellLauncher(words, settings));
    if (process.platform === "win32") launchers.set(path.join(folder, `${tool}.cmd`), windowsLauncher(words, settings));
  }
  const outputs = [...launchers].map(([file, content]) => ({
    path: file,
    content,
    mode: 0o755,
    checkEarlier: (earlier: Uint8Array) => refuseToReplaceATool(file, earlier),
  }));
  new Writer([]).write(outputs, { makesFolders: true });
  print(`Wrote ${Object.keys(DROP_INS).join(", ")} to ${folder}. Put that folder first on the PATH.`);
  return EXIT.done;
}

export function run(args: string[]): number | Promise<number> {
  const command = defineCommand("shims", 'poly65 shims tools && PATH="$PWD/tools:$PATH" make');
  command.argument("<dir>", "the folder for the launchers; it is made if it is missing");
  const help = "the release that xa, file65, ldo65 and reloc65 follow; the default is 2.4";
  command.addOption(new Option("--xa <release>", help).choices(["2.3", "2.4"]));
  return runCommand(command, args, () => writeShims(command.args[0]!, command.opts<{ xa?: string }>().xa));
}
