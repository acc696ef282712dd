// A session as the terminal has it: with words for its events, and with what the user has asked to see.

import { dollarHex, printable } from "../../base/text.js";
import type { StopEvent } from "../../debug/events.js";
import { evaluate, type Formula } from "../../debug/formula.js";
import { numberText, traceRow } from "../../debug/rows.js";
import { type Debuggee, Session } from "../../debug/session.js";
import type { Motion } from "../../debug/stepping.js";
import type { Hardware } from "../../machines/hardware/types.js";

export interface Log {
  /** Takes the text that the program prints. */
  print(text: string): void;
  /** Takes a line from the debugger itself. */
  row(text: string): void;
}

export interface Subject extends Debuggee {
  /** Builds the program again if its files have changed. It throws a Diagnostic if they now have errors. */
  rebuild?(): Subject | undefined;
}

export interface Display {
  readonly text: string;
  readonly formula: Formula;
}

export function beamText({ frame, beam }: Hardware): string {
  return `frame ${frame}, line ${beam.line}, cycle ${beam.cycle}`;
}

export class Monitor {
  readonly session: Session;
  /** The address that the memory pane shows, and from which the next `examine` goes on. */
  examined = 0;
  isOver = false;
  /** For each breakpoint and watchpoint: its row in the list, and its arguments, which a new build reads again. */
  readonly points = new Map<number, { readonly row: string; readonly text: string }>();
  /** The values that stay on show. */
  displays: Display[] = [];
  private isByLine = false;

  constructor(
    public subject: Subject,
    readonly log: Log,
  ) {
    this.session = new Session(subject, (text) => log.print(text));
  }

  *move(motion: Motion): Generator<void, void> {
    const words = this.wordsFor(yield* this.session.move(motion));
    this.isByLine = "by" in motion && motion.by === "line";
    if (words !== undefined) this.log.row(words);
  }

  /** After a step by line the row has the line that the step has reached, which may be a macro's call. */
  position(): string {
    const { computer, map, statement } = this.session;
    return traceRow(computer, map, computer.pc, computer, this.isByLine ? statement?.line : undefined);
  }

  /** What is shown wherever the program stops, if there is no screen that shows it all the time. */
  stopRows(): string[] {
    const { hardware } = this.session.computer;
    return [this.position(), ...(hardware ? [beamText(hardware)] : []), ...this.displayRows()];
  }

  displayRows(): string[] {
    return this.displays.map(({ text, formula }, index) => {
      const value = evaluate(formula, this.session.computer);
      return printable(`${index + 1}: ${text} = ${Number.isNaN(value) ? "division by zero" : numberText(value)}`);
    });
  }

  private wordsFor(event: StopEvent): string | undefined {
    const { map } = this.session;
    switch (event.kind) {
      case "done":
        return undefined;
      case "breakpoint":
        return `breakpoint ${event.number} at ${map.describe(event.address)}`;
      case "watchpoint": {
        const [before, now] = [dollarHex(event.oldValue), dollarHex(event.value)];
        const what = event.access === "read" ? `is read, and was ${before}` : `was ${before}, is ${now}`;
        return `watchpoint ${event.number}: ${map.describe(event.address)} ${what}`;
      }
      case "interrupt":
        return `an ${event.interrupt.toUpperCase()} has come`;
      case "halt":
      case "lost":
        return event.explanation;
      case "ended":
        return "the program has returned; restart, go back, or set pc";
      case "input":
        return 'the program waits for input; give it a line with "type TEXT"';
      case "history":
        return event.stepsKept === undefined
          ? "this is the start of the program"
          : `only the last ${event.stepsKept} steps are kept`;
      case "verdict":
        return event.failure?.message ?? "the test has passed";
      case "paused":
        return "interrupted";
    }
  }
}
