// poly65 shims DIR: launchers named like the original tools, so that an old Makefile runs unchanged.

import fs from "node:fs";
import path from "node:path";
import { Option } from "commander";
import { latin1Text } from "../../base/text.js";
import { RELEASE_NAMES } from "../../dialects/xa/releases.js";
import { DROP_INS } from "../command-list.js";
import { CommandError, EXIT } from "../system/command-error.js";
import { print } from "../system/streams.js";
import { type Output, Writer } from "../system/writer.js";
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

/** A launcher replaces only an earlier launcher, and never one of the original tools. */
function launcherAt(file: string, content: string): Output {
  const checkEarlier = (earlier: Uint8Array): void => {
    if (latin1Text(earlier.subarray(0, 200)).includes(SIGNATURE)) return;
    throw new CommandError(`${file} exists and is not a poly65 launcher; remove it or choose another folder`);
  };
  return { path: file, content, mode: 0o755, checkEarlier };
}

function writeShims(folder: string, xaRelease: string | undefined): number {
  const settings = xaRelease === undefined ? [] : [`POLY65_XA=${xaRelease}`];
  const poly65 = IS_STANDALONE ? [process.execPath] : [process.execPath, fs.realpathSync(process.argv[1]!)];
  const outputs = Object.keys(DROP_INS).flatMap((tool) => {
    const words = [...poly65, tool];
    const file = path.join(folder, tool);
    const forShell = launcherAt(file, shellLauncher(words, settings));
    return process.platform === "win32"
      ? [forShell, launcherAt(`${file}.cmd`, windowsLauncher(words, settings))]
      : forShell;
  });
  new Writer([]).write(outputs, { makesFolders: true });
  print(`Wrote ${Object.keys(DROP_INS).join(", ")} to ${folder}. Put that folder first on the PATH.`);
  return EXIT.done;
}

export function run(args: string[]): number | Promise<number> {
  const command = defineCommand("shims", 'poly65 shims tools && PATH="$PWD/tools:$PATH" make');
  command.argument("<dir>", "the folder for the launchers; it is made if it is missing");
  const help = "the release that xa, file65, ldo65 and reloc65 follow; the default is 2.4";
  command.addOption(new Option("--xa <release>", help).choices(RELEASE_NAMES));
  return runCommand(command, args, () => writeShims(command.args[0]!, command.opts<{ xa?: string }>().xa));
}
