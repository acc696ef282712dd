// A file is a chain of sectors. The last three bytes of each are the link to the next, high byte first, and the number
// of bytes used. Unless the links are MyDOS's long ones, their top six bits repeat the number of the file's entry.
// DOS 1 fills every sector but the last, and uses the last byte to number them; in the last it sets bit 7 of the count.

import { ByteBuffer } from "../../../../base/byte-buffer.js";
import { checkSector, DosError, damaged } from "../dos-error.js";
import { type DiskImage, SMALL_SECTOR } from "../image.js";
import { type Dos2Entry, STATUS } from "./directory.js";
import type { SectorMap } from "./sector-map.js";

const TRAILER_SIZE = 3;
const SHORT_LINK_BITS = 10;
const DOS_1_LAST_SECTOR = 0x80;

export function bytesPerSector(image: DiskImage): number {
  return image.sectorSize - TRAILER_SIZE;
}

function followLinks(image: DiskImage, map: SectorMap, entry: Dos2Entry, hasFileNumbers: boolean): number[] {
  const capacity = bytesPerSector(image);
  const chain = new Set<number>();
  for (let sector = entry.firstSector, previous = 0; sector !== 0; ) {
    checkSector(image, map, entry, sector);
    if (chain.has(sector)) throw damaged(entry, `sector ${previous} loops back to sector ${sector}`);
    chain.add(sector);
    const bytes = image.sector(sector);
    let link = (bytes[capacity]! << 8) | bytes[capacity + 1]!;
    if (hasFileNumbers) {
      if (link >> SHORT_LINK_BITS !== entry.index) throw damaged(entry, `sector ${sector} belongs to another file`);
      link &= (1 << SHORT_LINK_BITS) - 1;
    }
    previous = sector;
    sector = link;
  }
  return [...chain];
}

/** Some tools leave the file numbers out without saying so in the entry. Such a chain must have the entry's length. */
function chainWithoutFileNumbers(image: DiskImage, map: SectorMap, entry: Dos2Entry): number[] | undefined {
  try {
    const chain = followLinks(image, map, entry, false);
    return chain.length === entry.sectorCount ? chain : undefined;
  } catch (error) {
    if (error instanceof DosError) return undefined;
    throw error;
  }
}

/** The sectors of a file, in order. */
export function followChain(image: DiskImage, map: SectorMap, entry: Dos2Entry): number[] {
  const chain =
    chainWithoutFileNumbers(image, map, entry) ?? followLinks(image, map, entry, !(entry.status & STATUS.longLinks));
  const capacity = bytesPerSector(image);
  bytesUsed(image, entry, chain).forEach((used, index) => {
    if (used > capacity)
      throw damaged(entry, `sector ${chain[index]} claims ${used} bytes, but holds at most ${capacity}`);
  });
  return chain;
}

/** A file of DOS 1 may lie on a disk of DOS 2, so it is known by its entry and its last sector. */
function bytesUsed(image: DiskImage, entry: Dos2Entry, chain: readonly number[]): number[] {
  const counts = chain.map((sector) => image.sector(sector).at(-1)!);
  const last = counts.at(-1) ?? 0;
  if (entry.status & STATUS.dos2 || image.sectorSize !== SMALL_SECTOR || last < DOS_1_LAST_SECTOR) return counts;
  return counts.fill(bytesPerSector(image)).fill(last - DOS_1_LAST_SECTOR, -1);
}

export function readChain(image: DiskImage, entry: Dos2Entry, chain: readonly number[]): Uint8Array {
  const content = new ByteBuffer();
  for (const [index, used] of bytesUsed(image, entry, chain).entries())
    content.copy(image.sector(chain[index]!), 0, used);
  return content.toBytes();
}

/**
 * `entryIndex` is undefined for long links. ATasm writes through one buffer that it never clears, so the unused part of
 * the last sector repeats the sector before it, or `leftover` in a file of one (case small-file-on-a-blank-atr).
 */
export function writeChain(
  image: DiskImage,
  chain: readonly number[],
  content: Uint8Array,
  entryIndex: number | undefined,
  leftover: Uint8Array,
): void {
  const capacity = bytesPerSector(image);
  const buffer = leftover.slice();
  chain.forEach((sector, position) => {
    const part = content.subarray(position * capacity, (position + 1) * capacity);
    const link = ((entryIndex ?? 0) << SHORT_LINK_BITS) | (chain[position + 1] ?? 0);
    buffer.set(part);
    buffer.set([link >> 8, link, part.length], capacity);
    image.sector(sector).set(buffer);
  });
}
