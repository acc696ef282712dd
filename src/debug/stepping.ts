// The motions of a debugger. One that goes forwards has a goal, which is asked after each step whether the motion is
// complete; breakpoints and halts may end it sooner.

import type { Transfer } from "../machines/computer.js";
import type { Interrupt } from "../machines/cpu/bus.js";
import { levelTracker } from "./call-stack.js";
import { isAtInstruction, type MachineView } from "./machine-view.js";
import { isAtPlace, type Place } from "./places.js";
import type { SourceMap } from "./source-map.js";
import { isSameStatement, type Statement, statementsOf } from "./statements.js";

/** A program without source moves by instructions, whichever is asked for. */
export type Stride = "instruction" | "line";

export type ForwardMotion =
  /** "start" is a run that also stops at a breakpoint on the instruction at which it begins. */
  | { readonly kind: "run" | "start"; readonly to?: Place; readonly endsWithFrame?: boolean }
  | { readonly kind: "into" | "over"; readonly by: Stride }
  | { readonly kind: "out" | "frame" | "interrupt" }
  /** Without a line, this goes to the next. */
  | { readonly kind: "scanLine"; readonly line?: number };

/** "back" by line passes over calls. "reverse" goes back until something stops it. */
export type BackwardMotion = { readonly kind: "back"; readonly by: Stride } | { readonly kind: "reverse" };

/** `count` repeats the motion. */
export type Motion = (ForwardMotion | BackwardMotion) & { readonly count?: number };

/** It is told how the step entered or left a routine, and what the step did if it executed no instruction. */
export type Goal = (transfer: Transfer, instead?: Interrupt | "wait") => boolean;

/** An interrupt that comes before or after the instruction is a part of the step. */
function overInstruction(machine: MachineView): Goal {
  const isLevel = levelTracker(machine);
  let [wasLevel, isExecuted] = [true, false];
  return (transfer, instead) => {
    isExecuted ||= wasLevel && instead === undefined;
    wasLevel = isLevel(transfer);
    return wasLevel && isExecuted && isAtInstruction(machine);
  };
}

/** Interrupts, and code without source, are passed over. */
function nextLine(map: SourceMap, machine: MachineView, from: Statement | undefined, isOver: boolean): Goal {
  const isLevel = levelTracker(machine);
  return (transfer, instead) => {
    const isEntered = !isOver && transfer === "call" && instead === undefined;
    if (!isLevel(isEntered ? undefined : transfer) || !isAtInstruction(machine)) return false;
    const statements = statementsOf(map.siteAt(machine.pc, machine.memory));
    const index = statements.findIndex((each) => isSameStatement(each, from));
    return statements.length > 0 && (isOver ? index < 0 : index !== 0);
  };
}

function outOfRoutine(machine: MachineView): Goal {
  const isLevel = levelTracker(machine);
  let wasLevel = true;
  return (transfer) => {
    const isOwnReturn = wasLevel && transfer === "return";
    wasLevel = isLevel(transfer);
    return isOwnReturn;
  };
}

/** One step may cross several scan lines, so lines are counted from the start of the program. */
function toScanLine({ hardware }: MachineView, wanted: number | undefined): Goal {
  const { linesPerFrame } = hardware!.timing;
  const now = (): number => hardware!.frame * linesPerFrame + hardware!.beam.line;
  const distance = wanted === undefined ? 1 : (wanted - hardware!.beam.line + linesPerFrame) % linesPerFrame;
  const end = now() + (distance || linesPerFrame);
  return () => now() >= end;
}

/** `from` is the statement that is shown. The motions that follow the beam need the hardware. */
export function goalOf(motion: ForwardMotion, map: SourceMap, machine: MachineView, from?: Statement): Goal {
  switch (motion.kind) {
    case "run":
    case "start": {
      const { to, endsWithFrame } = motion;
      if (endsWithFrame) return toScanLine(machine, 0);
      return () => to !== undefined && isAtPlace(map, to, machine.pc, machine.memory) && isAtInstruction(machine);
    }
    case "into":
    case "over":
      if (motion.by === "line" && map.sites.length > 0) return nextLine(map, machine, from, motion.kind === "over");
      return motion.kind === "over" ? overInstruction(machine) : () => isAtInstruction(machine);
    case "out":
      return outOfRoutine(machine);
    case "frame":
      return toScanLine(machine, 0);
    case "scanLine":
      return toScanLine(machine, motion.line);
    case "interrupt":
      return (_, instead) => instead === "irq" || instead === "nmi";
  }
}

/** A step by line into a macro call executes nothing: it only shows the body. This gives that line of the body. */
export function statementInside(map: SourceMap, { pc, memory }: MachineView, call?: Statement): Statement | undefined {
  const statements = statementsOf(map.siteAt(pc, memory));
  return statements[statements.findIndex((each) => isSameStatement(each, call)) - 1];
}
