// Why a motion has ended. Each front end puts these into its own words.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Interrupt } from "../machines/cpu/bus.js";
import type { Stop } from "../machines/simulator.js";

export type Access = "read" | "write";

/** The unit test under the debugger has passed, or has this failure. */
export interface Verdict {
  readonly kind: "verdict";
  readonly failure: Diagnostic | undefined;
}

export type StopEvent =
  | Verdict
  /** The motion has reached its goal. */
  | { readonly kind: "done" }
  | { readonly kind: "breakpoint"; readonly number: number; readonly address: number }
  | {
      readonly kind: "watchpoint";
      readonly number: number;
      readonly address: number;
      readonly access: Access;
      /** The byte before the debugger moved over the access, in whichever direction, and the byte now. */
      readonly oldValue: number;
      readonly value: number;
    }
  /** A motion to the next interrupt has entered its handler. */
  | { readonly kind: "interrupt"; readonly interrupt: Interrupt }
  /** The program cannot go on, or has used up its cycles or frames. The explanation is the machine's own. */
  | { readonly kind: "halt"; readonly stop: Stop; readonly explanation: string }
  /** The program had returned before the motion began. */
  | { readonly kind: "ended" }
  /** The program waits for input. The same motion, given again, goes on to its first goal. */
  | { readonly kind: "input" }
  /** No earlier step is known. `stepsKept` is undefined at the start of the program. */
  | { readonly kind: "history"; readonly stepsKept: number | undefined }
  | { readonly kind: "paused" }
  /** Another emulator has ended, or does not answer. */
  | { readonly kind: "lost"; readonly explanation: string };
