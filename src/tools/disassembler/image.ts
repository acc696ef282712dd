// A program's segments, with what has been found out about each byte. The segments of an executable may overlap,
// so an address alone names no byte: it is looked up from the segment that refers to it.

import { append } from "../../base/groups.js";
import type { Segment } from "../../base/segment.js";
import type { Decoded } from "../../cpu/decode.js";
import { endOf } from "../../formats/addresses.js";

/** One byte of the image. */
export interface Cell {
  readonly region: Region;
  readonly offset: number;
}

/** A pointer is an operand or table entry that holds all or part of an address: `target` plus `addend`. */
export interface Pointer {
  readonly part: "whole" | "low" | "high";
  /** The pointer's size in bytes. */
  readonly size: number;
  readonly target: Cell | string;
  readonly addend: number;
}

export enum Use {
  Unknown,
  Opcode,
  Operand,
  /** Part of an address in a table. */
  Table,
}

export class Region {
  readonly uses: Uint8Array;
  /** The keys of these three maps are offsets in the region. */
  readonly instructions = new Map<number, Decoded>();
  readonly pointers = new Map<number, Pointer>();
  readonly labels = new Map<number, string>();

  constructor(
    readonly index: number,
    readonly address: number,
    readonly bytes: Uint8Array,
  ) {
    this.uses = new Uint8Array(bytes.length);
  }

  holds(address: number): boolean {
    return address >= this.address && address < this.address + this.bytes.length;
  }

  isUnknown(offset: number, size: number): boolean {
    const uses = this.uses.subarray(offset, offset + size);
    return offset + size <= this.uses.length && uses.every((use) => use === Use.Unknown);
  }

  addInstruction(decoded: Decoded): void {
    const offset = decoded.address - this.address;
    this.instructions.set(offset, decoded);
    this.uses.fill(Use.Operand, offset, offset + decoded.size);
    this.uses[offset] = Use.Opcode;
  }

  /** Makes plain bytes of the instruction or the pointer that holds this byte. */
  forget(offset: number): void {
    const start = this.startOf(offset);
    const size = (this.instructions.get(start) ?? this.pointers.get(start))?.size ?? 0;
    this.instructions.delete(start);
    for (let at = start; at < start + size; at++) this.pointers.delete(at);
    this.uses.fill(Use.Unknown, start, start + size);
  }

  /** Marks a pointer in a table, unless its bytes are known to be something else. */
  addTableEntry(offset: number, pointer: Pointer): void {
    if (!this.isUnknown(offset, pointer.size)) return;
    this.pointers.set(offset, pointer);
    this.uses.fill(Use.Table, offset, offset + pointer.size);
  }

  /** Finds the start of the instruction or pointer that holds this byte. A label can stand only there. */
  startOf(offset: number): number {
    let start = offset;
    while (this.uses[start] === Use.Operand || (this.uses[start] === Use.Table && !this.pointers.has(start))) {
      start--;
    }
    return start;
  }
}

/** The part of a region that is one segment of the file. */
export interface Block {
  readonly region: Region;
  readonly start: number;
  readonly end: number;
}

export class Image {
  readonly regions: Region[] = [];
  /** There is one block for each segment. */
  readonly blocks: Block[] = [];
  private readonly byPage = new Map<number, Region[]>();

  /** Segments that follow on from one another may be joined: MAC/65 starts a new one every 252 bytes. */
  constructor(segments: readonly Segment[], joins: boolean) {
    const groups: Segment[][] = [];
    for (const [index, segment] of segments.entries()) {
      if (joins && index > 0 && endOf(segments[index - 1]!) === segment.loadAddress) groups.at(-1)!.push(segment);
      else groups.push([segment]);
    }
    for (const group of groups) this.addRegion(group);
  }

  private addRegion(segments: readonly Segment[]): void {
    const address = segments[0]!.loadAddress;
    const end = endOf(segments.at(-1)!);
    const region = new Region(this.regions.length, address, new Uint8Array(end - address));
    this.regions.push(region);
    for (const segment of segments) {
      region.bytes.set(segment.bytes, segment.loadAddress - address);
      this.blocks.push({ region, start: segment.loadAddress - address, end: endOf(segment) - address });
    }
    for (let page = address >> 8; page <= (end - 1) >> 8; page++) append(this.byPage, page, region);
  }

  /** Makes plain bytes of whatever lies across the start of a block, since a header has to go between them. */
  splitAtBlocks(): void {
    for (const { region, start } of this.blocks) if (region.startOf(start) !== start) region.forget(start);
  }

  /** Finds the byte that is at the address once `from` has been loaded, or else the first to be loaded there later. */
  locate(address: number, from: Region | undefined = this.regions.at(-1)): Cell | undefined {
    const candidates = from?.holds(address) ? [from] : (this.byPage.get(address >> 8) ?? []);
    const region =
      candidates.findLast((each) => each.index <= from!.index && each.holds(address)) ??
      candidates.find((each) => each.holds(address));
    return region && { region, offset: address - region.address };
  }
}

export function addressOf({ region, offset }: Cell): number {
  return region.address + offset;
}

export function useOf({ region, offset }: Cell): Use {
  return region.uses[offset]!;
}
