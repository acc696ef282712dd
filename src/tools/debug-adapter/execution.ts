// A launched program in motion. A request starts a motion and is answered at once; its end reaches the editor as an event.

import { Event } from "@vscode/debugadapter";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { dollarHex } from "../../base/text.js";
import type { StopEvent, Verdict } from "../../debug/events.js";
import type { Motion } from "../../debug/stepping.js";
import { locationOf } from "../../diagnostics/presentation.js";
import type { Stop } from "../../machines/simulator.js";
import type { BreakpointLists, Wanted } from "./breakpoint-lists.js";
import { diagnosticText, type Launch, type Print, refusal } from "./launch.js";
import { Screen } from "./screen.js";
import { PICTURE_EVENT } from "./screen-protocol.js";

export const THREAD = { id: 1, name: "6502" } as const;

export interface Client {
  send(event: Dap.Event): void;
  readonly print: Print;
  explain(thrown: unknown): string;
}

/** After any other halt the session goes on, so that the user can look for its cause. */
const NORMAL_ENDS: readonly Stop[] = ["return", "frames"];
const REASONS: Readonly<Record<Wanted["kind"], string>> = {
  line: "breakpoint",
  function: "function breakpoint",
  instruction: "instruction breakpoint",
  data: "data breakpoint",
};
const PAUSED: StopEvent = { kind: "paused" };

function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

export class Execution {
  readonly screen: Screen | undefined;
  private state: "stopped" | "running" | "pausing" | "over" = "stopped";
  /** Ends the wait for a line of input, if the program is in one. */
  private resume: (() => void) | undefined;
  private shownVerdict: Verdict | undefined;

  constructor(
    private readonly launch: Launch,
    private readonly breakpoints: BreakpointLists,
    private readonly client: Client,
  ) {
    const { hardware } = launch.backend.machine;
    this.screen = hardware && new Screen(hardware, (picture) => client.send(new Event(PICTURE_EVENT, picture)));
    void launch.lost?.then((explanation) => this.state === "over" || this.ended(1, explanation));
  }

  get waitsForInput(): boolean {
    return this.resume !== undefined;
  }

  start(): void {
    if (this.launch.stopsOnEntry && !this.launch.isPlainRun) this.stopped({ reason: "entry" });
    else this.move({ kind: "start" });
  }

  move(motion: Motion): void {
    if (this.state !== "stopped")
      throw refusal(this.state === "over" ? "the program has ended" : "the program is running");
    const isBackwards = motion.kind === "back" || motion.kind === "reverse";
    if (isBackwards && !this.launch.backend.capabilities.canReverse) throw refusal("this session cannot go back");
    this.state = "running";
    this.complete(motion)
      .catch((thrown): StopEvent => ({ kind: "lost", explanation: this.client.explain(thrown) }))
      .then((event) => this.state === "over" || this.report(event));
  }

  pause(): void {
    if (this.state !== "running") return;
    this.state = "pausing";
    this.launch.backend.pause();
    this.resume?.();
  }

  async type(text: string): Promise<void> {
    await this.launch.backend.type(text);
    this.resume?.();
  }

  async close(): Promise<void> {
    this.state = "over";
    this.resume?.();
    await this.launch.backend.close();
  }

  showScreen(): void {
    if (this.launch.showsScreen) this.screen?.show();
  }

  /** With a screen, a run is made of one motion for each frame, and sleeps between them. */
  private async complete(wanted: Motion): Promise<StopEvent> {
    const screen = this.launch.showsScreen && (wanted.kind === "run" || wanted.kind === "start") && this.screen;
    let motion = screen ? { ...wanted, endsWithFrame: true } : wanted;
    // The first sleep lets the response go out before any event.
    for (await sleep(0); this.state === "running"; ) {
      const event = await this.launch.backend.move(motion);
      if (event.kind === "input") await this.input();
      else if (screen && event.kind === "done") await sleep(screen.endFrame());
      else if (!this.isLogPoint(event)) return event;
      if (motion.kind === "start") motion = { ...motion, kind: "run" };
    }
    return PAUSED;
  }

  /** A log point prints only on the way forwards, but a search backwards finds it like any breakpoint. */
  private isLogPoint(event: StopEvent): boolean {
    return event.kind === "breakpoint" && Boolean(this.breakpoints.withNumber(event.number)?.wanted.logMessage);
  }

  private async input(): Promise<void> {
    if (this.state !== "running") return;
    this.client.print(
      "the program waits for input; type a line in the debug console, or ^D to end the input\n",
      "console",
    );
    await new Promise<void>((resolve) => {
      this.resume = resolve;
    });
    this.resume = undefined;
  }

  private report(event: StopEvent): void {
    switch (event.kind) {
      case "breakpoint":
      case "watchpoint": {
        const { id, wanted } = this.breakpoints.withNumber(event.number) ?? {};
        const description = event.kind === "watchpoint" ? this.accessText(event) : undefined;
        this.stopped({ reason: REASONS[wanted?.kind ?? "line"], hitBreakpointIds: id ? [id] : [], description });
        break;
      }
      case "halt":
        if (NORMAL_ENDS.includes(event.stop)) this.ended(0, event.explanation);
        else if (this.launch.isPlainRun) this.ended(event.stop === "loop" ? 0 : 1, event.explanation);
        else this.stopped({ reason: "exception", description: event.explanation, text: event.explanation });
        break;
      case "verdict":
        this.judged(event);
        break;
      case "ended":
        this.ended(0, "the program has returned");
        break;
      case "lost":
        this.ended(1, event.explanation);
        break;
      case "history": {
        const { stepsKept } = event;
        if (stepsKept === undefined) this.stopped({ reason: "entry", description: "this is the start of the program" });
        else this.stopped({ reason: "step", description: `only the last ${stepsKept} steps are kept` });
        break;
      }
      default:
        this.stopped({ reason: event.kind === "paused" ? "pause" : "step" });
    }
  }

  /** A failure stops the test where it is. Going on from there ends the session. */
  private judged(verdict: Verdict): void {
    const { failure } = verdict;
    const place = failure?.span && locationOf(failure.span);
    const text = failure && (place ? `${place.file}:${place.line}: ` : "") + diagnosticText(failure);
    if (text === undefined) this.ended(0, "the test has passed");
    else if (verdict === this.shownVerdict) this.ended(1, "the test has failed");
    else if (this.launch.isPlainRun) this.ended(1, text);
    else this.stopped({ reason: "exception", description: text, text });
    this.shownVerdict = verdict;
  }

  private accessText({ address, access, oldValue, value }: StopEvent & { kind: "watchpoint" }): string {
    const what = access === "read" ? "is read" : `was ${dollarHex(oldValue)}, is ${dollarHex(value)}`;
    return `${this.launch.backend.map.describe(address)} ${what}`;
  }

  private stopped(body: Dap.StoppedEvent["body"]): void {
    this.state = "stopped";
    this.showScreen();
    if (body.description) this.client.print(`${body.description}\n`, "console");
    this.client.send(new Event("stopped", { ...body, threadId: THREAD.id, allThreadsStopped: true }));
  }

  private ended(exitCode: number, explanation: string): void {
    this.state = "over";
    this.showScreen();
    this.client.print(`${explanation}\n`, exitCode === 0 ? "console" : "stderr");
    this.client.send(new Event("exited", { exitCode }));
    this.client.send(new Event("terminated"));
  }
}
