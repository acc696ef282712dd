// A program that has finished its frame spins until the next one. This file finds the loops in which it does: short
// ones that only look at fixed addresses, and so cannot end unless a chip or an interrupt changes something.

import type { Decoded } from "../cpu/decode.js";
import { MEMORY_SIZE } from "../formats/addresses.js";
import type { Computer } from "../machines/computer.js";
import { instructionAt } from "./rows.js";

const LONGEST_LOOP = 24;
const LOOKS = new Set("lda ldx ldy cmp cpx cpy bit and ora nop jmp bcc bcs beq bne bmi bpl bvc bvs".split(" "));
const FIXED_MODES: readonly string[] = ["imp", "imm", "zp", "abs", "rel"];

/** A loop may shift a bit into the carry, as in `lda CONSOL`, `lsr`, `bcs`, but only of a value that it has just read. */
function onlyLooks(instructions: readonly Decoded[]): boolean {
  const loadsFirst = instructions[0]!.opcode.mnemonic === "lda";
  return instructions.every(({ opcode: { mnemonic, mode } }) =>
    mode === "acc" ? loadsFirst : LOOKS.has(mnemonic) && FIXED_MODES.includes(mode),
  );
}

export class PollingLoops {
  private readonly isInLoop = new Uint8Array(MEMORY_SIZE);

  constructor(private readonly computer: Computer) {}

  /** Tells whether the instruction at `from`, which has just run, belongs to such a loop. */
  holds(from: number): boolean {
    const { computer, isInLoop } = this;
    const { pc } = computer;
    if (pc <= from && from - pc <= LONGEST_LOOP) {
      const body: Decoded[] = [];
      for (let address = pc; address <= from; address += body.at(-1)!.size) body.push(instructionAt(computer, address));
      isInLoop.fill(Number(onlyLooks(body)), pc, from + 1);
    }
    return isInLoop[from] === 1;
  }
}
