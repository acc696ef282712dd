// The four segments, each with its own counter. All their bytes go to the one emitter in the order of assembly, and are
// sorted out at the end. `*=` changes only what labels see: it moves no byte and pads nothing.

import { ByteBuffer } from "../../base/byte-buffer.js";
import type { Emitter } from "../../engine/emitter.js";
import { storedFragments } from "../../engine/object-code.js";
import { addressIn, type Relocation } from "../../engine/relocation.js";
import { type O65SegmentName, type O65Target, SEGMENT_NAMES } from "../../formats/o65/module.js";
import { DEFAULT_BASES, type XaOptions } from "./options.js";

/** A run of the emitter's bytes, up to the next change of segment or address. */
export interface Region {
  readonly segment: O65SegmentName;
  /** How its addresses move with the segment. Undefined where nothing is relocated. */
  readonly relocation: Relocation | undefined;
  /**
   * Only a bare `*=` tells xa, when it applies the fixups of the text, that code for a fixed address has ended. GeckOS's
   * mcopy is built without one.
   */
  readonly losesFixupEntries: boolean;
  /** These two turn an offset in the emitter into an address, and into an offset in the segment. */
  readonly toAddress: number;
  readonly toOffset: number;
}

export function targetOf(relocation: Relocation | undefined): O65Target {
  if (relocation === undefined) return "absolute";
  const { name, isExternal } = relocation.section;
  return isExternal ? "undefined" : SEGMENT_NAMES.find((each) => each === name)!;
}

interface Counter {
  readonly relocation: Relocation;
  base: number;
  /** The length and the address are as of the last `updateCounter`. */
  length: number;
  address: number;
}

export class Segments {
  region!: Region;
  private readonly counters: Record<O65SegmentName, Counter>;
  private readonly isRelocatable: boolean;
  private isFixedCodeOpen = false;

  constructor(
    private readonly emitter: Emitter,
    options: XaOptions,
  ) {
    const counter = (name: O65SegmentName): Counter => {
      const base = options[`${name}Base`] ?? DEFAULT_BASES[name];
      return { relocation: addressIn({ name, isExternal: false }), base, length: 0, address: base };
    };
    this.counters = { text: counter("text"), data: counter("data"), bss: counter("bss"), zero: counter("zero") };
    this.isRelocatable = options.relocatable ?? false;
  }

  /** In a module this also ends code for a fixed address. */
  switchTo(segment: O65SegmentName): void {
    this.updateCounter();
    this.resume(segment);
  }

  /** With no address, goes back to relocatable code. */
  setAddress(address: number | undefined): void {
    const { segment } = this.region;
    if (segment === "text") this.isFixedCodeOpen = address !== undefined;
    this.updateCounter();
    if (address === undefined) this.resume(segment);
    else this.begin(segment, undefined, address);
  }

  /** The text must be empty still. */
  setTextBase(base: number): void {
    this.counters.text.base = base;
    this.switchTo(this.region.segment);
  }

  extentOf(segment: O65SegmentName): { readonly base: number; readonly length: number } {
    this.updateCounter();
    const { base, length } = this.counters[segment];
    return { base, length };
  }

  bytesOf(segment: "text" | "data"): Uint8Array {
    const { emitter } = this;
    const bytes = new ByteBuffer(this.extentOf(segment).length);
    for (const { start, end, name = "text" } of storedFragments(emitter.code())) {
      if (name === segment) bytes.bytes(emitter.data.subarray(start, end));
    }
    return bytes.data;
  }

  /** Brings the counter of the current segment up to date. */
  private updateCounter(): void {
    const { emitter, region } = this;
    const counter = this.counters[region.segment];
    counter.length = emitter.length + region.toOffset;
    counter.address = emitter.address;
  }

  /** Goes on where the segment has stopped. A program starts by resuming the text. */
  resume(segment: O65SegmentName): void {
    const { base, length, address, relocation } = this.counters[segment];
    if (this.isRelocatable) this.begin(segment, relocation, base + length);
    else this.begin(segment, undefined, address);
  }

  private begin(segment: O65SegmentName, relocation: Relocation | undefined, address: number): void {
    const { emitter, isRelocatable } = this;
    const { base, length } = this.counters[segment];
    const use = segment === "text" || (segment === "data" && isRelocatable) ? "stored" : "dropped";
    if (isRelocatable) emitter.place({ use, runAddress: address, loadAddress: base + length, name: segment });
    else emitter.place({ use, runAddress: address, loadAddress: address });
    const losesFixupEntries = segment === "text" && relocation !== undefined && this.isFixedCodeOpen;
    const start = emitter.length;
    this.region = { segment, relocation, losesFixupEntries, toAddress: address - start, toOffset: length - start };
  }
}
