// Finds bytes that a program loads over bytes of its own. An Atari program does that on purpose after an INIT routine
// has used them, and banks share addresses by design, so neither counts.

import { LIMITS } from "../base/limits.js";
import { plural } from "../base/text.js";
import { Fault } from "../diagnostics/diagnostic.js";
import { addressRange, LAST_ADDRESS } from "../formats/addresses.js";
import { INIT_VECTOR, RUN_VECTOR } from "../formats/atari/xex.js";
import { spanOf } from "../source/source.js";
import type { Emitter, Stretch } from "./emitter.js";

export function endOfStretch({ loadAddress, start, end }: Stretch): number {
  return loadAddress + end - start;
}

export function overlap(emitter: Emitter, earlier: Stretch, later: Stretch): Fault {
  const first = Math.max(earlier.loadAddress, later.loadAddress);
  const end = Math.min(endOfStretch(earlier), endOfStretch(later));
  const [before, after] = [earlier, later].map(({ start, loadAddress }) => {
    const line = emitter.lineAt(start + first - loadAddress);
    return line && spanOf(line);
  });
  const message = `this overwrites ${plural(end - first, "byte")} at ${addressRange(first, end - 1)} when it is loaded`;
  return new Fault("overlap", message, after, [{ message: "the earlier bytes come from here", span: before }]);
}

/** One for each stretch that lies over another. */
export function overlaps(emitter: Emitter): Fault[] {
  const stretches = emitter.storedStretches();
  const faults: Fault[] = [];
  /** For each address, the number of the last stretch that stored it, from 1. */
  const owners = new Uint32Array(LAST_ADDRESS + 1);
  let lastInit = 0;
  for (const [index, stretch] of stretches.entries()) {
    const [first, end] = [stretch.loadAddress, endOfStretch(stretch)];
    if (first < RUN_VECTOR || end > INIT_VECTOR + 2) {
      const owner = owners
        .subarray(first, end)
        .find((each) => each > lastInit && stretches[each - 1]!.bank === stretch.bank);
      if (owner !== undefined && faults.length < LIMITS.warningsKept) {
        faults.push(overlap(emitter, stretches[owner - 1]!, stretch));
      }
      owners.fill(index + 1, first, end);
    }
    if (first <= INIT_VECTOR && end > INIT_VECTOR) lastInit = index + 1;
  }
  return faults;
}
