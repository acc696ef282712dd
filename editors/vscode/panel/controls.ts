// The keys of the user's keyboard go in, and changes of the machine's controls come out.

import { DIRECTIONS, type Input } from "../../../src/machines/hardware/types.js";

export interface KeyPress {
  /** The key's place on the keyboard. */
  readonly code: string;
  /** Its meaning, which may be another by the time it is let go. */
  readonly key: string;
}

/** A machine ignores the keys that it lacks, so a function key can stand for one on each machine. */
// biome-ignore format: a table
const NAMED_KEYS: Readonly<Record<string, readonly string[]>> = {
  Enter: ["return"], " ": ["space"], Escape: ["escape"], Tab: ["tab"], Backspace: ["backspace"], Delete: ["delete"],
  Insert: ["insert"], Home: ["clear"], End: ["inverse"], CapsLock: ["caps"], Pause: ["break"],
  F2: ["option", "f1"], F3: ["select", "f3"], F4: ["start", "f7"],
  ArrowUp: ["up"], ArrowDown: ["down"], ArrowLeft: ["left"], ArrowRight: ["right"],
};

export class Controls {
  /** The port of the stick that the arrow keys are. Without one they are cursor keys, and Ctrl is CONTROL. */
  port: number | undefined = 0;
  private readonly held = new Map<string, string>();

  /** Gives undefined for a key that is left to the editor. */
  press({ code, key }: KeyPress): Input[] | undefined {
    if (key.length > 1 && key !== "Control" && !Object.hasOwn(NAMED_KEYS, key)) return undefined;
    if (this.held.has(code)) return [];
    this.held.set(code, key);
    return this.changes(key, true);
  }

  release(code: string): Input[] {
    const key = this.held.get(code);
    this.held.delete(code);
    return key === undefined ? [] : this.changes(key, false);
  }

  releaseAll(): Input[] {
    return [...this.held.keys()].flatMap((code) => this.release(code));
  }

  private changes(key: string, isDown: boolean): Input[] {
    const { port } = this;
    if (port !== undefined && key === "Control") return [{ kind: "button", port, isDown }];
    if (port !== undefined && key.startsWith("Arrow")) {
      const held = [...this.held.values()].map((each) => each.toLowerCase());
      return [{ kind: "stick", port, directions: DIRECTIONS.filter((each) => held.includes(`arrow${each}`)) }];
    }
    const names = key === "Control" ? ["control"] : (NAMED_KEYS[key] ?? [key]);
    return names.map((name) => ({ kind: "key", key: name, isDown }));
  }
}
