// An ATR image that boots straight into the program, without DOS: a loader, then the program's blocks from sector 4 on.

import { ByteBuffer } from "../../base/byte-buffer.js";
import type { Program, Segment } from "../../base/segment.js";
import { sameBytes } from "../../base/text.js";
import { wordAt } from "../../base/words.js";
import { isFree, requireSixteenBits, segmentAt } from "../addresses.js";
import { FormatError } from "../format-error.js";
import { entryOf } from "../generic/memory-image.js";
import { basicOffAt, LOADER, loaderAt } from "./boot-loader.js";
import { BOOT_SECTORS, DENSITIES, DiskImage, MOST_SECTORS, SMALL_SECTOR } from "./disk/image.js";
import { atariBlocks, atariProgram, INIT_VECTOR, RUN_VECTOR, vectorBlock, writeXexHeader } from "./xex.js";

/** The loader goes where DOS would be, because a program written for DOS leaves that memory alone. */
const USUAL_PAGE = 0x07;
const LOWEST_PAGE = 0x05;
/** Above this the screen is in the way, if BASIC is on. */
const HIGHEST_PAGE = 0x9a;
/** BASIC takes the RAM from $A000, and pushes the screen down to just below it. */
const TAKEN_BY_BASIC = { first: 0x9c20, end: 0xc000 } as const;
/** Offsets in the first sector. */
const BOOT_HEADER = { sectors: 1, address: 2, size: 6 } as const;

function pageForLoader(blocks: readonly Segment[]): number {
  const fits = (page: number): boolean => isFree(blocks, page << 8, (page << 8) + LOADER.end);
  if (fits(USUAL_PAGE)) return USUAL_PAGE;
  for (let page = LOWEST_PAGE; page <= HIGHEST_PAGE; page++) if (fits(page)) return page;
  throw new FormatError(
    `the boot loader needs ${LOADER.end} free bytes from the start of a page between $0500 and $9A00`,
  );
}

export function writeBootDisk(program: Program): Uint8Array {
  const blocks = atariBlocks(program);
  const page = pageForLoader(blocks);
  const inLoader = (offset: number): number => (page << 8) + offset;
  // A program with init routines and no run address has done all that it wanted once it is loaded.
  const defaultStart = program.inits.length > 0 ? inLoader(LOADER.done) : entryOf(program)!;
  const content = new ByteBuffer();
  content.bytes(loaderAt(page));
  const needsBasicOff = !isFree(blocks, TAKEN_BY_BASIC.first, TAKEN_BY_BASIC.end);
  if (needsBasicOff) content.bytes(basicOffAt(page));
  content.fill(BOOT_SECTORS * SMALL_SECTOR - content.length, 0);
  // INITAD follows RUNAD, so one block sets both.
  const vectors = new ByteBuffer();
  vectors.word(defaultStart);
  if (needsBasicOff) vectors.word(inLoader(LOADER.basicOff));
  const all = [segmentAt(RUN_VECTOR, vectors.toBytes()), ...blocks, vectorBlock(INIT_VECTOR, inLoader(LOADER.finish))];
  for (const { loadAddress, bytes } of all) {
    writeXexHeader(content, loadAddress, bytes.length);
    content.bytes(bytes);
  }
  const used = Math.ceil(content.length / SMALL_SECTOR);
  if (used > MOST_SECTORS)
    throw new FormatError(`the program needs ${used} sectors, and a disk has at most ${MOST_SECTORS}`);
  const floppy = [DENSITIES.single, DENSITIES.enhanced].find(({ sectorCount }) => used <= sectorCount);
  const image = DiskImage.blank(floppy ?? { sectorSize: SMALL_SECTOR, sectorCount: used }, "atr");
  for (let sector = 1; sector <= used; sector++) {
    image.sector(sector).set(content.data.subarray((sector - 1) * SMALL_SECTOR, sector * SMALL_SECTOR));
  }
  return image.bytes;
}

function sectorsOf(image: DiskImage, first: number, last: number): Uint8Array {
  const content = new ByteBuffer();
  for (let sector = first; sector <= last; sector++) content.bytes(image.sector(sector).subarray(0, SMALL_SECTOR));
  return content.toBytes();
}

/** The blocks between the two that `writeBootDisk` adds. */
function blocksOnDisk(image: DiskImage, page: number): Segment[] {
  const content = sectorsOf(image, BOOT_SECTORS + 1, image.sectorCount);
  const blocks: Segment[] = [];
  for (let offset = 0; offset + 4 < content.length; ) {
    const [first, last] = [wordAt(content, offset), wordAt(content, offset + 2)];
    const bytes = content.subarray(offset + 4, offset + 5 + last - first);
    if (last < first) break;
    if (first === INIT_VECTOR && wordAt(bytes, 0) === (page << 8) + LOADER.finish) return blocks.slice(1);
    blocks.push(segmentAt(first, bytes));
    offset += 4 + bytes.length;
  }
  throw new FormatError("the program on this boot disk is damaged: its last block is missing");
}

/** Reads the program on a disk that poly65 wrote. Gives undefined for any other disk. */
export function readOwnBootDisk(file: Uint8Array): Program | undefined {
  const image = new DiskImage(file);
  const boot = sectorsOf(image, 1, Math.min(BOOT_SECTORS, image.sectorCount));
  const page = boot[BOOT_HEADER.address + 1] ?? 0;
  const loader = loaderAt(page);
  return sameBytes(loader, boot.subarray(0, loader.length)) ? atariProgram(blocksOnDisk(image, page)) : undefined;
}

/** The sectors that the OS loads from any disk. It calls the byte after their header. */
export function readBootSectors(file: Uint8Array): Program {
  const image = new DiskImage(file);
  const header = sectorsOf(image, 1, Math.min(1, image.sectorCount));
  const [count = 0, address] = [header[BOOT_HEADER.sectors], wordAt(header, BOOT_HEADER.address)];
  if (count === 0 || count > image.sectorCount) {
    throw new FormatError("the disk does not boot; `poly65 disk extract` takes the files from it");
  }
  const segments = [segmentAt(address, sectorsOf(image, 1, count))];
  requireSixteenBits(segments);
  return { segments, start: address + BOOT_HEADER.size, inits: [] };
}
