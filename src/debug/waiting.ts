// A machine without its chips has no beam and no interrupts, so a program that waits for one of them spins for ever.
// This file watches a few steps of a long run, and tells whether that is what it sees.

import { sameBytes } from "../base/text.js";
import { namesAddress } from "../cpu/decode.js";
import type { Computer } from "../machines/computer.js";
import type { Stop } from "../machines/simulator.js";
import { instructionAt, registersText } from "./rows.js";
import type { SourceMap } from "./source-map.js";

const STEPS_WATCHED = 5000;
/** The Atari and the C64 both have their chips here. */
const CHIPS = { first: 0xd000, last: 0xdfff } as const;
const READS = new Set("lda ldx ldy cmp cpx cpy bit and ora eor adc sbc".split(" "));

export interface Watched {
  readonly stop: Stop | undefined;
  /** What the program is doing, if it seems to wait on the hardware. */
  readonly waiting: string | undefined;
}

/** The steps are a part of the run, so the caller takes them. */
export function watchForWaiting(computer: Computer, map: SourceMap, step: () => Stop | undefined): Watched {
  const state = (): string => `${computer.pc} ${registersText(computer)}`;
  const [firstState, firstMemory] = [state(), computer.memory.slice()];
  let lastRead: number | undefined;
  for (let count = 0; count < STEPS_WATCHED; count++) {
    const instruction = instructionAt(computer, computer.pc);
    if (READS.has(instruction.opcode.mnemonic) && namesAddress(instruction)) lastRead = instruction.value;
    // A served routine, such as one that reads the terminal, may give something new each time.
    if (computer.isInRom()) break;
    const stop = step();
    if (stop) return { stop, waiting: undefined };
    if (lastRead === undefined) continue;
    const readsChip = lastRead >= CHIPS.first && lastRead <= CHIPS.last;
    if (readsChip || (state() === firstState && sameBytes(computer.memory, firstMemory))) {
      return {
        stop,
        waiting: `the program ${readsChip ? "reads" : "waits for a change at"} ${map.describe(lastRead)}`,
      };
    }
  }
  return { stop: undefined, waiting: undefined };
}
