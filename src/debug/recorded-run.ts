// A computer whose steps are recorded, so that it can go back, with its calls and its input. A machine without chips
// undoes one step after another. The hardware returns to a checkpoint, and replays from there.

import type { Computer } from "../machines/computer.js";
import { operandRead } from "../machines/cpu/operand-read.js";
import type { HardwareControls } from "../machines/hardware/controls.js";
import type { Stop, TerminalHooks } from "../machines/simulator.js";
import { type Call, callFrom, inferredCalls, outermostCall, unwound } from "./call-stack.js";
import type { Access } from "./events.js";
import { History } from "./history.js";
import { Keyboard, NothingTyped } from "./keyboard.js";
import { isAtInstruction } from "./machine-view.js";
import type { SourceMap } from "./source-map.js";
import { NO_INSTRUCTION, TRAIL_LENGTH, Trail } from "./trail.js";

export interface Observer {
  print(text: string): void;
  /** This is called before a byte is read or written, and before an undone write is taken back. */
  noteAccess(access: Access, address: number): void;
}

/** Tells what there is to stop for: at the next instruction, and in the accesses since it was last asked. */
export interface Search<T> {
  arrived(): T | undefined;
  accessed(): T | undefined;
}

export const STEPS_BETWEEN_YIELDS = 50_000;

export class RecordedRun {
  readonly computer: Computer;
  readonly trail = new Trail();
  readonly keyboard = new Keyboard();
  call: Call;
  private readonly history: History | undefined;

  constructor(
    boot: (terminal: TerminalHooks) => Computer,
    private readonly map: SourceMap,
    private readonly observer: Observer,
  ) {
    const computer = boot({ onOutput: (text) => observer.print(text), readInput: () => this.keyboard.read() });
    this.computer = computer;
    this.call = outermostCall(computer.pc);
    this.history = computer.hardware ? undefined : new History(computer);
    this.keyboard.connect(computer);
    computer.hardware?.record();
    computer.onWrite = (address) => {
      this.history?.beforeWrite(address);
      observer.noteAccess("write", address);
    };
  }

  get position(): number {
    return this.computer.hardware?.position ?? this.computer.instructions;
  }

  /** Finding what an instruction reads takes time, so it is done only on request. */
  watchReads(isOn: boolean): void {
    this.computer.onRead = isOn ? (address) => this.observer.noteAccess("read", address) : undefined;
  }

  /** Takes one step, and gives the reason if the program cannot go on. */
  step(): Stop | "input" | undefined {
    const { computer, history, position } = this;
    const { pc, sp, stage, transfer } = computer;
    const interrupt = computer.hardware?.pendingInterrupt;
    this.trail.record(position, isAtInstruction(computer) ? pc : NO_INSTRUCTION, this.call);
    history?.beforeStep();
    let stop: Stop | "input" | undefined;
    try {
      stop = computer.step();
    } catch (thrown) {
      if (!(thrown instanceof NothingTyped)) throw thrown;
      stop = "input";
    }
    if (stop !== undefined && this.position === position) history?.undo();
    else if (computer.stage !== stage) this.call = outermostCall(computer.pc);
    else if (transfer === "call") this.call = callFrom(unwound(this.call, sp), pc, sp, computer.pc, interrupt);
    else if (transfer === "return") this.call = unwound(this.call, computer.sp);
    else if (this.call.interrupt && computer.isInRom(this.call.entry) && !computer.isInRom()) {
      this.call = { ...this.call, entry: computer.pc };
    }
    return stop;
  }

  /**
   * Goes back to the latest position from `goal` on at which something is `found`, or else as near to `goal` as the
   * record allows. An access is found at the position before it.
   */
  *goBack<T>(goal: number, found: Search<T> | undefined, isPaused: () => boolean): Generator<void, T | undefined> {
    const { hardware } = this.computer;
    const result = hardware
      ? yield* this.replayBack(hardware, Math.max(goal, 0), found, isPaused)
      : yield* this.undoBack(goal, found, isPaused);
    this.keyboard.rewind();
    if (hardware && this.trail.oldest > 0 && this.position - this.trail.oldest < TRAIL_LENGTH / 4)
      this.retrace(hardware);
    return result;
  }

  private *undoBack<T>(
    goal: number,
    found: Search<T> | undefined,
    isPaused: () => boolean,
  ): Generator<void, T | undefined> {
    const { computer, observer } = this;
    for (let count = 1; this.position > goal && !isPaused(); count++) {
      if (!this.history!.undo((address) => observer.noteAccess("write", address))) break;
      this.call = this.trail.callAt(this.position);
      const address = computer.onRead && operandRead(computer, computer.cpu);
      if (address !== undefined) observer.noteAccess("read", address);
      const result = found?.accessed() ?? found?.arrived();
      if (result !== undefined) return result;
      if (count % STEPS_BETWEEN_YIELDS === 0) yield;
    }
    return undefined;
  }

  /** Searches one stretch after another, each of them forwards. */
  private *replayBack<T>(
    hardware: HardwareControls,
    goal: number,
    found: Search<T> | undefined,
    isPaused: () => boolean,
  ): Generator<void, T | undefined> {
    let result: T | undefined;
    if (found === undefined) hardware.seek(goal);
    while (found !== undefined && result === undefined && hardware.position > goal && !isPaused()) {
      const end = hardware.position;
      hardware.seek(Math.max(goal, end - STEPS_BETWEEN_YIELDS));
      let destination = hardware.position;
      if (destination === end) break;
      for (let position = destination; position < end; position++) {
        const arrival = found.arrived();
        this.computer.step();
        const here = found.accessed() ?? arrival;
        if (here !== undefined) [result, destination] = [here, position];
      }
      hardware.seek(destination);
      if (result === undefined && destination > goal) yield;
    }
    if (hardware.position >= this.trail.oldest) this.call = this.trail.callAt(hardware.position);
    return result;
  }

  /** Lays the trail anew up to this position. Only the calls that were under way at its start are guessed. */
  private retrace(hardware: HardwareControls): void {
    const { position } = hardware;
    hardware.seek(Math.max(0, position - TRAIL_LENGTH / 2));
    this.trail.oldest = hardware.position;
    this.call = hardware.position === 0 ? outermostCall(this.computer.pc) : inferredCalls(this.map, this.computer);
    for (let left = position - hardware.position; left > 0; left--) this.step();
  }
}
