// A program's segments, with what has been found out about each byte. The segments of an executable may overlap,
// so an address alone names no byte: it is looked up from the segment that mentions it.

import { append } from "../../base/groups.js";
import type { Segment } from "../../base/segment.js";
import type { Decoded } from "../../cpu/decode.js";
import { endOf } from "../../formats/addresses.js";

export interface Cell {
  readonly region: Region;
  readonly offset: number;
}

/** Bytes that hold an address, or a part of one. It is that of a place or of an imported name, plus `addend`. */
export interface Pointer {
  readonly part: "whole" | "low" | "high";
  /** In bytes. */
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
  /** Each by its offset. */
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

  /** Does nothing if the bytes are known to be something else. */
  addTableEntry(offset: number, pointer: Pointer): void {
    if (!this.isUnknown(offset, pointer.size)) return;
    this.pointers.set(offset, pointer);
    this.uses.fill(Use.Table, offset, offset + pointer.size);
  }

  /** Where the instruction or the pointer that holds this byte begins. A label can only stand there. */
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
  /** One for each segment. */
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

  /** The byte that is at the address when `from` has been loaded, or else the first one to be loaded there later. */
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
