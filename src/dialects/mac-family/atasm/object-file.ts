// Lays the assembled bytes into banks of 64 KiB, and writes those out. The order of the source is lost on the way:
// banks go by number and blocks by address, and of two bytes for one address the later stays.

import { ByteBuffer } from "../../../base/byte-buffer.js";
import { append } from "../../../base/groups.js";
import { LIMITS, MEBIBYTE } from "../../../base/limits.js";
import type { Segment } from "../../../base/segment.js";
import { dollarHex } from "../../../base/text.js";
import { Diagnostic, limitReached } from "../../../diagnostics/diagnostic.js";
import { type Fragment, lineAt, type ObjectCode, storedFragments } from "../../../engine/object-code.js";
import { endOfFragment, overlap } from "../../../engine/overlaps.js";
import { endOf, LAST_ADDRESS, MEMORY_SIZE } from "../../../formats/addresses.js";
import { atariProgram, INIT_VECTOR } from "../../../formats/atari/xex.js";
import { spanOf } from "../../../source/source.js";

/** The bank of the bytes before the first switch, until the end of the source decides where they go. */
export const NO_BANK = -1;

/** The state of the banks at the end of the source. */
interface FinalBanks {
  readonly current: number;
  nameAt(bank: number, address: number): string | undefined;
}

/** A run of written addresses in one bank. */
export interface Block extends Segment {
  readonly bank: number;
  /** The fragments that make up the block, sorted by address. */
  readonly fragments: readonly Fragment[];
}

export interface Layout {
  /** The blocks are in the order of the file. */
  readonly blocks: readonly Block[];
  readonly warnings: readonly Diagnostic[];
}

/** Bytes past $FFFF go on from 0. */
function wrapped(fragment: Fragment): Fragment[] {
  const parts: Fragment[] = [];
  for (let { start, loadAddress } = fragment; start < fragment.end; loadAddress = 0) {
    const end = Math.min(fragment.end, start + MEMORY_SIZE - (loadAddress & LAST_ADDRESS));
    const runAddress = (fragment.runAddress + start - fragment.start) & LAST_ADDRESS;
    parts.push({ ...fragment, loadAddress: loadAddress & LAST_ADDRESS, runAddress, start, end });
    start = end;
  }
  return parts;
}

function byAddress(fragments: readonly Fragment[]): Fragment[] {
  return [...fragments].sort((one, other) => one.loadAddress - other.loadAddress);
}

function collide(some: readonly Fragment[], others: readonly Fragment[]): boolean {
  const isTaken = new Uint8Array(MEMORY_SIZE);
  for (const fragment of some) isTaken.fill(1, fragment.loadAddress, endOfFragment(fragment));
  return others.some((fragment) => isTaken.subarray(fragment.loadAddress, endOfFragment(fragment)).includes(1));
}

/** Bytes before the first switch join the bank that ends the source, unless that would overwrite them. */
function fragmentsByBank(code: ObjectCode, lastBank: number): [number, Fragment[]][] {
  const banks = new Map<number, Fragment[]>();
  for (const fragment of storedFragments(code).flatMap(wrapped)) append(banks, fragment.bank!, fragment);
  const unbanked = banks.get(NO_BANK);
  const last = lastBank === NO_BANK ? [] : (banks.get(lastBank) ?? []);
  if (unbanked && !collide(unbanked, last)) {
    banks.delete(NO_BANK);
    banks.set(Math.max(lastBank, 0), [...unbanked, ...last]);
  }
  return [...banks].sort(([one], [other]) => one - other);
}

/** Groups the fragments that touch, and tells of each that lies over another. */
function runsOf(fragments: readonly Fragment[], onOverlap: (earlier: Fragment, later: Fragment) => void): Fragment[][] {
  const runs: Fragment[][] = [];
  let furthest: Fragment | undefined;
  for (const fragment of byAddress(fragments)) {
    const end = furthest ? endOfFragment(furthest) : -1;
    if (fragment.loadAddress > end) runs.push([]);
    runs.at(-1)!.push(fragment);
    if (furthest && fragment.loadAddress < end) {
      if (furthest.start < fragment.start) onOverlap(furthest, fragment);
      else onOverlap(fragment, furthest);
    }
    if (endOfFragment(fragment) > end) furthest = fragment;
  }
  return runs;
}

function blockOf(fragments: readonly Fragment[], bank: number, data: Uint8Array, banks: FinalBanks): Block {
  const { loadAddress, runAddress, bank: assembledIn } = fragments[0]!;
  const bytes = new Uint8Array(fragments.reduce((end, each) => Math.max(end, endOfFragment(each)), 0) - loadAddress);
  for (const each of [...fragments].sort((one, other) => one.start - other.start)) {
    bytes.set(data.subarray(each.start, each.end), each.loadAddress - loadAddress);
  }
  const name = banks.nameAt(assembledIn!, loadAddress);
  return { loadAddress, runAddress, bytes, bank, fragments, ...(name === undefined ? {} : { name }) };
}

/** Warns if the file calls an INIT routine from before the first bank, and loads it only afterwards. */
function initBeforeItsCode(blocks: readonly Block[], code: ObjectCode): Diagnostic[] {
  const loadedBy = new Int32Array(MEMORY_SIZE).fill(-1);
  for (let index = blocks.length - 1; index >= 0; index--) {
    for (const each of blocks[index]!.fragments) {
      loadedBy.fill(each.bank === NO_BANK ? index : -1, each.loadAddress, endOfFragment(each));
    }
  }
  return blocks.flatMap((block, index) => {
    const [init] = atariProgram([block]).inits;
    if (init === undefined || loadedBy[init]! <= index) return [];
    const vector = block.fragments.find((each) => endOfFragment(each) > INIT_VECTOR)!;
    const line = lineAt(code, vector.start + INIT_VECTOR - vector.loadAddress);
    const message = `the loader calls ${dollarHex(init)} before it has loaded the bytes there`;
    const notes = [{ message: "bytes before the first .BANK go to the last bank: put a .BANK above them" }];
    return [new Diagnostic("init-before-code", message, line && spanOf(line), notes)];
  });
}

export function layOut(code: ObjectCode, banks: FinalBanks): Layout {
  const warnings: Diagnostic[] = [];
  const onOverlap = (earlier: Fragment, later: Fragment): void => {
    if (warnings.length < LIMITS.errorsShown) warnings.push(overlap(code, earlier, later));
  };
  const blocks = fragmentsByBank(code, banks.current).flatMap(([bank, fragments]) =>
    runsOf(fragments, onOverlap).map((run) => blockOf(run, bank, code.bytes, banks)),
  );
  const hasInit = atariProgram(blocks).inits.length > 0;
  return { blocks, warnings: hasInit ? [...warnings, ...initBeforeItsCode(blocks, code)] : warnings };
}

/** The blocks, cut wherever `.SET 6` changes the distance between where bytes load and where they run. */
export function segmentsOf(blocks: readonly Block[], hasBanks: boolean): Segment[] {
  const distance = ({ runAddress, loadAddress }: Fragment): number => runAddress - loadAddress;
  return blocks.flatMap(({ fragments, bytes, loadAddress: base, bank, name }) => {
    const firsts = fragments.filter((each, index) => index === 0 || distance(each) !== distance(fragments[index - 1]!));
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

/** Writes each bank from its lowest byte to its highest. */
export function rawImage(blocks: readonly Block[], fill: number): Uint8Array {
  const image = new ByteBuffer();
  for (const [index, block] of blocks.entries()) {
    const before = blocks[index - 1];
    if (before?.bank === block.bank) image.fill(block.loadAddress - endOf(before), fill);
    image.bytes(block.bytes);
    if (image.length > LIMITS.fileBytes) {
      const message = `with its gaps the image is larger than the limit of ${LIMITS.fileBytes / MEBIBYTE} MiB`;
      throw limitReached(message, undefined);
    }
  }
  return image.toBytes();
}
