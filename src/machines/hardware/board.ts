// A machine's board: the bus, the clock and the beam. Each machine adds its memory map and its chips.
//
// No chip is called for every cycle. The video chip marks the cycles of the scan line that it takes or wants to know of,
// a timer sets an alarm, and each catches up when its registers are touched. So an ordinary access costs two tests.

import { type Bus, InterruptLines, NEVER } from "../cpu/bus.js";
import { type BankedMemory, BLOCK_BITS, Block } from "./banked-memory.js";
import type { ChipRegisters, Input, Timing } from "./types.js";

/** The bits of an entry of the schedule. */
export enum Slot {
  /** The video chip has the bus in this cycle, and the CPU waits. */
  Stolen = 1,
  /** The video chip is called as this cycle begins, before the board looks at the other bits. */
  Event = 2,
  /** The video chip has asked for the bus: the CPU may still write, but waits if it wants to read. */
  Requested = 4,
}

/** `Snapshot` saves a board with all that its fields lead to, so no state may lie in a closure. */
export abstract class Board implements Bus {
  abstract readonly palette: Uint8Array;
  readonly memory: Uint8Array;
  readonly lines = new InterruptLines();
  readonly schedule: Uint8Array;
  /** The frame that is being drawn, and the last whole one. */
  readonly pixels: Uint8Array;
  readonly shownPixels: Uint8Array;
  frame = 0;
  line = 0;
  /** The cycle of the line. While a chip serves an access, it is that of the access. */
  cycle = 0;
  /** The byte that the CPU last read or wrote. */
  dataBus = 0;
  /** The address of the access that the CPU last had to wait for. */
  waitingAt = 0;
  stolenCycles = 0;
  haltedCycles = 0;
  protected readonly kinds: Uint8Array;
  private readonly cyclesPerLine: number;
  private lineStart = 0;
  private alarmAt = NEVER;
  private haltFrom = NEVER;
  private haltUntil = 0;
  /** The first cycle of this line in which the alarm or a halt needs attention. */
  private due = 0;

  constructor(
    readonly timing: Timing,
    readonly size: { readonly width: number; readonly height: number },
    protected readonly banks: BankedMemory,
  ) {
    this.memory = banks.view;
    this.kinds = banks.kinds;
    this.cyclesPerLine = timing.cyclesPerLine;
    this.schedule = new Uint8Array(timing.cyclesPerLine);
    this.pixels = new Uint8Array(size.width * size.height);
    this.shownPixels = new Uint8Array(size.width * size.height);
  }

  get cycles(): number {
    return this.lineStart + this.cycle;
  }

  /** Puts the firmware's ROM in, and begins the first line. Throws a FormatError if the ROM does not fit. */
  abstract switchOn(rom: Uint8Array): void;
  /** Whether the firmware's code is at the address, in ROM or as a copy that the program has made in RAM. */
  abstract showsFirmware(address: number): boolean;
  /** The bank that the address is in now, counted from 1, or 0 for the main memory. */
  abstract bankAt(address: number): number;
  abstract hasKey(key: string): boolean;
  abstract input(input: Input): void;
  abstract chips(): ChipRegisters[];
  /** Gives the sound since the last call, if the board was built to make any. */
  abstract takeSamples(): Int16Array | undefined;

  protected abstract readChip(address: number): number;
  protected abstract peekChip(address: number): number;
  /** Takes a write to an address that shows a chip or a ROM. */
  protected abstract writeOutsideRam(address: number, value: number): void;
  protected abstract startLine(): void;
  protected abstract videoEvent(): void;
  protected abstract endLine(): void;
  protected abstract alarm(): void;

  read(address: number): number {
    if (this.schedule[this.cycle] !== 0 || this.cycle >= this.due) this.waitForBus(address, true);
    const value = this.kinds[address >> BLOCK_BITS] === Block.Chips ? this.readChip(address) : this.memory[address]!;
    this.dataBus = value;
    if (++this.cycle === this.cyclesPerLine) this.nextLine();
    return value;
  }

  write(address: number, value: number): void {
    if (this.schedule[this.cycle] !== 0 || this.cycle >= this.due) this.waitForBus(address, false);
    this.dataBus = value;
    this.poke(address, value);
    if (++this.cycle === this.cyclesPerLine) this.nextLine();
  }

  peek(address: number): number {
    return this.kinds[address >> BLOCK_BITS] === Block.Chips ? this.peekChip(address) : this.memory[address]!;
  }

  /** Writes in no time. */
  poke(address: number, value: number): void {
    if (this.kinds[address >> BLOCK_BITS] === Block.Ram) this.memory[address] = value;
    else this.writeOutsideRam(address, value);
  }

  /** Has `alarm` called once, as that cycle begins. It replaces the alarm that was set before. */
  setAlarm(cycle: number): void {
    this.alarmAt = cycle;
    this.findDue();
  }

  /** Pulls RDY, which stops the CPU at its first read, from one cycle up to another. */
  protected halt(from: number, until: number): void {
    this.haltFrom = this.haltUntil >= from ? Math.min(this.haltFrom, from) : from;
    this.haltUntil = until;
    this.findDue();
  }

  /** Lets cycles pass until the CPU can make its access. */
  private waitForBus(address: number, isRead: boolean): void {
    const { schedule } = this;
    this.waitingAt = address;
    for (;;) {
      if (schedule[this.cycle]! & Slot.Event) this.videoEvent();
      const isHalted = this.cycle >= this.due && this.attend();
      const slot = schedule[this.cycle]!;
      if (slot & Slot.Stolen || (isRead && slot & Slot.Requested)) this.stolenCycles++;
      else if (isHalted && isRead) this.haltedCycles++;
      else return;
      if (++this.cycle === this.cyclesPerLine) this.nextLine();
    }
  }

  /** Rings the alarm if it is due, and tells whether the CPU is halted. */
  private attend(): boolean {
    const now = this.cycles;
    if (now >= this.alarmAt) {
      this.setAlarm(NEVER);
      this.alarm();
    }
    if (now < this.haltFrom) return false;
    if (now < this.haltUntil) return true;
    this.haltFrom = NEVER;
    this.findDue();
    return false;
  }

  private findDue(): void {
    const cycle = Math.min(this.alarmAt, this.haltFrom) - this.lineStart;
    this.due = Math.max(0, Math.min(cycle, this.cyclesPerLine)) | 0;
  }

  private nextLine(): void {
    this.endLine();
    this.lineStart += this.cyclesPerLine;
    this.cycle = 0;
    if (++this.line === this.timing.linesPerFrame) {
      this.line = 0;
      this.frame++;
      this.shownPixels.set(this.pixels);
    }
    this.findDue();
    this.schedule.fill(0);
    this.startLine();
  }
}
