// The 6502 keeps no record of its calls, so they are inferred from the steps that it takes and from its stack page.

import type { Computer } from "../machines/computer.js";
import { OPCODE, OUTERMOST_STACK, RETURNED, STACK_PAGE } from "../machines/cpu/chip.js";

/**
 * Tells after each step whether the program is at the call depth at which it began. A call is over when a return has
 * given its stack back; that also holds for a routine that moves its return address past data.
 */
export function levelTracker(computer: Computer): (transfer: Computer["transfer"]) => boolean {
  let stackInCall: number | undefined;
  return (transfer) => {
    if (stackInCall === undefined && transfer === "call") stackInCall = computer.sp;
    else if (stackInCall !== undefined && transfer === "return" && computer.sp > stackInCall) stackInCall = undefined;
    return stackInCall === undefined;
  };
}

/** Where the two bytes at this address of the stack return to, if a JSR or the loader seems to have pushed them. */
export function returnAddressAt(computer: Computer, address: number): number | "the end" | undefined {
  const next = (computer.word(address) + 1) & 0xffff;
  if (next === RETURNED && address === STACK_PAGE + OUTERMOST_STACK + 1) return "the end";
  return address < STACK_PAGE + 0xff && computer.memory[(next - 3) & 0xffff] === OPCODE.jsr ? next : undefined;
}
