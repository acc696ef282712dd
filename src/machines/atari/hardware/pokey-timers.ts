// POKEY's four counters. None is stepped: each knows the cycle at which it next fires.
//
// A counter runs out at a tick of its clock, and fires and reloads three cycles later. That gives the periods of the
// data sheet: N + 4 cycles at the CPU's clock, and N + 7 for a pair, whose low counter is the clock of the high one.

import { NEVER } from "../../cpu/bus.js";

/** The bits of AUDCTL. */
export enum AudioControl {
  SlowBase = 0x01,
  Filter2 = 0x02,
  Filter1 = 0x04,
  Join34 = 0x08,
  Join12 = 0x10,
  Fast3 = 0x20,
  Fast1 = 0x40,
  ShortNoise = 0x80,
}

const BORROW_CYCLES = 3;
/** The cycles from a write to AUDF to the first reload that takes the new value. */
const DIVISOR_DELAY = 2;
/** The period of each base clock, and its first tick after the chip has left its reset. */
const BASE_CLOCKS = { fast: { period: 28, first: 22 }, slow: { period: 114, first: 81 } } as const;

class Counter {
  /** The register AUDF. */
  divisor = 0;
  /** A reload before the cycle `divisorFrom` still takes the value that the register had. */
  oldDivisor = 0;
  divisorFrom = 0;
  /** The ticks after the cycle `since` that it takes to run out. */
  ticks = 1;
  since = 0;
  firesAt = NEVER;
  /** The cycle of a reload that does not come from running out. */
  reloadsAt = NEVER;
}

export class PokeyTimers {
  readonly counters = [new Counter(), new Counter(), new Counter(), new Counter()];
  control = 0;
  /** The cycle at which the base clocks started. They stand still while the chip is reset. */
  startedAt = NEVER;
  /** Whether the last two counters are held, as they are while the serial port waits for a start bit. */
  private isPairHeld = false;

  /** The cycle of the next thing that `advance` would do. */
  get nextEvent(): number {
    let next = NEVER;
    for (const { firesAt, reloadsAt } of this.counters) next = Math.min(next, firesAt, reloadsAt);
    return next;
  }

  /** Does what is due in that cycle, and gives a bit for each counter that fired. */
  advance(cycle: number): number {
    let fired = 0;
    for (let index = 0; index < 4; index++) {
      const counter = this.counters[index]!;
      // A reload in the very cycle of a firing prevents it.
      if (counter.firesAt === cycle && counter.reloadsAt !== cycle) {
        fired |= 1 << index;
        this.fire(index, cycle);
      }
      if (counter.reloadsAt === cycle) {
        counter.reloadsAt = NEVER;
        this.reload(index, cycle);
      }
    }
    return fired;
  }

  setDivisor(index: number, divisor: number, cycle: number): void {
    const counter = this.counters[index]!;
    counter.oldDivisor = counter.divisor;
    counter.divisor = divisor;
    counter.divisorFrom = cycle + DIVISOR_DELAY;
  }

  /** Changes the clocks after that cycle. Each counter keeps its count. */
  configure(cycle: number, control: number, startedAt: number, isPairHeld: boolean): void {
    const running = [0, 1, 2, 3].filter((index) => this.counters[index]!.firesAt > cycle + BORROW_CYCLES);
    for (const index of running) {
      const counter = this.counters[index]!;
      counter.ticks -= this.ticksUpTo(index, cycle) - this.ticksUpTo(index, counter.since);
      counter.since = cycle;
    }
    const changesHold = isPairHeld !== this.isPairHeld;
    this.control = control;
    this.startedAt = startedAt;
    this.isPairHeld = isPairHeld;
    for (const index of running) this.plan(index);
    if (changesHold) for (const index of [2, 3]) this.reload(index, cycle);
  }

  private fire(index: number, cycle: number): void {
    const counter = this.counters[index]!;
    if (!this.isJoined(index)) this.reload(index, cycle);
    else if (index & 1) {
      this.reload(index - 1, cycle);
      this.reload(index, cycle);
    } else {
      const high = this.counters[index + 1]!;
      if (--high.ticks <= 0) high.firesAt = cycle + BORROW_CYCLES;
      counter.ticks = 0x100;
      counter.since = cycle - BORROW_CYCLES;
      this.plan(index);
    }
  }

  private reload(index: number, cycle: number): void {
    const counter = this.counters[index]!;
    counter.ticks = (cycle < counter.divisorFrom ? counter.oldDivisor : counter.divisor) + 1;
    counter.since = cycle;
    this.plan(index);
  }

  private plan(index: number): void {
    const counter = this.counters[index]!;
    const period = this.periodOf(index);
    const tick = this.ticksUpTo(index, counter.since) + counter.ticks;
    counter.firesAt = period === NEVER ? NEVER : this.firstTick(period) + (tick - 1) * period + BORROW_CYCLES;
  }

  private ticksUpTo(index: number, cycle: number): number {
    const period = this.periodOf(index);
    return period === NEVER ? 0 : Math.max(0, Math.floor((cycle - this.firstTick(period)) / period) + 1);
  }

  private firstTick(period: number): number {
    return period === 1 ? 0 : this.startedAt + this.baseClock.first;
  }

  private get baseClock(): { readonly period: number; readonly first: number } {
    return this.control & AudioControl.SlowBase ? BASE_CLOCKS.slow : BASE_CLOCKS.fast;
  }

  /** The cycles between two ticks, or never for a counter that stands still or is ticked by another. */
  private periodOf(index: number): number {
    if ((index >= 2 && this.isPairHeld) || (index & 1 && this.isJoined(index))) return NEVER;
    if (!(index & 1) && this.control & (index === 0 ? AudioControl.Fast1 : AudioControl.Fast3)) return 1;
    return this.startedAt === NEVER ? NEVER : this.baseClock.period;
  }

  private isJoined(index: number): boolean {
    return (this.control & (index < 2 ? AudioControl.Join12 : AudioControl.Join34)) !== 0;
  }
}
