// The parts of an xasm statement that hold values: literals, expressions and operands.

import { ByteBuffer } from "../../../base/byte-buffer.js";
import { Char, charSet, DIGITS, digitValue, IS_DIGIT, isQuote, LETTERS } from "../../../base/characters.js";
import { Form } from "../../../cpu/modes.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { AtariText } from "../../../engine/atari-text.js";
import { Node } from "../../../syntax/expression.js";
import { Parser } from "../../../syntax/expression-parser.js";
import { Names } from "../../../syntax/names.js";
import { CHECKED_32, operatorTable } from "../../../syntax/operators.js";
import type { BytePart, Insert, Instruction, Operand, Special, XasmExpression } from "./syntax.js";

export const IS_NAME = charSet(`${LETTERS}${DIGITS}_?`);

const LARGEST_NUMBER = 0x7fffffff;
const SIZE_PREFIXES = ["a", "z"] as const;
const HIGHEST_CHIP = 4;

export const OPERATORS = operatorTable(CHECKED_32, [
  { prefix: { "+": "plus", "-": "negate", "~": "complement", "<": "lowByte", ">": "highByte" } },
  { infix: { "*": "multiply", "/": "divide", "%": "remainder", "&": "bitAnd", "<<": "shiftLeft", ">>": "shiftRight" } },
  { infix: { "+": "add", "-": "subtract", "|": "bitOr", "^": "bitXor" } },
  {
    infix: {
      "=": "equal",
      "==": "equal",
      "<>": "unequal",
      "!=": "unequal",
      "<": "less",
      ">": "greater",
      "<=": "atMost",
      ">=": "atLeast",
    },
  },
  { prefix: { "!": "not" } },
  { infix: { "&&": "and" } },
  { infix: { "||": "or" } },
]);

export abstract class ValueParser extends Parser<Special> {
  /** Warnings of our own about the lines parsed so far. */
  readonly doubts: Diagnostic[] = [];
  atariText = new AtariText();
  protected isInBraces = false;

  constructor() {
    super(new Names("ignored"), OPERATORS, false);
  }

  /** What stands between `{` and `}`. */
  protected abstract braced(): Instruction | Insert;

  // primary = NAME | NUMBER | character | "*" | "#" | "^" DIGIT HEX | "[" expression "]" | "{" statement "}"
  protected primary(): XasmExpression {
    const start = this.position;
    const first = this.peek();
    if (IS_DIGIT[first]) return this.literal(10, start);
    if (IS_NAME[first]) return this.symbol(IS_NAME);
    if (first === Char.Dollar || first === Char.Percent) {
      return this.literal(first === Char.Dollar ? 16 : 2, this.position++);
    }
    if (first === Char.OpenBracket) return this.group(Char.CloseBracket);
    if (isQuote(first)) return this.character();
    if (this.accept(Char.Star)) return { kind: Node.Here, start, end: this.position };
    const special = this.special();
    return { kind: Node.Special, start, end: this.position, special };
  }

  private special(): Special {
    if (this.accept(Char.Hash)) return "counter";
    if (this.peek() === Char.Caret) return this.register();
    if (this.peek() !== Char.OpenBrace || this.isInBraces) {
      const isParen = this.peek() === Char.OpenParen;
      throw this.expected("a value", isParen ? [{ message: "xasm groups with [ and ]" }] : []);
    }
    this.position++;
    this.isInBraces = true;
    const statement = this.braced();
    this.isInBraces = false;
    this.expect(Char.CloseBrace);
    return statement;
  }

  private literal(base: number, start: number): XasmExpression {
    const firstDigit = this.position;
    const value = this.digits(base);
    if (this.position === firstDigit) throw this.expected(base === 2 ? "a binary digit" : "a hex digit");
    if (value > LARGEST_NUMBER) throw this.diagnostic("overflow", "the number is larger than $7FFFFFFF", start);
    return this.number(start, value | 0);
  }

  private register(): number {
    const start = this.position++;
    const chip = digitValue(this.peek());
    if (chip > HIGHEST_CHIP) throw this.expected(`the digit of a chip, 0 to ${HIGHEST_CHIP}`);
    this.position++;
    const register = digitValue(this.peek());
    if (register > 15) throw this.expected("the hex digit of a register");
    this.position++;
    this.mark("number", start);
    return chip * 16 + register;
  }

  private character(): XasmExpression {
    const start = this.position;
    const bytes = this.text();
    if (bytes.length !== 1) throw this.diagnostic("syntax", "a character constant holds one character", start);
    return { kind: Node.Number, start, end: this.position, value: bytes[0]! };
  }

  // text = string ["*"]; the star flips bit 7, which is inverse video
  text(): Uint8Array {
    const start = this.position;
    const typed = this.string();
    const span = { line: this.line, start, end: this.position };
    const bytes = this.atariText.string(typed, span, (diagnostic) => this.doubts.push(diagnostic));
    return this.accept(Char.Star) ? bytes.map((byte) => byte ^ 0x80) : bytes;
  }

  // string = QUOTE { CHARACTER | QUOTE QUOTE } QUOTE
  string(): Uint8Array {
    const start = this.position;
    const quote = this.peek();
    if (!isQuote(quote)) throw this.expected("a string in quotes");
    const content = new ByteBuffer(32);
    for (this.position++; !this.accept(quote) || this.peek() === quote; this.position++) {
      if (this.atEnd) throw this.unclosedString(start);
      content.byte(this.peek());
    }
    this.mark("string", start);
    return content.toBytes();
  }

  // operand = "@" | ("#" | "<" | ">") value | indirect | ["a:" | "z:"] value ["," ("x" | "y") [step]]
  operand(): Operand {
    const start = this.position;
    switch (this.peek()) {
      case Char.At:
        this.position++;
        this.mark("register", start);
        return this.plainOperand(start, Form.Accumulator, undefined, "whole");
      case Char.Hash:
        return this.immediate("whole");
      case Char.Less:
        return this.immediate("low");
      case Char.Greater:
        return this.immediate("high");
      case Char.OpenParen:
        return this.indirect();
      default:
        return this.direct();
    }
  }

  /** Steps over a letter of the list and its colon. */
  prefix<Letter extends string>(letters: readonly Letter[]): Letter | undefined {
    if (this.peek(1) !== Char.Colon) return undefined;
    for (const letter of letters) {
      if (!this.sees(letter)) continue;
      this.position += 2;
      return letter;
    }
    return undefined;
  }

  private plainOperand(start: number, form: Form, value: XasmExpression | undefined, part: BytePart): Operand {
    return { start, end: this.position, form, value, part, width: undefined, step: 0, clearsIndex: false };
  }

  /** In braces only the mode matters, so the value may be left out. */
  private operandValue(): XasmExpression | undefined {
    const next = this.peek();
    const isLeftOut = this.isInBraces && (next === Char.CloseBrace || next === Char.Comma || next === Char.CloseParen);
    return isLeftOut ? undefined : this.expression();
  }

  private immediate(part: BytePart): Operand {
    const start = this.position++;
    return this.plainOperand(start, Form.Immediate, this.operandValue(), part);
  }

  private direct(): Operand {
    const start = this.position;
    const prefix = this.prefix(SIZE_PREFIXES);
    const width = prefix === undefined ? undefined : prefix === "z" ? 1 : 2;
    const value = prefix ? this.operandValue() : this.expression();
    let form = Form.Address;
    if (this.accept(Char.Comma)) {
      if (this.acceptRegister(Char.X)) form = Form.AddressX;
      else if (this.acceptRegister(Char.Y)) form = Form.AddressY;
      else throw this.expected("x or y");
    }
    const step = form === Form.Address ? 0 : this.step();
    return { start, end: this.position, form, value, part: "whole", width, step, clearsIndex: false };
  }

  // indirect = "(" value "," ("x" | "0") ")" | "(" value ")" ["," ("y" | "0") [step]]
  private indirect(): Operand {
    const start = this.position++;
    const value = this.operandValue();
    const isPreindexed = this.accept(Char.Comma);
    if (!isPreindexed) {
      this.expect(Char.CloseParen);
      if (!this.accept(Char.Comma)) return this.plainOperand(start, Form.Indirect, value, "whole");
    }
    const clearsIndex = this.accept(Char.Zero);
    if (!clearsIndex && !this.acceptRegister(isPreindexed ? Char.X : Char.Y)) {
      throw this.expected(isPreindexed ? "x or 0" : "y or 0");
    }
    if (isPreindexed) this.expect(Char.CloseParen);
    const step = isPreindexed ? 0 : this.step();
    const form = isPreindexed ? Form.IndirectX : Form.IndirectY;
    return { start, end: this.position, form, value, part: "whole", width: undefined, step, clearsIndex };
  }

  // step = "+" | "-"
  private step(): Operand["step"] {
    return this.accept(Char.Plus) ? 1 : this.accept(Char.Minus) ? -1 : 0;
  }
}
