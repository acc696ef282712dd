// poly65 disk extract. A disk may hold any bytes as a name, so names are made harmless, and no symbolic link
// inside the output folder is followed. Every target is checked before the first file is written.

import fs from "node:fs";
import path from "node:path";
import { hex, printable, sameBytes } from "../../../base/text.js";
import { isAtasciiText, plainTextOf } from "../../../formats/atari/atascii.js";
import { detokenize } from "../../../formats/atari/mac65/list.js";
import { isSavedFile } from "../../../formats/atari/mac65/saved-file.js";
import { type DiskEntry, inCapitals, pathText } from "../../../formats/disk.js";
import { FormatError } from "../../../formats/format-error.js";
import { CommandError, EXIT } from "../../system/command-error.js";
import { statusOf } from "../../system/files.js";
import { print, printError } from "../../system/streams.js";
import { type Output, Writer } from "../../system/writer.js";
import { Selection } from "./selection.js";

interface ExtractOptions {
  readonly output: string;
  readonly text?: boolean;
  readonly force?: boolean;
}

/** Matches an unusual character, a leading dot or dash, a final dot, and the first letter of a Windows device name. */
const UNSAFE_IN_A_NAME = /[^\w@.-]|^[.-]|\.$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))./gis;

function hostName(name: string): string {
  return (name || " ").replace(UNSAFE_IN_A_NAME, (character) => `%${hex(character.charCodeAt(0), 2)}`);
}

/** A directory can hold a name twice, and the host may not tell letter cases apart. */
function unusedNames(entry: DiskEntry, used: Set<string>): string[] {
  const folders = entry.path.slice(0, -1).map(hostName);
  for (let copy = 1; ; copy++) {
    const names = [...folders, hostName(entry.name) + (copy === 1 ? "" : `~${copy}`)];
    const key = inCapitals(names.join("/"));
    if (used.has(key)) continue;
    used.add(key);
    return names;
  }
}

function asPlainText(entry: DiskEntry, content: Uint8Array): Uint8Array {
  const unchanged = (reason: string): Uint8Array => {
    printError(`poly65: warning: ${pathText(entry.path)} ${reason}`);
    return content;
  };
  try {
    if (isSavedFile(content)) return detokenize(content);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return unchanged(`is copied as it is, because ${error.message}`);
  }
  if (!isAtasciiText(content)) return content;
  return plainTextOf(content) ?? unchanged("keeps its ATASCII line ends, as it has $0A or $0D as a character");
}

function refuseLinks(names: readonly string[], output: string): void {
  let file = output;
  for (const [index, name] of names.entries()) {
    file = path.join(file, name);
    if (!statusOf(path.dirname(file))?.isDirectory()) return;
    const status = fs.lstatSync(file, { throwIfNoEntry: false });
    if (status === undefined) return;
    const isLast = index === names.length - 1;
    if (status.isSymbolicLink()) throw new CommandError(`cannot write ${file}: it is a symbolic link`);
    if (isLast && !status.isFile()) throw new CommandError(`cannot write ${file}: it is not a regular file`);
    if (!isLast && !status.isDirectory()) throw new CommandError(`cannot write ${file}: it is not a folder`);
  }
}

/** `names` is the path below the output folder. */
function outputOf(names: readonly string[], content: Uint8Array, { output, force }: ExtractOptions): Output {
  refuseLinks(names, output);
  const file = path.join(output, ...names);
  const checkEarlier = (earlier: Uint8Array): void => {
    if (force || sameBytes(earlier, content)) return;
    throw new CommandError(`${file} exists and differs; --force replaces it`, EXIT.failed);
  };
  return { path: file, content, checkEarlier };
}

export function extractFiles(image: string, names: string[], options: ExtractOptions): number {
  const selection = new Selection(image, names);
  const used = new Set<string>();
  const targets = selection.entries.flatMap((entry) => {
    const content = entry.isFolder || entry.isTitle ? undefined : selection.read(entry);
    if (content === undefined) return [];
    return [{ names: unusedNames(entry, used), content: options.text ? asPlainText(entry, content) : content }];
  });
  const outputs = targets.map((target) => outputOf(target.names, target.content, options));
  new Writer([image]).write(outputs, { makesFolders: true });
  for (const output of outputs) print(printable(output.path));
  return selection.exitStatus;
}
