// RAM and ROM behind 64 KiB of addresses. What the CPU sees is kept as one flat array, and a change of banks copies
// blocks in and out of it. Programs read far more often than they switch, and every tool can go on reading an array.

import { MEMORY_SIZE } from "../../formats/addresses.js";

/** Memory is mapped in blocks of 2 KiB. */
export const BLOCK_BITS = 11;
const BLOCK_SIZE = 1 << BLOCK_BITS;
const BLOCK_COUNT = MEMORY_SIZE >> BLOCK_BITS;
/** So many bytes must match for RAM to count as a copy of a ROM. */
const COPY_LENGTH = 3;

export enum Block {
  Ram,
  Rom,
  Chips,
}

/** An origin is an offset into the store, which holds all of the RAM and the ROM. Its first 64 KiB are the main RAM. */
export class BankedMemory {
  readonly view: Uint8Array;
  readonly kinds = new Uint8Array(BLOCK_COUNT);
  private readonly origins = Int32Array.from({ length: BLOCK_COUNT }, (_, block) => block << BLOCK_BITS);
  /** The view, and then the store. A block of RAM is out of date in the store while it is in the view. */
  private readonly bytes: Uint8Array;

  constructor(storeSize: number) {
    this.bytes = new Uint8Array(MEMORY_SIZE + storeSize);
    this.view = this.bytes.subarray(0, MEMORY_SIZE);
  }

  /** Fills a part of the store that is not mapped. */
  fill(origin: number, content: Uint8Array): void {
    this.bytes.set(content, MEMORY_SIZE + origin);
  }

  /** Shows the store from `origin` on at the addresses from `first` up to `end`. */
  map(first: number, end: number, origin: number, kind: Block): void {
    const { bytes, origins, kinds } = this;
    for (let address = first; address < end; address += BLOCK_SIZE) {
      const block = address >> BLOCK_BITS;
      const [shown, wanted] = [origins[block]!, origin + address - first];
      if (shown === wanted && kinds[block] === kind) continue;
      if (kinds[block] === Block.Ram) bytes.copyWithin(MEMORY_SIZE + shown, address, address + BLOCK_SIZE);
      bytes.copyWithin(address, MEMORY_SIZE + wanted, MEMORY_SIZE + wanted + BLOCK_SIZE);
      origins[block] = wanted;
      kinds[block] = kind;
    }
  }

  originOf(address: number): number {
    return this.origins[address >> BLOCK_BITS]! + (address & (BLOCK_SIZE - 1));
  }

  /** Reads the byte of the store that belongs at `address`, whether or not it is mapped there now. */
  read(address: number, origin: number): number {
    return this.bytes[this.indexOf(address, origin)]!;
  }

  write(address: number, origin: number, value: number): void {
    this.bytes[this.indexOf(address, origin)] = value;
  }

  /** Reads a byte of the store that is ROM, or RAM that is not mapped. */
  protected stored(origin: number): number {
    return this.bytes[MEMORY_SIZE + origin]!;
  }

  /** Whether the address shows that byte of a ROM, or RAM into which the program has copied it. */
  protected showsRom(address: number, origin: number): boolean {
    if (this.kinds[address >> BLOCK_BITS] !== Block.Ram) return this.originOf(address) === origin;
    const length = Math.min(COPY_LENGTH, MEMORY_SIZE - address);
    for (let at = 0; at < length; at++) if (this.view[address + at] !== this.stored(origin + at)) return false;
    return true;
  }

  private indexOf(address: number, origin: number): number {
    const isInView = this.kinds[address >> BLOCK_BITS] === Block.Ram && this.originOf(address) === origin;
    return isInView ? address : MEMORY_SIZE + origin;
  }
}
