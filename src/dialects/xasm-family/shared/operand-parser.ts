// Reads the literals and operands that the family shares. A dialect adds its operators, its leaves and its lines.

import { ByteBuffer } from "../../../base/byte-buffer.js";
import { Char, digitValue, isQuote } from "../../../base/characters.js";
import { Form } from "../../../cpu/modes.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { AtariText } from "../../../engine/atari-text.js";
import type { Expression } from "../../../syntax/expression.js";
import { Parser } from "../../../syntax/expression-parser.js";
import type { BytePart, Operand } from "./syntax.js";
import { HIGHEST_CHIP } from "./values.js";

const SIZE_PREFIXES = ["a", "z"] as const;

export abstract class OperandParser<S> extends Parser<S> {
  /** Our own warnings about the lines that have been parsed. */
  readonly lints: Diagnostic[] = [];
  atariText = new AtariText();
  protected isInBraces = false;

  /** Steps over the blanks that must come before an operand. */
  beforeOperand(): void {
    if (!this.skipBlanks() || this.position === this.end) throw this.expected(this.atEnd ? "an operand" : "a blank");
  }

  // operand = "@" | ("#" | "<" | ">") value | indirect | direct
  operand(): Operand<S> {
    const start = this.position;
    const first = this.peek();
    if (first === Char.OpenParen) return this.indirect();
    if (this.accept(Char.At)) {
      this.mark("register", start);
      return this.plainOperand(start, Form.Accumulator, undefined, "whole");
    }
    const part = first === Char.Hash ? "whole" : first === Char.Less ? "low" : first === Char.Greater && "high";
    if (!part) return this.direct();
    this.position++;
    return this.plainOperand(start, Form.Immediate, this.operandValue(), part);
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

  // text = string ["*"]; the star flips bit 7, which is inverse video
  text(): Uint8Array {
    const start = this.position;
    const bytes = this.atariText.string(this.string(), this.spanFrom(start), (lint) => this.lints.push(lint));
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

  // unsigned = DIGITS | "$" HEX_DIGITS | "%" BINARY_DIGITS
  protected unsigned(): number {
    if (this.accept(Char.Dollar)) return this.requiredDigits(16);
    return this.accept(Char.Percent) ? this.requiredDigits(2) : this.digits(10);
  }

  // register = "^" DIGIT HEX_DIGIT
  protected hardwareRegister(): number {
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

  private plainOperand(start: number, form: Form, value: Expression<S> | undefined, part: BytePart): Operand<S> {
    return { start, end: this.position, form, value, part, width: undefined, step: 0, clearsIndex: false };
  }

  /** In braces only the mode matters, so the value may be left out. */
  private operandValue(): Expression<S> | undefined {
    const next = this.peek();
    const isLeftOut = this.isInBraces && (next === Char.CloseBrace || next === Char.Comma || next === Char.CloseParen);
    return isLeftOut ? undefined : this.expression();
  }

  // direct = ["a:" | "z:"] value ["," ("x" | "y") [step]]
  private direct(): Operand<S> {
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
  private indirect(): Operand<S> {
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
