// The `hardware` part of a computer: what the tools and the library may see of the board, and do to it.

import type { Interrupt } from "../cpu/bus.js";
import type { HardwareControls } from "./controls.js";
import type { Recorder } from "./recorder.js";
import type { System } from "./system.js";
import type { Beam, ChipRegisters, Input, InputEvent, Picture, SavedState, Timing } from "./types.js";

export class Panel implements HardwareControls {
  constructor(
    private readonly system: System,
    private readonly recorder: Recorder,
  ) {}

  get frame(): number {
    return this.system.frame;
  }

  get frameLimit(): number {
    return this.system.frameLimit;
  }

  set frameLimit(frame: number) {
    this.system.frameLimit = frame;
  }

  get beam(): Beam {
    const { line, cycle } = this.system.board;
    return { line, cycle };
  }

  get timing(): Timing {
    return this.system.board.timing;
  }

  get stolenCycles(): number {
    return this.system.board.stolenCycles;
  }

  get haltedCycles(): number {
    return this.system.board.haltedCycles;
  }

  get pendingInterrupt(): Interrupt | undefined {
    return this.system.board.lines.pending;
  }

  get isWaiting(): boolean {
    return this.system.isWaiting;
  }

  get position(): number {
    return this.recorder.position;
  }

  get isReplaying(): boolean {
    return this.recorder.isReplaying;
  }

  picture(): Picture {
    const { size, shownPixels, palette } = this.system.board;
    return { width: size.width, height: size.height, pixels: shownPixels.slice(), palette: palette.slice() };
  }

  chips(): ChipRegisters[] {
    return this.system.board.chips();
  }

  hasKey(key: string): boolean {
    return this.system.board.hasKey(key);
  }

  bankAt(address: number): number {
    return this.system.board.bankAt(address);
  }

  input(input: Input): void {
    this.recorder.noteChange();
    this.system.board.input(input);
  }

  schedule(events: readonly InputEvent[]): void {
    this.recorder.noteChange();
    this.system.schedule(events);
  }

  wait(frames: number): void {
    const { cycles, line, cycle, timing } = this.system.board;
    this.recorder.noteChange();
    this.system.waitUntil(cycles - cycle + (frames * timing.linesPerFrame - line) * timing.cyclesPerLine);
  }

  /** The state may be from another branch of the run, so restoring it starts the record anew. */
  save(): SavedState {
    const { recorder } = this;
    const state = recorder.capture();
    return {
      restore() {
        state.restore();
        if (recorder.isOn) recorder.start();
      },
    };
  }

  record(): void {
    if (!this.recorder.isOn) this.recorder.start();
  }

  stepBack(count = 1): boolean {
    return this.recorder.seek(this.position - count);
  }

  seek(position: number): void {
    this.recorder.seek(position);
  }

  searchBack(isWanted: () => boolean): boolean {
    return this.recorder.searchBack(isWanted);
  }
}
