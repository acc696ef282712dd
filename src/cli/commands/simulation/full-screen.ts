// The debugger on a terminal. This file takes the terminal over, feeds keys to the controller and draws its view.
// However the debugger ends, by a command, a signal or a crash, the terminal is given back as it was found.

import { constants } from "node:os";
import { emitKeypressEvents, type Key } from "node:readline";
import { setImmediate as nextTurn } from "node:timers/promises";
import picocolors from "picocolors";
import { Controller } from "../../../tools/debugger/controller.js";
import type { Subject } from "../../../tools/debugger/monitor.js";
import { draw } from "../../../tools/debugger/screen.js";
import { STDOUT, write } from "../../system/streams.js";

/** These codes switch to the alternate screen, with no wrapping at the margin, and back. */
const TAKE_OVER = "\x1b[?1049h\x1b[?7l";
const GIVE_BACK = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
const HIDE_CARET = "\x1b[?25l";
const SHOW_CARET = "\x1b[?25h";
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;
const SIGNAL_STATUS = 128;
const MILLISECONDS_BETWEEN_DRAWS = 100;

const moveTo = (row: number, column: number): string => `\x1b[${row + 1};${column + 1}H`;

function keyName(text: string | undefined, { name = "", ctrl }: Key): string {
  if (ctrl) return `^${name}`;
  if (text !== undefined && !/\p{Cc}/u.test(text)) return text;
  return name === "enter" ? "return" : name;
}

class FullScreen {
  private readonly keys: string[] = [];
  private hasTerminal = false;
  private wake: (() => void) | undefined;

  constructor(private readonly controller: Controller) {}

  async run(): Promise<void> {
    const { stdin, stdout } = process;
    const listeners: [NodeJS.EventEmitter, string, Parameters<NodeJS.EventEmitter["on"]>[1]][] = [
      [stdin, "keypress", (text, key) => this.receive(keyName(text, key))],
      [stdin, "end", () => this.end()],
      [stdin, "error", () => this.end()],
      [stdout, "resize", () => this.show()],
      [process, "exit", () => this.giveBack()],
      [process, "SIGCONT", () => this.takeOver()],
    ];
    for (const signal of ENDING_SIGNALS) {
      listeners.push([process, signal, () => process.exit(SIGNAL_STATUS + constants.signals[signal])]);
    }
    emitKeypressEvents(stdin);
    for (const [emitter, event, listener] of listeners) emitter.on(event, listener);
    try {
      this.takeOver();
      stdin.resume();
      await this.serveKeys();
    } finally {
      this.giveBack();
      stdin.pause();
      for (const [emitter, event, listener] of listeners) emitter.off(event, listener);
    }
  }

  private async serveKeys(): Promise<void> {
    while (!this.controller.monitor.isOver) {
      const key = this.keys.shift();
      if (key !== undefined) await this.press(key);
      else {
        this.show();
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
      }
    }
  }

  private async press(key: string): Promise<void> {
    let lastDrawn = 0;
    for (const _ of this.controller.press(key)) {
      await nextTurn();
      if (performance.now() - lastDrawn < MILLISECONDS_BETWEEN_DRAWS) continue;
      lastDrawn = performance.now();
      this.show();
    }
  }

  private receive(key: string): void {
    if (key === "^z") this.suspend();
    else if (!this.controller.interrupts(key)) this.keys.push(key);
    this.wake?.();
  }

  private end(): void {
    this.controller.monitor.isOver = true;
    this.controller.monitor.session.pause();
    this.wake?.();
  }

  /** The signal stops the process before `kill` returns, unless there is no shell that could wake it. */
  private suspend(): void {
    if (process.platform === "win32") return;
    this.giveBack();
    process.kill(process.pid, "SIGTSTP");
    this.takeOver();
  }

  private takeOver(): void {
    if (!this.hasTerminal) {
      this.hasTerminal = true;
      process.stdin.setRawMode(true);
      write(STDOUT, TAKE_OVER);
    }
    this.show();
  }

  private giveBack(): void {
    if (!this.hasTerminal) return;
    this.hasTerminal = false;
    try {
      write(STDOUT, GIVE_BACK);
      process.stdin.setRawMode(false);
    } catch {
      // The terminal has hung up.
    }
  }

  private show(): void {
    const size = { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
    const { rows, caret } = draw(this.controller.view, size, picocolors.createColors(true));
    const picture = rows.map((row, index) => moveTo(index, 0) + row).join("");
    write(STDOUT, HIDE_CARET + picture + moveTo(caret.row, caret.column) + SHOW_CARET);
  }
}

export function debugOnScreen(subject: Subject): Promise<void> {
  return new FullScreen(new Controller(subject)).run();
}
