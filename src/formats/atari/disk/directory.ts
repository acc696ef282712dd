// A directory is eight sectors in a row, each with eight entries of 16 bytes, whatever the density.
// The main one starts at sector 361; a MyDOS folder is an entry that points at another.

import { latin1Bytes, latin1Text, printable } from "../../../base/text.js";
import { setWord, wordAt } from "../../../base/words.js";
import type { DiskImage } from "./image.js";

export const MAIN_DIRECTORY = 361;
export const DIRECTORY_SECTORS = 8;
const ENTRIES_PER_SECTOR = 8;
export const DIRECTORY_ENTRIES = DIRECTORY_SECTORS * ENTRIES_PER_SECTOR;

const FIELD = { status: 0, sectorCount: 1, firstSector: 3, stem: 5, extension: 13, end: 16 } as const;
export const STEM_LENGTH = FIELD.extension - FIELD.stem;
export const EXTENSION_LENGTH = FIELD.end - FIELD.extension;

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

/** The folders that lead to a file, then its name. */
export type DiskPath = readonly string[];

/** An entry is found by the first sector of its directory, and its number there. */
export interface EntryPosition {
  readonly directory: number;
  readonly index: number;
}

export interface DiskEntry extends EntryPosition {
  /** `NAME.EXT` or `NAME`, one character for each byte. A disk may hold any bytes here. */
  readonly name: string;
  readonly path: DiskPath;
  readonly status: number;
  readonly isFolder: boolean;
  readonly isLocked: boolean;
  readonly sectorCount: number;
  readonly firstSector: number;
}

/** People drew titles in a directory with entries that own no sectors. */
export function isTitle({ sectorCount, isFolder }: DiskEntry): boolean {
  return sectorCount === 0 && !isFolder;
}

/** A path as MyDOS writes it, safe to print. */
export function pathText(path: DiskPath): string {
  return printable(path.join(">"));
}

/** Only ASCII letters change: the other characters stand for bytes. */
export function inCapitals(name: string): string {
  return name.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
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

function nameIn(entry: Uint8Array): string {
  const field = (start: number, end: number): string => latin1Text(entry, start, end).replace(/ +$/, "");
  const extension = field(FIELD.extension, FIELD.end);
  return field(FIELD.stem, FIELD.extension) + (extension === "" ? "" : `.${extension}`);
}

export function readDirectory(image: DiskImage, directory: number, folder: DiskPath): DiskEntry[] {
  const entries: DiskEntry[] = [];
  for (let index = 0; index < DIRECTORY_ENTRIES; index++) {
    const bytes = bytesOfEntry(image, { directory, index });
    const status = bytes[FIELD.status]!;
    if (status === 0) break;
    if (status & STATUS.deleted) continue;
    const name = nameIn(bytes);
    entries.push({
      directory,
      index,
      name,
      path: [...folder, name],
      status,
      isFolder: (status & STATUS.folder) !== 0,
      isLocked: (status & STATUS.locked) !== 0,
      sectorCount: wordAt(bytes, FIELD.sectorCount),
      firstSector: wordAt(bytes, FIELD.firstSector),
    });
  }
  return entries;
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
  const [stem = "", extension = ""] = name.split(".");
  const bytes = bytesOfEntry(image, position);
  bytes[FIELD.status] = status;
  setWord(bytes, FIELD.sectorCount, sectors.length);
  setWord(bytes, FIELD.firstSector, sectors[0]!);
  bytes.set(latin1Bytes(stem.padEnd(STEM_LENGTH) + extension.padEnd(EXTENSION_LENGTH)), FIELD.stem);
}

export function setStatus(image: DiskImage, position: EntryPosition, status: number): void {
  bytesOfEntry(image, position)[FIELD.status] = status;
}
