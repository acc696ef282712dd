// What the tools can do with a computer that has chips, beyond what the library promises.

import type { Interrupt } from "../cpu/bus.js";
import type { Hardware, InputEvent } from "./types.js";

export interface HardwareControls extends Hardware {
  /** The cycles that the video chip has taken from the CPU, and those that the CPU has spent halted, as by WSYNC. */
  readonly stolenCycles: number;
  readonly haltedCycles: number;
  /** The interrupt whose handler the next step enters, in place of the instruction at `pc`. */
  readonly pendingInterrupt: Interrupt | undefined;
  /** Whether the next step only lets time pass, up to the next interrupt or scan line. */
  readonly isWaiting: boolean;
  /** The count of steps since the program started. */
  readonly position: number;
  /** Whether the next step was taken before. What it prints and reads is then not printed or read again. */
  readonly isReplaying: boolean;
  hasKey(key: string): boolean;
  /** The bank that the address is in now, counted from 1, or 0 for the machine's main memory. */
  bankAt(address: number): number;
  /** Adds input for frames to come. */
  schedule(events: readonly InputEvent[]): void;
  /** Holds the program before its next instruction until that many frames have ended. Interrupts go on. */
  wait(frames: number): void;
  /** Goes to a recorded position, without calling the computer's hooks. */
  seek(position: number): void;
  /**
   * Goes back to the latest earlier position at which `isWanted` holds, or else to the oldest, and tells whether it
   * found one. It replays stretches of the run forwards, with the hooks, and asks after each step.
   */
  searchBack(isWanted: () => boolean): boolean;
}
