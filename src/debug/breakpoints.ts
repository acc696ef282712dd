// Breakpoints and watchpoints. They share one list and one sequence of numbers.

import { MEMORY_SIZE } from "../formats/addresses.js";
import type { Access } from "./events.js";
import { evaluate, type Formula } from "./formula.js";
import type { MachineView } from "./machine-view.js";
import { isAtPlace, type Place } from "./places.js";
import type { SourceMap } from "./source-map.js";

export type Trigger = Access | "execute";

/** A breakpoint stops before an instruction is executed, and a watchpoint after one that reads or writes. */
export interface Breakpoint extends Place {
  readonly triggers: readonly Trigger[];
  readonly condition?: Formula;
  /** The bank that the address must be in, as the hardware counts them. */
  readonly bank?: number;
  /** Decides by the count of hits, which starts at 1. A pass at which the condition fails is no hit. */
  readonly stopsAtHit?: (count: number) => boolean;
}

const MARKS: Readonly<Record<Trigger, number>> = { execute: 1, read: 2, write: 4 };

export class Breakpoints {
  readonly byNumber = new Map<number, Breakpoint>();
  private lastNumber = 0;
  /** This has a bit for each trigger at each address, so that other steps cost one look-up. */
  private readonly marks = new Uint8Array(MEMORY_SIZE);
  /** The time of each hit of the points that count theirs, so that going back can take hits away. */
  private readonly hits = new Map<number, number[]>();

  /** A number that is given replaces its point. */
  add(point: Breakpoint, number = ++this.lastNumber): number {
    this.byNumber.set(number, point);
    this.mark();
    return number;
  }

  remove(numbers: readonly number[]): void {
    for (const number of numbers) {
      this.byNumber.delete(number);
      this.hits.delete(number);
    }
    this.mark();
  }

  isMarked(trigger: Trigger, address: number): boolean {
    return (this.marks[address]! & MARKS[trigger]) !== 0;
  }

  /** Gives the numbers of the points that apply now, whatever their counts. */
  matching(trigger: Trigger, address: number, map: SourceMap, machine: MachineView): number[] {
    const applies = (point: Breakpoint): boolean =>
      point.triggers.includes(trigger) &&
      isAtPlace(map, point, address, machine.memory) &&
      (point.bank === undefined || point.bank === machine.hardware?.bankAt(address)) &&
      (point.condition === undefined || evaluate(point.condition, machine) !== 0);
    return [...this.byNumber].filter(([, point]) => applies(point)).map(([number]) => number);
  }

  /** Counts a hit for each of the matching points, and gives the first that stops. `time` only has to grow. */
  hit(numbers: readonly number[], time: number): number | undefined {
    const stopping = numbers.filter((number) => {
      const { stopsAtHit } = this.byNumber.get(number)!;
      if (stopsAtHit === undefined) return true;
      const times = this.hits.get(number) ?? [];
      this.hits.set(number, times);
      if (times.at(-1) !== time) times.push(time);
      return stopsAtHit(times.length);
    });
    return stopping[0];
  }

  forgetHitsAfter(time: number): void {
    for (const times of this.hits.values()) times.length = times.findLastIndex((each) => each <= time) + 1;
  }

  private mark(): void {
    this.marks.fill(0);
    for (const { addresses, triggers } of this.byNumber.values()) {
      for (const trigger of triggers) for (const address of addresses) this.marks[address]! |= MARKS[trigger];
    }
  }
}
