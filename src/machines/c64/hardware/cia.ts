// A 6526: two ports, two timers, a clock and a shift register. It runs only when it is touched, or when the cycle of
// `nextInterrupt` has come. Nothing is plugged into the user port, so CNT stays high and no bits come in.

import { NEVER } from "../../cpu/bus.js";
import { CiaTimer, Control } from "./cia-timer.js";
import { TimeOfDay } from "./time-of-day.js";

export const CIA_REGISTERS = "PRA PRB DDRA DDRB TALO TAHI TBLO TBHI TOD10 TODSEC TODMIN TODHR SDR ICR CRA CRB".split(
  " ",
);

// biome-ignore format: they are in the order of their addresses
export enum CiaRegister {
  PortA, PortB, DirectionA, DirectionB, LowA, HighA, LowB, HighB,
  Tenths, Seconds, Minutes, Hours, Serial, Interrupts, ControlA, ControlB,
}

enum Source {
  TimerA = 0x01,
  TimerB = 0x02,
  Alarm = 0x04,
  Serial = 0x08,
  Any = 0x80,
}

/** The upper bits of the control registers. */
const CONTROL_A = { countsPin: 0x20, sends: 0x40, fiftyHertz: 0x80 } as const;
const CONTROL_B = { countsPin: 0x20, countsTimerA: 0x40, setsAlarm: 0x80 } as const;
/** Timer A runs out twice for each bit that is sent. */
const PULSES_PER_BYTE = 16;

export class Cia {
  /** The cycle since which the chip has pulled its interrupt line. */
  pulledSince = NEVER;
  /** What was last written to each register. */
  private readonly written = new Uint8Array(CIA_REGISTERS.length);
  private readonly timerA = new CiaTimer();
  private readonly timerB = new CiaTimer();
  private readonly clock = new TimeOfDay();
  private sources = 0;
  private mask = 0;
  /** The line follows a cycle after the chip has seen the cause. The later 6526A has no such delay. */
  private isAboutToPull = false;
  private pulsesToSend = 0;
  private hasByteToSend = false;
  /** The last cycle that the chip has run. */
  private now = 0;

  /** The levels that the chip gives to its ports. An input is high unless something else pulls it down. */
  get portA(): number {
    return (this.written[CiaRegister.PortA]! | ~this.written[CiaRegister.DirectionA]!) & 0xff;
  }

  get portB(): number {
    const levels = (this.written[CiaRegister.PortB]! | ~this.written[CiaRegister.DirectionB]!) & 0xff;
    return withOutput(withOutput(levels, 0x40, this.timerA), 0x80, this.timerB);
  }

  /** No interrupt comes before this cycle, unless the chip is touched. */
  get nextInterrupt(): number {
    if (this.mask === 0 || this.pulledSince !== NEVER) return NEVER;
    if (this.isAboutToPull || this.hasCause) return this.now + 1;
    return this.now + 2 + Math.min(this.timerA.quietCycles, this.timerB.quietCycles);
  }

  /** Runs up to and including that cycle. */
  catchUp(cycle: number): void {
    const { timerA, timerB } = this;
    while (this.now < cycle) {
      if (this.isAboutToPull) this.pulledSince = this.now + 1;
      const quiet = this.hasCause ? 0 : Math.min(cycle - this.now, timerA.quietCycles, timerB.quietCycles) | 0;
      if (quiet > 0) {
        timerA.skip(quiet);
        timerB.skip(quiet);
        this.now += quiet;
      } else this.tick();
      this.isAboutToPull = this.hasCause;
    }
  }

  peek(register: CiaRegister): number {
    // biome-ignore format: one line for each register
    switch (register) {
      case CiaRegister.PortA: return this.portA;
      case CiaRegister.PortB: return this.portB;
      case CiaRegister.LowA: return this.timerA.counter & 0xff;
      case CiaRegister.HighA: return this.timerA.counter >> 8;
      case CiaRegister.LowB: return this.timerB.counter & 0xff;
      case CiaRegister.HighB: return this.timerB.counter >> 8;
      case CiaRegister.Interrupts: return this.sources | (this.pulledSince === NEVER ? 0 : Source.Any);
      case CiaRegister.ControlA: return this.timerA.control;
      case CiaRegister.ControlB: return this.timerB.control;
      default: return isClock(register) ? this.clock.peek(register - CiaRegister.Tenths) : this.written[register]!;
    }
  }

  /** Does what a read does, beside giving the value of `peek`. */
  noteRead(register: CiaRegister): void {
    if (isClock(register)) this.clock.noteRead(register - CiaRegister.Tenths);
    else if (register === CiaRegister.Interrupts) {
      this.sources = 0;
      this.isAboutToPull = false;
      this.pulledSince = NEVER;
    }
  }

  write(register: CiaRegister, value: number): void {
    const { timerA, timerB } = this;
    this.written[register] = value;
    // biome-ignore format: one line for each register
    switch (register) {
      case CiaRegister.LowA: timerA.writeLow(value); break;
      case CiaRegister.HighA: timerA.writeHigh(value); break;
      case CiaRegister.LowB: timerB.writeLow(value); break;
      case CiaRegister.HighB: timerB.writeHigh(value); break;
      case CiaRegister.Serial: this.hasByteToSend = (timerA.control & CONTROL_A.sends) !== 0; break;
      case CiaRegister.Interrupts: this.mask = (value & Source.Any ? this.mask | value : this.mask & ~value) & 0x1f; break;
      case CiaRegister.ControlA: timerA.writeControl(value, !(value & CONTROL_A.countsPin)); break;
      case CiaRegister.ControlB: timerB.writeControl(value, !(value & (CONTROL_B.countsPin | CONTROL_B.countsTimerA))); break;
      default: if (isClock(register)) this.writeClock(register, value);
    }
  }

  /** Counts one period of the mains. */
  pulseClock(): void {
    if (this.clock.pulse(this.timerA.control & CONTROL_A.fiftyHertz ? 5 : 6)) this.sources |= Source.Alarm;
  }

  private get hasCause(): boolean {
    return (this.sources & this.mask) !== 0 && this.pulledSince === NEVER;
  }

  private tick(): void {
    const { timerA, timerB } = this;
    this.now++;
    timerA.tick();
    if (timerA.hasRunOut) {
      this.sources |= Source.TimerA;
      if (timerB.control & CONTROL_B.countsTimerA) timerB.pulse();
      this.shiftOut();
    }
    timerB.tick();
    if (timerB.hasRunOut) this.sources |= Source.TimerB;
  }

  private shiftOut(): void {
    if (!(this.timerA.control & CONTROL_A.sends)) {
      this.pulsesToSend = 0;
      this.hasByteToSend = false;
    } else if (this.pulsesToSend > 0) {
      if (--this.pulsesToSend === 0) this.sources |= Source.Serial;
    } else if (this.hasByteToSend) {
      this.pulsesToSend = PULSES_PER_BYTE - 1;
      this.hasByteToSend = false;
    }
  }

  private writeClock(register: CiaRegister, value: number): void {
    const setsAlarm = (this.timerB.control & CONTROL_B.setsAlarm) !== 0;
    if (this.clock.write(register - CiaRegister.Tenths, value, setsAlarm)) this.sources |= Source.Alarm;
  }
}

function isClock(register: CiaRegister): boolean {
  return register >= CiaRegister.Tenths && register <= CiaRegister.Hours;
}

function withOutput(levels: number, bit: number, timer: CiaTimer): number {
  if (!(timer.control & Control.DrivesPort)) return levels;
  return timer.output ? levels | bit : levels & ~bit;
}
