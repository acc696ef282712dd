// A drive that is a folder of the host. Nothing outside that folder can be reached, by `..` or by a symbolic link,
// and only regular files and folders are seen.

import fs from "node:fs";
import path from "node:path";
import { printable } from "../../base/text.js";
import { DosError } from "../../formats/atari/disk/dos-error.js";
import { CommandError, reasonOf } from "./command-error.js";
import type { Drive, DriveFile } from "./drive.js";
import { destinationOf, readInput, statusOf } from "./files.js";
import { entryInAnyCase } from "./letter-case.js";
import { asFile } from "./streams.js";
import type { Writer } from "./writer.js";

/** Sizes are given as on a single-density disk, and the room as the most that DOS's three digits can show. */
const BYTES_PER_SECTOR = 125;
const FREE_SECTORS = 999;
const OWNER_MAY_WRITE = 0o200;

function namesIn(folder: string): string[] {
  return statusOf(folder)?.isDirectory() ? fs.readdirSync(folder).sort() : [];
}

export class FolderDrive implements Drive {
  constructor(
    private readonly root: string,
    private readonly writer: Writer,
  ) {}

  list(folder: readonly string[]): DriveFile[] {
    return this.withDosErrors(() => {
      const hostFolder = this.resolve(folder);
      return namesIn(hostFolder).flatMap((name) => {
        const file = path.join(hostFolder, name);
        const status = statusOf(file);
        if (!(status?.isFile() || status?.isDirectory()) || name.startsWith(".") || !this.holds(file)) return [];
        const sectors = Math.max(1, Math.ceil(status.size / BYTES_PER_SECTOR));
        return [{ name, sectors, isFolder: status.isDirectory(), isLocked: !(status.mode & OWNER_MAY_WRITE) }];
      });
    });
  }

  freeSectors(): number {
    return FREE_SECTORS;
  }

  read(folder: readonly string[], name: string): Uint8Array | undefined {
    const file = this.hostPath(folder, name);
    return statusOf(file)?.isFile() ? this.withDosErrors(() => readInput(file)) : undefined;
  }

  write(folder: readonly string[], name: string, content: Uint8Array): void {
    const file = this.hostPath(folder, name);
    const old = statusOf(file);
    if (old && !old.isFile()) throw new DosError("badName", `${file} is not a regular file`);
    if (old && !(old.mode & OWNER_MAY_WRITE)) throw new DosError("locked", `${file} is read-only`);
    this.withDosErrors(() => this.writer.write([{ path: asFile(file), content }]));
  }

  remove(folder: readonly string[], names: readonly string[]): void {
    this.withDosErrors(() => this.writer.remove(names.map((name) => this.hostPath(folder, name))));
  }

  hostPath(folder: readonly string[], name: string): string {
    return this.withDosErrors(() => this.resolve([...folder, name]));
  }

  /** Each name becomes the one that exists in some letter case, the exact spelling first. A new name stays as it is. */
  private resolve(names: readonly string[]): string {
    let resolved = this.root;
    for (const name of names) {
      const spelling = entryInAnyCase(resolved, name);
      resolved = path.join(resolved, spelling ?? name);
      if (name === ".." || ((spelling !== undefined || statusOf(resolved)) && !this.holds(resolved))) {
        throw new DosError("badName", `${printable(names.join(">"))} leads outside the drive's folder, ${this.root}`);
      }
    }
    return resolved;
  }

  private holds(file: string): boolean {
    const relative = path.relative(fs.realpathSync(this.root), destinationOf(file));
    return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
  }

  private withDosErrors<T>(act: () => T): T {
    try {
      return act();
    } catch (error) {
      if (error instanceof DosError) throw error;
      const message = error instanceof CommandError ? error.message : `${this.root}: ${reasonOf(error)}`;
      throw new DosError("unusable", message);
    }
  }
}
