// What every file system on a disk image offers, whatever the machine. Commands, drives and the playground know only
// this class. A Disk works on its own copy of an image. Each change checks all that could stop it before it writes a
// byte, so after a FormatError the disk is as it was.

import { printable } from "../base/text.js";
import { FormatError } from "./format-error.js";

export const DEEPEST_FOLDER = 32;

/** The folders that lead to a file, then its name. */
export type DiskPath = readonly string[];

export interface DiskEntry {
  /** `NAME.EXT` or `NAME`, one character for each byte. A disk may hold any bytes here. */
  readonly name: string;
  readonly path: DiskPath;
  readonly isFolder: boolean;
  readonly isLocked: boolean;
  /** People drew titles in a directory with entries that own no sectors. */
  readonly isTitle: boolean;
  readonly sectorCount: number;
}

export interface SectorWrite {
  /** The offset counts from the start of the image file. */
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** A path as MyDOS and SpartaDOS write it, safe to print. */
export function pathText(path: DiskPath): string {
  return printable(path.join(">"));
}

/** Only ASCII letters change: the other characters stand for bytes. */
export function inCapitals(name: string): string {
  return name.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

/** A method that takes an entry must be given one that the same disk has listed. */
export abstract class Disk<Entry extends DiskEntry = DiskEntry> {
  /** The image file, with the changes so far. */
  abstract readonly bytes: Uint8Array;
  /** The DOS and the size, as in "DOS 2.5, enhanced density". */
  abstract readonly description: string;
  abstract readonly freeSectorCount: number;
  abstract readonly isWriteProtected: boolean;

  /** The files and folders in a folder, or in the main directory. */
  abstract list(folder?: Entry): Entry[];
  abstract read(file: Entry): Uint8Array;
  /** Cuts the name of a host's file to fit, and throws if this DOS could not open a file of that name. */
  abstract nameFor(hostPath: string): string;
  /** Adds a file, or replaces the one of that name, locked or not. */
  abstract write(path: DiskPath, content: Uint8Array): void;
  /** Makes a folder, unless it exists. */
  abstract makeFolder(path: DiskPath): void;
  /** Deletes a file, locked or not, or an empty folder. */
  abstract remove(entry: Entry): void;
  /**
   * The writes that make the changes so far in the file that was opened, in an order that may be cut off anywhere and
   * leaves each file whole. Undefined if there is no such order.
   */
  abstract safeWrites(): readonly SectorWrite[] | undefined;

  /** The sectors of a file or a folder, with those that hold only its bookkeeping. */
  protected abstract sectorsOf(entry: Entry): number[];
  protected abstract damaged(entry: Entry, cause: string): FormatError;

  /** Lists every entry, each folder before its content. A damaged folder's content is skipped if `onDamage` returns. */
  listAll(onDamage: (error: FormatError) => void): Entry[] {
    const entries: Entry[] = [];
    const visited = new Set<number>();
    const contentOf = (folder: Entry): Entry[] => {
      if (folder.path.length > DEEPEST_FOLDER) throw this.damaged(folder, `it is over ${DEEPEST_FOLDER} folders deep`);
      for (const sector of this.sectorsOf(folder)) {
        if (visited.has(sector)) throw this.damaged(folder, `sector ${sector} belongs to another folder`);
        visited.add(sector);
      }
      return this.list(folder);
    };
    const visit = (entry: Entry): void => {
      entries.push(entry);
      let content: Entry[] = [];
      try {
        if (entry.isFolder) content = contentOf(entry);
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        onDamage(error);
      }
      content.forEach(visit);
    };
    this.list().forEach(visit);
    return entries;
  }

  /** Letter case counts only where two names differ in nothing else. */
  find(path: DiskPath): Entry | undefined {
    let found: Entry | undefined;
    for (const name of path) {
      if (found?.isFolder === false) return undefined;
      const entries = this.list(found);
      found =
        entries.find((entry) => entry.name === name) ??
        entries.find((entry) => inCapitals(entry.name) === inCapitals(name));
      if (found === undefined) return undefined;
    }
    return found;
  }
}
