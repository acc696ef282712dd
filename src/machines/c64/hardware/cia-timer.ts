// One of a CIA's two timers. An order takes some cycles to reach the counter, so each is a bit that moves up by one
// place in every cycle. Once no order is under way, many cycles can pass in one subtraction.

import { NEVER } from "../../cpu/bus.js";

export enum Control {
  Start = 0x01,
  DrivesPort = 0x02,
  Toggles = 0x04,
  OneShot = 0x08,
  Load = 0x10,
}

/** The stages of the orders. The last of each kind is the one that acts. */
enum Stage {
  Count0 = 0x01,
  Count1 = 0x02,
  Count2 = 0x04,
  Count3 = 0x08,
  Load0 = 0x10,
  Load1 = 0x20,
  OneShot = 0x40,
}
const MOVING = Stage.Count0 | Stage.Count1 | Stage.Count2 | Stage.Load0;
const COUNTING = Stage.Count0 | Stage.Count1 | Stage.Count2 | Stage.Count3;

export class CiaTimer {
  counter = 0xffff;
  control = 0;
  /** Whether the counter ran out in the last cycle. */
  hasRunOut = false;
  /** Whether it took the latch in the last cycle. If so, it also takes what that cycle writes to the latch. */
  private hasLoaded = false;
  private latch = 0xffff;
  private toggle = false;
  private stages = 0;
  /** The orders that are given anew in every cycle. */
  private standing = 0;

  /** The level that the timer gives to its bit of port B. */
  get output(): boolean {
    return this.control & Control.Toggles ? this.toggle : this.hasRunOut;
  }

  /** The number of cycles to come in which nothing happens but counting. */
  get quietCycles(): number {
    const { stages, standing } = this;
    if (this.hasLoaded) return 0;
    if (standing & Stage.Count0) return stages === (standing | COUNTING) ? Math.max(0, this.counter - 1) : 0;
    return stages === standing ? NEVER : 0;
  }

  /** Lets no more than `quietCycles` pass. */
  skip(cycles: number): void {
    if (this.standing & Stage.Count0) this.counter -= cycles;
  }

  tick(): void {
    let { stages } = this;
    if (stages & Stage.Count3) this.counter = (this.counter - 1) & 0xffff;
    this.hasRunOut = this.counter === 0 && (stages & Stage.Count2) !== 0;
    if (this.hasRunOut) {
      this.toggle = !this.toggle;
      if ((stages | this.standing) & Stage.OneShot) {
        this.control &= ~Control.Start;
        this.standing &= ~Stage.Count0;
        stages &= ~COUNTING;
      }
    }
    this.hasLoaded = this.hasRunOut || (stages & Stage.Load1) !== 0;
    if (this.hasLoaded) {
      this.counter = this.latch;
      stages &= ~Stage.Count2;
    }
    this.stages = ((stages & MOVING) << 1) | this.standing;
  }

  /** Counts one pulse of the other timer. */
  pulse(): void {
    if (this.control & Control.Start) this.stages |= Stage.Count1;
  }

  writeLow(value: number): void {
    this.latch = (this.latch & 0xff00) | value;
    if (this.hasLoaded) this.counter = this.latch;
  }

  writeHigh(value: number): void {
    this.latch = (this.latch & 0xff) | (value << 8);
    if (this.hasLoaded) this.counter = this.latch;
    if (!(this.control & Control.Start)) this.stages |= Stage.Load0;
  }

  writeControl(value: number, countsCycles: boolean): void {
    const isCounting = countsCycles && (value & Control.Start) !== 0;
    const first = Stage.Count0 | Stage.Count1;
    this.stages = (isCounting ? this.stages | first : this.stages & ~first) | (value & Control.Load ? Stage.Load0 : 0);
    this.standing = (isCounting ? Stage.Count0 : 0) | (value & Control.OneShot ? Stage.OneShot : 0);
    if (value & ~this.control & Control.Start) this.toggle = true;
    this.control = value & ~Control.Load;
  }
}
