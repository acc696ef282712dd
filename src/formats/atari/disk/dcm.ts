// A DCM archive, as Disk Communicator writes it, goes in, and the image of its disk comes out. An archive leaves out
// empty sectors, and stores each other one as a change to the sector that was stored before it.
//
// archive = pass {pass}
// pass    = mark flags sectorNumber {type data [sectorNumber]} endOfPass

import { FormatError } from "../../format-error.js";
import { DENSITIES, DiskImage, LARGE_SECTOR, SMALL_SECTOR } from "./image.js";

/** The marks of an archive that is in one file, and of one that has a file for each pass. */
const MARKS = [0xfa, 0xf9];
const FLAGS = { lastPass: 0x80, densityShift: 5, passNumber: 0x1f } as const;
const GEOMETRIES = [DENSITIES.single, DENSITIES.double, DENSITIES.enhanced];
const BLOCK = { newStart: 0x41, fill: 0x42, runs: 0x43, newEnd: 0x44, endOfPass: 0x45, same: 0x46, whole: 0x47 };
/** A block with this bit in its type is followed by the next sector, so it needs no sector number. */
const IN_SEQUENCE = 0x80;
const FIRST_TYPE_OFFSET = 4;
const FILL_TAIL = 4;
const LAST_SECTOR = 9999;

export function isDcm(file: Uint8Array): boolean {
  const type = (file[FIRST_TYPE_OFFSET] ?? 0) & ~IN_SEQUENCE;
  return MARKS.includes(file[0]!) && Object.values(BLOCK).includes(type);
}

class Unpacker {
  readonly sectors = new Map<number, Uint8Array>();
  private readonly buffer: Uint8Array;
  private offset = 0;
  private sector = 1;

  constructor(
    private readonly file: Uint8Array,
    sectorSize: number,
  ) {
    this.buffer = new Uint8Array(sectorSize);
  }

  /** Tells whether another pass follows. */
  readPass(number: number): boolean {
    if (this.offset === this.file.length) {
      throw this.damaged(`pass ${number} is missing; if the archive is in several files, join them in order`);
    }
    const [mark, flags] = [this.byte(), this.byte()];
    if (!MARKS.includes(mark) || (flags & FLAGS.passNumber) !== (number & FLAGS.passNumber)) {
      throw this.damaged(`pass ${number} does not begin where it should`);
    }
    this.sector = this.word();
    for (let type = this.byte(); (type & ~IN_SEQUENCE) !== BLOCK.endOfPass; type = this.byte()) {
      if (this.sector < 1 || this.sector > LAST_SECTOR) throw this.damaged("no disk has such a sector");
      this.readBlock(type & ~IN_SEQUENCE);
      this.sectors.set(this.sector, this.buffer.slice());
      this.sector = type & IN_SEQUENCE ? this.sector + 1 : this.word();
    }
    return !(flags & FLAGS.lastPass);
  }

  private readBlock(type: number): void {
    const { buffer } = this;
    if (type === BLOCK.whole) this.copy(0, buffer.length);
    else if (type === BLOCK.newEnd) this.copy(this.byte(), buffer.length);
    else if (type === BLOCK.runs) this.readRuns();
    else if (type === BLOCK.newStart) {
      const end = this.byte() + 1;
      this.copy(0, end);
      buffer.subarray(0, end).reverse();
    } else if (type === BLOCK.fill) {
      buffer.fill(this.byte(), 0, SMALL_SECTOR - FILL_TAIL);
      this.copy(SMALL_SECTOR - FILL_TAIL, SMALL_SECTOR);
    } else if (type !== BLOCK.same) throw this.damaged("its block is of no known type");
  }

  // runs = end {byte} {end value end {byte}} [end value]
  private readRuns(): void {
    for (let start = 0, isRun = false; start < this.buffer.length; isRun = !isRun) {
      // An end of 0 stands for 256, except where the sector begins with a run.
      const end = this.byte() || (start > 0 || isRun ? LARGE_SECTOR : 0);
      this.checkRange(start, end);
      if (isRun) this.buffer.fill(this.byte(), start, end);
      else this.copy(start, end);
      start = end;
    }
  }

  private copy(start: number, end: number): void {
    this.checkRange(start, end);
    for (let index = start; index < end; index++) this.buffer[index] = this.byte();
  }

  private checkRange(start: number, end: number): void {
    if (start > end || end > this.buffer.length) throw this.damaged("its block does not fit in a sector");
  }

  private byte(): number {
    if (this.offset >= this.file.length) throw this.damaged("the file ends there");
    return this.file[this.offset++]!;
  }

  private word(): number {
    return this.byte() | (this.byte() << 8);
  }

  private damaged(cause: string): FormatError {
    return new FormatError(`the DCM archive is damaged at sector ${this.sector}: ${cause}`);
  }
}

/** Gives an ATR file. */
export function unpackDcm(file: Uint8Array): Uint8Array {
  const geometry = GEOMETRIES[(file[1]! & ~FLAGS.lastPass) >> FLAGS.densityShift];
  if (geometry === undefined) throw new FormatError("the DCM archive is damaged before sector 1: it names no density");
  const unpacker = new Unpacker(file, geometry.sectorSize);
  for (let pass = 1; unpacker.readPass(pass); ) pass++;
  // An archive does not record the size of its disk, so a larger one is taken to have whole sides.
  const sides = Math.ceil(Math.max(1, ...unpacker.sectors.keys()) / geometry.sectorCount);
  const image = DiskImage.blank({ ...geometry, sectorCount: sides * geometry.sectorCount }, "atr");
  for (const [number, bytes] of unpacker.sectors) {
    const sector = image.sector(number);
    sector.set(bytes.subarray(0, sector.length));
  }
  return image.bytes;
}
