// A program goes in, and the stages of loading it come out. A stage is some segments, and then the routine to call:
// an Atari executable runs each INIT routine as soon as its address has been loaded, and only then loads on.

import type { Program, Segment } from "../base/segment.js";
import { addressText, endOf } from "../formats/addresses.js";
import { atariBlocks, INIT_VECTOR } from "../formats/atari/xex.js";

/** Every stage but the last ends with the segment that sets INITAD. Throws a FormatError if loading would fail. */
export function loadingStages(program: Program): Segment[][] {
  const stages: Segment[][] = [[]];
  for (const segment of atariBlocks({ ...program, start: undefined })) {
    stages.at(-1)!.push(segment);
    const setsInit = segment.loadAddress <= INIT_VECTOR + 1 && endOf(segment) > INIT_VECTOR;
    if (setsInit && program.inits.length > 0) stages.push([]);
  }
  return stages;
}

export function holds(program: Program, address: number): boolean {
  return program.segments.some((segment) => address >= segment.loadAddress && address < endOf(segment));
}

/** Explains a BRK where code should run that loads elsewhere and was never copied. For any other it gives "". */
export function uncopiedCodeAt(program: Program, address: number): string {
  const segment = program.segments.find(
    ({ loadAddress, runAddress, bytes }) => loadAddress !== runAddress && Boolean(bytes[address - runAddress]),
  );
  if (segment === undefined || holds(program, address)) return "";
  const loadedAt = addressText(segment.loadAddress + address - segment.runAddress);
  return `; the code for this address loads at ${loadedAt}, and has not been copied here`;
}
