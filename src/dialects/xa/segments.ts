// The four segments, each with its own counter. All their bytes go to the one emitter in the order of assembly, and are
// sorted out at the end. `*=` changes only what labels see: it moves no byte and pads nothing.

import { ByteBuffer } from "../../base/byte-buffer.js";
import type { Emitter } from "../../engine/emitter.js";
import { storedFragments } from "../../engine/object-code.js";
import type { O65SegmentName, O65Target } from "../../formats/o65/module.js";
import type { XaOptions } from "./options.js";
import { DEFAULT_BASES } from "./options.js";

/** A run of the emitter's bytes, up to the next change of segment or address. */
export interface Region {
  readonly segment: O65SegmentName;
  /** Of its labels. It is absolute where nothing is relocated. */
  readonly target: O65Target;
  /**
   * Only a bare `*=` tells xa, when it fills the holes of the text, that code for a fixed address has ended. GeckOS's
   * mcopy is built without one.
   */
  readonly losesLateEntries: boolean;
  /** Added to an offset in the emitter, they give the address, and the offset in the segment. */
  readonly toAddress: number;
  readonly toOffset: number;
}

interface Counter {
  base: number;
  /** Both are as of the last `updateCounter`. */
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
    const { text, data, bss, zero } = DEFAULT_BASES;
    const { textBase = text, dataBase = data, bssBase = bss, zeroBase = zero, relocatable = false } = options;
    const at = (base: number): Counter => ({ base, length: 0, address: base });
    this.counters = { text: at(textBase), data: at(dataBase), bss: at(bssBase), zero: at(zeroBase) };
    this.isRelocatable = relocatable;
    this.resume("text");
  }

  /** In a module this also ends a stretch of code for a fixed address. */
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
    else this.begin(segment, "absolute", address);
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

  /** Brings the counter of the segment at hand up to date. */
  private updateCounter(): void {
    const { emitter, region } = this;
    const counter = this.counters[region.segment];
    counter.length = emitter.length + region.toOffset;
    counter.address = emitter.address;
  }

  private resume(segment: O65SegmentName): void {
    const { base, length, address } = this.counters[segment];
    if (this.isRelocatable) this.begin(segment, segment, base + length);
    else this.begin(segment, "absolute", address);
  }

  private begin(segment: O65SegmentName, target: O65Target, address: number): void {
    const { emitter, isRelocatable } = this;
    const { base, length } = this.counters[segment];
    const use = segment === "text" || (segment === "data" && isRelocatable) ? "stored" : "dropped";
    if (isRelocatable) emitter.place({ use, runAddress: address, loadAddress: base + length, name: segment });
    else emitter.place({ use, runAddress: address, loadAddress: address });
    const losesLateEntries = target === "text" && this.isFixedCodeOpen;
    this.region = {
      segment,
      target,
      losesLateEntries,
      toAddress: address - emitter.length,
      toOffset: length - emitter.length,
    };
  }
}
