// The lines that are typed into the editor: from a terminal, with its history and Ctrl-C, or from a pipe.

import readline from "node:readline";
import { latin1Text, utf8Bytes } from "../../../base/text.js";
import type { InputLines } from "../../system/input-lines.js";
import { STDOUT, write } from "../../system/streams.js";

const HISTORY_SIZE = 500;

/** A line has one character for each byte. `break` is Ctrl-C; `end` is Ctrl-D or the end of the input. */
export type Typed = { readonly line: string } | "break" | "end";

export interface Keyboard {
  read(prompt: string): Typed | Promise<Typed>;
  /** Lets go of the terminal until the next `read`. */
  release(): void;
}

export class PipeKeyboard implements Keyboard {
  constructor(private readonly lines: InputLines) {}

  read(prompt: string): Typed {
    write(STDOUT, prompt);
    const line = this.lines.next();
    return line === undefined ? "end" : { line };
  }

  release(): void {}
}

export class TerminalKeyboard implements Keyboard {
  private terminal: readline.Interface | undefined = undefined;
  private history: string[] = [];
  /** Lines that are pasted come faster than they are asked for. */
  private readonly queue: Typed[] = [];
  private wake: (() => void) | undefined = undefined;

  async read(prompt: string): Promise<Typed> {
    if (this.queue.length === 0) {
      this.terminal ??= this.open();
      this.terminal.setPrompt(prompt);
      this.terminal.prompt(true);
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    return this.queue.shift()!;
  }

  release(): void {
    const { terminal } = this;
    this.terminal = undefined;
    terminal?.close();
  }

  private open(): readline.Interface {
    const { history } = this;
    const terminal = readline.createInterface({
      input: process.stdin,
      output: process.stdout,
      history,
      historySize: HISTORY_SIZE,
    });
    const receive = (typed: Typed): void => {
      this.queue.push(typed);
      this.wake?.();
    };
    terminal.on("history", (lines) => {
      this.history = lines;
    });
    terminal.on("line", (line) => receive({ line: latin1Text(utf8Bytes(line)) }));
    terminal.on("SIGINT", () => {
      // A fresh interface has forgotten the half-typed line.
      this.release();
      receive("break");
    });
    terminal.on("close", () => {
      if (this.terminal !== terminal) return;
      this.terminal = undefined;
      receive("end");
    });
    return terminal;
  }
}
