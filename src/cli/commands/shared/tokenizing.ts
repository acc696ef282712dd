// What `tokenize` and `detokenize` share: one file in, one file out.

import type { Command } from "commander";
import type { FoundFile } from "../../../engine/files.js";
import { hostWith, readSource } from "../../system/drive-host.js";
import { Drives, mountedImages } from "../../system/drives.js";
import { type Output, Writer } from "../../system/writer.js";
import { collect } from "./arguments.js";

export function addInput(command: Command, description: string): Command {
  return command
    .argument("<file>", description)
    .option("--drive <D1=image|folder>", "what an Atari drive holds, for a name such as D1:GAME.M65", collect);
}

function mountsOf(command: Command): string[] | undefined {
  return command.opts<{ drive?: string[] }>().drive;
}

export function inputOf(command: Command): FoundFile {
  return readSource(command.args[0]!, hostWith(new Drives(mountsOf(command))));
}

export function writeResult(command: Command, input: FoundFile, output: Output): void {
  new Writer([input.image ?? input.path, ...mountedImages(mountsOf(command))]).write([output]);
}
