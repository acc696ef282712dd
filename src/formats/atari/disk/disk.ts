// The files of a disk in the format of Atari DOS 2, which DOS 2.5, DOS XL and MyDOS share and extend.
// A Disk works on its own copy of an image. Each change checks all that could stop it before it writes a byte,
// so after a FormatError the disk is as it was.

import { plural } from "../../../base/text.js";
import { FormatError } from "../../format-error.js";
import { bytesPerSector, checkSector, damaged, followChain, readChain, writeChain } from "./chain.js";
import {
  DIRECTORY_ENTRIES,
  DIRECTORY_SECTORS,
  type DiskEntry,
  type DiskPath,
  directorySectors,
  type EntryPosition,
  freePosition,
  inCapitals,
  isTitle,
  MAIN_DIRECTORY,
  pathText,
  readDirectory,
  STATUS,
  sectorOfEntry,
  setStatus,
  writeEntry,
} from "./directory.js";
import { DosError } from "./dos-error.js";
import { type Container, DiskImage, type Geometry, MOST_SECTORS } from "./image.js";
import { diskNameOf } from "./names.js";
import { type Dos, FIRST_HIGH_SECTOR, SectorMap } from "./sector-map.js";

const DEEPEST_FOLDER = 32;

/** ATasm fills the map byte by byte, but takes each byte's first sector last: 4 5 6 7 9 ... 15 8 17. */
function allocationRank(sector: number): number {
  return sector % 8 === 0 ? sector + 7.5 : sector;
}

/** The chain of a file that was never closed has no end. DOS passes over it. */
function isUnclosed({ status }: DiskEntry): boolean {
  return (status & STATUS.inUse) !== 0 && (status & STATUS.open) !== 0;
}

export class Disk {
  readonly image: DiskImage;
  readonly map: SectorMap;
  private isChecked = false;

  constructor(file: Uint8Array) {
    this.image = new DiskImage(new Uint8Array(file));
    this.map = new SectorMap(this.image);
  }

  /** Makes an empty disk, without DOS itself. A size that DOS 2 does not know is always formatted for MyDOS. */
  static format(geometry: Geometry, container: Container, forMyDos = false): Disk {
    if (geometry.sectorCount < FIRST_HIGH_SECTOR || geometry.sectorCount > MOST_SECTORS) {
      throw new FormatError(`a disk has from ${FIRST_HIGH_SECTOR} to ${MOST_SECTORS} sectors`);
    }
    const image = DiskImage.blank(geometry, container);
    SectorMap.format(image, forMyDos);
    return new Disk(image.bytes);
  }

  get dos(): Dos {
    return this.map.dos;
  }

  get freeSectorCount(): number {
    return this.map.freeSectors().length;
  }

  /** The files and folders in a folder, or in the main directory. */
  list(folder?: DiskEntry): DiskEntry[] {
    if (folder === undefined) return readDirectory(this.image, MAIN_DIRECTORY, []);
    return readDirectory(this.image, this.sectorsOf(folder)[0]!, folder.path);
  }

  /** Lists every entry, each folder before its content. A damaged folder's content is skipped if `onDamage` returns. */
  listAll(onDamage: (error: FormatError) => void): DiskEntry[] {
    const entries: DiskEntry[] = [];
    const visited = new Set<number>();
    const contentOf = (folder: DiskEntry): DiskEntry[] => {
      if (folder.path.length > DEEPEST_FOLDER) throw damaged(folder, `it is over ${DEEPEST_FOLDER} folders deep`);
      for (const sector of this.sectorsOf(folder)) {
        if (visited.has(sector)) throw damaged(folder, `sector ${sector} belongs to another folder`);
        visited.add(sector);
      }
      return this.list(folder);
    };
    const visit = (entry: DiskEntry): void => {
      entries.push(entry);
      let content: DiskEntry[] = [];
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
  find(path: DiskPath): DiskEntry | undefined {
    let found: DiskEntry | undefined;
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

  read(entry: DiskEntry): Uint8Array {
    if (entry.isFolder) throw new FormatError(`${pathText(entry.path)} is a folder`);
    return readChain(this.image, this.sectorsOf(entry));
  }

  /** Adds a file, or replaces the one of that name, locked or not. The name is cut to fit, as by `diskNameOf`. */
  write(path: DiskPath, content: Uint8Array): void {
    const { name, old, position } = this.destinationOf(path);
    if (old?.isFolder) throw new FormatError(`${pathText(old.path)} is a folder`);
    const needed = this.sectorsNeededFor(content);
    const free = this.map.freeSectors(old && this.ownedSectors(old));
    if (free.length < needed) {
      const message = `the disk is full: ${pathText(path)} needs ${plural(needed, "sector")}, and there is room for ${free.length}`;
      throw new DosError("diskFull", message);
    }
    const chain = free.sort((first, second) => allocationRank(first) - allocationRank(second)).slice(0, needed);
    if (old) this.remove(old);
    this.store(position, name, content, chain, this.statusFor(chain));
  }

  sectorsNeededFor(content: Uint8Array): number {
    return Math.max(1, Math.ceil(content.length / bytesPerSector(this.image)));
  }

  /** Puts a file into the free sectors of `chain`. It keeps its position and its lock. */
  move(file: DiskEntry, chain: readonly number[]): void {
    const content = this.read(file);
    this.map.mark(this.sectorsOf(file), true);
    this.store(file, file.name, content, chain, this.statusFor(chain) | (file.status & STATUS.locked));
  }

  /** Makes a MyDOS folder, unless it exists. */
  makeFolder(path: DiskPath): void {
    if (this.find(path)?.isFolder) return;
    const { name, old, position } = this.destinationOf(path);
    if (old) throw new FormatError(`${pathText(old.path)} is a file, not a folder`);
    if (this.dos !== "MyDOS") throw new FormatError(`only MyDOS has folders, and this is a ${this.dos} disk`);
    const free = this.map.freeSectors();
    const first = free.find((sector, index) => free[index + DIRECTORY_SECTORS - 1] === sector + DIRECTORY_SECTORS - 1);
    if (first === undefined) {
      const message = `the disk is full: ${pathText(path)} needs ${DIRECTORY_SECTORS} free sectors in a row`;
      throw new DosError("diskFull", message);
    }
    const sectors = directorySectors(first);
    for (const sector of sectors) this.image.sector(sector).fill(0);
    this.map.mark(sectors, false);
    writeEntry(this.image, position, name, STATUS.folder, sectors);
  }

  /** Deletes a file, locked or not, or an empty folder. */
  remove(entry: DiskEntry): void {
    this.checkBeforeChange();
    if (entry.isFolder && this.list(entry).length > 0) throw new FormatError(`${pathText(entry.path)} is not empty`);
    const sectors = this.ownedSectors(entry);
    for (const sector of sectors) this.image.sector(sector).fill(0);
    this.map.mark(sectors, true);
    setStatus(this.image, entry, entry.status | STATUS.deleted);
  }

  /**
   * The file or folder that each used sector belongs to. Throws if the files and the map disagree, because a change to
   * one file could then destroy another.
   */
  owners(): Map<number, DiskEntry> {
    const owners = new Map<number, DiskEntry>();
    const entries = this.listAll((error) => {
      throw error;
    });
    for (const entry of entries) {
      for (const sector of this.ownedSectors(entry)) {
        const other = owners.get(sector);
        if (other) throw damaged(entry, `it shares sector ${sector} with ${pathText(other.path)}`);
        if (this.map.isFree(sector)) throw damaged(entry, `its sector ${sector} is marked as free`);
        owners.set(sector, entry);
      }
    }
    return owners;
  }

  private store(
    position: EntryPosition,
    name: string,
    content: Uint8Array,
    chain: readonly number[],
    status: number,
  ): void {
    const entryIndex = this.map.hasLongLinks ? undefined : position.index;
    writeChain(this.image, chain, content, entryIndex, sectorOfEntry(this.image, position));
    this.map.mark(chain, false);
    writeEntry(this.image, position, name, status, chain);
  }

  private sectorsOf(entry: DiskEntry): number[] {
    if (!entry.isFolder) return followChain(this.image, this.map, entry);
    const sectors = directorySectors(entry.firstSector);
    for (const sector of sectors) checkSector(this.image, this.map, entry, sector);
    return sectors;
  }

  private ownedSectors(entry: DiskEntry): number[] {
    return isTitle(entry) || isUnclosed(entry) ? [] : this.sectorsOf(entry);
  }

  private destinationOf(path: DiskPath): { name: string; old: DiskEntry | undefined; position: EntryPosition } {
    this.checkBeforeChange();
    const folderPath = path.slice(0, -1);
    const folder = this.find(folderPath);
    if (folderPath.length > 0 && !folder?.isFolder)
      throw new DosError("notFound", `there is no folder ${pathText(folderPath)}`);
    if (folderPath.length >= DEEPEST_FOLDER) throw new FormatError(`folders nest at most ${DEEPEST_FOLDER} deep`);
    const name = diskNameOf(path.at(-1) ?? "");
    const old = this.find([...folderPath, name]);
    const position = freePosition(this.image, folder?.firstSector ?? MAIN_DIRECTORY, old);
    if (position === undefined) {
      const message = `the directory is full: it holds ${DIRECTORY_ENTRIES} files, and ${pathText(path)} is new`;
      throw new DosError("directoryFull", message);
    }
    return { name, old, position };
  }

  private statusFor(chain: readonly number[]): number {
    if (this.dos === "DOS 2.5" && chain.some((sector) => sector >= FIRST_HIGH_SECTOR)) return STATUS.dos2 | STATUS.open;
    return STATUS.inUse | STATUS.dos2 | (this.map.hasLongLinks ? STATUS.longLinks : 0);
  }

  private checkBeforeChange(): void {
    if (this.isChecked) return;
    if (this.image.excess < 0) throw new FormatError(`the image is cut off after sector ${this.image.sectorCount}`);
    this.owners();
    this.isChecked = true;
  }
}
