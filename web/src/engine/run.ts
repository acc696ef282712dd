// One run of a program under the debugger's session. Each call moves it for a few milliseconds at most, and gives
// a picture of the machine.

import type { StopEvent } from "../../../src/debug/events.js";
import { placeOfLine } from "../../../src/debug/places.js";
import { instructionRow } from "../../../src/debug/rows.js";
import { Session, type Work } from "../../../src/debug/session.js";
import type { Motion as SessionMotion } from "../../../src/debug/stepping.js";
import type { Target } from "../../../src/debug/target.js";
import type { SourceLocation } from "../../../src/diagnostics/presentation.js";
import type { Computer } from "../../../src/machines/computer.js";
import { PlainComputer } from "../../../src/machines/plain-computer.js";
import type { SimulatorOptions } from "../../../src/machines/simulator.js";
import { Printout } from "./printout.js";

/** `onward` goes on with a motion that is not complete. */
export type Motion = "run" | "step" | "over" | "back" | "line" | "overLine" | "backLine" | "pause" | "onward";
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
const MOTIONS: Partial<Record<Motion, SessionMotion>> = {
  run: { kind: "run" },
  step: { kind: "into", by: "instruction" },
  over: { kind: "over", by: "instruction" },
  back: { kind: "back", by: "instruction" },
  line: { kind: "into", by: "line" },
  overLine: { kind: "over", by: "line" },
  backLine: { kind: "back", by: "line" },
};

export function boot({ program, machine, cpu }: Target, options: SimulatorOptions = {}): Computer {
  return new PlainComputer(program, { machine, cpu, ...options });
}

function reasonFor(event: StopEvent): string | undefined {
  if (event.kind === "halt") return event.explanation;
  if (event.kind !== "history") return event.kind === "breakpoint" ? "breakpoint" : undefined;
  const { stepsKept } = event;
  return stepsKept === undefined ? "this is the start of the program" : `only the last ${stepsKept} steps are kept`;
}

export class Run {
  private readonly session: Session;
  private readonly printout = new Printout();
  private reason: string | undefined;
  private motion: Motion = "pause";
  /** What is left of the motion. */
  private work: Work | undefined;

  constructor(target: Target) {
    const { map } = target;
    this.session = new Session(
      { name: "", map, maxCycles: Number.POSITIVE_INFINITY, boot: (terminal) => boot(target, terminal) },
      (text) => this.printout.add(text, this.session.computer.instructions),
    );
  }

  move(motion: Motion, lines: readonly FileLine[]): Snapshot {
    const { computer, breakpoints, map } = this.session;
    breakpoints.remove([...breakpoints.byNumber.keys()]);
    for (const place of lines.flatMap(({ file, line }) => placeOfLine(map, file, line) ?? [])) {
      breakpoints.add({ ...place, triggers: ["execute"] });
    }
    const isStart = motion === "run" && this.motion === "pause" && computer.instructions === 0;
    if (motion !== "onward") this.motion = motion;
    if (motion !== "onward" || this.work === undefined) this.begin(isStart ? { kind: "start" } : MOTIONS[this.motion]);
    for (const end = performance.now() + SLICE_MS; this.work && performance.now() < end; ) {
      const progress = this.work.next();
      if (progress.done) [this.work, this.reason] = [undefined, reasonFor(progress.value)];
    }
    if (MOTIONS[this.motion]?.kind === "back") this.printout.rewind(computer.instructions);
    return this.snapshot();
  }

  type(text: string): void {
    this.printout.add(text, this.session.computer.instructions);
    this.session.type(text);
  }

  snapshot(): Snapshot {
    const { computer, map, halt, statement } = this.session;
    const { a, x, y, sp, pc, p, cycles, memory } = computer;
    const line = halt === "return" ? undefined : (statement ?? map.siteAt(computer.stopAddress, memory))?.line;
    const status = this.work ? "running" : halt === "input" ? "waiting" : halt ? "ended" : "paused";
    return {
      status,
      reason: this.reason,
      registers: { a, x, y, sp, pc, p },
      cycles,
      instruction: halt === "return" ? undefined : instructionRow(computer, map, pc),
      place: line && { file: line.source.name, line: line.number },
      output: this.printout.text,
      memory,
    };
  }

  private begin(motion: SessionMotion | undefined): void {
    this.reason = undefined;
    this.work = motion && this.session.move(motion);
  }
}
