// A session on one of poly65's own machines, as a backend.

import type { ChipRegisters } from "../machines/hardware/types.js";
import type { Backend, Capabilities } from "./backend.js";
import type { Breakpoint } from "./breakpoints.js";
import type { StackFrame } from "./call-stack.js";
import type { StopEvent } from "./events.js";
import type { MachineView, Register } from "./machine-view.js";
import type { Session } from "./session.js";
import type { SourceMap } from "./source-map.js";
import type { Motion } from "./stepping.js";

export class SimulatedBackend implements Backend {
  constructor(
    readonly session: Session,
    /** This is awaited now and then during a motion, so that the client can read its messages. */
    private readonly nextTurn: () => Promise<unknown>,
  ) {}

  get capabilities(): Capabilities {
    const canFollowBeam = this.machine.hardware !== undefined;
    const canReverse = this.session.debuggee.supervisor?.canReverse ?? true;
    return { canReverse, canFollowBeam, canWatchReads: true, canType: true };
  }

  get map(): SourceMap {
    return this.session.map;
  }

  get machine(): MachineView {
    return this.session.computer;
  }

  async move(motion: Motion): Promise<StopEvent> {
    const work = this.session.move(motion);
    for (let progress = work.next(); ; progress = work.next()) {
      if (progress.done) return progress.value;
      await this.nextTurn();
    }
  }

  pause(): void {
    this.session.pause();
  }

  async addBreakpoint(point: Breakpoint): Promise<number> {
    return this.session.breakpoints.add(point);
  }

  async removeBreakpoints(numbers: readonly number[]): Promise<void> {
    this.session.breakpoints.remove(numbers);
  }

  callStack(): StackFrame[] {
    return this.session.callStack();
  }

  async chips(): Promise<ChipRegisters[]> {
    return this.machine.hardware?.chips() ?? [];
  }

  async setRegister(register: Register, value: number): Promise<void> {
    this.session.setRegister(register, value);
  }

  async write(address: number, bytes: ArrayLike<number>): Promise<void> {
    this.session.write(address, bytes);
  }

  async type(text: string): Promise<void> {
    this.session.type(text);
  }

  async close(): Promise<void> {
    this.session.pause();
  }
}
