// poly65 shims DIR: launchers named like the original tools, so that an old Makefile runs unchanged.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Option } from "commander";
import { latin1Text } from "../../base/text.js";
import { RELEASE_NAMES } from "../../dialects/xa/releases.js";
import { DROP_INS } from "../command-list.js";
import { CommandError, EXIT } from "../system/command-error.js";
import { print } from "../system/streams.js";
import { type Output, Writer } from "../system/writer.js";
import { IS_STANDALONE, VERSION } from "../version.js";
import { defineCommand, runCommand } from "./shared/arguments.js";

const SIGNATURE = "A launcher written by poly65 shims.";

/** One way to start poly65, which a launcher takes only while the file is there. */
interface Start {
  readonly file: string;
  readonly words: readonly string[];
}

/**
 * The ways to start this poly65, fastest first. An upgrade may remove any of their files, so a launcher ends with the
 * `poly65` on the PATH. For the same reason it names Node by its path only if the PATH has none.
 */
function starts(): Start[] {
  if (IS_STANDALONE) return [{ file: process.execPath, words: [process.execPath] }];
  const script = fs.realpathSync(process.argv[1]!);
  const onNode = { file: script, words: [versionOf("node") ? "node" : process.execPath, script] };
  const executable = path.join(path.dirname(script), process.platform === "win32" ? "poly65.exe" : "poly65");
  // An executable that was built for another system tells no version.
  return versionOf(executable) === VERSION ? [{ file: executable, words: [executable] }, onNode] : [onNode];
}

function versionOf(program: string): string | undefined {
  const { status, stdout } = spawnSync(program, ["--version"], { encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

function shellLauncher(tool: string, ways: readonly Start[], settings: readonly string[]): string {
  const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;
  return [
    "#!/bin/sh",
    `# ${SIGNATURE}`,
    ...settings.map((setting) => `export ${setting}`),
    ...ways.map(({ file, words }) => `[ -f ${quoted(file)} ] && exec ${words.map(quoted).join(" ")} ${tool} "$@"`),
    `exec poly65 ${tool} "$@"\n`,
  ].join("\n");
}

function windowsLauncher(tool: string, ways: readonly Start[], settings: readonly string[]): string {
  const quoted = (word: string): string => `"${word.replaceAll("%", "%%")}"`;
  return [
    `@rem ${SIGNATURE}`,
    "@setlocal",
    ...[...settings, "POLY65=poly65"].map((setting) => `@set ${setting}`),
    ...ways
      .toReversed()
      .map(({ file, words }) => `@if exist ${quoted(file)} set POLY65=${words.map(quoted).join(" ")}`),
    `@%POLY65% ${tool} %*\r\n`,
  ].join("\r\n");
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
  const ways = starts();
  const outputs = Object.keys(DROP_INS).flatMap((tool) => {
    const file = path.join(folder, tool);
    const forShell = launcherAt(file, shellLauncher(tool, ways, settings));
    return process.platform === "win32"
      ? [forShell, launcherAt(`${file}.cmd`, windowsLauncher(tool, ways, settings))]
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
