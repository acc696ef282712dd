// Lays the assembled bytes into banks of 64 KiB, and writes those out. The order of the source is lost on the way:
// banks go by number and blocks by address, and of two bytes for one address the later stays.

import { ByteBuffer } from "../../../base/byte-buffer.js";
import { append } from "../../../base/groups.js";
import { LIMITS, MEBIBYTE } from "../../../base/limits.js";
import type { Segment } from "../../../base/segment.js";
import { dollarHex } from "../../../base/text.js";
import { Fault, limitReached } from "../../../diagnostics/diagnostic.js";
import type { Emitter, Stretch } from "../../../engine/emitter.js";
import { endOfStretch, overlap } from "../../../engine/overlaps.js";
import { endOf, LAST_ADDRESS } from "../../../formats/addresses.js";
import { atariProgram, INIT_VECTOR } from "../../../formats/atari/xex.js";
import { spanOf } from "../../../source/source.js";
import { type Banks, NO_BANK } from "./banks.js";

const BANK_SIZE = LAST_ADDRESS + 1;

/** A run of written addresses in one bank. */
export interface Block extends Segment {
  readonly bank: number;
  /** What it is made of, by address. */
  readonly stretches: readonly Stretch[];
}

export interface Layout {
  /** In file order. */
  readonly blocks: readonly Block[];
  readonly warnings: readonly Fault[];
}

/** Bytes past $FFFF go on from 0. */
function wrapped(stretch: Stretch): Stretch[] {
  const parts: Stretch[] = [];
  for (let { start, loadAddress } = stretch; start < stretch.end; loadAddress = 0) {
    const end = Math.min(stretch.end, start + BANK_SIZE - (loadAddress & LAST_ADDRESS));
    const runAddress = (stretch.runAddress + start - stretch.start) & LAST_ADDRESS;
    parts.push({ ...stretch, loadAddress: loadAddress & LAST_ADDRESS, runAddress, start, end });
    start = end;
  }
  return parts;
}

function byAddress(stretches: readonly Stretch[]): Stretch[] {
  return [...stretches].sort((one, other) => one.loadAddress - other.loadAddress);
}

function collide(some: readonly Stretch[], others: readonly Stretch[]): boolean {
  const isTaken = new Uint8Array(BANK_SIZE);
  for (const stretch of some) isTaken.fill(1, stretch.loadAddress, endOfStretch(stretch));
  return others.some((stretch) => isTaken.subarray(stretch.loadAddress, endOfStretch(stretch)).includes(1));
}

/** Bytes before the first switch join the bank that ends the source, unless that would overwrite them. */
function stretchesByBank(emitter: Emitter, lastBank: number): [number, Stretch[]][] {
  const banks = new Map<number, Stretch[]>();
  for (const stretch of emitter.storedStretches().flatMap(wrapped)) append(banks, stretch.bank!, stretch);
  const early = banks.get(NO_BANK);
  const last = lastBank === NO_BANK ? [] : (banks.get(lastBank) ?? []);
  if (early && !collide(early, last)) {
    banks.delete(NO_BANK);
    banks.set(Math.max(lastBank, 0), [...early, ...last]);
  }
  return [...banks].sort(([one], [other]) => one - other);
}

/** Groups the stretches that touch, and tells of each that lies over another. */
function runsOf(stretches: readonly Stretch[], onOverlap: (earlier: Stretch, later: Stretch) => void): Stretch[][] {
  const runs: Stretch[][] = [];
  let furthest: Stretch | undefined;
  for (const stretch of byAddress(stretches)) {
    const end = furthest ? endOfStretch(furthest) : -1;
    if (stretch.loadAddress > end) runs.push([]);
    runs.at(-1)!.push(stretch);
    if (furthest && stretch.loadAddress < end) {
      if (furthest.start < stretch.start) onOverlap(furthest, stretch);
      else onOverlap(stretch, furthest);
    }
    if (endOfStretch(stretch) > end) furthest = stretch;
  }
  return runs;
}

function blockOf(stretches: readonly Stretch[], bank: number, data: Uint8Array, banks: Banks): Block {
  const { loadAddress, runAddress, bank: assembledIn } = stretches[0]!;
  const bytes = new Uint8Array(stretches.reduce((end, each) => Math.max(end, endOfStretch(each)), 0) - loadAddress);
  for (const each of [...stretches].sort((one, other) => one.start - other.start)) {
    bytes.set(data.subarray(each.start, each.end), each.loadAddress - loadAddress);
  }
  const name = banks.nameAt(assembledIn!, loadAddress);
  return { loadAddress, runAddress, bytes, bank, stretches, ...(name === undefined ? {} : { name }) };
}

/** Warns if the file calls an INIT routine from before the first bank, and loads it only afterwards. */
function initBeforeItsCode(blocks: readonly Block[], emitter: Emitter): Fault[] {
  const loadedBy = new Int32Array(BANK_SIZE).fill(-1);
  for (let index = blocks.length - 1; index >= 0; index--) {
    for (const each of blocks[index]!.stretches) {
      loadedBy.fill(each.bank === NO_BANK ? index : -1, each.loadAddress, endOfStretch(each));
    }
  }
  return blocks.flatMap((block, index) => {
    const [init] = atariProgram([block]).inits;
    if (init === undefined || loadedBy[init]! <= index) return [];
    const vector = block.stretches.find((each) => endOfStretch(each) > INIT_VECTOR)!;
    const line = emitter.lineAt(vector.start + INIT_VECTOR - vector.loadAddress);
    const message = `the loader calls ${dollarHex(init)} before it has loaded the bytes there`;
    const notes = [{ message: "bytes before the first .BANK go to the last bank: put a .BANK above them" }];
    return [new Fault("init-before-code", message, line && spanOf(line), notes)];
  });
}

export function layOut(emitter: Emitter, banks: Banks): Layout {
  const warnings: Fault[] = [];
  const onOverlap = (earlier: Stretch, later: Stretch): void => {
    if (warnings.length < LIMITS.errorsShown) warnings.push(overlap(emitter, earlier, later));
  };
  const blocks = stretchesByBank(emitter, banks.current).flatMap(([bank, stretches]) =>
    runsOf(stretches, onOverlap).map((run) => blockOf(run, bank, emitter.data, banks)),
  );
  const hasInit = atariProgram(blocks).inits.length > 0;
  return { blocks, warnings: hasInit ? [...warnings, ...initBeforeItsCode(blocks, emitter)] : warnings };
}

/** The blocks, cut wherever `.SET 6` changes the distance between where bytes load and where they run. */
export function segmentsOf(blocks: readonly Block[], hasBanks: boolean): Segment[] {
  const distance = ({ runAddress, loadAddress }: Stretch): number => runAddress - loadAddress;
  return blocks.flatMap(({ stretches, bytes, loadAddress: base, bank, name }) => {
    const firsts = stretches.filter((each, index) => index === 0 || distance(each) !== distance(stretches[index - 1]!));
    const parts = firsts.map(({ loadAddress, runAddress }, index) => ({
      loadAddress,
      runAddress,
      bytes: bytes.subarray(loadAddress - base, (firsts[index + 1]?.loadAddress ?? base + bytes.length) - base),
      ...(name === undefined ? {} : { name }),
      ...(hasBanks ? { bank: Math.max(bank, 0) } : {}),
    }));
    return parts.filter((part) => part.bytes.length > 0);
  });
}

/** Each bank from its lowest byte to its highest. */
export function rawImage(blocks: readonly Block[], fill: number): Uint8Array {
  const image = new ByteBuffer();
  for (const [index, block] of blocks.entries()) {
    const before = blocks[index - 1];
    if (before?.bank === block.bank) image.fill(block.loadAddress - endOf(before), fill);
    image.bytes(block.bytes);
    if (image.length > LIMITS.fileBytes) {
      throw limitReached(
        `with its gaps the image is larger than the limit of ${LIMITS.fileBytes / MEBIBYTE} MiB`,
        undefined,
      );
    }
  }
  return image.toBytes();
}
