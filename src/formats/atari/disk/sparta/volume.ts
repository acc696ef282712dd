// The sectors of a SpartaDOS disk. Sector 1 says where the main directory and the bitmap are, and the bitmap has a bit
// for each sector, highest bit first, 1 for free. Every change goes through `put`, which records it, so that the image
// file can be given the same writes in the same order.

import { latin1Bytes, sameBytes } from "../../../../base/text.js";
import { setWord, wordAt } from "../../../../base/words.js";
import type { SectorWrite } from "../../../disk.js";
import { DosError } from "../dos-error.js";
import type { DiskImage } from "../image.js";

const FIELD = {
  bootSectors: 1,
  loadAddress: 2,
  initAddress: 4,
  jump: 6,
  mainDirectory: 9,
  sectorCount: 11,
  freeCount: 13,
  bitmapLength: 15,
  bitmap: 16,
  nextForFile: 18,
  nextForDirectory: 20,
  name: 22,
  tracks: 30,
  sectorSize: 31,
  version: 32,
  sequence: 38,
  bootFile: 40,
} as const;

export const VERSION = { first: 0x11, usual: 0x20, extended: 0x21 } as const;
const SECTOR_SIZE_CODES = new Map([
  [128, 0x80],
  [256, 0],
  [512, 1],
]);
const JMP = 0x4c;
/** SpartaDOS knows its disks by the $80 in `JMP $3080`. The code there is `SEC`, `RTS`: the disk does not boot. */
const BOOT = { loadAddress: 0x3000, entry: 0x3080, sector: 2, code: [0x38, 0x60] } as const;
const FLOPPY_TRACKS = 40;

export function isSparta(image: DiskImage): boolean {
  if (image.sectorCount === 0) return false;
  const header = image.sector(1);
  const version = header[FIELD.version];
  return (
    (header[FIELD.jump + 1] === (BOOT.entry & 0xff) || image.bootSectorCount === 1) &&
    Object.values(VERSION).some((known) => known === version) &&
    (version === VERSION.first || header[FIELD.sectorSize] === SECTOR_SIZE_CODES.get(image.sectorSize))
  );
}

export function wordBytes(value: number): number[] {
  return [value & 0xff, value >> 8];
}

export class Volume {
  readonly writes: SectorWrite[] = [];
  private readonly header: Uint8Array;
  private readonly bitmap: number;
  private readonly bitmapLength: number;
  private readonly bitsPerSector: number;
  /** The last sector that exists and has a bit. */
  private readonly lastSector: number;

  constructor(readonly image: DiskImage) {
    this.header = image.sector(1);
    this.bitmap = wordAt(this.header, FIELD.bitmap);
    this.bitmapLength = this.header[FIELD.bitmapLength]!;
    this.bitsPerSector = image.sectorSize * 8;
    const end = this.bitmap + this.bitmapLength - 1;
    if (this.bitmap <= image.bootSectorCount || end < this.bitmap || end > image.sectorCount) {
      const cause = `it puts the bitmap in sectors ${this.bitmap} to ${end}, and the image has ${image.sectorCount}`;
      throw new DosError("damaged", `sector 1 of this SpartaDOS disk is damaged: ${cause}`);
    }
    const lastBit = this.bitmapLength * this.bitsPerSector - 1;
    this.lastSector = Math.min(wordAt(this.header, FIELD.sectorCount), image.sectorCount, lastBit);
  }

  /** Gives a blank image its header and bitmap. The main directory is to begin at the first free sector. */
  static format(image: DiskImage): Volume {
    const header = image.sector(1);
    const bitmap = image.bootSectorCount + 1;
    const bitmapLength = Math.ceil((image.sectorCount + 1) / (image.sectorSize * 8));
    const firstFree = bitmap + bitmapLength;
    header[FIELD.bootSectors] = image.bootSectorCount;
    setWord(header, FIELD.loadAddress, BOOT.loadAddress);
    setWord(header, FIELD.initAddress, BOOT.entry);
    header.set([JMP, ...wordBytes(BOOT.entry)], FIELD.jump);
    image.sector(BOOT.sector).set(BOOT.code);
    for (const field of [FIELD.mainDirectory, FIELD.nextForFile, FIELD.nextForDirectory]) {
      setWord(header, field, firstFree);
    }
    setWord(header, FIELD.sectorCount, image.sectorCount);
    header[FIELD.bitmapLength] = bitmapLength;
    setWord(header, FIELD.bitmap, bitmap);
    header.set(latin1Bytes("POLY65  "), FIELD.name);
    header[FIELD.tracks] = image.density ? FLOPPY_TRACKS : 1;
    header[FIELD.sectorSize] = SECTOR_SIZE_CODES.get(image.sectorSize)!;
    header[FIELD.version] = VERSION.usual;
    const volume = new Volume(image);
    volume.mark(volume.dataSectors(), true);
    return volume;
  }

  get version(): number {
    return this.header[FIELD.version]!;
  }

  /** The first sector map of the main directory. */
  get mainDirectory(): number {
    return wordAt(this.header, FIELD.mainDirectory);
  }

  isReserved(sector: number): boolean {
    return sector <= this.image.bootSectorCount || (sector >= this.bitmap && sector < this.bitmap + this.bitmapLength);
  }

  isFree(sector: number): boolean {
    if (sector > this.lastSector) return false;
    const offset = this.image.offsetOf(this.bitmapSectorOf(sector)) + ((sector % this.bitsPerSector) >> 3);
    return (this.image.bytes[offset]! & (0x80 >> (sector & 7))) !== 0;
  }

  freeSectors(): number[] {
    return this.dataSectors().filter((sector) => this.isFree(sector));
  }

  mark(sectors: readonly number[], free: boolean): void {
    const changed = new Map<number, Uint8Array>();
    for (const sector of sectors) {
      if (sector > this.lastSector || this.isFree(sector) === free) continue;
      const number = this.bitmapSectorOf(sector);
      const bits = changed.get(number) ?? this.image.sector(number).slice();
      bits[(sector % this.bitsPerSector) >> 3]! ^= 0x80 >> (sector & 7);
      changed.set(number, bits);
    }
    for (const [number, bits] of changed) this.put(number, 0, bits);
    this.put(1, FIELD.freeCount, wordBytes(this.freeSectors().length));
  }

  /** The boot code finds DOS by its sector map and not by its name, so it must follow a file that is replaced. */
  moveBootFile(oldMap: number, newMap: number): void {
    if (wordAt(this.header, FIELD.bootFile) === oldMap) this.put(1, FIELD.bootFile, wordBytes(newMap));
  }

  put(sector: number, start: number, values: ArrayLike<number>): void {
    const bytes = Uint8Array.from(values);
    if (sameBytes(this.image.sector(sector).subarray(start, start + bytes.length), bytes)) return;
    // A running SpartaDOS drops the sectors that it has cached when it sees another sequence number.
    if (this.writes.length === 0) this.record(1, FIELD.sequence, Uint8Array.of(this.header[FIELD.sequence]! + 1));
    this.record(sector, start, bytes);
  }

  private record(sector: number, start: number, bytes: Uint8Array): void {
    this.image.sector(sector).set(bytes, start);
    this.writes.push({ offset: this.image.offsetOf(sector) + start, bytes });
  }

  private dataSectors(): number[] {
    const sectors: number[] = [];
    for (let sector = 1; sector <= this.lastSector; sector++) if (!this.isReserved(sector)) sectors.push(sector);
    return sectors;
  }

  private bitmapSectorOf(sector: number): number {
    return this.bitmap + Math.floor(sector / this.bitsPerSector);
  }
}
