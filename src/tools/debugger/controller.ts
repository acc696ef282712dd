// Keys go in, and the view to draw comes out. Every key that acts on the program does so through a command, so the
// screen can do nothing that a script cannot.

import { BYTES_IN_ROW } from "../../debug/rows.js";
import { perform } from "./commands.js";
import { breakpointsOf, disassemblyListing, type Listing, sourceListing } from "./listings.js";
import { type Log, Monitor, type Subject } from "./monitor.js";
import { MEMORY_ROWS, type View } from "./screen.js";

const LOG_KEPT = 500;
const LONGEST_ROW = 1000;
/** A reply of more rows than this hides the memory, so the page keys move through the reply, by as many rows. */
const REPLY_PAGE = 12;
const MEMORY_PAGE = MEMORY_ROWS * BYTES_IN_ROW;

/** A key is a character, or a name such as `f5`, `pageup` or `^d`. */
const KEY_COMMANDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    f1: "help",
    f5: "run",
    f6: "back",
    f7: "step",
    f8: "next",
    f2: "stepline",
    f3: "nextline",
    "^d": "quit",
  }),
);

class ScreenLog implements Log {
  readonly rows: string[] = [];
  /** How many rows of the debugger's own have come since this was last set to 0. */
  replyLength = 0;
  private isInLine = false;

  print(text: string): void {
    for (const character of text) {
      if (!this.isInLine) this.add("");
      this.isInLine = character !== "\n";
      if (this.isInLine && this.rows.at(-1)!.length < LONGEST_ROW) this.rows[this.rows.length - 1] += character;
    }
  }

  row(text: string): void {
    this.add(text);
    this.isInLine = false;
    this.replyLength++;
  }

  private add(row: string): void {
    if (this.rows.push(row) > 2 * LOG_KEPT) this.rows.splice(0, LOG_KEPT);
  }
}

export class Controller {
  readonly monitor: Monitor;
  private readonly log = new ScreenLog();
  private input = "";
  private readonly history: string[] = [];
  /** How far back in `history` the input was taken from. */
  private recalled = 0;
  /** The command that Enter repeats on an empty line. */
  private lastMotion = "";
  private cursor = 0;
  /** How many of the reply's last rows are scrolled out of sight. */
  private scrolled = 0;
  private prefersSource = true;
  private isBusy = false;

  constructor(subject: Subject) {
    this.monitor = new Monitor(subject, this.log);
  }

  get view(): View {
    const { monitor, cursor, input, isBusy } = this;
    const [codeTitle, listing] = this.code();
    const { rows, replyLength } = this.log;
    const log = rows.slice(0, rows.length - this.scrolled);
    return { monitor, codeTitle, listing, cursor, log, replyLength, input, isBusy };
  }

  /** Tells whether the key interrupts a running command. Other keys must wait for that command to end. */
  interrupts(key: string): boolean {
    const isTaken = this.isBusy && (key === "escape" || key === "^c");
    if (isTaken) this.monitor.session.pause();
    return isTaken;
  }

  *press(key: string): Generator<void, void> {
    const hidden = Math.min(this.log.replyLength, this.log.rows.length) - REPLY_PAGE;
    if (hidden > 0 && (key === "pageup" || key === "pagedown")) {
      this.scrolled = Math.max(0, Math.min(this.scrolled + (key === "pageup" ? REPLY_PAGE : -REPLY_PAGE), hidden));
      return;
    }
    this.log.replyLength = this.scrolled = 0;
    const command = this.commandFor(key);
    if (command === undefined) return this.edit(key);
    this.isBusy = true;
    const outcome = yield* perform(this.monitor, command);
    this.isBusy = false;
    this.lastMotion = outcome === "moved" ? command : "";
    if (outcome === "moved") this.cursor = 0;
    else if (outcome !== "done") this.log.row(`error: ${outcome.error}`);
  }

  private code(): [title: string, Listing] {
    const { session } = this.monitor;
    const line = this.prefersSource ? session.statement?.line : undefined;
    if (line) return [line.source.name, sourceListing(session, line)];
    return [session.debuggee.name, disassemblyListing(session, session.computer.pc)];
  }

  private commandFor(key: string): string | undefined {
    if (key === "return") return this.takeInput() || this.lastMotion;
    if (key === "^c" && this.input === "") return "quit";
    const row = key === "f4" || key === "f9" ? this.code()[1](this.cursor) : undefined;
    if (row === undefined) return KEY_COMMANDS.get(key);
    if (key === "f4") return `run ${row.location}`;
    const [number] = breakpointsOf(this.monitor.session, row);
    return number === undefined ? `break ${row.location}` : `delete ${number}`;
  }

  private takeInput(): string {
    const text = this.input.trim();
    if (text !== "" && text !== this.history.at(-1)) this.history.push(text);
    this.input = "";
    this.recalled = 0;
    return text;
  }

  private edit(key: string): void {
    const { monitor } = this;
    if ([...key].length === 1) this.input += key;
    else if (key === "backspace") this.input = [...this.input].slice(0, -1).join("");
    else if (key === "^u" || key === "^c" || key === "escape") this.input = "";
    else if (key === "^p" || key === "^n") this.recall(key === "^p" ? 1 : -1);
    else if (key === "up" || key === "down") this.moveCursor(key === "up" ? -1 : 1);
    else if (key === "pageup") monitor.examined = (monitor.examined - MEMORY_PAGE) & 0xffff;
    else if (key === "pagedown") monitor.examined = (monitor.examined + MEMORY_PAGE) & 0xffff;
    else if (key === "tab") [this.prefersSource, this.cursor] = [!this.prefersSource, 0];
  }

  private recall(step: number): void {
    this.recalled = Math.max(0, Math.min(this.recalled + step, this.history.length));
    this.input = this.history[this.history.length - this.recalled] ?? "";
  }

  private moveCursor(step: number): void {
    if (this.code()[1](this.cursor + step)) this.cursor += step;
  }
}
