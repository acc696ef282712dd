// The bytes of an assembled program in the order of assembly, with where they load and run and which line made them.

import type { Segment } from "../base/segment.js";
import type { LineTable } from "../source/line-table.js";
import type { Line } from "../source/source.js";

export interface Placement {
  readonly loadAddress: number;
  readonly runAddress: number;
  /** Padding is stored but comes from no line; dropped bytes take addresses but are not stored. */
  readonly use: "stored" | "padding" | "dropped";
  /** Whether a segment starts here even if the last one ends just before it. */
  readonly isBreak?: boolean;
  readonly name?: string;
  readonly bank?: number;
}

/** A run of bytes with one placement: those from `start` up to `end` in the object code. It is never empty. */
export interface Fragment extends Placement {
  readonly start: number;
  readonly end: number;
}

export interface ObjectCode {
  readonly bytes: Uint8Array;
  readonly fragments: readonly Fragment[];
  readonly lines: LineTable;
}

/** The bytes that one execution of a line stored. */
export interface EmittedLine {
  readonly line: Line;
  readonly address: number;
  readonly length: number;
}

export function storedFragments({ fragments }: ObjectCode): Fragment[] {
  return fragments.filter(({ use }) => use !== "dropped");
}

/** The stored bytes in the order of assembly, with fragments that follow on from each other joined. */
export function joinedSegments(code: ObjectCode): Segment[] {
  const runs: Fragment[] = [];
  for (const fragment of storedFragments(code)) {
    const last = runs.at(-1);
    if (last && followsOn(last, fragment)) runs[runs.length - 1] = { ...last, end: fragment.end };
    else runs.push(fragment);
  }
  return runs.map(({ loadAddress, runAddress, start, end, name, bank }) => ({
    loadAddress,
    runAddress,
    bytes: code.bytes.slice(start, end),
    ...(name === undefined ? {} : { name }),
    ...(bank === undefined ? {} : { bank }),
  }));
}

function followsOn(last: Fragment, next: Fragment): boolean {
  const length = last.end - last.start;
  const isAdjacent = next.loadAddress === last.loadAddress + length && next.runAddress === last.runAddress + length;
  return isAdjacent && next.start === last.end && !next.isBreak && next.bank === last.bank && next.name === last.name;
}

/** The line that the byte at this offset came from. */
export function lineAt({ lines }: ObjectCode, offset: number): Line | undefined {
  let [low, high] = [0, lines.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (lines.runEnd(middle) > offset) high = middle;
    else low = middle + 1;
  }
  return low < lines.length ? lines.line(low) : undefined;
}

export function emittedLines({ fragments, lines }: ObjectCode): EmittedLine[] {
  const emitted: EmittedLine[] = [];
  let index = 0;
  for (const { start, end, runAddress, use } of fragments) {
    for (let from = start; use === "stored" && from < end && index < lines.length; ) {
      const to = Math.min(lines.runEnd(index), end);
      if (to > from) emitted.push({ line: lines.line(index), address: runAddress + from - start, length: to - from });
      if (to === lines.runEnd(index)) index++;
      from = Math.max(from, to);
    }
  }
  return emitted;
}
