// Reads what follows `dta`, `ins` and `opt`. The cursor is just after the directive's name.

import { Char, isQuote, lowerCase } from "../../../base/characters.js";
import { displayText } from "../../../base/text.js";
import type { FileName } from "../../../engine/statements.js";
import { screenCode } from "../../../formats/atari/atascii.js";
import { atariFloat } from "../../../formats/atari/float.js";
import type { Range } from "../../../source/source.js";
import type { Expression } from "../../../syntax/expression.js";
import type { Scanner } from "../../../syntax/scanner.js";
import type { OperandParser } from "./operand-parser.js";
import { type Data, type DataItem, type DataType, type Insert, Kind } from "./syntax.js";
import { BYTE, WORD } from "./values.js";

const PLAIN_BYTE: DataType = { field: BYTE, part: "whole" };

/** The letters that may stand before a list in parentheses. */
const DATA_TYPES: Readonly<Record<string, DataType | "real">> = {
  a: { field: WORD, part: "whole" },
  b: PLAIN_BYTE,
  h: { field: { ...WORD, size: 1 }, part: "high" },
  l: { field: { ...WORD, size: 1 }, part: "low" },
  r: "real",
};

function nextLetter(scanner: Scanner): string {
  return String.fromCharCode(lowerCase(scanner.peek()));
}

// switch = LETTER ("+" | "-")
export function parseSwitch(scanner: Scanner, letters: string): Record<string, boolean> {
  const letter = nextLetter(scanner);
  if (!letters.includes(letter)) {
    throw scanner.expected(`one of the options ${[...letters.slice(0, -1)].join(", ")} and ${letters.at(-1)}`);
  }
  scanner.position++;
  const isOn = scanner.accept(Char.Plus);
  if (!isOn && !scanner.accept(Char.Minus)) throw scanner.expected("+ or -");
  return { [letter]: isOn };
}

export function parseFileName<S>(parser: OperandParser<S>): FileName {
  parser.beforeOperand();
  const start = parser.position;
  const text = displayText(parser.string());
  return { start, end: parser.position, text };
}

// ins = string ["," expression ["," expression]]
export function parseInsert<S>(parser: OperandParser<S>, name: Range): Insert<S> {
  const optional = (): Expression<S> | undefined => (parser.accept(Char.Comma) ? parser.expression() : undefined);
  return { kind: Kind.Insert, ...name, file: parseFileName(parser), offset: optional(), length: optional() };
}

// dta  = item { "," item }
// item = TYPE "(" number { "," number } ")" | ("c" | "d") text | number
export function parseData<S>(parser: OperandParser<S>, { start, end }: Range): Data<S> {
  parser.beforeOperand();
  const items: DataItem<S>[] = [];
  do {
    const second = parser.peek(1);
    const type = second === Char.OpenParen ? DATA_TYPES[nextLetter(parser)] : undefined;
    if (type !== undefined) {
      parser.position += 2;
      do items.push(type === "real" ? real(parser) : number(parser, type));
      while (parser.nextItem());
      parser.expect(Char.CloseParen);
    } else if (isQuote(second) && (parser.sees("c") || parser.sees("d"))) items.push(text(parser));
    else items.push(number(parser, PLAIN_BYTE));
  } while (parser.nextItem());
  return { kind: Kind.Data, start, end, items };
}

function text<S>(parser: OperandParser<S>): DataItem<S> {
  const isScreen = parser.sees("d");
  const start = parser.position++;
  const bytes = isScreen ? parser.text().map(screenCode) : parser.text();
  return { is: isScreen ? "screen" : "text", start, end: parser.position, bytes };
}

// number = sine | expression
function number<S>(parser: OperandParser<S>, type: DataType): DataItem<S> {
  return parser.sees("sin(") ? sine(parser, type) : { is: "value", type, value: parser.expression() };
}

// sine = "sin(" centre "," amplitude "," period ["," first "," last] ")"
function sine<S>(parser: OperandParser<S>, type: DataType): DataItem<S> {
  const start = parser.position;
  parser.position += "sin(".length;
  const afterComma = (): Expression<S> => {
    parser.expect(Char.Comma);
    return parser.expression();
  };
  const [centre, amplitude, period] = [parser.expression(), afterComma(), afterComma()];
  const indexes = parser.peek() === Char.Comma ? ([afterComma(), afterComma()] as const) : undefined;
  parser.expect(Char.CloseParen);
  return { is: "sine", type, value: { start, end: parser.position, centre, amplitude, period, indexes } };
}

// real = [SIGN] mantissa ["e" [SIGN] DIGIT [DIGIT]]
function real(scanner: Scanner): DataItem<never> {
  const start = scanner.position;
  const negative = scanner.acceptSign();
  const digitsStart = scanner.position;
  const mantissa = scanner.mantissa();
  if (scanner.position === digitsStart) throw scanner.expected("a decimal number");
  let { exponent } = mantissa;
  if (scanner.accept(Char.E)) {
    const sign = scanner.acceptSign() ? -1 : 1;
    const digits = scanner.digitText();
    if (![1, 2].includes(digits.length)) throw scanner.diagnostic("syntax", "an exponent has one or two digits", start);
    exponent += sign * Number(digits);
  }
  scanner.mark("number", start);
  const float = atariFloat(negative, mantissa.digits, exponent);
  if (float && !float.isCut) return { is: "real", start, end: scanner.position, bytes: float.bytes };
  const why = float
    ? "the real has more digits than its five bytes can hold"
    : "a real is 0, or from 1e-98 to below 1e100";
  throw scanner.diagnostic("out-of-range", why, start);
}
