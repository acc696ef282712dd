// The disk as it stands during one message from the editor. A request may ask about one file thousands of times, so
// each answer is kept until the next message. Not every editor tells of changes on disk, so none is kept for longer.

import { memoized } from "../../base/memoized.js";
import type { FoundFile, Host } from "../../engine/files.js";

export interface FileStatus {
  /** The identity is the same for every path that leads to the file, through links or in another letter case. */
  readonly identity: string;
  /** The stamp changes whenever the file does. */
  readonly stamp: string;
}

/** The file system that the server runs on. */
export interface Disk extends Pick<Host, "read"> {
  /** Finds a path that exists, and differs from this one in letter case at most. */
  similarPath(path: string): string | undefined;
  /** `mounts` say what each of an Atari's drives holds, as `--drive` does. */
  readFromDrive(mounts: readonly string[], name: string): FoundFile | undefined;
  /** Gives undefined for anything but an ordinary file. */
  statusOf(path: string): FileStatus | undefined;
  /** Resolves the symbolic links in a path. */
  realPath(path: string): string;
  /** The names in a folder. Those of folders end in a slash. */
  list(folder: string): string[];
}

export class DiskView {
  readonly statusOf = memoized((path: string) => this.disk.statusOf(path));
  readonly realPath = memoized((path: string) => this.disk.realPath(path));
  readonly list = memoized((folder: string) => new Set(this.disk.list(folder)));
  private readonly listInLowerCase = memoized(
    (folder: string) => new Map([...this.list(folder)].map((name) => [name.toLowerCase(), name])),
  );

  constructor(private readonly disk: Disk) {}

  /** Spells each name of a relative path as its folder lists it. */
  asListed(folder: string, relative: string): string {
    let path = folder;
    for (const [name] of relative.matchAll(/[^/]+\/?/g)) {
      path += this.list(path).has(name) ? name : (this.listInLowerCase(path).get(name.toLowerCase()) ?? name);
    }
    return path;
  }
}
