// What the user types to a program under the debugger. A machine without chips reads it as text, and gets back what
// it has read when it is taken back. The hardware gets keys, which its own record replays.

import type { Computer } from "../machines/computer.js";
import type { InputEvent } from "../machines/hardware/types.js";
import { STEPS_KEPT } from "./history.js";

/** This is thrown through the program's call for input, which is made again once there is some. */
export class NothingTyped {}

/** An OS takes the same key again only after it has been up for some frames. */
const FRAMES_DOWN = 2;
const FRAMES_PER_KEY = 6;
const KEY_NAMES: Readonly<Record<string, string>> = { "\n": "return", " ": "space", "\t": "tab" };

export class Keyboard {
  /** The input that the program has yet to ask for. An empty string ends the input. */
  private typed: string[] = [];
  private taken: { readonly position: number; readonly character: string }[] = [];
  /** The frame in which the last key that was typed is up again. */
  private freeFrom = 0;
  private computer!: Computer;

  connect(computer: Computer): void {
    this.computer = computer;
    computer.terminal.onRead = (character) => {
      const count = this.taken.push({ position: computer.instructions, character });
      if (count > 2 * STEPS_KEPT) this.taken.splice(0, STEPS_KEPT);
    };
  }

  read(): string {
    const text = this.typed.shift();
    if (text === undefined) throw new NothingTyped();
    return text;
  }

  type(text: string): void {
    const { hardware } = this.computer;
    if (hardware === undefined) {
      this.typed.push(text);
      return;
    }
    const keys = [...text].map((each) => KEY_NAMES[each] ?? each).filter((key) => hardware.hasKey(key));
    const first = Math.max(this.freeFrom, hardware.frame);
    const eventsOf = (key: string, index: number): InputEvent[] => [
      { kind: "key", key, isDown: true, frame: first + index * FRAMES_PER_KEY },
      { kind: "key", key, isDown: false, frame: first + index * FRAMES_PER_KEY + FRAMES_DOWN },
    ];
    hardware.schedule(keys.flatMap(eventsOf));
    this.freeFrom = first + keys.length * FRAMES_PER_KEY;
  }

  /** Gives back what was read in the steps that have been undone. */
  rewind(): void {
    const { instructions, terminal } = this.computer;
    const undone = this.taken.splice(this.taken.findLastIndex(({ position }) => position < instructions) + 1);
    if (undone.length > 0)
      this.typed = [...undone.map(({ character }) => character), ...terminal.drain(), ...this.typed];
    this.freeFrom = 0;
  }
}
