// Keeps the bytes of lines that no pass can change, so that later passes copy them, and the line's statement can be
// dropped: holding a tree for every line costs more in the garbage collector than parsing it did.
//
// This is the one place that decides which lines those are. A dialect offers a line whose only effect is to emit bytes.
// It is cached if, while it ran, nothing was reported, no distance was measured and no unstable value was read.

import { int32 } from "../base/integers.js";
import type { Line } from "../source/source.js";
import type { Emitter } from "./emitter.js";

export interface CacheableLine extends Line {
  /** Where the line's bytes lie among those of the first pass. Both are 0 if it is not cached. */
  cachedStart: number;
  cachedEnd: number;
}

interface Watched {
  readonly position: { readonly pass: number };
  readonly emitter: Emitter;
  readonly report: { readonly reportCount: number; readonly errorCount: number };
  readonly evaluator: { readonly unstableReadCount: number };
  readonly encoder: { readonly distanceCount: number };
  /** An analysis needs every statement, and every reference of the last pass, so nothing is cached for one. */
  readonly analysis: object | undefined;
}

export function isCached(line: CacheableLine): boolean {
  return line.cachedEnd > 0;
}

export class LineCache {
  private firstPass: Uint8Array = new Uint8Array();
  private eventsBefore = 0;

  constructor(private readonly watched: Watched) {}

  /** Call between passes, while the emitter still holds the bytes of the last. */
  keepFirstPass(): void {
    if (this.watched.position.pass === 1) this.firstPass = this.watched.emitter.data;
  }

  /** Call before executing a line that will be offered. */
  watch(): void {
    this.eventsBefore = this.events();
  }

  /** Tells whether the line, which has emitted the last `length` bytes, is cached from now on. */
  offer(line: CacheableLine, length: number): boolean {
    const { position, emitter, report, analysis } = this.watched;
    if (position.pass > 1 || analysis !== undefined || length === 0) return false;
    if (this.events() !== this.eventsBefore || report.errorCount > 0) return false;
    line.cachedStart = int32(emitter.length - length);
    line.cachedEnd = int32(emitter.length);
    return true;
  }

  /** Emits the bytes of a cached line. */
  replay({ cachedStart, cachedEnd }: CacheableLine): void {
    const { position, emitter } = this.watched;
    emitter.copy(position.pass === 1 ? emitter.data : this.firstPass, cachedStart, cachedEnd);
  }

  private events(): number {
    const { report, evaluator, encoder } = this.watched;
    return report.reportCount + evaluator.unstableReadCount + encoder.distanceCount;
  }
}
