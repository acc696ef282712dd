// Finds bytes that a program loads over bytes of its own. An Atari program does that on purpose after an INIT routine
// has used them, and banks share addresses by design, so neither counts.

import { LIMITS } from "../base/limits.js";
import { plural } from "../base/text.js";
import { Diagnostic } from "../diagnostics/diagnostic.js";
import { addressRange, LAST_ADDRESS } from "../formats/addresses.js";
import { INIT_VECTOR, RUN_VECTOR } from "../formats/atari/xex.js";
import { spanOf } from "../source/source.js";
import { type Fragment, lineAt, type ObjectCode, storedFragments } from "./object-code.js";

export function endOfFragment({ loadAddress, start, end }: Fragment): number {
  return loadAddress + end - start;
}

export function overlap(code: ObjectCode, earlier: Fragment, later: Fragment): Diagnostic {
  const first = Math.max(earlier.loadAddress, later.loadAddress);
  const end = Math.min(endOfFragment(earlier), endOfFragment(later));
  const [before, after] = [earlier, later].map(({ start, loadAddress }) => {
    const line = lineAt(code, start + first - loadAddress);
    return line && spanOf(line);
  });
  const message = `this overwrites ${plural(end - first, "byte")} at ${addressRange(first, end - 1)} when it is loaded`;
  return new Diagnostic("overlap", message, after, [{ message: "the earlier bytes come from here", span: before }]);
}

/** Gives a warning for each fragment that lies over another. */
export function overlaps(code: ObjectCode): Diagnostic[] {
  const fragments = storedFragments(code);
  if (fragments.length < 2) return [];
  const diagnostics: Diagnostic[] = [];
  /** For each address, the number of the last fragment that stored it, from 1. */
  const owners = new Uint32Array(LAST_ADDRESS + 1);
  let lastInit = 0;
  for (const [index, fragment] of fragments.entries()) {
    const [first, end] = [fragment.loadAddress, endOfFragment(fragment)];
    if (first < RUN_VECTOR || end > INIT_VECTOR + 2) {
      const owner = owners
        .subarray(first, end)
        .find((each) => each > lastInit && fragments[each - 1]!.bank === fragment.bank);
      if (owner !== undefined && diagnostics.length < LIMITS.warningsKept) {
        diagnostics.push(overlap(code, fragments[owner - 1]!, fragment));
      }
      owners.fill(index + 1, first, end);
    }
    if (first <= INIT_VECTOR && end > INIT_VECTOR) lastInit = index + 1;
  }
  return diagnostics;
}
