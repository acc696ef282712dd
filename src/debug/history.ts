// Records the registers before each step, and the old value of every byte written, so that steps can be undone.
// Both are kept in ring buffers, so the oldest steps are forgotten and memory stays bounded.

import type { Computer } from "../machines/computer.js";

export const STEPS_KEPT = 250_000;
const WRITES_KEPT = 1_000_000;

const STATE = ["a", "x", "y", "sp", "p", "pc", "cycles", "instructions", "stage"] as const;
/** After the state comes the count of earlier writes. */
const RECORD_SIZE = STATE.length + 1;

export class History {
  private readonly records = new Float64Array(STEPS_KEPT * RECORD_SIZE);
  /** Each entry holds an address and, in the low byte, its old value. */
  private readonly writes = new Int32Array(WRITES_KEPT);
  private stepCount = 0;
  private writeCount = 0;
  private oldestStep = 0;
  private oldestWrite = 0;

  constructor(private readonly computer: Computer) {}

  /** Records the fields of `STATE` in order. They are spelt out because this runs for every instruction. */
  beforeStep(): void {
    const { computer, records } = this;
    let at = (this.stepCount++ % STEPS_KEPT) * RECORD_SIZE;
    records[at++] = computer.a;
    records[at++] = computer.x;
    records[at++] = computer.y;
    records[at++] = computer.sp;
    records[at++] = computer.p;
    records[at++] = computer.pc;
    records[at++] = computer.cycles;
    records[at++] = computer.instructions;
    records[at++] = computer.stage;
    records[at] = this.writeCount;
    this.oldestStep = Math.max(this.oldestStep, this.stepCount - STEPS_KEPT);
  }

  beforeWrite(address: number): void {
    this.writes[this.writeCount++ % WRITES_KEPT] = (address << 8) | this.computer.memory[address]!;
    this.oldestWrite = Math.max(this.oldestWrite, this.writeCount - WRITES_KEPT);
  }

  /** Tells whether there was a step to undo. `beforeRestore` is told of each byte that is put back. */
  undo(beforeRestore?: (address: number) => void): boolean {
    if (this.stepCount === this.oldestStep) return false;
    const { computer, records } = this;
    const at = ((this.stepCount - 1) % STEPS_KEPT) * RECORD_SIZE;
    const firstWrite = records[at + STATE.length]!;
    if (firstWrite < this.oldestWrite) return false;
    while (this.writeCount > firstWrite) {
      const write = this.writes[--this.writeCount % WRITES_KEPT]!;
      beforeRestore?.(write >> 8);
      computer.memory[write >> 8] = write;
    }
    for (const [index, name] of STATE.entries()) computer[name] = records[at + index]!;
    this.stepCount--;
    return true;
  }
}
