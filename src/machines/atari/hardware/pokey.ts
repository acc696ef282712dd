// POKEY: its registers, interrupts, keyboard, paddles and serial output. It catches up with the clock when it is
// touched, and sets an alarm only while an interrupt may come. Nothing is connected to the serial port.

import { NEVER } from "../../cpu/bus.js";
import type { ChipRegister } from "../../hardware/types.js";
import { noiseAt } from "./pokey-noise.js";
import { PokeySound } from "./pokey-sound.js";
import { AudioControl, PokeyTimers } from "./pokey-timers.js";

export const POKEY = 0xd200;

// biome-ignore format: a table
enum Write { AUDF1, AUDC1, AUDF2, AUDC2, AUDF3, AUDC3, AUDF4, AUDC4, AUDCTL, STIMER, SKRES, POTGO, SEROUT = 13, IRQEN, SKCTL }
// biome-ignore format: a table
enum Read { POT0, POT1, POT2, POT3, POT4, POT5, POT6, POT7, ALLPOT, KBCODE, RANDOM, SERIN = 13, IRQST, SKSTAT }

/** The bits of IRQEN and IRQST. */
enum Irq {
  Timers = 0x07,
  /** This one is not latched: it shows whenever nothing is being sent. */
  SerialDone = 0x08,
  SerialReady = 0x10,
  Key = 0x40,
  Break = 0x80,
}

/** The bits of SKCTL. */
enum Serial {
  ScansKeys = 0x02,
  /** With both of these bits clear, the chip is reset. */
  Running = 0x03,
  FastPots = 0x04,
  TwoTone = 0x08,
  Asynchronous = 0x10,
  OutputClock = 0x60,
  ForceBreak = 0x80,
}

/** The bits of SKSTAT, which are active when they are 0. */
enum Status {
  KeyDown = 0x04,
  Shift = 0x08,
  KeyOverrun = 0x40,
}

const LAST_POT_COUNT = 228;
const CYCLES_PER_POT_COUNT = 114;
/** A byte is sent as ten bits, each of which lasts two firings of its counter. */
const HALF_BITS = 20;
/** The cycles from a write or a firing to its effect. */
const DELAY = { restart: 4, twoTone: 2, irq: 1, noise: 1, serial: 2 } as const;

export interface PokeyBus {
  readonly cycles: number;
  setAlarm(cycle: number): void;
  setPokeyIrq(isPulled: boolean, cycle: number): void;
}

export class Pokey {
  readonly paddles = new Uint8Array(8).fill(LAST_POT_COUNT);
  private readonly written = new Uint8Array(16);
  private readonly timers = new PokeyTimers();
  private readonly sound: PokeySound | undefined;
  private nextEvent = NEVER;
  private requests = 0;
  private status = 0;
  private keyCode = 0xff;
  /** The code of the key that is down, or -1, and whether the chip has yet to notice it. */
  private heldKey = -1;
  private isKeyNew = false;
  private potsStartedAt = 0;
  /** When the chip was last reset, and what RANDOM held then. */
  private resetAt = 0;
  private randomAtReset = 0xff;
  private hasByteToSend = false;
  private halfBitsLeft = 0;
  /** The cycle from which IRQST shows that a byte is being sent. */
  private sendsFrom = 0;
  /** The bits that are being sent, with the start bit lowest. */
  private sentBits = 0;
  private isSerialClockHigh = false;

  /** Without a clock rate it makes no sound, which nothing in the machine can tell. */
  constructor(
    private readonly bus: PokeyBus,
    cyclesPerSecond: number | undefined,
  ) {
    this.sound = cyclesPerSecond === undefined ? undefined : new PokeySound(cyclesPerSecond, this.written);
  }

  /** Reading has no effect on the chip. */
  read(register: Read): number {
    if (register < Read.ALLPOT) return Math.min(this.paddles[register]!, this.potCount);
    switch (register) {
      case Read.ALLPOT:
        return this.paddles.reduce((bits, position, index) => bits | (Number(position > this.potCount) << index), 0);
      case Read.KBCODE:
        return this.keyCode;
      case Read.RANDOM:
        return this.randomAt(this.bus.cycles);
      case Read.IRQST:
        return ~this.activeRequests & 0xff;
      case Read.SKSTAT:
        return ~this.status & 0xff;
      default:
        return 0xff;
    }
  }

  write(register: Write, value: number): void {
    const { timers, written } = this;
    const now = this.bus.cycles;
    this.catchUp();
    if (register === Write.SKCTL && !(value & Serial.Running)) this.reset();
    written[register] = value;
    if (register < Write.AUDCTL && !(register & 1)) timers.setDivisor(register >> 1, value, now);
    else if (register === Write.AUDCTL || register === Write.SKCTL) this.configure();
    else if (register === Write.SKRES) this.status &= ~Status.KeyOverrun;
    else if (register === Write.POTGO) this.potsStartedAt = now;
    else if (register === Write.SEROUT) this.hasByteToSend = true;
    else if (register === Write.IRQEN) this.requests &= value;
    else if (register === Write.STIMER) {
      for (const counter of timers.counters) counter.reloadsAt = now + DELAY.restart;
      this.sound?.restart();
    }
    this.sound?.mix(now, timers.control);
    this.nextEvent = timers.nextEvent;
    this.signal(now);
    this.setAlarm();
  }

  /** Does all that is due up to and in this cycle. */
  catchUp(): void {
    const { timers } = this;
    const now = this.bus.cycles;
    while (this.nextEvent <= now) {
      const cycle = this.nextEvent;
      const fired = timers.advance(cycle);
      if (fired !== 0) this.countersFired(fired, cycle);
      this.nextEvent = timers.nextEvent;
    }
    this.setAlarm();
  }

  setKey(code: number | undefined, isShifted: boolean): void {
    this.isKeyNew = code !== undefined && (this.isKeyNew || this.heldKey < 0 || ((code ^ this.heldKey) & 0x3f) !== 0);
    this.heldKey = code ?? -1;
    this.status = (this.status & ~Status.Shift) | (isShifted ? Status.Shift : 0);
    this.scanKeys();
  }

  pressBreak(): void {
    this.request(Irq.Break, this.bus.cycles);
  }

  setSpeaker(isOn: boolean): void {
    if (this.sound === undefined) return;
    this.catchUp();
    this.sound.isSpeakerOn = isOn;
    this.sound.mix(this.bus.cycles, this.timers.control);
  }

  takeSamples(): Int16Array | undefined {
    this.catchUp();
    return this.sound?.sampler.take(this.bus.cycles);
  }

  registers(): ChipRegister[] {
    const named = (names: Record<number, string>, valueAt: (register: number) => number): ChipRegister[] =>
      [...this.written.keys()].flatMap((register) => {
        const name = names[register];
        return name === undefined ? [] : [{ name, address: POKEY + register, value: valueAt(register) }];
      });
    return [...named(Write, (register) => this.written[register]!), ...named(Read, (register) => this.read(register))];
  }

  private get serialControl(): number {
    return this.written[Write.SKCTL]!;
  }

  private get activeRequests(): number {
    return this.requests | (this.halfBitsLeft === 0 || this.bus.cycles < this.sendsFrom ? Irq.SerialDone : 0);
  }

  private get potCount(): number {
    const cycles = this.bus.cycles - this.potsStartedAt;
    const count = this.serialControl & Serial.FastPots ? cycles : Math.floor(cycles / CYCLES_PER_POT_COUNT);
    return Math.min(count, LAST_POT_COUNT);
  }

  /** A reset does not clear the shift register at once, but shifts ones into it. */
  private randomAt(cycle: number): number {
    const { startedAt, control } = this.timers;
    const now = cycle - DELAY.noise;
    const width = control & AudioControl.ShortNoise ? 9 : 17;
    // RANDOM shows the register's top eight bits, which become its low byte some steps later.
    if (startedAt !== NEVER) return noiseAt(width, now - startedAt + width - 8);
    return ((0xff00 | this.randomAtReset) >> Math.max(0, Math.min(8, now - this.resetAt))) & 0xff;
  }

  private reset(): void {
    this.randomAtReset = this.randomAt(this.bus.cycles + DELAY.noise);
    this.resetAt = this.bus.cycles;
    this.halfBitsLeft = 0;
    this.hasByteToSend = false;
  }

  private configure(): void {
    const { timers, serialControl } = this;
    const now = this.bus.cycles;
    const startedAt = serialControl & Serial.Running ? Math.min(timers.startedAt, now) : NEVER;
    timers.configure(now, this.written[Write.AUDCTL]!, startedAt, (serialControl & Serial.Asynchronous) !== 0);
    if (!(serialControl & (Serial.OutputClock | Serial.Asynchronous))) this.isSerialClockHigh = false;
    this.scanKeys();
  }

  private scanKeys(): void {
    const isSeen = this.heldKey >= 0 && (this.serialControl & Serial.ScansKeys) !== 0;
    this.status = (this.status & ~Status.KeyDown) | (isSeen ? Status.KeyDown : 0);
    if (!isSeen || !this.isKeyNew) return;
    this.isKeyNew = false;
    this.keyCode = this.heldKey;
    if (this.requests & Irq.Key) this.status |= Status.KeyOverrun;
    this.request(Irq.Key, this.bus.cycles);
  }

  private countersFired(fired: number, cycle: number): void {
    const { timers, sound, serialControl } = this;
    // The third counter has no interrupt.
    this.request((fired & 3) | ((fired >> 1) & 4), cycle);
    if (serialControl & Serial.TwoTone && fired & (this.sendsOne ? 3 : 2)) {
      timers.counters[0]!.reloadsAt = timers.counters[1]!.reloadsAt = cycle + DELAY.twoTone;
    }
    const clock = serialControl & Serial.OutputClock;
    if (clock !== 0 && fired & (clock === Serial.OutputClock ? 2 : 8)) this.shiftOut(cycle);
    sound?.fire(fired, cycle - timers.startedAt, timers.control);
    sound?.mix(cycle, timers.control);
  }

  private get sendsOne(): boolean {
    if (this.serialControl & Serial.ForceBreak) return false;
    return this.halfBitsLeft === 0 || ((this.sentBits >> ((HALF_BITS - this.halfBitsLeft) >> 1)) & 1) === 1;
  }

  private shiftOut(cycle: number): void {
    this.isSerialClockHigh = !this.isSerialClockHigh;
    if (this.halfBitsLeft === 0) this.sendsFrom = cycle + DELAY.serial;
    else this.halfBitsLeft--;
    if (this.halfBitsLeft === 0 && this.hasByteToSend && this.isSerialClockHigh) {
      this.hasByteToSend = false;
      this.halfBitsLeft = HALF_BITS;
      this.sentBits = 0x200 | (this.written[Write.SEROUT]! << 1);
      this.requests |= Irq.SerialReady & this.written[Write.IRQEN]!;
    }
    this.signal(cycle);
  }

  private request(bits: number, cycle: number): void {
    const enabled = bits & this.written[Write.IRQEN]!;
    if (enabled === 0) return;
    this.requests |= enabled;
    this.signal(cycle);
  }

  private signal(cycle: number): void {
    this.bus.setPokeyIrq((this.activeRequests & this.written[Write.IRQEN]!) !== 0, cycle + DELAY.irq);
  }

  private setAlarm(): void {
    const isSending = this.hasByteToSend || this.halfBitsLeft > 0;
    const mayInterrupt = isSending || this.written[Write.IRQEN]! & ~this.requests & Irq.Timers;
    this.bus.setAlarm(mayInterrupt ? this.nextEvent : NEVER);
  }
}
