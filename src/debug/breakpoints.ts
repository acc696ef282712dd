// Breakpoints and watchpoints. They share one list and one sequence of numbers.

import { MEMORY_SIZE } from "../formats/addresses.js";
import type { Computer } from "../machines/computer.js";
import { evaluate, type Formula } from "./formula.js";

export interface Breakpoint {
  /** A breakpoint stops before an instruction, and a watchpoint after one that writes. */
  readonly kind: "breakpoint" | "watchpoint";
  readonly addresses: readonly number[];
  readonly condition: Formula | undefined;
  /** The location and the condition, in words. */
  readonly description: string;
}

export class Breakpoints {
  readonly byNumber = new Map<number, Breakpoint>();
  private lastNumber = 0;
  /** This is 1 at each address that has a breakpoint or watchpoint, so that other steps cost one look-up. */
  private readonly marks = new Uint8Array(MEMORY_SIZE);

  add(point: Breakpoint): number {
    this.byNumber.set(++this.lastNumber, point);
    for (const address of point.addresses) this.marks[address] = 1;
    return this.lastNumber;
  }

  remove(numbers: readonly number[]): void {
    for (const number of numbers) this.byNumber.delete(number);
    this.marks.fill(0);
    for (const { addresses } of this.byNumber.values()) for (const address of addresses) this.marks[address] = 1;
  }

  isMarked(address: number): boolean {
    return this.marks[address] === 1;
  }

  numbersAt(kind: Breakpoint["kind"], address: number): number[] {
    return [...this.byNumber]
      .filter(([, point]) => point.kind === kind && point.addresses.includes(address))
      .map(([number]) => number);
  }

  /** Finds the number of a breakpoint or watchpoint at the address whose condition holds. */
  hit(kind: Breakpoint["kind"], address: number, computer: Computer): number | undefined {
    if (!this.isMarked(address)) return undefined;
    return this.numbersAt(kind, address).find((number) => {
      const { condition } = this.byNumber.get(number)!;
      return condition === undefined || evaluate(condition, computer) !== 0;
    });
  }
}
