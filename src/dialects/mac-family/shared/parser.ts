// The grammar that MAC/65 and ATasm share: operands, data lists and the questions about symbols.
// How a line falls into words, and how names and numbers are spelt, is each dialect's own.

import { Char, type CharSet, IS_DIGIT, LOWER_CASE } from "../../../base/characters.js";
import type { Instruction as CpuInstruction } from "../../../cpu/instruction-set.js";
import { Form } from "../../../cpu/modes.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { AtariText } from "../../../engine/atari-text.js";
import type { Named } from "../../../engine/statements.js";
import { atariFloat } from "../../../formats/atari/float.js";
import type { Range } from "../../../source/source.js";
import type { StringNode } from "../../../syntax/expression.js";
import { Node, type SymbolNode } from "../../../syntax/expression.js";
import { Parser } from "../../../syntax/expression-parser.js";
import { Names } from "../../../syntax/names.js";
import type { OperatorTable } from "../../../syntax/operators.js";
import {
  type Data,
  type DataType,
  type Instruction,
  Kind,
  type MacExpression,
  type Question,
  type Special,
} from "./syntax.js";

export abstract class FamilyParser extends Parser<Special> {
  atariText = new AtariText();

  /** `nameBytes` are those that a name may hold after its first. */
  constructor(
    operators: OperatorTable,
    protected readonly nameBytes: CharSet,
  ) {
    super(new Names("ignored"), operators, true);
  }

  /** The operand of `.INCLUDE`. */
  abstract fileName(): StringNode;
  /** The name of a symbol that is used, at the cursor. */
  protected abstract reference(): SymbolNode;
  /** A string in a data list; the cursor is at its opening quote. */
  protected abstract string(): StringNode;
  /** The power of ten that may follow the digits of a float; 0 if there is none. */
  protected abstract exponent(): number;

  /** Adds a warning of our own to the line. */
  protected abstract lint(diagnostic: Diagnostic): void;

  /** An expression after which the statement has nothing more. */
  soleOperand(): MacExpression {
    return this.expression();
  }

  /** Steps over the mark if only blanks come before it. */
  acceptAhead(character: Char): boolean {
    const { position } = this;
    const isNext = this.peekPastBlanks() === character;
    this.position = isNext ? this.position + 1 : position;
    return isNext;
  }

  macroName(): Named {
    this.skipBlanks();
    const start = this.position;
    if (!this.nameBytes[this.peek()] || IS_DIGIT[this.peek()]) throw this.expected("the name of a macro");
    const name = this.name(this.nameBytes);
    this.mark("macro", start);
    return { start, end: this.position, name };
  }

  // data = ["+" expression ","] item { "," item }
  // item = string | expression
  data(type: DataType, { start, end }: Range): Data {
    const addend = this.addend(type);
    const items: MacExpression[] = [];
    const takesStrings = type !== "word" && type !== "dbyte";
    for (let hasMore = addend === undefined || this.nextItem(); hasMore; hasMore = this.nextItem()) {
      items.push(takesStrings ? this.item() : this.expression());
    }
    return { kind: Kind.Data, start, end, type, addend, items };
  }

  item(): MacExpression {
    return this.peekPastBlanks() === Char.Quote ? this.atariString() : this.expression();
  }

  /** A string whose bytes go into the program. */
  protected atariString(): StringNode {
    const text = this.string();
    const span = { line: this.line, start: text.start, end: text.end };
    const bytes = this.atariText.string(text.bytes, span, (diagnostic) => this.lint(diagnostic));
    return bytes === text.bytes ? text : { ...text, bytes };
  }

  /** Steps over the character of a character constant, and gives its code. */
  protected characterCode(): number {
    const rest = { line: this.line, start: this.position, end: this.end };
    const { value, end } = this.atariText.character(rest, (diagnostic) => this.lint(diagnostic));
    this.position = end;
    return value;
  }

  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.nextItem()) items.push(item());
    return items;
  }

  // float = decimal
  float(): StringNode {
    this.skipBlanks();
    const start = this.position;
    const decimal = this.decimal();
    if (decimal === undefined) throw this.expected("a decimal number");
    const float = atariFloat(decimal.isNegative, decimal.digits, decimal.exponent);
    if (float === undefined)
      throw this.diagnostic("out-of-range", "a float is 0, or from 1E-98 to below 1E+100", start);
    this.mark("number", start);
    return { kind: Node.String, start, end: this.position, bytes: float.bytes };
  }

  // decimal = ["+" | "-"] [DIGITS] ["." [DIGITS]] [exponent]
  /** Its value is digits × 10^exponent. Undefined if there is no digit. */
  protected decimal(): { isNegative: boolean; digits: string; exponent: number } | undefined {
    const isNegative = this.accept(Char.Minus);
    if (!isNegative) this.accept(Char.Plus);
    const whole = this.digitText();
    const fraction = this.accept(Char.Dot) ? this.digitText() : "";
    const digits = whole + fraction;
    return digits === "" ? undefined : { isNegative, digits, exponent: this.exponent() - fraction.length };
  }

  /** The `+n` that may begin a data list. */
  protected addend(_type: DataType): MacExpression | undefined {
    return this.acceptAhead(Char.Plus) ? this.expression() : undefined;
  }

  // operand = "A" | "#" expression | indirect | expression ["," ("X" | "Y")]
  /** The mnemonic began at `start`, and the cursor is after it. */
  protected withOperand(instruction: CpuInstruction, start: number): Instruction {
    const first = this.peekPastBlanks();
    if (first === Char.OpenParen) return this.indirect(instruction, start);
    if (first === Char.Hash) {
      this.position++;
      return this.instruction(instruction, start, Form.Immediate, this.expression());
    }
    if (LOWER_CASE[first] === Char.A && !this.nameBytes[this.peek(1)]) {
      this.mark("register", this.position++);
      return this.instruction(instruction, start, Form.Accumulator, undefined);
    }
    const value = this.expression();
    if (!this.acceptAhead(Char.Comma)) return this.instruction(instruction, start, Form.Address, value);
    if (this.acceptRegister(Char.X)) return this.instruction(instruction, start, Form.AddressX, value);
    if (this.acceptRegister(Char.Y)) return this.instruction(instruction, start, Form.AddressY, value);
    throw this.expected("X or Y");
  }

  protected instruction(
    instruction: CpuInstruction,
    start: number,
    form: Form,
    value: MacExpression | undefined,
  ): Instruction {
    return { kind: Kind.Instruction, start, end: this.position, instruction, form, value };
  }

  /** The address of an indirect operand that began at `start`. The cursor is after its closing parenthesis. */
  protected pointer(inner: MacExpression, _start: number): MacExpression {
    return inner;
  }

  // question = (".DEF" | ".REF" | ".BANKNUM") NAME
  /** Undefined if the word, given in lower case, is not next. */
  protected question(word: string, is: Question["is"]): MacExpression | undefined {
    if (!this.sees(word)) return undefined;
    const start = this.position;
    this.position += word.length;
    this.mark("operator", start);
    this.skipBlanks();
    const symbol = this.reference();
    return { kind: Node.Special, start, end: this.position, special: { is, symbol } };
  }

  // parameter = "%" ["$"] (DIGITS | "(" expression ")")
  protected parameter(): MacExpression {
    const start = this.position++;
    const is = this.accept(Char.Dollar) ? "textParameter" : "parameter";
    let index: MacExpression;
    if (this.peek() === Char.OpenParen) index = this.group(Char.CloseParen);
    else if (IS_DIGIT[this.peek()]) {
      const value = this.digits(10);
      index = { kind: Node.Number, start, end: this.position, value };
      this.mark("parameter", start);
    } else throw this.expected("the number of a parameter");
    return { kind: Node.Special, start, end: this.position, special: { is, index } };
  }

  /** The text from `start` up to here, without `margin` bytes at each end. */
  protected text(start: number, margin: number): StringNode {
    this.mark("string", start);
    const end = this.position;
    return { kind: Node.String, start, end, bytes: this.bytes.subarray(start + margin, end - margin) };
  }

  // indirect = "(" expression "," "X" ")" | "(" expression ")" ["," "Y"]
  private indirect(instruction: CpuInstruction, start: number): Instruction {
    const open = this.position++;
    const inner = this.expression();
    const isPreindexed = this.acceptAhead(Char.Comma);
    if (isPreindexed && !this.acceptRegister(Char.X)) throw this.expected("X");
    this.skipBlanks();
    this.expect(Char.CloseParen);
    if (isPreindexed) return this.instruction(instruction, start, Form.IndirectX, inner);
    const value = this.pointer(inner, open);
    if (!this.acceptAhead(Char.Comma)) return this.instruction(instruction, start, Form.Indirect, value);
    if (!this.acceptRegister(Char.Y)) throw this.expected("Y");
    return this.instruction(instruction, start, Form.IndirectY, value);
  }
}
