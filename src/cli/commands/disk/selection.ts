// The files of a disk that the names on a command line choose. A damaged file is reported and passed over,
// so that everything else can still be saved from an old disk.

import { matchesHostPattern, parseDiskPath } from "../../../formats/atari/disk/names.js";
import { openDisk } from "../../../formats/atari/disk/open.js";
import { type Disk, type DiskEntry, pathText } from "../../../formats/disk.js";
import { FormatError } from "../../../formats/format-error.js";
import { CommandError, EXIT } from "../../system/command-error.js";
import { readDisk } from "../../system/disk-file.js";
import { printError } from "../../system/streams.js";
import { openerFor } from "./kinds.js";

/** A name without a folder is looked for in every folder. A folder's name chooses all that is in it. */
function chooses(pattern: readonly string[], { path }: DiskEntry): boolean {
  if (pattern.length === 1) return path.some((name) => matchesHostPattern(name, pattern[0]!));
  return pattern.length <= path.length && pattern.every((part, index) => matchesHostPattern(path[index]!, part));
}

export class Selection {
  readonly disk: Disk;
  readonly entries: readonly DiskEntry[];
  exitStatus: number = EXIT.done;

  constructor(
    private readonly image: string,
    names: readonly string[],
  ) {
    this.disk = readDisk(image, openerFor(image, openDisk));
    const all = this.disk.listAll((error) => this.report(error));
    const patterns = names.map((name) => {
      const pattern = parseDiskPath(name.replace(/^D\d?:/i, ""));
      if (all.some((entry) => chooses(pattern, entry))) return pattern;
      throw new CommandError(`${image} has no file ${pathText(pattern)}; poly65 disk list shows those that it has`);
    });
    this.entries = all.filter((entry) => names.length === 0 || patterns.some((pattern) => chooses(pattern, entry)));
  }

  /** Reports a damaged file, and gives undefined for it. */
  read(entry: DiskEntry): Uint8Array | undefined {
    try {
      return this.disk.read(entry);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      this.report(error);
      return undefined;
    }
  }

  private report({ message }: FormatError): void {
    printError(`poly65: error: ${this.image}: ${message}`);
    this.exitStatus = EXIT.failed;
  }
}
