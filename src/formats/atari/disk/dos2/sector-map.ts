// Which sectors are free: the VTOC. Sector 360 holds a DOS code, two counts and then a bit for each sector,
// highest bit first, 1 for free. Each DOS found its own room for the bits of a larger disk:
// DOS 2.5 in sector 1024, and MyDOS in sectors 359, 358 and so on, whose number the DOS code gives.

import { dollarHex } from "../../../../base/text.js";
import { setWord, wordAt } from "../../../../base/words.js";
import { FormatError } from "../../../format-error.js";
import { BOOT_SECTORS, type DiskImage, LARGE_SECTOR } from "../image.js";
import { DIRECTORY_SECTORS, hasPlausibleDirectory, MAIN_DIRECTORY } from "./directory.js";

const MAP_SECTOR = 360;
const FIELD = { code: 0, usable: 1, free: 3, bits: 10 } as const;
const DOS_1_CODE = 1;
const DOS_1_USABLE = 709;
const DOS_2_CODE = 2;

const LAST_DIRECTORY_SECTOR = MAIN_DIRECTORY + DIRECTORY_SECTORS - 1;
/** DOS 2.0 counts its 720 sectors from 0, and the drive from 1, so this one is out of its reach. */
export const FIRST_HIGH_SECTOR = 720;
const DOS_2_USABLE = 707;
/** The last sector that a link of ten bits can name. */
const LAST_SHORT_LINK = 1023;

/** DOS 2.5's second map begins with a copy of the bits from sector 48 up. */
const HIGH_MAP = { sector: 1024, firstByte: 48 / 8, free: 122 } as const;

export type Dos = "DOS 1" | "DOS 2.0" | "DOS 2.5" | "MyDOS" | "DOS 2 variant";

/** MyDOS adds to the code the number of 256-byte pages that its map fills. */
function mapSectorCount(image: DiskImage, code: number): number {
  return code <= DOS_2_CODE ? 1 : ((code - DOS_2_CODE) * LARGE_SECTOR) / image.sectorSize;
}

function myDosCode({ sectorSize, sectorCount }: DiskImage): number {
  const bytes = FIELD.bits + (sectorCount >> 3) + 1;
  const fitsDos2 = bytes <= sectorSize && sectorCount <= LAST_SHORT_LINK;
  return DOS_2_CODE + (fitsDos2 ? 0 : Math.ceil(bytes / LARGE_SECTOR));
}

function hasMark(image: DiskImage): boolean {
  const header = image.sector(MAP_SECTOR);
  const code = header[FIELD.code]!;
  if (code === DOS_1_CODE) return wordAt(header, FIELD.usable) <= DOS_1_USABLE;
  // A cut-off image may have lost sectors that its map still covers.
  return code >= DOS_2_CODE && (image.excess < 0 || code <= myDosCode(image) + 1);
}

/** Gives undefined if the image has the map of DOS 2, or at least its directory, as some later DOSes leave the code at 0. */
export function whyNotDos2(image: DiskImage): string | undefined {
  if (image.sectorSize > LARGE_SECTOR) return `its sectors have ${image.sectorSize} bytes`;
  if (image.sectorCount < LAST_DIRECTORY_SECTOR)
    return `it ends before the directory, which is at sector ${MAIN_DIRECTORY}`;
  if (hasMark(image) || hasPlausibleDirectory(image)) return undefined;
  const code = image.sector(MAP_SECTOR)[FIELD.code]!;
  return `sector ${MAP_SECTOR} begins with ${dollarHex(code)}, which is not the mark of DOS 2`;
}

export class SectorMap {
  readonly dos: Dos;
  readonly hasLongLinks: boolean;
  private readonly header: Uint8Array;
  private readonly firstMapSector: number;
  /** The last sector that has a bit and can be linked to. */
  private readonly lastSector: number;

  constructor(private readonly image: DiskImage) {
    const reason = whyNotDos2(image);
    if (reason !== undefined) throw new FormatError(`not a DOS 2, DOS XL or MyDOS disk: ${reason}`);
    this.header = image.sector(MAP_SECTOR);
    const code = hasMark(image) ? this.header[FIELD.code]! : DOS_2_CODE;
    this.hasLongLinks = code > DOS_2_CODE;
    if (!hasMark(image)) this.dos = "DOS 2 variant";
    else if (code === DOS_1_CODE) this.dos = "DOS 1";
    else if (!this.hasLongLinks && image.density === "enhanced") this.dos = "DOS 2.5";
    else this.dos = this.hasLongLinks || wordAt(this.header, FIELD.usable) > DOS_2_USABLE ? "MyDOS" : "DOS 2.0";
    const mapSectors = Math.min(mapSectorCount(image, code), MAP_SECTOR - BOOT_SECTORS);
    this.firstMapSector = MAP_SECTOR + 1 - mapSectors;
    const lastBit = (mapSectors * image.sectorSize - FIELD.bits) * 8 - 1;
    const reach = {
      "DOS 1": FIRST_HIGH_SECTOR - 1,
      "DOS 2 variant": FIRST_HIGH_SECTOR - 1,
      "DOS 2.0": FIRST_HIGH_SECTOR - 1,
      "DOS 2.5": LAST_SHORT_LINK,
      MyDOS: this.hasLongLinks ? lastBit : Math.min(lastBit, LAST_SHORT_LINK),
    };
    this.lastSector = Math.min(reach[this.dos], image.sectorCount);
  }

  /** Gives a blank image an empty map. DOS 2 has its own only for the standard densities. */
  static format(image: DiskImage, forMyDos: boolean): void {
    const header = image.sector(MAP_SECTOR);
    const isMyDos = forMyDos || image.density === undefined;
    header[FIELD.code] = isMyDos ? myDosCode(image) : DOS_2_CODE;
    // Until the real count is known, this tells the constructor which DOS is meant.
    setWord(header, FIELD.usable, isMyDos ? DOS_2_USABLE + 1 : DOS_2_USABLE);
    const map = new SectorMap(image);
    const usable = map.dataSectors().filter((sector) => isMyDos || sector !== FIRST_HIGH_SECTOR);
    map.mark(usable, true);
    setWord(header, FIELD.usable, usable.length);
  }

  /** Whether a sector holds the boot code, a map or the main directory. */
  isReserved(sector: number): boolean {
    return (
      sector <= (this.dos === "DOS 1" ? 1 : BOOT_SECTORS) ||
      (sector >= this.firstMapSector && sector <= LAST_DIRECTORY_SECTOR) ||
      (sector === HIGH_MAP.sector && this.dos === "DOS 2.5")
    );
  }

  /** The sectors that hold the map itself. */
  ownSectors(): number[] {
    const sectors = Array.from({ length: MAP_SECTOR + 1 - this.firstMapSector }, (_, index) => MAP_SECTOR - index);
    return this.dos === "DOS 2.5" ? [...sectors, HIGH_MAP.sector] : sectors;
  }

  isFree(sector: number): boolean {
    if (sector > this.lastSector) return false;
    const [bytes, offset] = this.byteOf(sector);
    return (bytes[offset]! & (0x80 >> (sector & 7))) !== 0;
  }

  /** Lists the free sectors in ascending order, with those of `released` as if they were free already. */
  freeSectors(released: readonly number[] = []): number[] {
    const alsoFree = new Set(released);
    return this.dataSectors().filter((sector) => this.isFree(sector) || alsoFree.has(sector));
  }

  /** Sets the bits, and DOS 2.5's copy of them. As in DOS and ATasm, the counts are adjusted and not recounted. */
  mark(sectors: readonly number[], free: boolean): void {
    const highMap = this.dos === "DOS 2.5" ? this.image.sector(HIGH_MAP.sector) : undefined;
    for (const sector of sectors) {
      if (sector > this.lastSector || this.isFree(sector) === free) continue;
      const [bytes, offset] = this.byteOf(sector);
      bytes[offset]! ^= 0x80 >> (sector & 7);
      const [counts, field] =
        highMap && sector >= FIRST_HIGH_SECTOR ? [highMap, HIGH_MAP.free] : [this.header, FIELD.free];
      setWord(counts, field, Math.max(wordAt(counts, field) + (free ? 1 : -1), 0));
    }
    highMap?.set(this.header.subarray(FIELD.bits + HIGH_MAP.firstByte, FIELD.bits + FIRST_HIGH_SECTOR / 8));
  }

  private dataSectors(): number[] {
    return Array.from({ length: this.lastSector }, (_, index) => index + 1).filter((each) => !this.isReserved(each));
  }

  /** The map sector and the offset in it of the byte that holds a sector's bit. */
  private byteOf(sector: number): [Uint8Array, number] {
    if (this.dos === "DOS 2.5" && sector >= FIRST_HIGH_SECTOR) {
      return [this.image.sector(HIGH_MAP.sector), (sector >> 3) - HIGH_MAP.firstByte];
    }
    const offset = FIELD.bits + (sector >> 3);
    const { sectorSize } = this.image;
    return [this.image.sector(MAP_SECTOR - Math.floor(offset / sectorSize)), offset % sectorSize];
  }
}
