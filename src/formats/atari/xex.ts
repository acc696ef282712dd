// The Atari executable: $FF $FF, then blocks, each a first address, a last address and the bytes between.
// A block that writes RUNAD names the start of the program; one that writes INITAD has DOS call that address at once.

import { ByteBuffer } from "../../base/byte-buffer.js";
import type { Program, Segment } from "../../base/segment.js";
import { dollarHex, plural } from "../../base/text.js";
import { wordAt } from "../../base/words.js";
import { requireSixteenBits, segmentAt } from "../addresses.js";
import { FormatError } from "../format-error.js";

export const XEX_MARKER = 0xffff;
export const RUN_VECTOR = 0x2e0;
export const INIT_VECTOR = 0x2e2;

export function writeXexHeader(file: ByteBuffer, address: number, length: number): void {
  file.word(address);
  file.word(address + length - 1);
}

/** Writes one block for each segment, and adds none. */
export function writeXex(segments: readonly Segment[]): Uint8Array {
  const file = new ByteBuffer();
  file.word(XEX_MARKER);
  for (const { loadAddress, bytes } of segments) {
    writeXexHeader(file, loadAddress, bytes.length);
    file.bytes(bytes);
  }
  return file.toBytes();
}

export function isXex(file: Uint8Array): boolean {
  return file[0] === 0xff && file[1] === 0xff;
}

/** Whether the bytes are all the same, as when a transfer or a disk has filled up the last part of a file. */
export function isPadding(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte === bytes[0]);
}

/** DOS stops without complaint where a file ends in a block's header, so padding or a part of one is no error. */
export function readXex(file: Uint8Array): Program {
  if (!isXex(file)) throw new FormatError("not an Atari executable: it does not begin with $FF $FF");
  const segments: Segment[] = [];
  for (let offset = 2; offset < file.length; ) {
    if (offset + 2 <= file.length && wordAt(file, offset) === XEX_MARKER) {
      offset += 2;
      continue;
    }
    const rest = file.subarray(offset);
    if (segments.length > 0 && (rest.length < 4 || (rest.length === 4 && isPadding(rest)))) break;
    if (offset + 4 > file.length) throw new FormatError(`the block header at offset ${offset} is cut off`);
    const first = wordAt(file, offset);
    const last = wordAt(file, offset + 2);
    const block = `the block ${dollarHex(first)}-${dollarHex(last)} at offset ${offset}`;
    if (last < first) throw new FormatError(`${block} ends before it starts`);
    const end = offset + 4 + (last - first + 1);
    if (end > file.length) throw new FormatError(`${block} lacks ${plural(end - file.length, "byte")}`);
    segments.push(segmentAt(first, file.subarray(offset + 4, end)));
    offset = end;
  }
  return atariProgram(segments);
}

/** Finds the run and init addresses that the segments store in DOS's vectors. */
export function atariProgram(segments: readonly Segment[]): Program {
  const stored = (vector: number): number[] =>
    segments.flatMap(({ loadAddress, bytes }) => {
      const offset = vector - loadAddress;
      return offset >= 0 && offset + 1 < bytes.length ? [wordAt(bytes, offset)] : [];
    });
  return { segments, start: stored(RUN_VECTOR).at(-1), inits: stored(INIT_VECTOR) };
}

export function vectorBlock(vector: number, address: number): Segment {
  return segmentAt(vector, Uint8Array.of(address, address >> 8));
}

/** Gives the blocks that an Atari loads: the segments, and the init and run addresses that they do not store. */
export function atariBlocks({ segments, start, inits }: Program): Segment[] {
  const blocks = segments.filter((segment) => segment.bytes.length > 0);
  if (blocks.length === 0) throw new FormatError("the program has no bytes");
  requireSixteenBits(blocks);
  const stored = atariProgram(blocks);
  for (const init of inits.slice(stored.inits.length)) blocks.push(vectorBlock(INIT_VECTOR, init));
  if (start !== undefined && start !== stored.start) blocks.push(vectorBlock(RUN_VECTOR, start));
  return blocks;
}
