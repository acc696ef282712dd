// A short text goes in, and out come the changes of the sticks, buttons and keys, each with its frame.

import { alternatives, parseNumber } from "../base/text.js";
import { Diagnostic, Halt } from "../diagnostics/diagnostic.js";
import { didYouMean } from "../diagnostics/suggestions.js";
import type { HardwareControls } from "../machines/hardware/controls.js";
import { DIRECTIONS, type Direction, type Input, type InputEvent } from "../machines/hardware/types.js";
import { sourceBytes } from "../source/encoding.js";
import { fileSource, latin1Of, type Span, spanOf, textOf } from "../source/source.js";
import { plainLine, splitLines } from "../syntax/lines.js";
import { syntaxErrorOf } from "../syntax/scanner.js";

/** Tells why the machine cannot take an input, such as a key that it lacks. */
export type InputCheck = (input: Input) => string | undefined;

export function inputCheckOf(hardware: HardwareControls): InputCheck {
  return (input) => {
    if (input.kind === "key") return hardware.hasKey(input.key) ? undefined : `this machine has no key "${input.key}"`;
    return input.kind === "paddle" && input.position > 0xff ? "a paddle's position is 255 at most" : undefined;
  };
}

export interface InputScript {
  /** The events are in the order of their frames. */
  readonly events: readonly InputEvent[];
  readonly errors: readonly Diagnostic[];
}

/** A tap lasts long enough for a game that looks every other frame. */
const FRAMES_OF_TAP = 3;
/** An OS ignores a key that comes again too soon, since it takes that for the bounce of a contact. */
const FRAMES_PER_TYPED_KEY = 8;
const CONTROLS = ["stick", "button", "paddle", "key", "type"];
const WORD = /"[^"]*"|'[^']*'|[;#].*|[^ \t;]+/gs;
const QUOTED = /^(["']).*\1$/s;

class ControlParser {
  private readonly words: Span[];
  private next = 0;

  constructor(private readonly span: Span) {
    this.words = [...latin1Of(span).matchAll(WORD)]
      .filter(([word]) => !/^[;#]/.test(word))
      .map(({ 0: word, index }) =>
        spanOf(span.line, { start: span.start + index, end: span.start + index + word.length }),
      );
  }

  get atEnd(): boolean {
    return this.next >= this.words.length;
  }

  // line = frame control
  line(check: InputCheck): InputEvent[] {
    return this.control(this.number("the number of a frame"), check);
  }

  control(frame: number, check: InputCheck): InputEvent[] {
    const first = this.words[this.next];
    const events = this.changes(frame);
    if (!this.atEnd) throw this.expected("the end of the line");
    const refusal = events.map(check).find(Boolean);
    if (refusal) throw new Diagnostic("bad-input", refusal, { ...first!, end: this.words.at(-1)!.end });
    return events;
  }

  // control = "stick"[PORT] (direction+ | "centre") | "button"[PORT] press | "paddle"[PORT] number
  //         | "key" (name | string) press | "type" string
  private changes(frame: number): InputEvent[] {
    const [, control = "", digit] = /^(?:(stick|button|paddle)([0-3])?|key|type)$/.exec(this.word) ?? [];
    const port = Number(digit ?? 0);
    if (control === "") return this.choice(CONTROLS) === "key" ? this.key(frame) : this.typed(frame);
    this.next++;
    if (control === "stick") return [{ frame, kind: "stick", port, directions: this.directions() }];
    if (control === "paddle") return [{ frame, kind: "paddle", port, position: this.number("a position") }];
    return this.press(frame).map((change) => ({ ...change, kind: "button", port }));
  }

  private directions(): Direction[] {
    if (["centre", "center"].includes(this.word)) {
      this.next++;
      return [];
    }
    const directions = [this.choice(DIRECTIONS, ["centre"])];
    while (!this.atEnd) directions.push(this.choice(DIRECTIONS));
    return directions;
  }

  private key(frame: number): InputEvent[] {
    if (this.atEnd) throw this.expected("a character or the name of a key");
    const text = this.text();
    const key = text.length === 1 ? text : text.toLowerCase();
    return this.press(frame).map((change) => ({ ...change, kind: "key", key }));
  }

  private typed(frame: number): InputEvent[] {
    if (!QUOTED.test(this.word)) throw this.expected("a text in quotes");
    return [...this.text()].flatMap((key, index) =>
      tap(frame + index * FRAMES_PER_TYPED_KEY).map((change) => ({ ...change, kind: "key", key })),
    );
  }

  // press = ["down" | "up"]
  private press(frame: number): Change[] {
    return this.atEnd ? tap(frame) : [{ frame, isDown: this.choice(["down", "up"]) === "down" }];
  }

  private get word(): string {
    return this.atEnd ? "" : textOf(this.words[this.next]!).toLowerCase();
  }

  private text(): string {
    const text = textOf(this.words[this.next++]!);
    return QUOTED.test(text) ? text.slice(1, -1) : text;
  }

  private number(wanted: string): number {
    const value = parseNumber(this.word);
    if (value === undefined || !Number.isSafeInteger(value)) throw this.expected(wanted);
    this.next++;
    return value;
  }

  private choice<Word extends string>(choices: readonly Word[], others: readonly string[] = []): Word {
    const chosen = choices.find((choice) => choice === this.word);
    if (chosen === undefined) throw this.expected(alternatives([...choices, ...others]), [...choices, ...others]);
    this.next++;
    return chosen;
  }

  private expected(wanted: string, choices: readonly string[] = []): Diagnostic {
    const word = this.words[this.next];
    const found = word ? `"${textOf(word).slice(0, 40)}"` : "the end of the line";
    const span = word ?? { ...this.span, start: this.span.end };
    return new Diagnostic("syntax", `expected ${wanted}, found ${found}`, span, didYouMean(this.word, choices));
  }
}

interface Change {
  readonly frame: number;
  readonly isDown: boolean;
}

function tap(frame: number): Change[] {
  return [
    { frame, isDown: true },
    { frame: frame + FRAMES_OF_TAP, isDown: false },
  ];
}

/** Reads one control, such as `stick left`, that acts at the given frame. It throws a `Diagnostic`. */
export function readControl(span: Span, frame: number, check: InputCheck): InputEvent[] {
  return new ControlParser(span).control(frame, check);
}

export function readInputScript(name: string, file: Uint8Array, check: InputCheck): InputScript {
  const errors: Diagnostic[] = [];
  const eventsIn = (parser: ControlParser): InputEvent[] => {
    try {
      return parser.atEnd ? [] : parser.line(check);
    } catch (thrown) {
      errors.push(syntaxErrorOf(thrown));
      return [];
    }
  };
  try {
    const lines = splitLines(fileSource(name, sourceBytes(file)), plainLine);
    const events = lines.flatMap((line) => eventsIn(new ControlParser(spanOf(line))));
    return { events: events.sort((first, second) => first.frame - second.frame), errors };
  } catch (thrown) {
    if (!(thrown instanceof Halt) || thrown.diagnostic === undefined) throw thrown;
    return { events: [], errors: [thrown.diagnostic] };
  }
}
