// A computer as the tools see it. plain-computer.ts is one without chips, and hardware/hardware-computer.ts one with.

import type { SimulatedCpu } from "./cpu/decoding.js";
import type { HardwareControls } from "./hardware/controls.js";
import type { Simulator, Stop } from "./simulator.js";
import type { Terminal } from "./terminal.js";

/** Whether a step enters a routine, leaves one, or neither. An interrupt is a call. */
export type Transfer = "call" | "return" | undefined;

export interface Computer extends Simulator<Stop> {
  readonly cpu: SimulatedCpu;
  readonly hardware?: HardwareControls;
  readonly terminal: Terminal;
  cycles: number;
  /** On the hardware every step counts, also one that enters an interrupt or waits. */
  instructions: number;
  /** The index of the last loading stage that has begun. */
  stage: number;
  /** Whether a BRK stops the run even if the program has a handler for it. */
  stopsAtBreak: boolean;
  /** This hook is called before each write. */
  onWrite: ((address: number) => void) | undefined;
  /** This hook is called before a step reads an operand from memory. */
  onRead: ((address: number) => void) | undefined;
  /** Whether an INIT routine is running. */
  readonly isLoading: boolean;
  /** What the next step does. */
  readonly transfer: Transfer;
  /** The address to show for a stop: that of the next instruction, or in ROM that of the JSR which led there. */
  readonly stopAddress: number;
  /** The usual names of the ROM's entry points. */
  readonly entryNames: ReadonlyMap<number, string>;
  /** Reads a byte, which unlike `memory` may be a chip's register. It has no effect on the chip. */
  peek(address: number): number;
  word(address: number): number;
  /** Writes as the program would, but in no time. On the hardware, a replay knows only of changes made this way. */
  write(address: number, value: number): void;
  /** Whether the instruction at the address, by default the next, is one of the ROM's. */
  isInRom(address?: number): boolean;
  /** Runs the INIT routines, and gives undefined if they all returned. */
  finishLoading(maxCycles: number): Stop | undefined;
  /** Starts a routine on an empty stack, as if a JSR from outside had called it. */
  enter(address: number): void;
  /** Puts the reason for a stop into words. */
  explain(stop: Stop): string;
  /** Saves the files that the program has left open. */
  flush(): void;
}
