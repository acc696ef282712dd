// Whether two programs are the same code: the same bytes for the same addresses. How a dialect cuts them into segments
// and in which order it stores those does not count.

import type { Program } from "../../base/segment.js";

/** Packs each byte with its address into one number, and sorts the numbers. */
function cellsOf({ segments }: Program): Float64Array {
  const cells = new Float64Array(segments.reduce((sum, { bytes }) => sum + bytes.length, 0));
  let count = 0;
  for (const { runAddress, bytes } of segments) {
    for (let index = 0; index < bytes.length; index++) cells[count++] = (runAddress + index) * 256 + bytes[index]!;
  }
  return cells.sort();
}

/** Gives the lowest address at which the programs differ, if there is one. */
export function firstDifference(first: Program, second: Program): number | undefined {
  const [ours, theirs] = [cellsOf(first), cellsOf(second)];
  let index = 0;
  while (index < ours.length && ours[index] === theirs[index]) index++;
  const cell = Math.min(ours[index] ?? Infinity, theirs[index] ?? Infinity);
  return cell === Infinity ? undefined : Math.floor(cell / 256);
}
