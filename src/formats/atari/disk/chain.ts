// A file is a chain of sectors. The last three bytes of each are the link to the next, high byte first, and the number
// of bytes used. Unless the links are MyDOS's long ones, their top six bits repeat the number of the file's entry.

import { ByteBuffer } from "../../../base/byte-buffer.js";
import { type DiskEntry, pathText, STATUS } from "./directory.js";
import { DosError } from "./dos-error.js";
import type { DiskImage } from "./image.js";
import type { SectorMap } from "./sector-map.js";

const TRAILER_SIZE = 3;
const SHORT_LINK_BITS = 10;

export function bytesPerSector(image: DiskImage): number {
  return image.sectorSize - TRAILER_SIZE;
}

export function damaged(entry: DiskEntry, cause: string): DosError {
  return new DosError("damaged", `${pathText(entry.path)} is damaged: ${cause}`);
}

/** Throws unless a file or a folder may lie in the sector. */
export function checkSector(image: DiskImage, map: SectorMap, entry: DiskEntry, sector: number): void {
  if (sector > image.sectorCount) {
    throw damaged(entry, `it leads to sector ${sector}, but the image ends at sector ${image.sectorCount}`);
  }
  if (map.isReserved(sector)) throw damaged(entry, `it leads to sector ${sector}, which DOS keeps for itself`);
}

/** The sectors of a file, in order. */
export function followChain(image: DiskImage, map: SectorMap, entry: DiskEntry): number[] {
  const capacity = bytesPerSector(image);
  const chain = new Set<number>();
  for (let sector = entry.firstSector, previous = 0; sector !== 0; ) {
    checkSector(image, map, entry, sector);
    if (chain.has(sector)) throw damaged(entry, `sector ${previous} loops back to sector ${sector}`);
    chain.add(sector);
    const bytes = image.sector(sector);
    let link = (bytes[capacity]! << 8) | bytes[capacity + 1]!;
    if (!(entry.status & STATUS.longLinks)) {
      if (link >> SHORT_LINK_BITS !== entry.index) throw damaged(entry, `sector ${sector} belongs to another file`);
      link &= (1 << SHORT_LINK_BITS) - 1;
    }
    const used = bytes[capacity + 2]!;
    if (used > capacity) throw damaged(entry, `sector ${sector} claims ${used} bytes, but holds at most ${capacity}`);
    previous = sector;
    sector = link;
  }
  return [...chain];
}

export function readChain(image: DiskImage, chain: readonly number[]): Uint8Array {
  const content = new ByteBuffer();
  for (const sector of chain) {
    const bytes = image.sector(sector);
    content.bytes(bytes.subarray(0, bytes.at(-1)));
  }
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
