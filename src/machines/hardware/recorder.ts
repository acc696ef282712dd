// Saves a system's state, and records a run for its timeline: what each trap did, and when the user changed something.

import type { Chip } from "../cpu/chip.js";
import type { Stop } from "../simulator.js";
import type { AfterTrap, Trap } from "./firmware.js";
import { Snapshot } from "./snapshot.js";
import type { System } from "./system.js";
import { type Replayable, Timeline } from "./timeline.js";
import type { SavedState } from "./types.js";

/** The memory that a record of a trap takes, and each write in it. */
const EFFECT_BYTES = 200;
const WRITE_BYTES = 8;

function registersOf({ a, x, y, sp, p, pc, cycles, instructions }: Chip) {
  return { a, x, y, sp, p, pc, cycles, instructions };
}

interface TrapEffect {
  readonly registers: ReturnType<typeof registersOf>;
  /** Each entry holds an address and, in the low byte, its value. */
  readonly writes: readonly number[];
  readonly after: AfterTrap | undefined;
  readonly size: number;
}

export class Recorder implements Replayable {
  private timeline: Timeline<TrapEffect> | undefined;
  /** The writes of the trap that is running. */
  private writes: number[] | undefined;
  private isInStep = false;
  /** The registers as the last step left them, packed, by which a change between two steps is noticed. */
  private dataRegisters = 0;
  private controlRegisters = 0;

  constructor(
    private readonly system: System,
    private readonly advance: () => Stop | undefined,
  ) {}

  get isOn(): boolean {
    return this.timeline !== undefined;
  }

  get isReplaying(): boolean {
    return this.timeline?.isReplaying ?? false;
  }

  get position(): number {
    return this.system.progress.position;
  }

  /** Forgets what was recorded, and records from here on. */
  start(): void {
    this.timeline = new Timeline(this);
  }

  capture(): SavedState {
    const { system } = this;
    const [snapshot, registers] = [new Snapshot(system.board, system.progress), registersOf(system)];
    return {
      restore: () => {
        snapshot.restore();
        Object.assign(system, registers);
        this.noteRegisters();
      },
    };
  }

  noteChange(): void {
    this.timeline?.noteChange();
  }

  noteWrite(address: number, value: number): void {
    if (this.isInStep) this.writes?.push((address << 8) | value);
    else this.noteChange();
  }

  /** Takes a step. If a trap throws, as when it has no input yet, the step is undone. */
  record(step: () => Stop | undefined): Stop | undefined {
    const timeline = this.current()!;
    const { position } = this;
    timeline.beforeStep();
    this.isInStep = true;
    let stop: Stop | undefined;
    try {
      stop = step();
    } catch (thrown) {
      this.noteRegisters();
      this.seek(position);
      throw thrown;
    } finally {
      this.isInStep = false;
    }
    this.noteRegisters();
    if (this.position > position) timeline.afterStep();
    return stop;
  }

  replayStep(): void {
    const { position } = this;
    this.record(this.advance);
    // Only a change that was made behind the recorder's back can keep a recorded step from being taken again.
    if (this.position === position) this.system.progress.position++;
  }

  runTrap(trap: Trap): AfterTrap | undefined {
    const { system, timeline } = this;
    if (timeline === undefined) return trap() ?? undefined;
    const recorded = timeline.recordedEffect();
    if (recorded !== undefined) {
      for (const write of recorded.writes) system.write(write >> 8, write);
      Object.assign(system, recorded.registers);
      return recorded.after;
    }
    const writes: number[] = [];
    this.writes = writes;
    try {
      const after = trap() ?? undefined;
      const size = EFFECT_BYTES + WRITE_BYTES * writes.length;
      timeline.recordEffect({ registers: registersOf(system), writes, after, size });
      return after;
    } finally {
      this.writes = undefined;
    }
  }

  /** Tells whether the position was recorded. The hooks are silent meanwhile. */
  seek(position: number): boolean {
    const { system } = this;
    const { onRead, onWrite } = system;
    system.onRead = system.onWrite = undefined;
    const isReached = this.current()?.seek(position) ?? position === this.position;
    Object.assign(system, { onRead, onWrite });
    return isReached;
  }

  searchBack(isWanted: () => boolean): boolean {
    const found = this.current()?.findEarlier(isWanted);
    this.seek(found ?? 0);
    return found !== undefined;
  }

  /** Gives the timeline, once it knows of any change to the registers. */
  private current(): Timeline<TrapEffect> | undefined {
    const { dataRegisters, controlRegisters } = this;
    this.noteRegisters();
    if (dataRegisters !== this.dataRegisters || controlRegisters !== this.controlRegisters) this.noteChange();
    return this.timeline;
  }

  private noteRegisters(): void {
    const { a, x, y, sp, p, pc } = this.system;
    this.dataRegisters = a | (x << 8) | (y << 16);
    this.controlRegisters = pc | (p << 16) | (sp << 24);
  }
}
