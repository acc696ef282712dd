// `opt`, whose letters switch how the lines after it are assembled, listed and written.

import { Char } from "../../../../base/characters.js";
import { alternatives } from "../../../../base/text.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { LineParser } from "../parser.js";
import type { Statement } from "../syntax.js";

// biome-ignore format: a table
const DEFAULTS = {
  b: false, c: false, f: false, h: true, l: true, m: false, o: true, r: false, s: false, t: false, "?": false,
};

export type Letter = keyof typeof DEFAULTS;

function isLetter(text: string): text is Letter {
  return Object.hasOwn(DEFAULTS, text);
}

export class Switches implements Feature {
  readonly directives = {
    opt: {
      help: "Switch with + or -: b banks, c 65816, f fill, h headers, l m s listing, o object, r short moves, t sizes, ? local labels.",
      parse: (parser: LineParser) => this.parse(parser),
    },
  };
  readonly on: Record<Letter, boolean> = { ...DEFAULTS };
  /** These are told of each letter that changes. */
  readonly listeners: ((letter: Letter) => void)[] = [];

  constructor(private readonly mads: MadsAssembler) {}

  startPass(): void {
    Object.assign(this.on, DEFAULTS, { c: this.mads.job.cpu === "65816" });
  }

  set(letter: Letter, isOn: boolean): void {
    if (this.on[letter] === isOn) return;
    this.on[letter] = isOn;
    if (letter === "?") this.mads.labels.hasMaeLocals = isOn;
    for (const listener of this.listeners) listener(letter);
  }

  // opt = { LETTER ("+" | "-") [","] }
  private parse(parser: LineParser): Statement {
    const changes: [Letter, boolean][] = [];
    while (parser.peekPastBlanks() !== Char.End) {
      const letter = String.fromCharCode(parser.peek()).toLowerCase();
      if (!isLetter(letter)) throw parser.expected(`one of the options ${alternatives(Object.keys(DEFAULTS))}`);
      parser.position++;
      parser.skipBlanks();
      const isOn = parser.accept(Char.Plus);
      if (!isOn && !parser.accept(Char.Minus)) throw parser.expected("+ or -");
      changes.push([letter, isOn]);
      parser.acceptPastBlanks(Char.Comma);
    }
    return { run: () => changes.forEach(([letter, isOn]) => void this.set(letter, isOn)) };
  }
}
