// The files of a 1541 disk. The directory and each file are chains: a sector begins with the track and sector of the
// next, or with zero and the offset of its own last byte. A new file goes into sectors that were free when the disk was
// opened, so that one write of its directory entry switches from the old content to the new.

import { baseName } from "../../base/paths.js";
import type { Program } from "../../base/segment.js";
import { latin1Bytes, latin1Text, printable, sameBytes } from "../../base/text.js";
import { setWord, wordAt } from "../../base/words.js";
import { Disk, type DiskEntry, type DiskPath, inCapitals, pathText, type SectorWrite } from "../disk.js";
import { FormatError } from "../format-error.js";
import {
  BAM,
  BAM_BLOCK,
  blocksOnTrack,
  D64Image,
  DIRECTORY_TRACK,
  DOS_VERSION,
  linkTo,
  MAPPED_TRACKS,
  placeText,
  SECTOR_SIZE,
  USUAL_BLOCK_COUNT,
} from "./d64-image.js";
import { readPrg, writePrg } from "./prg.js";

interface D64Entry extends DiskEntry {
  /** The entry's bytes in the directory. */
  readonly slot: Uint8Array;
}

const LINK_SIZE = 2;
const DATA_SIZE = SECTOR_SIZE - LINK_SIZE;
const NAME_LENGTH = 16;
const PADDING = "\xa0";
/** Offsets in a directory entry. Only a relative file has side sectors, which index its records. */
const ENTRY = { type: 2, start: 3, name: 5, sideSectors: 21, sectorCount: 30, size: 32 } as const;
const TYPE = { deleted: 0, sequential: 1, program: 2, user: 3, relative: 4, mask: 7, locked: 0x40, closed: 0x80 };
/** The drive leaves these distances between the sectors of a chain, so that it need not wait a turn for the next. */
const INTERLEAVE = { file: 10, directory: 3 } as const;
const FIRST_DIRECTORY_BLOCK = BAM_BLOCK + 1;
const LAST_DIRECTORY_LINK = [0, 0xff];
const TRACKS = Array.from({ length: MAPPED_TRACKS }, (_, index) => index + 1);
/** Files fill the tracks next to the directory first: those below it, then those above. */
const FILE_TRACKS = [...TRACKS.slice(0, DIRECTORY_TRACK - 1).reverse(), ...TRACKS.slice(DIRECTORY_TRACK)];
/** Matches what PETSCII lacks, and what the drive would read as a pattern or as part of a command. */
const UNFIT_IN_A_NAME = /[^ -_]|[",:*?=]|^[@$#]/g;

const typeOf = (slot: Uint8Array): number => slot[ENTRY.type]! & TYPE.mask;
const linkAt = (bytes: Uint8Array, offset: number): [number, number] => [bytes[offset]!, bytes[offset + 1]!];
const fittedName = (name: string): string => inCapitals(name).replace(UNFIT_IN_A_NAME, "-").slice(0, NAME_LENGTH);

/** Steps round a track, and slips on by one where a sector has been taken already. */
function interleaved(track: number, step: number): number[] {
  const blocks = blocksOnTrack(track);
  const order = new Set<number>();
  for (let index = 0; order.size < blocks.length; index = (index + step) % blocks.length) {
    while (order.has(blocks[index]!)) index = (index + 1) % blocks.length;
    order.add(blocks[index]!);
  }
  return [...order];
}

function entryIn(slot: Uint8Array): D64Entry {
  const name = latin1Text(slot, ENTRY.name, ENTRY.name + NAME_LENGTH).split(PADDING)[0]!;
  const sectorCount = wordAt(slot, ENTRY.sectorCount);
  const [track] = linkAt(slot, ENTRY.start);
  const isTitle = track === 0 || (typeOf(slot) === TYPE.deleted && (sectorCount === 0 || track === DIRECTORY_TRACK));
  const isLocked = (slot[ENTRY.type]! & TYPE.locked) !== 0;
  return { name, path: [name], isFolder: false, isLocked, isTitle, sectorCount, slot };
}

export class D64Disk extends Disk<D64Entry> {
  private readonly opened: D64Image;
  private readonly image: D64Image;
  private reusesSectors = false;

  constructor(file: Uint8Array) {
    super();
    this.opened = new D64Image(file);
    this.image = new D64Image(file);
  }

  static format(label: string): D64Disk {
    const image = new D64Image(new Uint8Array(USUAL_BLOCK_COUNT * SECTOR_SIZE));
    for (let block = 0; block < USUAL_BLOCK_COUNT; block++) {
      image.setFree(block, block !== BAM_BLOCK && block !== FIRST_DIRECTORY_BLOCK);
    }
    image.bam.set([...linkTo(FIRST_DIRECTORY_BLOCK), DOS_VERSION]);
    // The label is followed by the disk's ID and the name of its format.
    const header = `${fittedName(label).padEnd(NAME_LENGTH + 2, PADDING)}01${PADDING}2A`;
    image.bam.set(latin1Bytes(header.padEnd(BAM.labelEnd - BAM.label, PADDING)), BAM.label);
    image.sector(FIRST_DIRECTORY_BLOCK).set(LAST_DIRECTORY_LINK);
    return new D64Disk(image.bytes);
  }

  get bytes(): Uint8Array {
    return this.image.bytes;
  }

  get description(): string {
    return `Commodore 1541, ${linkTo(this.image.blockCount - 1)[0]} tracks`;
  }

  get freeSectorCount(): number {
    return this.freeBlocks(FILE_TRACKS, INTERLEAVE.file).length;
  }

  /** The drive writes to no disk that has the version of another DOS. */
  get isWriteProtected(): boolean {
    return ![0, DOS_VERSION].includes(this.image.bam[BAM.version]!);
  }

  list(): D64Entry[] {
    return this.slots().flatMap((slot) => (slot[ENTRY.type] === 0 ? [] : [entryIn(slot)]));
  }

  read(file: D64Entry): Uint8Array {
    if (file.isTitle) return new Uint8Array();
    if ((file.slot[ENTRY.type]! & TYPE.closed) === 0) throw this.damaged(file, "it was never closed");
    const sectors = this.chain(file, linkAt(file.slot, ENTRY.start)).map((block) => this.image.sector(block));
    return Uint8Array.from(
      sectors.flatMap((sector) => [...sector.subarray(LINK_SIZE, sector[0] === 0 ? sector[1]! + 1 : SECTOR_SIZE)]),
    );
  }

  nameFor(hostPath: string): string {
    const name = fittedName(baseName(hostPath).replace(/\.prg$/i, ""));
    if (name === "") throw new FormatError(`"${printable(hostPath)}" gives no name for a file on a D64`);
    return name;
  }

  write(path: DiskPath, content: Uint8Array): void {
    if (path.length !== 1) this.makeFolder();
    this.requireSound();
    const old = this.find(path);
    const released = old ? this.sectorsOf(old) : [];
    const free = new Set([...this.freeBlocks(FILE_TRACKS, INTERLEAVE.file), ...released]);
    const needed = Math.max(1, Math.ceil(content.length / DATA_SIZE));
    if (needed > free.size) {
      throw new FormatError(`the disk is full: ${pathText(path)} needs ${needed} sectors, and ${free.size} are free`);
    }
    const slot = old?.slot ?? this.slots().find((each) => each[ENTRY.type] === 0) ?? this.growDirectory();
    const wasInUse = (block: number): number => Number(!this.opened.isFree(block));
    const blocks = [...free].sort((one, other) => wasInUse(one) - wasInUse(other)).slice(0, needed);
    this.reusesSectors ||= blocks.some(wasInUse);
    for (const block of released) this.image.setFree(block, true);
    this.writeChain(blocks, content);
    const keepsType = old !== undefined && [TYPE.sequential, TYPE.user].includes(typeOf(slot));
    const type = TYPE.closed | (keepsType ? typeOf(slot) : TYPE.program);
    slot.fill(0, ENTRY.type);
    slot.set([type, ...linkTo(blocks[0]!), ...latin1Bytes(path[0]!.padEnd(NAME_LENGTH, PADDING))], ENTRY.type);
    setWord(slot, ENTRY.sectorCount, needed);
  }

  makeFolder(): never {
    throw new FormatError("a D64 has no folders");
  }

  remove(entry: D64Entry): void {
    this.requireSound();
    for (const block of this.sectorsOf(entry)) this.image.setFree(block, true);
    entry.slot[ENTRY.type] = 0;
  }

  /** First go the sectors that nothing leads to yet, then a BAM that keeps old and new, the directory, and the BAM. */
  safeWrites(): readonly SectorWrite[] | undefined {
    if (this.reusesSectors) return undefined;
    const { opened, image } = this;
    const changed = Array.from({ length: image.blockCount }, (_, block) => block).filter(
      (block) => block !== BAM_BLOCK && !sameBytes(image.sector(block), opened.sector(block)),
    );
    const both = new D64Image(image.bytes);
    for (let block = 0; block < image.blockCount; block++) if (!opened.isFree(block)) both.setFree(block, false);
    const writeOf = (block: number, from = image): SectorWrite => ({
      offset: block * SECTOR_SIZE,
      bytes: from.sector(block),
    });
    return [
      ...changed.filter((block) => opened.isFree(block)).map((block) => writeOf(block)),
      writeOf(BAM_BLOCK, both),
      ...changed.filter((block) => !opened.isFree(block)).map((block) => writeOf(block)),
      writeOf(BAM_BLOCK),
    ];
  }

  protected sectorsOf(entry: D64Entry): number[] {
    if (entry.isTitle) return [];
    const starts = typeOf(entry.slot) === TYPE.relative ? [ENTRY.start, ENTRY.sideSectors] : [ENTRY.start];
    return starts.flatMap((offset) => this.chain(entry, linkAt(entry.slot, offset)));
  }

  /** No entry stands for the directory itself. */
  protected damaged(entry: DiskEntry | undefined, cause: string): FormatError {
    return new FormatError(`${entry ? pathText(entry.path) : "the directory"} is damaged: ${cause}`);
  }

  private chain(owner: D64Entry | undefined, start: [number, number]): number[] {
    const blocks = new Set<number>();
    for (let link = start; link[0] !== 0; ) {
      const block = this.image.blockAt(link);
      if (block === undefined) throw this.damaged(owner, `it leads to ${placeText(link)}, which the disk lacks`);
      if (blocks.has(block)) throw this.damaged(owner, `it leads back to ${placeText(link)}`);
      blocks.add(block);
      link = linkAt(this.image.sector(block), 0);
    }
    return [...blocks];
  }

  private directory(): number[] {
    return this.chain(undefined, linkTo(FIRST_DIRECTORY_BLOCK));
  }

  private slots(): Uint8Array[] {
    return this.directory().flatMap((block) =>
      Array.from({ length: SECTOR_SIZE / ENTRY.size }, (_, index) =>
        this.image.sector(block).subarray(index * ENTRY.size, (index + 1) * ENTRY.size),
      ),
    );
  }

  private freeBlocks(tracks: readonly number[], step: number): number[] {
    const blocks = tracks.flatMap((track) => interleaved(track, step));
    return blocks.filter((block) => this.image.isFree(block) && !this.image.hasError(block));
  }

  /** Gives the first slot of the new sector. */
  private growDirectory(): Uint8Array {
    const [block] = this.freeBlocks([DIRECTORY_TRACK], INTERLEAVE.directory);
    if (block === undefined) throw new FormatError(`the directory is full: it has ${this.slots().length} entries`);
    this.reusesSectors ||= !this.opened.isFree(block);
    this.image.sector(this.directory().at(-1)!).set(linkTo(block));
    this.image.setFree(block, false);
    this.image.sector(block).fill(0).set(LAST_DIRECTORY_LINK);
    return this.image.sector(block).subarray(0, ENTRY.size);
  }

  private writeChain(blocks: readonly number[], content: Uint8Array): void {
    for (const [index, block] of blocks.entries()) {
      const data = content.subarray(index * DATA_SIZE, (index + 1) * DATA_SIZE);
      const next = blocks[index + 1];
      const link = next === undefined ? [0, LINK_SIZE + data.length - 1] : linkTo(next);
      const sector = this.image.sector(block).fill(0);
      sector.set([...link, ...data]);
      this.image.setFree(block, false);
    }
  }

  /** A change to a disk whose BAM and chains disagree could overwrite a file, or release another file's sectors. */
  private requireSound(): void {
    if (this.isWriteProtected) throw new FormatError("the DOS version in its BAM marks it as write-protected");
    const wrongTrack = TRACKS.find((track) => !this.image.hasRightCount(track));
    if (wrongTrack) throw new FormatError(`the BAM is damaged: it miscounts the free sectors of track ${wrongTrack}`);
    const used = new Set<number>();
    const claim = (owner: D64Entry | undefined, blocks: readonly number[]): void => {
      for (const block of blocks) {
        const cause = used.has(block) ? "has another owner too" : this.image.isFree(block) && "is marked as free";
        if (cause) throw this.damaged(owner, `${placeText(linkTo(block))} ${cause}`);
        used.add(block);
      }
    };
    claim(undefined, [BAM_BLOCK, ...this.directory()]);
    for (const entry of this.list()) claim(entry, this.sectorsOf(entry));
  }
}

/** The disk and its one file both get the name. */
export function writeD64(program: Program, name: string): Uint8Array {
  const disk = D64Disk.format(name);
  disk.write([fittedName(name) || "PROGRAM"], writePrg(program));
  return disk.bytes;
}

/** Reads the first program in the directory, which is the one that `LOAD "*",8,1` takes. */
export function readD64(file: Uint8Array): Program {
  const disk = new D64Disk(file);
  const first = disk.list().find(({ slot, isTitle }) => typeOf(slot) === TYPE.program && !isTitle);
  if (first === undefined) throw new FormatError("the disk holds no program");
  return readPrg(disk.read(first));
}
