// A program as the blocks that an Atari loads one after another, for the executable and the boot disk alike.

import type { Program, Segment } from "../../base/segment.js";
import { requireSixteenBits } from "../addresses.js";
import { FormatError } from "../format-error.js";
import { atariProgram, INIT_VECTOR, RUN_VECTOR } from "./xex.js";

export function vectorBlock(vector: number, address: number): Segment {
  return { loadAddress: vector, runAddress: vector, bytes: Uint8Array.of(address, address >> 8) };
}

/** The segments, and blocks for those init and run addresses that the segments do not store themselves. */
export function atariBlocks({ segments, start, inits }: Program): Segment[] {
  const blocks = segments.filter((segment) => segment.bytes.length > 0);
  if (blocks.length === 0) throw new FormatError("the program has no bytes");
  requireSixteenBits(blocks);
  const stored = atariProgram(blocks);
  for (const init of inits.slice(stored.inits.length)) blocks.push(vectorBlock(INIT_VECTOR, init));
  if (start !== undefined && start !== stored.start) blocks.push(vectorBlock(RUN_VECTOR, start));
  return blocks;
}
