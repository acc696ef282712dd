// The files of a disk in the format of Atari DOS 2, which DOS 1 came before, and DOS 2.5, DOS XL and MyDOS extend.

import { type DiskPath, pathText, type SectorWrite } from "../../../disk.js";
import { FormatError } from "../../../format-error.js";
import { AtariDisk, type Destination, diskFull } from "../atari-disk.js";
import { checkSector, DosError } from "../dos-error.js";
import { type Container, checkSectorCount, DiskImage, type Geometry } from "../image.js";
import { diskNameOf } from "../names.js";
import { bytesPerSector, followChain, readChain, writeChain } from "./chain.js";
import {
  DIRECTORY_ENTRIES,
  DIRECTORY_SECTORS,
  type Dos2Entry,
  directorySectors,
  type EntryPosition,
  freePosition,
  MAIN_DIRECTORY,
  readDirectory,
  STATUS,
  sectorOfEntry,
  setStatus,
  writeEntry,
} from "./directory.js";
import { FIRST_HIGH_SECTOR, SectorMap } from "./sector-map.js";
import { safeWrites } from "./write-order.js";

/** ATasm fills the map byte by byte, but takes each byte's first sector last: 4 5 6 7 9 ... 15 8 17. */
function allocationRank(sector: number): number {
  return sector % 8 === 0 ? sector + 7.5 : sector;
}

/** The chain of a file that was never closed has no end. DOS passes over it. */
function isUnclosed({ status }: Dos2Entry): boolean {
  return (status & STATUS.inUse) !== 0 && (status & STATUS.open) !== 0;
}

export class Dos2Disk extends AtariDisk<Dos2Entry> {
  readonly map = new SectorMap(this.image);
  readonly dos = this.map.dos;
  protected readonly isWritable = this.dos !== "DOS 1" && this.dos !== "DOS 2 variant";

  constructor(private readonly file: Uint8Array) {
    super(file);
  }

  /** Makes an empty disk, without DOS itself. A size that DOS 2 does not know is always formatted for MyDOS. */
  static format(geometry: Geometry, container: Container, forMyDos = false): Dos2Disk {
    checkSectorCount(geometry);
    const image = DiskImage.blank(geometry, container);
    SectorMap.format(image, forMyDos);
    return new Dos2Disk(image.bytes);
  }

  get freeSectorCount(): number {
    return this.map.freeSectors().length;
  }

  list(folder?: Dos2Entry): Dos2Entry[] {
    if (folder === undefined) return readDirectory(this.image, MAIN_DIRECTORY, []);
    return readDirectory(this.image, this.sectorsOf(folder)[0]!, folder.path);
  }

  /** DOS 2 is stricter than MyDOS, and takes neither `_` nor `@`. */
  nameFor(hostPath: string): string {
    const name = diskNameOf(hostPath);
    if (/^[A-Z_@][\w@]*(?:\.[\w@]+)?$/.test(name)) return name;
    throw new DosError(
      "badName",
      `DOS cannot open ${pathText([hostPath])}: a name has letters and digits, a letter first`,
    );
  }

  safeWrites(): readonly SectorWrite[] | undefined {
    return safeWrites(() => new Dos2Disk(this.file), this);
  }

  protected contentOf(file: Dos2Entry): Uint8Array {
    return readChain(this.image, file, this.sectorsOf(file));
  }

  protected isFree(sector: number): boolean {
    return this.map.isFree(sector);
  }

  protected addFile(path: DiskPath, destination: Destination<Dos2Entry>, content: Uint8Array): void {
    const { name, old } = destination;
    const position = this.positionFor(path, destination);
    const needed = this.sectorsNeededFor(content);
    const free = this.map.freeSectors(old && this.ownedSectors(old));
    if (free.length < needed) throw diskFull(path, needed, free.length);
    const chain = free.sort((first, second) => allocationRank(first) - allocationRank(second)).slice(0, needed);
    if (old) this.release(old);
    this.store(position, name, content, chain, this.statusFor(chain));
  }

  sectorsNeededFor(content: Uint8Array): number {
    return Math.max(1, Math.ceil(content.length / bytesPerSector(this.image)));
  }

  /** Puts a file into the free sectors of `chain`. It keeps its position and its lock. */
  move(file: Dos2Entry, chain: readonly number[]): void {
    const content = this.read(file);
    this.map.mark(this.sectorsOf(file), true);
    this.store(file, file.name, content, chain, this.statusFor(chain) | (file.status & STATUS.locked));
  }

  protected addFolder(path: DiskPath, destination: Destination<Dos2Entry>): void {
    const position = this.positionFor(path, destination);
    if (this.dos !== "MyDOS")
      throw new FormatError(`only MyDOS and SpartaDOS have folders, and this is a ${this.dos} disk`);
    const free = this.map.freeSectors();
    const first = free.find((sector, index) => free[index + DIRECTORY_SECTORS - 1] === sector + DIRECTORY_SECTORS - 1);
    if (first === undefined) {
      const message = `the disk is full: ${pathText(path)} needs ${DIRECTORY_SECTORS} free sectors in a row`;
      throw new DosError("diskFull", message);
    }
    const sectors = directorySectors(first);
    for (const sector of sectors) this.image.sector(sector).fill(0);
    this.map.mark(sectors, false);
    writeEntry(this.image, position, destination.name, STATUS.folder, sectors);
  }

  protected release(entry: Dos2Entry): void {
    const sectors = this.ownedSectors(entry);
    for (const sector of sectors) this.image.sector(sector).fill(0);
    this.map.mark(sectors, true);
    setStatus(this.image, entry, entry.status | STATUS.deleted);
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

  protected sectorsOf(entry: Dos2Entry): number[] {
    if (!entry.isFolder) return followChain(this.image, this.map, entry);
    const sectors = directorySectors(entry.firstSector);
    for (const sector of sectors) checkSector(this.image, this.map, entry, sector);
    return sectors;
  }

  protected override ownedSectors(entry: Dos2Entry): number[] {
    return entry.isTitle || isUnclosed(entry) ? [] : this.sectorsOf(entry);
  }

  private positionFor(path: DiskPath, { folder, old }: Destination<Dos2Entry>): EntryPosition {
    const position = freePosition(this.image, folder?.firstSector ?? MAIN_DIRECTORY, old);
    if (position === undefined) {
      const message = `the directory is full: it holds ${DIRECTORY_ENTRIES} files, and ${pathText(path)} is new`;
      throw new DosError("directoryFull", message);
    }
    return position;
  }

  private statusFor(chain: readonly number[]): number {
    if (this.dos === "DOS 2.5" && chain.some((sector) => sector >= FIRST_HIGH_SECTOR)) return STATUS.dos2 | STATUS.open;
    return STATUS.inUse | STATUS.dos2 | (this.map.hasLongLinks ? STATUS.longLinks : 0);
  }
}
