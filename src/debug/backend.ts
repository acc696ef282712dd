// A machine under a debugger, as a client sees it that can wait for answers. simulated-backend.ts puts poly65's own
// machines behind this interface, and an emulator in another process can stand there as well.
//
// Whatever changes the machine is asynchronous. Reading is not: after each stop and each change, `machine` holds the
// registers and the memory. So an emulator shares the session's logic: `Breakpoints` for conditions, counts and
// overlays, `goalOf` for steps, `statementAt` for the line, and `inferredCalls` with `stackFrames` for the call stack.

import type { ChipRegisters } from "../machines/hardware/types.js";
import type { Breakpoint } from "./breakpoints.js";
import type { StackFrame } from "./call-stack.js";
import type { StopEvent } from "./events.js";
import type { MachineView, Register } from "./machine-view.js";
import type { SourceMap } from "./source-map.js";
import type { Motion } from "./stepping.js";

/** A client must not ask for what is switched off here. */
export interface Capabilities {
  /** The motions "back" and "reverse". */
  readonly canReverse: boolean;
  /** The motions "frame", "scanLine" and "interrupt". */
  readonly canFollowBeam: boolean;
  readonly canWatchReads: boolean;
  readonly canType: boolean;
}

export interface Backend {
  readonly capabilities: Capabilities;
  readonly map: SourceMap;
  readonly machine: MachineView;
  /** One motion runs at a time. Breakpoints may be added and removed meanwhile. */
  move(motion: Motion): Promise<StopEvent>;
  /** Makes the motion that is under way end, with the event "paused". */
  pause(): void;
  /** Gives the number by which events name the breakpoint or watchpoint. */
  addBreakpoint(point: Breakpoint): Promise<number>;
  removeBreakpoints(numbers: readonly number[]): Promise<void>;
  /** The innermost frame comes first, and has the line to show. */
  callStack(): StackFrame[];
  chips(): Promise<ChipRegisters[]>;
  setRegister(register: Register, value: number): Promise<void>;
  write(address: number, bytes: ArrayLike<number>): Promise<void>;
  /** Gives the program input. An empty text ends the input. */
  type(text: string): Promise<void>;
  /** Ends the motion that is under way, and the emulator if there is one. */
  close(): Promise<void>;
}
