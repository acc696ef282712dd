// Lays a program over the memory in an emulator's saved state, so that loading the state is loading the program.
// The gaps between segments, the program counter and all else stay as the template has them.

import type { Segment } from "../../../base/segment.js";
import { addressRange } from "../../addresses.js";
import { FormatError } from "../../format-error.js";
import { changeAtariPlusPlusState, isAtariPlusPlusState } from "./atari-plus-plus.js";
import { atari800Memory, isAtari800State } from "./atari800.js";
import { gunzip, gzip, isGzip } from "./gzip.js";

export interface EmulatorState {
  readonly bytes: Uint8Array;
  /** The extension that the emulator gives its states. */
  readonly extension: ".a8s" | ".state";
  readonly warnings: readonly string[];
}

const NOT_RAM: Readonly<Record<number, string>> = { 1: "ROM", 2: "hardware registers" };

function layOver(memory: Uint8Array, segments: readonly Segment[]): void {
  for (const { loadAddress, bytes } of segments) {
    if (loadAddress + bytes.length > memory.length) {
      throw new FormatError(`the state has no memory for ${addressRange(loadAddress, loadAddress + bytes.length - 1)}`);
    }
    memory.set(bytes, loadAddress);
  }
}

/** Gives one warning for each run of the program's bytes that is not in RAM. */
function warningsFor(kinds: Uint8Array, segments: readonly Segment[]): string[] {
  const hit = new Uint8Array(kinds.length);
  for (const { loadAddress, bytes } of segments) {
    hit.set(kinds.subarray(loadAddress, loadAddress + bytes.length), loadAddress);
  }
  const warnings: string[] = [];
  for (let first = 0, end = 0; first < hit.length; first = end) {
    while (hit[end] === hit[first]) end++;
    const kind = NOT_RAM[hit[first]!];
    if (kind) warnings.push(`the program is stored over ${kind} at ${addressRange(first, end - 1)}`);
  }
  return warnings;
}

export function withProgramInState(template: Uint8Array, segments: readonly Segment[]): EmulatorState {
  const state = isGzip(template) ? gunzip(template) : new Uint8Array(template);
  if (isAtari800State(state)) {
    const { memory, kinds } = atari800Memory(state);
    layOver(memory, segments);
    return { bytes: gzip(state), extension: ".a8s", warnings: warningsFor(kinds, segments) };
  }
  if (!isAtariPlusPlusState(state)) throw new FormatError("not a state saved by Atari800 or Atari++");
  const bytes = changeAtariPlusPlusState(state, (memory) => layOver(memory, segments));
  return { bytes, extension: ".state", warnings: [] };
}
