// The lines in the editor's memory, as tokens. They are in the order of their numbers, unless LOAD has appended some.

import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isEmpty } from "../../dialects/mac-family/mac65/lines.js";
import type { Mac65Line } from "../../dialects/mac-family/mac65/syntax.js";
import { Tokenizer } from "../../dialects/mac-family/mac65/tokenizer.js";
import { LARGEST_PROGRAM, LAST_LINE_NUMBER, type SavedLine, sizeOf } from "../../formats/atari/mac65/saved-file.js";
import { EditorError, ERROR } from "./devices.js";

export interface Entered {
  readonly line: SavedLine;
  /** A line that fails the syntax check is kept all the same. */
  readonly diagnostic: Diagnostic | undefined;
}

const TOO_LARGE = `a tokenized file holds ${LARGEST_PROGRAM} bytes at most`;

export class Program {
  private held: SavedLine[] = [];
  private readonly tokenizer = new Tokenizer();
  /** The bytes that the lines take. */
  size = 0;

  /** In TEXT mode lines are not checked, and not made into tokens. */
  constructor(readonly isText = false) {}

  get lines(): readonly SavedLine[] {
    return this.held;
  }

  has(number: number): boolean {
    return this.held.some((line) => line.number === number);
  }

  between(first: number, last: number): SavedLine[] {
    return this.held.filter(({ number }) => number >= first && number <= last);
  }

  /** Adds or replaces the line of this number. An empty one deletes it, and gives undefined. */
  enter(number: number, typed: Mac65Line): Entered | undefined {
    if (number > LAST_LINE_NUMBER) throw new EditorError(ERROR.lineNumber, `there can be no line ${number}`);
    const entered = isEmpty(typed) ? undefined : this.tokenized(number, typed);
    const later = this.held.findIndex((line) => line.number >= number);
    const index = later < 0 ? this.held.length : later;
    this.splice(index, this.held[index]?.number === number ? 1 : 0, entered ? [entered.line] : []);
    return entered;
  }

  /** Keeps the place of the line, even if another has the same number. */
  replace(old: SavedLine, typed: Mac65Line): Entered | undefined {
    const entered = isEmpty(typed) ? undefined : this.tokenized(old.number, typed);
    this.splice(this.held.indexOf(old), 1, entered ? [entered.line] : []);
    return entered;
  }

  append(lines: readonly SavedLine[]): void {
    if (this.size + sizeOf(lines) > LARGEST_PROGRAM) throw new EditorError(ERROR.loadTooBig, TOO_LARGE);
    this.splice(this.held.length, 0, lines);
  }

  delete(first: number, last: number): void {
    if (!this.has(first)) throw new EditorError(ERROR.badDelete, `there is no line ${first}`);
    if (last < first) throw new EditorError(ERROR.badDelete, `line ${last} comes before line ${first}`);
    this.held = this.held.filter(({ number }) => number < first || number > last);
    this.size = sizeOf(this.held);
  }

  renumber(first: number, step: number): void {
    const last = first + (this.held.length - 1) * step;
    if (step === 0) throw new EditorError(ERROR.numbering, "the step cannot be 0");
    if (last > LAST_LINE_NUMBER) throw new EditorError(ERROR.numbering, `the last line would be ${last}`);
    this.held = this.held.map(({ tokens }, index) => ({ number: first + index * step, tokens }));
  }

  private tokenized(number: number, typed: Mac65Line): Entered {
    const { tokens, diagnostic } = this.isText ? this.tokenizer.verbatim(typed) : this.tokenizer.tokenize(typed);
    if (tokens === undefined) throw new EditorError(ERROR.lineTooLong, `line ${number}: ${diagnostic!.message}`);
    return { line: { number, tokens }, diagnostic };
  }

  private splice(index: number, count: number, lines: readonly SavedLine[]): void {
    const size = this.size - sizeOf(this.held.slice(index, index + count)) + sizeOf(lines);
    if (size > LARGEST_PROGRAM) throw new EditorError(ERROR.memoryFull, TOO_LARGE);
    this.held.splice(index, count, ...lines);
    this.size = size;
  }
}
