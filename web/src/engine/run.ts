// One run of a program under the debugger's session. Each call moves it for a few milliseconds at most, and gives
// a picture of the machine.

import { append } from "../../../src/base/groups.js";
import { instructionRow } from "../../../src/debug/rows.js";
import { Session, type Work } from "../../../src/debug/session.js";
import { type Site, writtenLine } from "../../../src/debug/source-map.js";
import { runTo, stepBack, stepInto, stepOver } from "../../../src/debug/stepping.js";
import type { Target } from "../../../src/debug/target.js";
import type { SourceLocation } from "../../../src/diagnostics/presentation.js";
import type { Step } from "../../../src/engine/analysis.js";
import type { Computer } from "../../../src/machines/computer.js";
import { PlainComputer } from "../../../src/machines/plain-computer.js";
import type { SimulatorOptions } from "../../../src/machines/simulator.js";
import type { Line } from "../../../src/source/source.js";
import { Printout } from "./printout.js";

/** `onward` goes on with a motion that is not complete. */
export type Motion = "run" | "step" | "over" | "back" | "pause" | "onward";
export type FileLine = Pick<SourceLocation, "file" | "line">;

export interface Snapshot {
  readonly status: "running" | "paused" | "waiting" | "ended";
  /** Why the program stands still, unless it was simply asked to. */
  readonly reason: string | undefined;
  readonly registers: Pick<Computer, "a" | "x" | "y" | "sp" | "pc" | "p">;
  readonly cycles: number;
  /** The next instruction, and its line. A program that has returned has neither. */
  readonly instruction: string | undefined;
  readonly place: FileLine | undefined;
  readonly output: string;
  readonly memory: Uint8Array;
}

/** The worker runs for this long before it reads the page's messages again. */
const SLICE_MS = 25;
const MOTIONS: Partial<Record<Motion, (session: Session) => Work>> = {
  run: runTo,
  step: stepInto,
  over: stepOver,
  back: stepBack,
};

export function boot({ program, machine, cpu }: Target, options: SimulatorOptions = {}): Computer {
  return new PlainComputer(program, { machine, cpu, ...options });
}

function keyOf({ file, line }: FileLine): string {
  return `${line} ${file}`;
}

/** The line of a file that a step comes from, through any macros. */
function callingLine({ line, frame }: Step): Line {
  let caller = line;
  for (let inner = frame; inner.kind !== "file" && inner.parent; inner = inner.parent) {
    if (inner.kind === "macro" && inner.call) caller = inner.call.line;
  }
  return writtenLine(caller);
}

/** A breakpoint can be on a line of a macro's body, or on the line that calls it. */
function entrancesByLine(sites: readonly Site[]): Map<string, number[]> {
  const entrances = new Map<string, number[]>();
  let lastCaller: Line | undefined;
  for (const site of sites.filter(({ instructions }) => instructions.length > 0)) {
    const caller = callingLine(site.step);
    for (const { source, number } of caller === lastCaller || caller === site.line
      ? [site.line]
      : [site.line, caller]) {
      append(entrances, keyOf({ file: source.name, line: number }), site.instructions[0]!);
    }
    lastCaller = caller;
  }
  return entrances;
}

export class Run {
  private readonly session: Session;
  private readonly entrances: Map<string, number[]>;
  private readonly printout = new Printout();
  private reason: string | undefined;
  private motion: Motion = "pause";
  /** What is left of the motion. */
  private work: Work | undefined;

  constructor(target: Target) {
    const { map } = target;
    this.entrances = entrancesByLine(map.sites);
    this.session = new Session(
      { name: "", map, maxCycles: Number.POSITIVE_INFINITY, boot: (terminal) => boot(target, terminal) },
      {
        print: (text) => this.printout.add(text, this.session.computer.instructions),
        row: (text, cause) => {
          this.reason = cause === "breakpoint" ? cause : text;
        },
      },
    );
  }

  move(motion: Motion, lines: readonly FileLine[]): Snapshot {
    const { computer, breakpoints } = this.session;
    const addresses = lines.flatMap((place) => this.entrances.get(keyOf(place)) ?? []);
    breakpoints.remove([...breakpoints.byNumber.keys()]);
    breakpoints.add({ kind: "breakpoint", addresses, condition: undefined, description: "" });
    const isUntouched = this.motion === "pause" && computer.instructions === 0;
    if (motion !== "onward") this.motion = motion;
    if (motion !== "onward" || this.work === undefined) this.work = this.begin(this.motion);
    if (isUntouched && motion === "run" && breakpoints.isMarked(computer.pc)) this.work = undefined;
    for (const end = performance.now() + SLICE_MS; this.work && performance.now() < end; ) {
      if (this.work.next().done) this.work = undefined;
    }
    if (motion === "back") this.printout.rewind(computer.instructions);
    return this.snapshot();
  }

  type(text: string): void {
    this.printout.add(text, this.session.computer.instructions);
    this.session.typed.push(text);
  }

  snapshot(): Snapshot {
    const { computer, map, halt } = this.session;
    const { a, x, y, sp, pc, p, cycles, memory } = computer;
    const line = halt === "return" ? undefined : map.siteAt(computer.stopAddress, memory)?.line;
    const status = this.work ? "running" : halt === "input" ? "waiting" : halt ? "ended" : "paused";
    return {
      status,
      reason: status === "waiting" ? undefined : this.reason,
      registers: { a, x, y, sp, pc, p },
      cycles,
      instruction: halt === "return" ? undefined : instructionRow(computer, map, pc),
      place: line && { file: line.source.name, line: line.number },
      output: this.printout.text,
      memory,
    };
  }

  private begin(motion: Motion): Work | undefined {
    this.reason = undefined;
    return MOTIONS[motion]?.(this.session);
  }
}
