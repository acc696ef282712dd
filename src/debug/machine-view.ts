// What a debugger reads of a machine that stands still. A `Computer` is such a view, and another emulator makes one
// from a copy of its registers and memory. Formulas, breakpoints, goals and the call stack need nothing more.

import type { Computer } from "../machines/computer.js";

export type Register = "a" | "x" | "y" | "sp" | "pc" | "p";

export type MachineView = Readonly<
  Pick<Computer, Register | "cycles" | "cpu" | "memory" | "peek" | "word" | "isInRom" | "entryNames" | "hardware">
>;

/** Whether the next step executes the instruction at `pc`. On the hardware it may enter an interrupt, or wait. */
export function isAtInstruction({ hardware }: MachineView): boolean {
  return hardware === undefined || (hardware.pendingInterrupt === undefined && !hardware.isWaiting);
}
