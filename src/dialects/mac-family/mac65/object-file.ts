// Where the bytes go, and the file that MAC/65 writes of them: an Atari executable with blocks of 252 bytes at most.

import type { Segment } from "../../../base/segment.js";
import { joinedSegments, type ObjectCode } from "../../../engine/object-code.js";
import { LAST_ADDRESS, MEMORY_SIZE } from "../../../formats/addresses.js";
import { writeXex } from "../../../formats/atari/xex.js";

const LARGEST_BLOCK = 252;

/** Cuts each segment wherever `room` says that a part must end. */
function cut(segments: readonly Segment[], room: (loadAddress: number) => number): Segment[] {
  const parts: Segment[] = [];
  for (const segment of segments) {
    for (let offset = 0; offset < segment.bytes.length; ) {
      const loadAddress = (segment.loadAddress + offset) & LAST_ADDRESS;
      const bytes = segment.bytes.subarray(offset, offset + room(loadAddress));
      parts.push({ loadAddress, runAddress: (segment.runAddress + offset) & LAST_ADDRESS, bytes });
      offset += bytes.length;
    }
  }
  return parts;
}

/** Bytes past $FFFF go on at 0, in a segment of their own. */
export function segmentsOf(code: ObjectCode): Segment[] {
  return cut(joinedSegments(code), (loadAddress) => MEMORY_SIZE - loadAddress);
}

export function objectFileOf(segments: readonly Segment[]): Uint8Array {
  return writeXex(cut(segments, () => LARGEST_BLOCK));
}
