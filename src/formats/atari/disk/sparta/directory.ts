// A SpartaDOS directory is a file of 23-byte entries, which run across the ends of sectors. The first entry describes
// the directory itself: its map is that of the parent, and its length is the one that counts.

import { wordAt } from "../../../../base/words.js";
import type { DiskEntry, DiskPath } from "../../../disk.js";
import { damaged } from "../dos-error.js";
import { nameIn, paddedName } from "../names.js";
import { MappedFile, sectorsNeeded } from "./mapped-file.js";
import { type Volume, wordBytes } from "./volume.js";

const FIELD = { status: 0, firstMap: 1, length: 3, name: 6, end: 23 } as const;
const ENTRY_SIZE = FIELD.end;
export const LONGEST_FILE = 0xffffff;

/** The bits of an entry's status. An entry with none was never used, and ends the directory. */
export const STATUS = { locked: 0x01, inUse: 0x08, deleted: 0x10, folder: 0x20 } as const;

export interface SpartaEntry extends DiskEntry {
  /** Undefined in the main directory. */
  readonly parent: SpartaEntry | undefined;
  /** Where the entry begins in its directory. */
  readonly offset: number;
  readonly firstMap: number;
  readonly length: number;
}

function lengthBytes(length: number): number[] {
  return [...wordBytes(length & 0xffff), length >> 16];
}

function lengthIn(entry: Uint8Array): number {
  return wordAt(entry, FIELD.length) | (entry[FIELD.length + 2]! << 16);
}

/** The date is left empty, so that the same files always give the same disk. */
export function entryBytes(status: number, firstMap: number, length: number, name: string): Uint8Array {
  const bytes = new Uint8Array(ENTRY_SIZE);
  bytes.set([status, ...wordBytes(firstMap), ...lengthBytes(length), ...paddedName(name)]);
  return bytes;
}

export function emptyDirectory(parentMap: number, name: string): Uint8Array {
  return entryBytes(STATUS.inUse | STATUS.folder, parentMap, ENTRY_SIZE, name);
}

export class Directory {
  readonly file: MappedFile;
  private readonly path: DiskPath;
  private readonly content: Uint8Array;

  /** `folder` is undefined for the main directory. A Directory does not show the changes that it makes. */
  constructor(
    private readonly volume: Volume,
    private readonly folder: SpartaEntry | undefined,
  ) {
    this.path = folder?.path ?? [];
    const file = new MappedFile(volume, this.path, folder?.firstMap ?? volume.mainDirectory);
    const length = lengthIn(file.read(ENTRY_SIZE));
    this.file = file;
    this.content = file.read(length);
    for (let offset = 0; offset < Math.max(length, 1); offset += volume.image.sectorSize) {
      if (file.sectorAt(offset) === 0) throw damaged(file, `the map in sector ${file.firstMap} has a hole`);
    }
    if (length < ENTRY_SIZE) throw damaged(file, `sector ${file.sectorAt(0)} gives it a length of ${length}`);
  }

  sectors(): number[] {
    return this.file.sectors(this.content.length);
  }

  entries(): SpartaEntry[] {
    return this.usedOffsets()
      .filter((offset) => !this.isVacant(offset))
      .map((offset) => {
        const bytes = this.content.subarray(offset, offset + ENTRY_SIZE);
        const name = nameIn(bytes, FIELD.name);
        const length = lengthIn(bytes);
        return {
          name,
          path: [...this.path, name],
          isFolder: (bytes[FIELD.status]! & STATUS.folder) !== 0,
          isLocked: (bytes[FIELD.status]! & STATUS.locked) !== 0,
          isTitle: false,
          sectorCount: sectorsNeeded(length, this.volume.image.sectorSize),
          parent: this.folder,
          offset,
          firstMap: wordAt(bytes, FIELD.firstMap),
          length,
        };
      });
  }

  /** An entry is replaced where it stands only if one write can change its map and its length together. */
  offsetFor(old: SpartaEntry | undefined): number {
    if (old && this.file.sectorAt(old.offset) === this.file.sectorAt(old.offset + FIELD.name - 1)) return old.offset;
    const used = this.usedOffsets();
    return used.find((offset) => this.isVacant(offset)) ?? (used.length + 1) * ENTRY_SIZE;
  }

  sectorsToGrow(offset: number): number {
    return this.file.sectorsToGrow(this.content.length, offset + ENTRY_SIZE);
  }

  /** The status and then the directory's length make a new entry exist, so they are written last. */
  setEntry(offset: number, entry: Uint8Array, free: number[]): void {
    const { file, content, folder } = this;
    const end = offset + ENTRY_SIZE;
    file.grow(content.length, end, free);
    // What lies behind the last entry may be left from older files, and must not become an entry.
    const isLast = offset > this.usedOffsets().length * ENTRY_SIZE;
    if (isLast && (end < content.length || end % this.volume.image.sectorSize !== 0)) file.put(end, [0]);
    file.put(offset + FIELD.firstMap, entry.subarray(FIELD.firstMap));
    file.put(offset, [entry[FIELD.status]!]);
    if (end <= content.length) return;
    file.put(FIELD.length, lengthBytes(end));
    if (folder) new Directory(this.volume, folder.parent).file.put(folder.offset + FIELD.length, lengthBytes(end));
  }

  deleteEntry({ offset }: SpartaEntry): void {
    this.file.put(offset, [STATUS.deleted]);
  }

  private usedOffsets(): number[] {
    const { content } = this;
    const offsets: number[] = [];
    for (
      let offset = ENTRY_SIZE;
      offset + ENTRY_SIZE <= content.length && content[offset] !== 0;
      offset += ENTRY_SIZE
    ) {
      offsets.push(offset);
    }
    return offsets;
  }

  private isVacant(offset: number): boolean {
    return (this.content[offset]! & (STATUS.inUse | STATUS.deleted)) !== STATUS.inUse;
  }
}
