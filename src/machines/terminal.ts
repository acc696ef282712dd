// The screen and the keyboard of a simulated machine, as plain text. Each machine translates its own character set.

import { ByteBuffer } from "../base/byte-buffer.js";
import { displayText, utf8Bytes } from "../base/text.js";

/** How much input a caller is going to read: a number of characters, or all up to a line end. */
export type Demand = number | "line";

const LONGEST_INPUT_LINE = 0x10000;

export class Terminal {
  /** This hook is told of each character that the program reads. */
  onRead: ((character: string) => void) | undefined;
  private readonly printed = new ByteBuffer();
  private typed = "";
  /** Whether the input ends after what is typed. A terminal may give more once the program has met that end. */
  private hasEnded = false;

  constructor(
    private readonly onOutput: ((text: string) => void) | undefined,
    private readonly readInput: (() => string | undefined) | undefined,
  ) {}

  /** The text that was printed, unless `onOutput` took it. */
  get output(): string {
    return displayText(this.printed.toBytes());
  }

  print(text: string): void {
    if (this.onOutput) this.onOutput(text);
    else if (text.length === 1 && text < "\x80") this.printed.text(text);
    else this.printed.bytes(utf8Bytes(text));
  }

  /**
   * The next character, or none at the end of the input. It first waits for all that the caller is going to ask for,
   * so that if `readInput` throws, nothing has been taken and the call can be made again.
   */
  read(demand: Demand = 1): string {
    while (!this.hasEnded && !this.holds(demand)) {
      const more = this.readInput?.();
      this.hasEnded = !more;
      this.typed += more?.replaceAll("\r", "") ?? "";
    }
    const character = this.typed.charAt(0);
    this.typed = this.typed.slice(1);
    if (character === "") this.hasEnded = false;
    this.onRead?.(character);
    return character;
  }

  /** Takes away the input that has come but was not read, and gives it as `readInput` would. */
  drain(): string[] {
    const held = [...(this.typed === "" ? [] : [this.typed]), ...(this.hasEnded ? [""] : [])];
    this.typed = "";
    this.hasEnded = false;
    return held;
  }

  private holds(demand: Demand): boolean {
    if (demand !== "line") return this.typed.length >= demand;
    return this.typed.length >= LONGEST_INPUT_LINE || this.typed.includes("\n");
  }
}
