// The registers and memory of a 6502, and the steps that its instructions are made of. processor.ts runs programs on it.

import { MEMORY_SIZE } from "../../formats/addresses.js";

export const STACK_PAGE = 0x100;
export const VECTORS = { nmi: 0xfffa, reset: 0xfffc, irq: 0xfffe } as const;
export const INTERRUPT_CYCLES = 7;
export const OPCODE = { brk: 0x00, jsr: 0x20, rti: 0x40, jmp: 0x4c, rts: 0x60, jmpIndirect: 0x6c } as const;

/** The stack pointer of a routine that was called from outside, and the address that it returns to. */
export const OUTERMOST_STACK = 0xfd;
export const RETURNED = 1;

/** The bits of the status register. */
export enum Flag {
  Carry = 0x01,
  Zero = 0x02,
  Interrupt = 0x04,
  Decimal = 0x08,
  /** This bit exists only in the copy that BRK and PHP push. */
  Break = 0x10,
  Unused = 0x20,
  Overflow = 0x40,
  Negative = 0x80,
}

export class Chip {
  a = 0;
  x = 0;
  y = 0;
  sp = 0xff;
  pc = 0;
  /** The four plain flags are each 0 or 1. */
  carry = 0;
  overflow = 0;
  decimal = 0;
  masked = 0;
  /**
   * The last result, from which N and Z are worked out only when they are needed. Z is set if its low byte is zero,
   * and N if bit 7 or bit 8 is, so that both can be set at once.
   */
  result = 1;
  cycles = 0;
  instructions = 0;
  /** This hook is called before each write. */
  onWrite: ((address: number) => void) | undefined = undefined;
  /** This hook is called before a step reads an operand from memory. */
  onRead: ((address: number) => void) | undefined = undefined;

  constructor(
    readonly isCmos: boolean,
    readonly memory: Uint8Array = new Uint8Array(MEMORY_SIZE),
  ) {}

  get negative(): boolean {
    return (this.result & 0x180) !== 0;
  }

  get zero(): boolean {
    return (this.result & 0xff) === 0;
  }

  get p(): number {
    return (
      (this.negative ? Flag.Negative : 0) |
      (this.overflow * Flag.Overflow) |
      Flag.Unused |
      (this.decimal * Flag.Decimal) |
      (this.masked * Flag.Interrupt) |
      (this.zero ? Flag.Zero : 0) |
      this.carry
    );
  }

  set p(status: number) {
    this.setNegativeAndZero(status, ~status & Flag.Zero);
    this.overflow = status & Flag.Overflow ? 1 : 0;
    this.decimal = status & Flag.Decimal ? 1 : 0;
    this.masked = status & Flag.Interrupt ? 1 : 0;
    this.carry = status & Flag.Carry;
  }

  /** Takes N from bit 7 of one value, and Z from another. */
  setNegativeAndZero(sign: number, magnitude: number): void {
    this.result = ((sign & 0x80) << 1) | (magnitude === 0 ? 0 : 1);
  }

  word(address: number): number {
    return this.memory[address]! | (this.memory[(address + 1) & 0xffff]! << 8);
  }

  write(address: number, value: number): void {
    if (this.onWrite !== undefined) this.onWrite(address);
    this.memory[address] = value;
  }

  writeWord(address: number, value: number): void {
    this.write(address, value);
    this.write((address + 1) & 0xffff, value >> 8);
  }

  push(value: number): void {
    this.write(STACK_PAGE | this.sp, value);
    this.sp = (this.sp - 1) & 0xff;
  }

  pull(): number {
    this.sp = (this.sp + 1) & 0xff;
    return this.memory[STACK_PAGE | this.sp]!;
  }

  pushWord(value: number): void {
    this.push(value >> 8);
    this.push(value);
  }

  pullWord(): number {
    return this.pull() | (this.pull() << 8);
  }

  /** Starts a routine on an empty stack, as if a JSR from outside had called it. */
  enter(address: number): void {
    this.sp = OUTERMOST_STACK + 2;
    this.pushWord(RETURNED - 1);
    this.pc = address;
  }

  /** Does the work that BRK, IRQ and NMI have in common. */
  enterHandler(vector: number, returnAddress: number, pushedStatus: number): void {
    this.pushWord(returnAddress);
    this.push(pushedStatus);
    this.masked = 1;
    if (this.isCmos) this.decimal = 0;
    this.pc = this.word(vector);
  }
}
