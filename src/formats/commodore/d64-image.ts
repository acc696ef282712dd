// The sectors of a 1541 disk in a D64 file, and its block availability map (BAM). The file has no header: it is the
// tracks in order, and perhaps an error code for each sector. A "block" here is a sector's number within the file.

import { FormatError } from "../format-error.js";

export const SECTOR_SIZE = 256;
export const DIRECTORY_TRACK = 18;
/** The BAM has no room for the tracks 36 to 40, so they are read but never allocated. */
export const MAPPED_TRACKS = 35;
/** Offsets in the BAM's sector. Each track has a count of its free sectors, then a bit for each that is free. */
export const BAM = { version: 2, trackSize: 4, label: 0x90, labelEnd: 0xab } as const;
export const DOS_VERSION = 0x41;

/** The outer tracks are longer, and hold more. */
function sectorsOnTrack(track: number): number {
  return track <= 17 ? 21 : track <= 24 ? 19 : track <= 30 ? 18 : 17;
}

const MOST_TRACKS = 40;
/** The first block of each track, by its number. The last is the count of all blocks. */
const FIRST_BLOCKS = [0, 0];
for (let track = 1; track <= MOST_TRACKS; track++) FIRST_BLOCKS.push(FIRST_BLOCKS[track]! + sectorsOnTrack(track));

export function blocksOnTrack(track: number): number[] {
  return Array.from({ length: sectorsOnTrack(track) }, (_, sector) => FIRST_BLOCKS[track]! + sector);
}

export const BAM_BLOCK = FIRST_BLOCKS[DIRECTORY_TRACK]!;
export const USUAL_BLOCK_COUNT = FIRST_BLOCKS[MAPPED_TRACKS + 1]!;

/** The track and the sector, as a directory entry or the sector before holds them. */
export function linkTo(block: number): [number, number] {
  const track = FIRST_BLOCKS.findLastIndex((first) => first <= block);
  return [track, block - FIRST_BLOCKS[track]!];
}

export function placeText([track, sector]: readonly [number, number]): string {
  return `track ${track}, sector ${sector}`;
}

function blockCountOf({ length }: Uint8Array): number | undefined {
  return [USUAL_BLOCK_COUNT, FIRST_BLOCKS.at(-1)!].find(
    (count) => length === count * SECTOR_SIZE || length === count * (SECTOR_SIZE + 1),
  );
}

export function isD64(file: Uint8Array): boolean {
  const bam = file.subarray(BAM_BLOCK * SECTOR_SIZE);
  return blockCountOf(file) !== undefined && bam[0] === DIRECTORY_TRACK && bam[1] === 1;
}

export class D64Image {
  readonly bytes: Uint8Array;
  readonly blockCount: number;

  /** Works on a copy of the file. */
  constructor(file: Uint8Array) {
    const count = blockCountOf(file);
    if (count === undefined) {
      throw new FormatError(`a D64 of 35 tracks has ${USUAL_BLOCK_COUNT * SECTOR_SIZE} bytes, not ${file.length}`);
    }
    this.bytes = new Uint8Array(file);
    this.blockCount = count;
  }

  get bam(): Uint8Array {
    return this.sector(BAM_BLOCK);
  }

  sector(block: number): Uint8Array {
    return this.bytes.subarray(block * SECTOR_SIZE, (block + 1) * SECTOR_SIZE);
  }

  /** Gives undefined if the disk has no such sector. */
  blockAt([track, sector]: readonly [number, number]): number | undefined {
    const block = (FIRST_BLOCKS[track] ?? this.blockCount) + sector;
    return sector < sectorsOnTrack(track) && block < this.blockCount ? block : undefined;
  }

  /** The codes 0 and 1 both mean that the sector could be read. */
  hasError(block: number): boolean {
    return (this.bytes[this.blockCount * SECTOR_SIZE + block] ?? 0) > 1;
  }

  isFree(block: number): boolean {
    const [track, sector] = linkTo(block);
    return track <= MAPPED_TRACKS && ((this.bam[track * BAM.trackSize + 1 + (sector >> 3)]! >> (sector & 7)) & 1) === 1;
  }

  setFree(block: number, isFree: boolean): void {
    const [track, sector] = linkTo(block);
    if (track > MAPPED_TRACKS || this.isFree(block) === isFree) return;
    this.bam[track * BAM.trackSize + 1 + (sector >> 3)]! ^= 1 << (sector & 7);
    this.bam[track * BAM.trackSize]! += isFree ? 1 : -1;
  }

  hasRightCount(track: number): boolean {
    return blocksOnTrack(track).filter((block) => this.isFree(block)).length === this.bam[track * BAM.trackSize];
  }
}
