// A test and the program that it plays take turns on one CPU. Each keeps its registers and its stack here meanwhile.

import type { Computer } from "../../machines/computer.js";
import { STACK_PAGE } from "../../machines/cpu/chip.js";

export class Context {
  private readonly registers: Pick<Computer, "a" | "x" | "y" | "sp" | "pc" | "p">;
  private readonly stack: Uint8Array;

  constructor(private readonly computer: Computer) {
    const { a, x, y, sp, pc, p, memory } = computer;
    this.registers = { a, x, y, sp, pc, p };
    this.stack = memory.slice(STACK_PAGE + sp + 1, STACK_PAGE + 0x100);
  }

  resume(): void {
    const { computer, registers } = this;
    Object.assign(computer, registers);
    for (const [index, byte] of this.stack.entries()) computer.write(STACK_PAGE + registers.sp + 1 + index, byte);
  }
}
