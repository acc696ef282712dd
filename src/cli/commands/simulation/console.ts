// The standard streams as the screen and the keyboard of a simulated program.

import { isTerminal, readSome, STDIN, type Stream, write } from "../../system/streams.js";

const CHUNK = 16_384;

/** The reader gives what has come in, waiting for it if need be, and undefined at the end. */
export function inputReader(): () => string | undefined {
  const decoder = new TextDecoder();
  const chunk = new Uint8Array(CHUNK);
  return function read(): string | undefined {
    const count = readSome(STDIN, chunk);
    return count === 0 ? undefined : decoder.decode(chunk.subarray(0, count), { stream: true }) || read();
  };
}

/** Programs print a character at a time, so text for a file or a pipe is collected first. */
export class Printer {
  isUsed = false;
  hasReader = true;
  /** Whether the last line lacks its end. */
  isInLine = false;
  private text = "";
  private readonly flushLength: number;

  constructor(private readonly stream: Stream) {
    this.flushLength = isTerminal(stream) ? 1 : CHUNK;
  }

  print(text: string): void {
    if (text === "") return;
    this.isUsed = true;
    this.isInLine = !text.endsWith("\n");
    this.text += text;
    if (this.text.length >= this.flushLength) this.flush();
  }

  /** Prints the text on a line of its own. */
  row(text: string): void {
    this.print(`${this.isInLine ? "\n" : ""}${text}\n`);
  }

  flush(): void {
    this.hasReader &&= write(this.stream, this.text);
    this.text = "";
  }
}
