// Which segment a line or a label belongs to, and where in the output file that segment is.
// An address alone does not tell, as banks and overlays share addresses. But each segment is filled from its start
// to its end, so the order of the lines does.

import { append } from "../../base/groups.js";
import type { Segment } from "../../base/segment.js";
import { sameBytes } from "../../base/text.js";
import { endOf, sizeOf } from "../addresses.js";
import type { DebugInfo, DebugLine, DebugSymbol } from "./debug-info.js";

export interface SegmentOffset {
  /** An index into the segments. */
  readonly segment: number;
  readonly offset: number;
}

export interface PlacedLine extends DebugLine, SegmentOffset {}

const PAGE_SIZE = 256;

function pageOf(address: number): number {
  return Math.floor(address / PAGE_SIZE);
}

function addressKey(address: number, file: string): string {
  return `${address} ${file}`;
}

/** The first of the sorted lines that has this number or a higher one. */
function firstFrom(lines: readonly PlacedLine[], number: number): PlacedLine | undefined {
  let [low, high] = [0, lines.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (lines[middle]!.line >= number) high = middle;
    else low = middle + 1;
  }
  return lines[low];
}

/** A header that the source writes as data, such as the load address of a PRG, has an address but is not loaded. */
function withoutHeader(lines: readonly DebugLine[], segments: readonly Segment[]): readonly DebugLine[] {
  let surplus = lines.reduce((sum, { length }) => sum + length, 0) - sizeOf(segments);
  let count = 0;
  while (surplus > 0) surplus -= lines[count++]!.length;
  return surplus === 0 && lines[count]?.address === segments[0]?.runAddress ? lines.slice(count) : lines;
}

export class Placement {
  /** A line whose bytes are in no segment is left out. */
  readonly lines: PlacedLine[] = [];
  private readonly segments: readonly Segment[];
  /** For each page, the first segment that holds each of its addresses, or -1. */
  private readonly ownersByPage = new Map<number, Int32Array>();
  /** The key is an address and a file. Each list is in the order of its line numbers. */
  private readonly linesByAddress = new Map<string, PlacedLine[]>();

  constructor({ segments, lines }: DebugInfo) {
    this.segments = segments;
    /** The segments that wait for a line, by the address of their first byte that no line has given yet. */
    const waiting = new Map<number, number[]>();
    for (let index = segments.length - 1; index >= 0; index--) {
      if (segments[index]!.bytes.length === 0) continue;
      append(waiting, segments[index]!.runAddress, index);
      this.claim(index);
    }
    for (const line of withoutHeader(lines, segments)) {
      const segment = waiting.get(line.address)?.pop() ?? this.firstSegmentAt(line.address);
      if (segment === undefined) continue;
      const end = line.address + line.length;
      if (this.holds(segment, end)) append(waiting, end, segment);
      const placed = { ...line, ...this.offsetIn(segment, line.address) };
      this.lines.push(placed);
      append(this.linesByAddress, addressKey(line.address, line.file), placed);
    }
    for (const list of this.linesByAddress.values()) list.sort((first, second) => first.line - second.line);
  }

  /** Gives undefined for a constant, and for a label of memory that the program does not fill. */
  of({ kind, value, file, line }: DebugSymbol): SegmentOffset | undefined {
    if (kind !== "label") return undefined;
    const labelled = firstFrom(this.linesByAddress.get(addressKey(value, file)) ?? [], line);
    const segment = labelled?.segment ?? this.firstSegmentAt(value);
    return segment === undefined ? undefined : this.offsetIn(segment, value);
  }

  private claim(segment: number): void {
    const { runAddress, bytes } = this.segments[segment]!;
    const end = runAddress + bytes.length;
    for (let page = pageOf(runAddress); page * PAGE_SIZE < end; page++) {
      const owners = this.ownersByPage.get(page) ?? new Int32Array(PAGE_SIZE).fill(-1);
      owners.fill(segment, Math.max(0, runAddress - page * PAGE_SIZE), end - page * PAGE_SIZE);
      this.ownersByPage.set(page, owners);
    }
  }

  private offsetIn(segment: number, address: number): SegmentOffset {
    return { segment, offset: address - this.segments[segment]!.runAddress };
  }

  private holds(segment: number, address: number): boolean {
    const { runAddress, bytes } = this.segments[segment]!;
    return address >= runAddress && address < runAddress + bytes.length;
  }

  private firstSegmentAt(address: number): number | undefined {
    const page = pageOf(address);
    const owner = this.ownersByPage.get(page)?.[address - page * PAGE_SIZE] ?? -1;
    return owner < 0 ? undefined : owner;
  }
}

/**
 * Where each segment begins in a file that holds, after a header, either the segments in a row or a picture of memory.
 * Undefined for any other file, which is no ROM.
 */
export function fileOffsets(segments: readonly Segment[], file: Uint8Array): number[] | undefined {
  let unplaced = sizeOf(segments);
  const inARow = segments.map(({ bytes }) => {
    unplaced -= bytes.length;
    return file.length - unplaced - bytes.length;
  });
  const end = segments.reduce((highest, segment) => Math.max(highest, endOf(segment)), 0);
  const asInMemory = segments.map(({ loadAddress }) => file.length - (end - loadAddress));
  return [inARow, asInMemory].find((offsets) =>
    offsets.every((offset, index) => {
      const { bytes } = segments[index]!;
      return offset >= 0 && sameBytes(bytes, file.subarray(offset, offset + bytes.length));
    }),
  );
}
