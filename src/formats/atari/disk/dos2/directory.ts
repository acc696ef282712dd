// A directory is eight sectors in a row, each with eight entries of 16 bytes, whatever the density.
// The main one starts at sector 361; a MyDOS folder is an entry that points at another.

import { setWord, wordAt } from "../../../../base/words.js";
import type { DiskEntry, DiskPath } from "../../../disk.js";
import type { DiskImage } from "../image.js";
import { nameIn, paddedName } from "../names.js";

export const MAIN_DIRECTORY = 361;
export const DIRECTORY_SECTORS = 8;
const ENTRIES_PER_SECTOR = 8;
export const DIRECTORY_ENTRIES = DIRECTORY_SECTORS * ENTRIES_PER_SECTOR;

const FIELD = { status: 0, sectorCount: 1, firstSector: 3, name: 5, end: 16 } as const;

/** The bits of an entry's status. An entry with none was never used, and ends the directory. */
export const STATUS = {
  /** With `inUse`, the file was never closed. Without it, a DOS 2.5 file that DOS 2.0 must not see. */
  open: 0x01,
  dos2: 0x02,
  /** MyDOS: the sector links have 16 bits, and no entry number. */
  longLinks: 0x04,
  folder: 0x10,
  locked: 0x20,
  inUse: 0x40,
  deleted: 0x80,
} as const;

/** An entry is found by the first sector of its directory, and its number there. */
export interface EntryPosition {
  readonly directory: number;
  readonly index: number;
}

export interface Dos2Entry extends DiskEntry, EntryPosition {
  readonly status: number;
  readonly firstSector: number;
}

export function directorySectors(directory: number): number[] {
  return Array.from({ length: DIRECTORY_SECTORS }, (_, index) => directory + index);
}

export function sectorOfEntry(image: DiskImage, { directory, index }: EntryPosition): Uint8Array {
  return image.sector(directory + Math.floor(index / ENTRIES_PER_SECTOR));
}

function bytesOfEntry(image: DiskImage, position: EntryPosition): Uint8Array {
  return sectorOfEntry(image, position).subarray((position.index % ENTRIES_PER_SECTOR) * FIELD.end);
}

export function readDirectory(image: DiskImage, directory: number, folder: DiskPath): Dos2Entry[] {
  const entries: Dos2Entry[] = [];
  for (let index = 0; index < DIRECTORY_ENTRIES; index++) {
    const bytes = bytesOfEntry(image, { directory, index });
    const status = bytes[FIELD.status]!;
    if (status === 0) break;
    if (status & STATUS.deleted) continue;
    const name = nameIn(bytes, FIELD.name);
    const isFolder = (status & STATUS.folder) !== 0;
    const sectorCount = wordAt(bytes, FIELD.sectorCount);
    entries.push({
      directory,
      index,
      name,
      path: [...folder, name],
      status,
      isFolder,
      isTitle: sectorCount === 0 && !isFolder,
      isLocked: (status & STATUS.locked) !== 0,
      sectorCount,
      firstSector: wordAt(bytes, FIELD.firstSector),
    });
  }
  return entries;
}

/** Whether the main directory has entries, and each looks like that of a file. Program code almost never does. */
export function hasPlausibleDirectory(image: DiskImage): boolean {
  const entries = readDirectory(image, MAIN_DIRECTORY, []).filter((entry) => !entry.isTitle);
  const isPlausible = ({ status, name, firstSector, sectorCount }: Dos2Entry): boolean =>
    (status & STATUS.inUse) !== 0 && /^[ -~]+$/.test(name) && Math.max(firstSector, sectorCount) <= image.sectorCount;
  return entries.length > 0 && entries.every(isPlausible);
}

/** Finds the first entry that is unused, deleted, or about to be replaced. */
export function freePosition(image: DiskImage, directory: number, replaced?: EntryPosition): EntryPosition | undefined {
  for (let index = 0; index < DIRECTORY_ENTRIES; index++) {
    const status = bytesOfEntry(image, { directory, index })[FIELD.status]!;
    if (status === 0 || status & STATUS.deleted || index === replaced?.index) return { directory, index };
  }
  return undefined;
}

export function writeEntry(
  image: DiskImage,
  position: EntryPosition,
  name: string,
  status: number,
  sectors: readonly number[],
): void {
  const bytes = bytesOfEntry(image, position);
  bytes[FIELD.status] = status;
  setWord(bytes, FIELD.sectorCount, sectors.length);
  setWord(bytes, FIELD.firstSector, sectors[0]!);
  bytes.set(paddedName(name), FIELD.name);
}

export function setStatus(image: DiskImage, position: EntryPosition, status: number): void {
  bytesOfEntry(image, position)[FIELD.status] = status;
}
