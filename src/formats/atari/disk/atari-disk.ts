// What the file systems of the Atari share: the container, names of eight and three characters, and the checks that
// come before a change.

import { plural } from "../../../base/text.js";
import { DEEPEST_FOLDER, Disk, type DiskEntry, type DiskPath, pathText } from "../../disk.js";
import { FormatError } from "../../format-error.js";
import { DosError, damaged, describeEntry } from "./dos-error.js";
import { DiskImage } from "./image.js";
import { diskNameOf } from "./names.js";

/** Where a new file or folder goes. */
export interface Destination<Entry> {
  /** Undefined for the main directory. */
  readonly folder: Entry | undefined;
  readonly name: string;
  /** What has that name now. */
  readonly old: Entry | undefined;
}

export function diskFull(path: DiskPath, needed: number, room: number): DosError {
  const message = `the disk is full: ${pathText(path)} needs ${plural(needed, "sector")}, and there is room for ${room}`;
  return new DosError("diskFull", message);
}

export abstract class AtariDisk<Entry extends DiskEntry> extends Disk<Entry> {
  readonly image: DiskImage;
  abstract readonly dos: string;
  private isChecked = false;

  constructor(file: Uint8Array) {
    super();
    this.image = new DiskImage(new Uint8Array(file));
  }

  get bytes(): Uint8Array {
    return this.image.bytes;
  }

  get description(): string {
    const { density, sectorCount, sectorSize } = this.image;
    return `${this.dos}, ${density ? `${density} density` : `${sectorCount} sectors of ${sectorSize} bytes`}`;
  }

  get isWriteProtected(): boolean {
    return this.image.isWriteProtected;
  }

  read(file: Entry): Uint8Array {
    if (file.isFolder) throw new FormatError(`${pathText(file.path)} is a folder`);
    return this.contentOf(file);
  }

  /** The name is cut to fit, as by `diskNameOf`. */
  write(path: DiskPath, content: Uint8Array): void {
    const destination = this.destinationOf(path);
    if (destination.old?.isFolder) throw new FormatError(`${pathText(destination.old.path)} is a folder`);
    this.addFile(path, destination, content);
  }

  makeFolder(path: DiskPath): void {
    if (this.find(path)?.isFolder) return;
    const destination = this.destinationOf(path);
    if (destination.old) throw new FormatError(`${pathText(destination.old.path)} is a file, not a folder`);
    this.addFolder(path, destination);
  }

  remove(entry: Entry): void {
    this.checkBeforeChange();
    if (entry.isFolder && this.list(entry).length > 0) throw new FormatError(`${pathText(entry.path)} is not empty`);
    this.release(entry);
  }

  /**
   * The file or folder that each used sector belongs to. Throws if the files and the map disagree, because a change to
   * one file could then destroy another.
   */
  owners(): Map<number, Entry> {
    const owners = new Map<number, Entry>();
    const entries = this.listAll((error) => {
      throw error;
    });
    for (const entry of [...this.unlistedEntries(), ...entries]) {
      for (const sector of this.ownedSectors(entry)) {
        const other = owners.get(sector);
        if (other) throw damaged(entry, `it shares sector ${sector} with ${describeEntry(other)}`);
        if (this.isFree(sector)) throw damaged(entry, `its sector ${sector} is marked as free`);
        owners.set(sector, entry);
      }
    }
    return owners;
  }

  /** Whether this version of the DOS can be written to. */
  protected abstract readonly isWritable: boolean;
  protected abstract contentOf(file: Entry): Uint8Array;
  protected abstract isFree(sector: number): boolean;
  protected abstract addFile(path: DiskPath, destination: Destination<Entry>, content: Uint8Array): void;
  protected abstract addFolder(path: DiskPath, destination: Destination<Entry>): void;
  /** Deletes the entry, and marks its sectors as free. */
  protected abstract release(entry: Entry): void;

  /** What owns sectors though no directory lists it. */
  protected unlistedEntries(): Entry[] {
    return [];
  }

  protected ownedSectors(entry: Entry): number[] {
    return this.sectorsOf(entry);
  }

  protected damaged(entry: Entry, cause: string): FormatError {
    return damaged(entry, cause);
  }

  private destinationOf(path: DiskPath): Destination<Entry> {
    this.checkBeforeChange();
    const folderPath = path.slice(0, -1);
    const folder = this.find(folderPath);
    if (folderPath.length > 0 && !folder?.isFolder) {
      throw new DosError("notFound", `there is no folder ${pathText(folderPath)}`);
    }
    if (folderPath.length >= DEEPEST_FOLDER) throw new FormatError(`folders nest at most ${DEEPEST_FOLDER} deep`);
    const name = diskNameOf(path.at(-1) ?? "");
    return { folder, name, old: this.find([...folderPath, name]) };
  }

  private checkBeforeChange(): void {
    if (this.isChecked) return;
    if (!this.isWritable) throw new DosError("writeProtected", `a ${this.dos} disk can be read, but not changed`);
    if (this.image.excess < 0) throw new FormatError(`the image is cut off after sector ${this.image.sectorCount}`);
    this.owners();
    this.isChecked = true;
  }
}
