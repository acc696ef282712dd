// POKEY's four shift registers, which give its noise and RANDOM. Each steps once a cycle, so it is a table by time.

import { lazy } from "../../../base/memoized.js";

/** The low byte of a register after each step. It starts full of ones, and feeds bit 0 and one more back in. */
function statesOf(width: number, tap: number): () => Uint8Array {
  return lazy(() => {
    const states = new Uint8Array(2 ** width - 1);
    for (let step = 0, state = states.length; step < states.length; step++) {
      states[step] = state;
      state = (state >> 1) | (((state ^ (state >> tap)) & 1) << (width - 1));
    }
    return states;
  });
}

const STATES = { 4: statesOf(4, 1), 5: statesOf(5, 2), 9: statesOf(9, 5), 17: statesOf(17, 5) } as const;

export function noiseAt(width: keyof typeof STATES, steps: number): number {
  const states = STATES[width]();
  return states[Math.max(0, steps) % states.length]!;
}
