// What the formats without blocks have in common: they hold a picture of memory, so each address has one value
// and nothing runs while it loads.

import { LIMITS, MEBIBYTE } from "../../base/limits.js";
import type { Program, Segment } from "../../base/segment.js";
import { addressRange, addressText, endOf } from "../addresses.js";
import { atariProgram, INIT_VECTOR, RUN_VECTOR } from "../atari/xex.js";
import { FormatError } from "../format-error.js";

interface MemoryImage {
  readonly address: number;
  readonly bytes: Uint8Array;
}

function describe(segment: Segment): string {
  const range = addressRange(segment.loadAddress, endOf(segment) - 1);
  return segment.bank === undefined ? range : `${range} in bank ${segment.bank}`;
}

/** The segments of the program itself, without the blocks that only tell Atari DOS what to run. */
function withoutVectors({ segments, start, inits }: Program): Segment[] {
  const usesVectors = start !== undefined || inits.length > 0;
  const isVector = (segment: Segment): boolean =>
    segment.loadAddress >= RUN_VECTOR && endOf(segment) <= INIT_VECTOR + 2;
  return segments.filter((segment) => segment.bytes.length > 0 && !(usesVectors && isVector(segment)));
}

/** The run address, or else the first byte that the source emits. */
export function entryOf(program: Program): number | undefined {
  return program.start ?? withoutVectors(program)[0]?.loadAddress;
}

/** The segments in the order of their addresses. Throws unless they can all be in memory at once. */
export function memorySegments(program: Program): Segment[] {
  const segments = withoutVectors(program).sort((first, second) => first.loadAddress - second.loadAddress);
  if (segments.length === 0) throw new FormatError("the program has no bytes");
  // Data that merely lies across INITAD, in a program for another machine, is no routine.
  if (program.inits.length > atariProgram(segments).inits.length) {
    throw new FormatError(
      `the INIT routine at ${addressText(program.inits[0]!)} must run during loading, which only xex and atr allow`,
    );
  }
  for (let index = 1; index < segments.length; index++) {
    const [before, segment] = [segments[index - 1]!, segments[index]!];
    if (segment.loadAddress < endOf(before)) {
      throw new FormatError(
        `the segments at ${describe(before)} and ${describe(segment)} overlap, and this format has one byte for each address`,
      );
    }
  }
  return segments;
}

/** The image goes from the program's first byte to its last, with zeros in the gaps. */
export function memoryImage(program: Program): MemoryImage {
  const segments = memorySegments(program);
  const address = segments[0]!.loadAddress;
  const size = endOf(segments.at(-1)!) - address;
  if (size > LIMITS.fileBytes) {
    throw new FormatError(`with its gaps the program is larger than the limit of ${LIMITS.fileBytes / MEBIBYTE} MiB`);
  }
  const bytes = new Uint8Array(size);
  for (const segment of segments) bytes.set(segment.bytes, segment.loadAddress - address);
  return { address, bytes };
}
