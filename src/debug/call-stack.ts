// The 6502 keeps no record of its calls. They are followed step by step where the steps are seen, and else inferred
// from the stack page. The source adds the macro calls.

import { addressText } from "../formats/addresses.js";
import type { Transfer } from "../machines/computer.js";
import type { Interrupt } from "../machines/cpu/bus.js";
import { OPCODE, OUTERMOST_STACK, RETURNED, STACK_PAGE } from "../machines/cpu/chip.js";
import type { Line } from "../source/source.js";
import type { MachineView } from "./machine-view.js";
import type { SourceMap } from "./source-map.js";
import { isSameStatement, type Statement, statementsOf } from "./statements.js";

/** A routine that has not returned. Calls are never changed, so the innermost one stands for a whole stack. */
export interface Call {
  /** The routine's address. For an interrupt it is the program's handler, once the ROM has passed control to it. */
  readonly entry: number | undefined;
  readonly interrupt: Interrupt | undefined;
  /** The address of the JSR, or of the instruction that was interrupted. */
  readonly from: number;
  /** The stack pointer before the call. */
  readonly sp: number;
  readonly depth: number;
  /** The program itself has no caller. */
  readonly caller: Call | undefined;
}

export interface StackFrame {
  readonly kind: "routine" | "macro" | Interrupt;
  readonly name: string;
  /** The next instruction, or in an outer frame the JSR or the instruction that was interrupted. */
  readonly address: number;
  readonly line: Line | undefined;
}

/** In the status that an IRQ or an NMI pushes, the unused bit is set and the break bit is clear. */
const PUSHED_STATUS = { mask: 0x30, bits: 0x20 } as const;

export function outermostCall(entry: number | undefined): Call {
  return { entry, interrupt: undefined, from: 0, sp: Number.POSITIVE_INFINITY, depth: 0, caller: undefined };
}

export function callFrom(caller: Call, from: number, sp: number, entry?: number, interrupt?: Interrupt): Call {
  return { entry, interrupt, from, sp, depth: caller.depth + 1, caller };
}

/** Drops the calls whose return addresses have left the stack, by a return or in any other way. */
export function unwound(call: Call, sp: number): Call {
  let innermost = call;
  while (sp >= innermost.sp) innermost = innermost.caller!;
  return innermost;
}

/**
 * Tells after each step whether the program is at the call depth at which it began. A call is over when a return has
 * given its stack back; that also holds for a routine that moves its return address past data.
 */
export function levelTracker(machine: MachineView): (transfer: Transfer) => boolean {
  let stackInCall: number | undefined;
  return (transfer) => {
    if (stackInCall === undefined && transfer === "call") stackInCall = machine.sp;
    else if (stackInCall !== undefined && transfer === "return" && machine.sp > stackInCall) stackInCall = undefined;
    return stackInCall === undefined;
  };
}

/** Where the two bytes at this address of the stack return to, if a JSR or the loader seems to have pushed them. */
export function returnAddressAt(machine: MachineView, address: number): number | "the end" | undefined {
  const next = (machine.word(address) + 1) & 0xffff;
  if (next === RETURNED && address === STACK_PAGE + OUTERMOST_STACK + 1) return "the end";
  return address < STACK_PAGE + 0xff && machine.memory[(next - 3) & 0xffff] === OPCODE.jsr ? next : undefined;
}

/** Guesses the calls from the stack page. An interrupt is seen only if it came in code with source, and as an IRQ. */
export function inferredCalls(map: SourceMap, machine: MachineView): Call {
  const { memory } = machine;
  let call = outermostCall(undefined);
  for (let sp = 0xff; sp - 2 >= machine.sp; sp--) {
    const address = STACK_PAGE + sp - 1;
    const next = returnAddressAt(machine, address);
    const isStatus = sp - 3 >= machine.sp && (memory[address - 1]! & PUSHED_STATUS.mask) === PUSHED_STATUS.bits;
    if (typeof next === "number") {
      call = callFrom(call, (next - 3) & 0xffff, sp--, machine.word((next - 2) & 0xffff));
    } else if (isStatus && map.siteAt(machine.word(address), memory)) {
      call = callFrom(call, machine.word(address), sp, undefined, "irq");
      sp -= 2;
    }
  }
  return call;
}

/** The innermost frame comes first. Macros inside the `shown` statement are left out, as they have not been entered. */
export function stackFrames(map: SourceMap, machine: MachineView, innermost: Call, shown?: Statement): StackFrame[] {
  const frames: StackFrame[] = [];
  let address = machine.pc;
  for (let call: Call | undefined = unwound(innermost, machine.sp); call; call = call.caller) {
    const { entry, interrupt } = call;
    const all = statementsOf(map.siteAt(address, machine.memory));
    const hidden = frames.length === 0 ? all.findIndex((each) => isSameStatement(each, shown)) : 0;
    const statements = all.slice(Math.max(0, hidden));
    for (const { line, macro } of statements)
      if (macro) frames.push({ kind: "macro", name: macro.name, address, line });
    const known = entry === undefined ? undefined : (map.nameAt(entry) ?? machine.entryNames.get(entry));
    const name = known ?? map.nameNear(entry ?? address) ?? addressText(entry ?? address);
    frames.push({ kind: interrupt ?? "routine", name, address, line: statements.at(-1)?.line });
    address = call.from;
  }
  return frames;
}
