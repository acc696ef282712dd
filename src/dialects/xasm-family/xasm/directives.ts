// The directives: for each, a sentence of help and the function that reads what follows its name.

import { Char, isQuote, lowerCase } from "../../../base/characters.js";
import { displayText } from "../../../base/text.js";
import { screenCode } from "../../../formats/atari/atascii.js";
import { atariFloat } from "../../../formats/atari/float.js";
import { INIT_VECTOR, RUN_VECTOR } from "../../../formats/atari/xex.js";
import type { Range } from "../../../source/source.js";
import type { LineParser } from "./parser.js";
import {
  type Condition,
  type DataItem,
  type DataType,
  type FileName,
  Kind,
  type Statement,
  type XasmExpression,
} from "./syntax.js";

export interface Directive {
  readonly help: string;
  /** The range is that of the directive's name; the cursor is just after it. */
  parse(parser: LineParser, name: Range): Statement;
}

export const DIRECTIVES: Readonly<Record<string, Directive>> = {
  dta: {
    parse: data,
    help: "Emit bytes, words a(), halves l() and h(), reals r(), text c'' and d'', or sin() tables.",
  },
  eif: { parse: branch("eif"), help: "End a condition." },
  eli: { parse: test("eli"), help: "Assemble what follows if no branch before was taken and the value is not 0." },
  els: { parse: branch("els"), help: "Assemble what follows if no branch before was taken." },
  end: { parse: (_, name) => ({ kind: Kind.End, ...name }), help: "Stop reading this file." },
  equ: { parse: withValue(Kind.Equate), help: "Give the line's label a value." },
  ert: { parse: withValue(Kind.Assertion), help: "Fail if the value is not 0." },
  icl: { parse: include, help: "Assemble another source here. A name without an extension gets .asx." },
  ift: { parse: test("ift"), help: "Assemble what follows if the value is not 0." },
  ini: { parse: vector(INIT_VECTOR), help: "Have the loader call this address before it loads the rest." },
  ins: { parse: insert, help: "Emit the bytes of a file: 'name', an optional offset, an optional length." },
  opt: {
    parse: options,
    help: "Switch fill, 5200 registers, headers, listing, object or unused labels: f g h l o u, + or -.",
  },
  org: { parse: origin, help: "Set the address. a: forces a header, f: adds $FF $FF, r: keeps the load address." },
  run: { parse: vector(RUN_VECTOR), help: "Have the loader start the program at this address." },
};

function withValue(kind: Kind.Equate | Kind.Assertion): Directive["parse"] {
  return (parser, { start, end }) => {
    parser.beforeOperand();
    return { kind, start, end, value: parser.expression() };
  };
}

function branch(word: Condition["word"]): Directive["parse"] {
  return (parser, name) => {
    parser.endStatement();
    return { kind: Kind.Condition, ...name, word, test: undefined };
  };
}

function test(word: Condition["word"]): Directive["parse"] {
  return (parser, name) => {
    parser.endStatement();
    const test = parser.attempt(() => {
      parser.beforeOperand();
      const value = parser.expression();
      parser.endStatement();
      return value;
    });
    return { kind: Kind.Condition, ...name, word, test };
  };
}

// org = ["a:" | "f:" | "r:"] expression
function origin(parser: LineParser, name: Range): Statement {
  parser.beforeOperand();
  return { kind: Kind.Origin, ...name, prefix: parser.prefix(["a", "f", "r"]), value: parser.expression() };
}

// run, ini = ["a:" | "f:"] expression
function vector(address: number): Directive["parse"] {
  return (parser, name) => {
    parser.beforeOperand();
    const prefix = parser.prefix(["a", "f"]);
    return { kind: Kind.Vector, ...name, vector: address, prefix, value: parser.expression() };
  };
}

// opt = { LETTER ("+" | "-") }
function options(parser: LineParser, name: Range): Statement {
  parser.beforeOperand();
  const switches: Record<string, boolean> = {};
  while (!parser.atEnd && !parser.atBlank) {
    const letter = String.fromCharCode(lowerCase(parser.peek()));
    if (!"fghlou?".includes(letter)) throw parser.expected("one of the options f, g, h, l, o and u");
    parser.position++;
    if (letter === "?") parser.expect(Char.Plus);
    else if (parser.accept(Char.Minus)) switches[letter] = false;
    else if (parser.accept(Char.Plus)) switches[letter] = true;
    else throw parser.expected("+ or -");
  }
  return { kind: Kind.Options, ...name, switches };
}

function fileName(parser: LineParser): FileName {
  parser.beforeOperand();
  const start = parser.position;
  const text = displayText(parser.string());
  return { start, end: parser.position, text };
}

function include(parser: LineParser, name: Range): Statement {
  return { kind: Kind.Include, ...name, file: fileName(parser) };
}

// ins = string ["," expression ["," expression]]
function insert(parser: LineParser, name: Range): Statement {
  const optional = (): XasmExpression | undefined => (parser.accept(Char.Comma) ? parser.expression() : undefined);
  return { kind: Kind.Insert, ...name, file: fileName(parser), offset: optional(), length: optional() };
}

const DATA_TYPES: Readonly<Record<string, DataType | "real">> = {
  a: "word",
  b: "byte",
  h: "high",
  l: "low",
  r: "real",
};

// dta  = item { "," item }
// item = TYPE "(" number { "," number } ")" | ("c" | "d") text | number
function data(parser: LineParser, { start, end }: Range): Statement {
  parser.beforeOperand();
  const items: DataItem[] = [];
  do {
    const second = parser.peek(1);
    const type = second === Char.OpenParen ? DATA_TYPES[String.fromCharCode(lowerCase(parser.peek()))] : undefined;
    if (type !== undefined) {
      parser.position += 2;
      do items.push(type === "real" ? real(parser) : number(parser, type));
      while (parser.accept(Char.Comma));
      parser.expect(Char.CloseParen);
    } else if (isQuote(second) && (parser.sees("c") || parser.sees("d"))) items.push(text(parser));
    else items.push(number(parser, "byte"));
  } while (parser.accept(Char.Comma));
  return { kind: Kind.Data, start, end, items };
}

function text(parser: LineParser): DataItem {
  const start = parser.position;
  const isScreen = lowerCase(parser.peek()) === Char.D;
  parser.position++;
  const typed = parser.text();
  const value = { start, end: parser.position, bytes: isScreen ? typed.map(screenCode) : typed };
  return { is: "bytes", type: isScreen ? "screen" : "text", value };
}

// number = "sin(" centre "," amplitude "," period ["," first "," last] ")" | expression
function number(parser: LineParser, type: DataType): DataItem {
  return parser.sees("sin(") ? sine(parser, type) : { is: "value", type, value: parser.expression() };
}

function sine(parser: LineParser, type: DataType): DataItem {
  const start = parser.position;
  parser.position += "sin(".length;
  const afterComma = (): XasmExpression => {
    parser.expect(Char.Comma);
    return parser.expression();
  };
  const [centre, amplitude, period] = [parser.expression(), afterComma(), afterComma()];
  const indexes = parser.peek() === Char.Comma ? ([afterComma(), afterComma()] as const) : undefined;
  parser.expect(Char.CloseParen);
  return { is: "sine", type, value: { start, end: parser.position, centre, amplitude, period, indexes } };
}

function isNegative(parser: LineParser): boolean {
  return !parser.accept(Char.Plus) && parser.accept(Char.Minus);
}

// real = [SIGN] DIGITS ["." DIGITS] ["e" [SIGN] DIGIT [DIGIT]]; either run of digits may be empty
function real(parser: LineParser): DataItem {
  const start = parser.position;
  const negative = isNegative(parser);
  const digitsStart = parser.position;
  const whole = parser.digitText();
  const fraction = parser.accept(Char.Dot) ? parser.digitText() : "";
  if (parser.position === digitsStart) throw parser.expected("a decimal number");
  let exponent = 0;
  if (parser.accept(Char.E)) {
    const sign = isNegative(parser) ? -1 : 1;
    const digits = parser.digitText();
    if (digits.length < 1 || digits.length > 2) {
      throw parser.diagnostic("syntax", "an exponent has one or two digits", start);
    }
    exponent = sign * Number(digits);
  }
  parser.mark("number", start);
  const float = atariFloat(negative, whole + fraction, exponent - fraction.length);
  if (!float) throw parser.diagnostic("out-of-range", "a real is 0, or from 1e-98 to below 1e100", start);
  if (float.isCut)
    throw parser.diagnostic("out-of-range", "the real has more digits than its five bytes can hold", start);
  return { is: "bytes", type: "real", value: { start, end: parser.position, bytes: float.bytes } };
}
