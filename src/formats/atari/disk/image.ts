// The container of an Atari disk: numbered sectors, in an ATR file (a header first) or an XFD file (bare).
// Sectors count from 1. The OS boots with 128-byte reads, so most double-density images store sectors 1-3 at that size.

import { setWord, wordAt } from "../../../base/words.js";
import { FormatError } from "../../format-error.js";

export const SMALL_SECTOR = 128;
export const LARGE_SECTOR = 256;
/** SpartaDOS X uses these on hard disks. Such a disk has one boot sector, of full size. */
const HARD_DISK_SECTOR = 512;
export const BOOT_SECTORS = 3;
export const MOST_SECTORS = 0xffff;

export interface Geometry {
  readonly sectorSize: number;
  readonly sectorCount: number;
}

export const DENSITIES = {
  single: { sectorSize: SMALL_SECTOR, sectorCount: 720 },
  enhanced: { sectorSize: SMALL_SECTOR, sectorCount: 1040 },
  double: { sectorSize: LARGE_SECTOR, sectorCount: 720 },
} as const satisfies Record<string, Geometry>;

export type Density = keyof typeof DENSITIES;
export type Container = "atr" | "xfd";

const ATR = { signature: 0x296, sizeLow: 2, sectorSize: 4, sizeHigh: 6, flags: 15, headerSize: 16, unit: 16 } as const;
const ATR_WRITE_PROTECTED = 1;

/** An XFD's density shows only in its size. These are one or two sides of double density, with either boot sector. */
const DOUBLE_DENSITY_XFD_SIZES = [720, 1440].flatMap((sectorCount) => [
  sectorCount * LARGE_SECTOR,
  storedSize({ sectorSize: LARGE_SECTOR, sectorCount }),
]);

function storedSize({ sectorSize, sectorCount }: Geometry): number {
  return BOOT_SECTORS * SMALL_SECTOR + (sectorCount - BOOT_SECTORS) * sectorSize;
}

/** Throws unless a new disk may have this size. */
export function checkSectorCount({ sectorCount }: Geometry): void {
  const fewest = DENSITIES.single.sectorCount;
  if (sectorCount < fewest || sectorCount > MOST_SECTORS) {
    throw new FormatError(`a disk has from ${fewest} to ${MOST_SECTORS} sectors`);
  }
}

export function isAtr(file: Uint8Array): boolean {
  const sectorSize = wordAt(file, ATR.sectorSize);
  return wordAt(file, 0) === ATR.signature && (sectorSize === SMALL_SECTOR || sectorSize === LARGE_SECTOR);
}

export class DiskImage implements Geometry {
  readonly container: Container;
  readonly sectorSize: number;
  /** The whole sectors that the file holds. */
  readonly sectorCount: number;
  /** The bytes that the file has beyond what its header says; negative if it is cut off. */
  readonly excess: number;
  private readonly headerSize: number;
  private readonly bootSectorSize: number;

  /** Writing to a sector changes `bytes`. */
  constructor(readonly bytes: Uint8Array) {
    const hasHeader = bytes.length >= ATR.headerSize && wordAt(bytes, 0) === ATR.signature;
    this.container = hasHeader ? "atr" : "xfd";
    this.headerSize = hasHeader ? ATR.headerSize : 0;
    const present = bytes.length - this.headerSize;
    const declared = hasHeader ? (wordAt(bytes, ATR.sizeLow) | (bytes[ATR.sizeHigh]! << 16)) * ATR.unit : present;
    if (hasHeader) this.sectorSize = wordAt(bytes, ATR.sectorSize);
    else if (DOUBLE_DENSITY_XFD_SIZES.includes(present)) this.sectorSize = LARGE_SECTOR;
    else if (present > 0 && present % SMALL_SECTOR === 0) this.sectorSize = SMALL_SECTOR;
    else throw new FormatError("not a disk image: it has no ATR header, and its length is not that of whole sectors");
    if (![SMALL_SECTOR, LARGE_SECTOR, HARD_DISK_SECTOR].includes(this.sectorSize)) {
      throw new FormatError(`its sectors have ${this.sectorSize} bytes; only 128, 256 and 512 are supported`);
    }
    this.bootSectorSize =
      this.bootSectorCount === 1 || declared % this.sectorSize === 0 ? this.sectorSize : SMALL_SECTOR;
    this.excess = present - declared;
    const afterBoot = Math.min(present, declared) - BOOT_SECTORS * this.bootSectorSize;
    this.sectorCount = Math.min(Math.max(BOOT_SECTORS + Math.floor(afterBoot / this.sectorSize), 0), MOST_SECTORS);
  }

  static blank(geometry: Geometry, container: Container): DiskImage {
    const size = storedSize(geometry);
    if (container === "xfd") {
      const image = new DiskImage(new Uint8Array(size));
      if (image.sectorSize === geometry.sectorSize) return image;
      throw new FormatError("an XFD file cannot record that size and density; use an ATR file");
    }
    const bytes = new Uint8Array(ATR.headerSize + size);
    setWord(bytes, 0, ATR.signature);
    setWord(bytes, ATR.sizeLow, size / ATR.unit);
    setWord(bytes, ATR.sectorSize, geometry.sectorSize);
    bytes[ATR.sizeHigh] = (size / ATR.unit) >> 16;
    return new DiskImage(bytes);
  }

  /** The density is undefined for a size that no floppy drive of Atari's has. */
  get density(): Density | undefined {
    return (Object.keys(DENSITIES) as Density[]).find(
      (name) => DENSITIES[name].sectorSize === this.sectorSize && DENSITIES[name].sectorCount === this.sectorCount,
    );
  }

  get bootSectorCount(): number {
    return this.sectorSize === HARD_DISK_SECTOR ? 1 : BOOT_SECTORS;
  }

  get isWriteProtected(): boolean {
    return this.container === "atr" && (this.bytes[ATR.flags]! & ATR_WRITE_PROTECTED) !== 0;
  }

  /** Where a sector from 1 to `sectorCount` begins in the file. */
  offsetOf(number: number): number {
    const bootSectorsBefore = Math.min(number - 1, BOOT_SECTORS);
    return (
      this.headerSize + bootSectorsBefore * this.bootSectorSize + (number - 1 - bootSectorsBefore) * this.sectorSize
    );
  }

  /** A view of a sector from 1 to `sectorCount`. */
  sector(number: number): Uint8Array {
    const start = this.offsetOf(number);
    const isShort = number <= BOOT_SECTORS && this.sectorSize === LARGE_SECTOR;
    return this.bytes.subarray(start, start + (isShort ? SMALL_SECTOR : this.sectorSize));
  }
}
