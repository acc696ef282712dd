// Finds the code that no jump leads to: handlers whose address the program stores, the entries of jump tables, and
// last whatever is left that reads well as code. A wrong guess makes the source worse to read, never its bytes.

import { wordAt } from "../../base/words.js";
import type { Decoded } from "../../cpu/decode.js";
import { codeScores } from "./code-score.js";
import type { Flow } from "./flow.js";
import { type Cell, type Region, Use, useOf } from "./image.js";

/** The score that a run needs if something points to it, if it starts where other code ends, and otherwise. */
const ENOUGH = { pointedTo: 3, adjoining: 7, stray: 12 } as const;
/** The two halves of an address are loaded within this many instructions. */
const REACH = 4;
const LONGEST_TABLE = 256;

/** A load, and the instruction after it that stores or pushes what was loaded. */
interface Transfer {
  readonly load: Decoded;
  readonly store: Decoded | undefined;
}

function transfersIn(instructions: readonly Decoded[]): (Transfer | undefined)[] {
  return instructions.map((load, index) => {
    if (!load.opcode.mnemonic.startsWith("ld")) return undefined;
    const register = load.opcode.mnemonic[2];
    const next = instructions.slice(index + 1, index + REACH).find(({ opcode }) => opcode.mnemonic[2] === register);
    return { load, store: next && /^(?:st|ph)/.test(next.opcode.mnemonic) ? next : undefined };
  });
}

const isPush = ({ store }: Transfer): boolean => store?.size === 1;
const isIndexed = ({ load }: Transfer): boolean => load.opcode.mode === "abx" || load.opcode.mode === "aby";
const isImmediate = ({ load }: Transfer): boolean => load.opcode.mode === "imm" && load.size === 2;

export class Guesser {
  private examined = 0;
  /** Marks the bytes that have been tried as code, so that none is tried twice. */
  private readonly rejected: Uint8Array[];

  constructor(private readonly flow: Flow) {
    this.rejected = flow.image.regions.map(({ bytes }) => new Uint8Array(bytes.length));
  }

  /** `hints` are bytes that are known to be referred to, as code or as data. */
  findAll(hints: readonly Cell[], regions: readonly Region[]): void {
    this.followPointers();
    for (const hint of hints) this.tryAsCode(hint);
    this.followPointers();
    for (const region of regions) this.scan(region);
  }

  /** Tells whether code starts at the cell. If the bytes there score well enough, they are marked as code. */
  private tryAsCode(cell: Cell): boolean {
    if (useOf(cell) !== Use.Unknown) return useOf(cell) === Use.Opcode;
    const rejected = this.rejected[cell.region.index]!;
    if (rejected[cell.offset]) return false;
    rejected[cell.offset] = 1;
    const [score = 0] = codeScores(this.flow, cell.region, this.flow.read(cell));
    if (score >= ENOUGH.pointedTo) this.flow.follow(cell);
    return score >= ENOUGH.pointedTo;
  }

  /** Data before a routine often reads as instructions too, so a stray run begins where its score is highest. */
  private scan(region: Region): void {
    const seen = new Uint8Array(region.bytes.length);
    for (let offset = 0; offset < seen.length; offset++) {
      if (seen[offset] || region.uses[offset] !== Use.Unknown) continue;
      const run = this.flow.read({ region, offset }, undefined, (at) => seen[at] === 1);
      const scores = codeScores(this.flow, region, run);
      const best = scores.reduce((most, each) => Math.max(most, each), 0);
      const adjoins = offset > 0 && region.instructions.has(region.startOf(offset - 1));
      const first = adjoins && scores[0]! >= ENOUGH.adjoining ? 0 : best >= ENOUGH.stray ? scores.indexOf(best) : -1;
      if (first >= 0) {
        this.flow.follow({ region, offset: run.instructions[first]!.address - region.address });
        this.followPointers();
      }
      for (const { address } of run.instructions) seen[address - region.address] = 1;
    }
  }

  private followPointers(): void {
    const { found } = this.flow;
    while (this.examined < found.length) {
      const { cell, instructions } = found[this.examined++]!;
      const transfers = transfersIn(instructions);
      for (const [index, first] of transfers.entries()) {
        const second = first && transfers.slice(index + 1, index + REACH).find(Boolean);
        if (second) this.examinePair(cell.region, first, second);
      }
      for (const { opcode, value } of instructions) {
        if (opcode.mode === "iax") this.followTable(cell.region, value, value + 1, 0);
        if (opcode.mode === "ind") this.followTable(cell.region, value, value + 1, 0, 1);
      }
    }
  }

  /** An address that is pushed for an RTS goes high byte first, and is one too low. */
  private examinePair(region: Region, first: Transfer, second: Transfer): void {
    const isPushed = isPush(first) && isPush(second);
    const distance = first.store && second.store ? second.store.value - first.store.value : 0;
    const isStored = isPushed || Math.abs(distance) === 1;
    const [low, high] = isPushed || distance === -1 ? [second.load, first.load] : [first.load, second.load];
    const addend = isPushed ? -1 : 0;
    if (isIndexed(first) && isIndexed(second) && isStored) this.followTable(region, low.value, high.value, addend);
    if (!isImmediate(first) || !isImmediate(second)) return;
    if (isStored) this.followHalves(region, low, high, addend, true);
    else if (!first.store && !second.store && !this.followHalves(region, low, high, 0, false)) {
      this.followHalves(region, high, low, 0, false);
    }
  }

  /** Two numbers that are only loaded count as an address if it is that of code. */
  private followHalves(region: Region, low: Decoded, high: Decoded, addend: number, isStored: boolean): boolean {
    const target = this.flow.image.locate((low.value | (high.value << 8)) - addend, region);
    if (target === undefined || high.value === 0 || !(this.tryAsCode(target) || isStored)) return false;
    region.pointers.set(low.address + 1 - region.address, { part: "low", size: 1, target, addend });
    region.pointers.set(high.address + 1 - region.address, { part: "high", size: 1, target, addend });
    return true;
  }

  /** The low and high bytes lie in two tables, or side by side in one. It ends at the first entry that is no code. */
  private followTable(from: Region, lows: number, highs: number, addend: number, longest = LONGEST_TABLE): void {
    const { image } = this.flow;
    const step = highs === lows + 1 ? 2 : 1;
    for (let index = 0; index < longest; index += step) {
      const [low, high] = [lows, highs].map((table) => image.locate(table + index, from));
      if (!low || !high || useOf(low) !== Use.Unknown || useOf(high) !== Use.Unknown) return;
      const pair = Uint8Array.of(low.region.bytes[low.offset]!, high.region.bytes[high.offset]!);
      const target = image.locate(wordAt(pair, 0) - addend, from);
      if (!target || !this.tryAsCode(target)) return;
      low.region.addTableEntry(low.offset, { part: step === 2 ? "whole" : "low", size: step, target, addend });
      high.region.addTableEntry(high.offset, { part: "high", size: 1, target, addend });
    }
  }
}
