// The two ways in which a variable, an array or a struct takes memory.

import type { Value } from "../../../../engine/value.js";
import type { Range } from "../../../../source/source.js";
import type { MadsAssembler } from "../assembler.js";
import type { Data } from "../code/data.js";
import { PLAIN_BYTE, PLAIN_DWORD, PLAIN_LONG, PLAIN_WORD } from "../code/data-parser.js";
import type { Layout } from "../output/layout.js";
import type { Exclusion } from "../procedures/exclusion.js";

const TYPES = [PLAIN_BYTE, PLAIN_WORD, PLAIN_LONG, PLAIN_DWORD];

/** In a procedure that is left out, neither has any effect. */
export class Memory {
  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
    private readonly data: Data,
    private readonly exclusion: Exclusion,
  ) {}

  reserve(count: number): void {
    if (this.exclusion.isExcluding) return;
    // A relocatable block has no gaps.
    if (this.layout.kind === "dos") this.layout.reserve(count);
    else this.layout.emitBytes(new Uint8Array(count));
  }

  /** A value that is wider than four bytes ends in zeros. */
  store(value: Value, size: number, range: Range): void {
    if (size === 0 || this.exclusion.isExcluding) return;
    const { emitter } = this.mads.engine;
    const start = this.layout.beginUnit();
    this.data.writeNumber(TYPES[size - 1] ?? PLAIN_DWORD, value, range, emitter);
    if (size > TYPES.length) emitter.fill(size - TYPES.length, 0);
    this.layout.endUnit(start);
  }
}
