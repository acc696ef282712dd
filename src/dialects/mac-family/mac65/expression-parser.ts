// MAC/65's expressions, strings and other operands. Its arithmetic is unsigned and wraps at 16 bits.

import { Char, charSet, DIGITS, IS_DIGIT, LETTERS, lowerCase } from "../../../base/characters.js";
import { latin1Text } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { Common, type Invalid } from "../../../engine/statements.js";
import { atariFloat, FLOAT_SIZE } from "../../../formats/atari/float.js";
import type { Range } from "../../../source/source.js";
import { Node, type StringNode, type SymbolNode } from "../../../syntax/expression.js";
import { type Arithmetic, CHECKED_32, COMPARISONS, operatorTable } from "../../../syntax/operators.js";
import type { Decimal } from "../../../syntax/scanner.js";
import { FamilyParser } from "../shared/parser.js";
import { type DataType, type Floats, Kind, type MacExpression } from "../shared/syntax.js";
import type { Mac65Line, Own } from "./syntax.js";

export const WORD = 0xffff;

export const WRAPPING_16: Arithmetic = {
  ...CHECKED_32,
  negate: (value) => -value & WORD,
  add: (left, right) => (left + right) & WORD,
  subtract: (left, right) => (left - right) & WORD,
  multiply: (left, right) => Math.imul(left, right) & WORD,
  divide: (left, right) => (right === 0 ? WORD : (left / right) | 0),
  remainder: (left, right) => (right === 0 ? left : left % right),
};

export const OPERATORS = operatorTable(WRAPPING_16, [
  { prefix: { "-": "negate", ".not": "not" } },
  { infix: { "\\": "remainder" } },
  { infix: { "*": "multiply", "/": "divide" } },
  { infix: { "+": "add", "-": "subtract" } },
  { infix: { "&": "bitAnd", "!": "bitOr", "^": "bitXor" } },
  { infix: COMPARISONS },
  { infix: { ".and": "and" } },
  { infix: { ".or": "or" } },
  // The manual has these at the top (high-byte-takes-the-whole-expression).
  { prefix: { "<": "lowByte", ">": "highByte" } },
]);

export const STARTS_NAME = charSet(`${LETTERS}@?_:`);
export const IS_NAME = charSet(`${LETTERS}${DIGITS}@?_.`);
/** After an operand, any other character begins a comment. */
export const BEGINS_NO_COMMENT = charSet('!"&*+,-/[]^');

/** A float has fewer digits than this before its point. */
const FLOAT_DIGITS = 99;
/** The Atari reads this many digits of a number, though a float has room for ten. */
const FLOAT_PRECISION = 9;

/** As the number of a parameter, so many digits would be more than a word holds. */
const LONG_BINARY = /^%0*1[01]{5,}(?![\w.])/;

const HINTS: Readonly<Record<number, string>> = {
  [Char.A]: "A is the accumulator, and cannot be a name",
  [Char.OpenParen]: "parentheses are for addressing modes: group with [ and ]",
  [Char.Quote]: "a string is no value: write one character as 'c",
  [Char.Colon]: "a MAC/65 label has no colon after it",
};

export abstract class ValueParser extends FamilyParser<Own> {
  declare line: Mac65Line;
  private openBrackets = 0;
  /** Where the last whole operand of the current expression ended. */
  protected operandEnd: number | undefined = undefined;

  constructor() {
    super(OPERATORS, IS_NAME);
  }

  override begin(line: Mac65Line, position = line.textStart): void {
    super.begin(line, position);
    this.bytes = line.plain;
    this.operandEnd = undefined;
  }

  /** A doubled `<` or `>` is no operator, so `X>>8` is X and a comment. */
  override sees(text: string): boolean {
    return super.sees(text) && ((text !== "<" && text !== ">") || this.peek(1) !== this.peek());
  }

  /** An operator with no good operand after it is the start of a comment, if it can be: `LDA #1 = 100%`. */
  override expression(): MacExpression {
    const start = this.position;
    this.openBrackets = 0;
    this.operandEnd = undefined;
    try {
      return super.expression();
    } catch (diagnostic) {
      const end = this.operandEnd;
      if (!(diagnostic instanceof Diagnostic) || end === undefined) throw diagnostic;
      this.position = end;
      this.skipBlanks();
      if (BEGINS_NO_COMMENT[this.peek()]) throw diagnostic;
      this.rewind(start);
      this.end = end;
      const shorter = super.expression();
      this.end = this.line.end;
      return shorter;
    }
  }

  soleOperand(): MacExpression {
    return this.expression();
  }

  // condition = [".NOT"] ".REF" NAME | expression
  condition(): MacExpression {
    this.skipBlanks();
    const start = this.position;
    const not = OPERATORS.prefix[Char.Dot]![0]!;
    const isNegated = this.acceptWord(not.spelling, "operator");
    this.skipBlanks();
    const operand = this.question(".ref", "referenced");
    if (operand) return isNegated ? this.unaryNode(start, not, operand) : operand;
    this.rewind(start);
    return this.expression();
  }

  // file = "#" { any character but a blank or ";" }
  fileName(): StringNode {
    this.skipBlanks();
    const start = this.position;
    const notes = [{ message: "MAC/65 names a file as in: .INCLUDE #D:PART.M65" }];
    if (!this.accept(Char.Hash)) throw this.expected('"#"', notes);
    this.skipBlanks();
    const nameStart = this.position;
    while (!this.atEnd && !this.atBlank && this.peek() !== Char.Semicolon) this.position++;
    if (this.position === nameStart) throw this.expected("the name of a file", notes);
    return this.stringNode(start, this.bytes.subarray(nameStart, this.position));
  }

  /** A bad number is an error only if the line is assembled, since the editor's syntax check lets it pass. */
  floats(name: Range): Floats | Invalid {
    const items: StringNode[] = [];
    for (const item of this.commaList(() => this.float())) {
      if (item instanceof Diagnostic) return { kind: Common.Invalid, diagnostic: item };
      items.push(item);
    }
    return { kind: Kind.Floats, ...name, items };
  }

  /** Reads up to the next comma, because what follows the number is ignored. */
  private float(): StringNode | Diagnostic {
    this.skipBlanks();
    const start = this.position;
    if (this.atEnd || this.peek() === Char.Comma) throw this.expected("a decimal number");
    const isNegative = this.acceptSign();
    const decimal = this.decimal();
    if (decimal) this.mark("number", start);
    const end = this.position;
    while (!this.atEnd && this.peek() !== Char.Comma) this.position++;
    if (!decimal) return this.diagnostic("bad-float", ".FLOAT takes decimal numbers, and nothing else", start);
    if (this.position > end) this.mark("comment", end);
    const digits = decimal.digits.replace(/^0+/, "");
    const isTooLarge = digits !== "" && digits.length + decimal.exponent >= FLOAT_DIGITS;
    if (isTooLarge) return this.diagnostic("bad-float", "a float must be below 1E98", start);
    const kept = digits.slice(0, FLOAT_PRECISION).padEnd(digits.length, "0");
    const bytes = atariFloat(isNegative, kept, decimal.exponent)?.bytes ?? new Uint8Array(FLOAT_SIZE);
    if (isNegative && digits === "") bytes[0] = 0x80;
    return { kind: Node.String, start, end, bytes };
  }

  optionalString(): StringNode | undefined {
    return this.peekPastBlanks() === Char.Quote ? this.string() : undefined;
  }

  /** Reads an item of a byte list or an argument of a macro. */
  override item(): MacExpression {
    return this.peekPastBlanks() === Char.Percent && this.peek(1) === Char.Dollar ? this.parameter() : super.item();
  }

  /** Moves the cursor back, and drops the tokens that were marked from there on. */
  protected rewind(position: number): void {
    const { line, tokens } = this;
    this.begin(line, position);
    while (tokens?.at(-1)?.line === line && tokens.at(-1)!.start >= position) tokens.pop();
  }

  /** Whether a name is next. A lone `A` or colon is none. */
  protected get atName(): boolean {
    const first = this.peek();
    if (STARTS_NAME[first] !== 1) return false;
    return IS_NAME[this.peek(1)] === 1 || (lowerCase(first) !== Char.A && first !== Char.Colon);
  }

  protected wholeName(kind: "symbol" | "label" | "macro"): SymbolNode {
    const start = this.position++;
    this.skip(IS_NAME);
    this.mark(kind, start);
    return { kind: Node.Symbol, start, end: this.position, name: this.names.intern(this.bytes, start, this.position) };
  }

  protected reference(): SymbolNode {
    if (!this.atName) throw this.expectedWithHint("a name");
    return this.wholeName("symbol");
  }

  protected primary(): MacExpression {
    const value = this.atName ? this.wholeName("symbol") : this.unnamed();
    if (this.openBrackets === 0) this.operandEnd = this.position;
    return value;
  }

  /** Only a list of bytes has an addend, and only if items follow: `.BYTE +7` is a 7. */
  protected override addend(type: DataType): MacExpression | undefined {
    if (type === "word" || type === "dbyte") return undefined;
    const start = this.position;
    const addend = super.addend(type);
    const { position } = this;
    const hasItems = addend !== undefined && this.nextItem();
    this.rewind(hasItems ? position : start);
    return hasItems ? addend : undefined;
  }

  // string = '"' { any character but a quote } '"'
  protected string(): StringNode {
    const start = this.position;
    const { bytes } = this.line.source;
    const close = bytes.subarray(0, this.end).indexOf(Char.Quote, start + 1);
    this.position = close < 0 ? this.end : close + 1;
    if (close < 0) throw this.unclosedString(start);
    if (close === start + 1) throw this.diagnostic("syntax", "a string cannot be empty", start);
    return this.stringNode(start, bytes.subarray(start + 1, close));
  }

  // decimal = mantissa [exponent]
  /** Gives undefined if there is no digit. */
  private decimal(): Decimal | undefined {
    const { digits, exponent } = this.mantissa();
    return digits === "" ? undefined : { digits, exponent: exponent + this.exponent() };
  }

  // exponent = "E" ["+" | "-"] DIGIT [DIGIT], but not zero
  private exponent(): number {
    const start = this.position;
    let power = 0;
    if (this.accept(Char.E)) {
      const sign = this.acceptSign() ? -1 : 1;
      for (let count = 0; count < 2 && IS_DIGIT[this.peek()]; count++) {
        power = power * 10 + sign * (this.bytes[this.position++]! - Char.Zero);
      }
    }
    if (power === 0) this.position = start;
    return power;
  }

  // parameter = "%" ["$"] (decimal | "(" expression ")")
  private parameter(): MacExpression {
    const start = this.position++;
    const is = this.accept(Char.Dollar) ? "textParameter" : "parameter";
    this.mark("parameter", start);
    this.skipBlanks();
    if (LONG_BINARY.test(latin1Text(this.bytes, start, Math.min(this.end, start + 20)))) {
      this.digits(2);
      const notes = [{ message: "write it in hex, after a $" }];
      throw this.diagnostic("syntax", "MAC/65 has no binary numbers", start, notes);
    }
    const index = this.peek() === Char.OpenParen ? this.bracketed(Char.CloseParen) : this.decimalWord();
    return this.specialNode(start, { is, index });
  }

  /** Makes the error that `expected` makes, with a note if the next character shows a common mistake. */
  protected expectedWithHint(what: string): Diagnostic {
    const next = lowerCase(this.peek());
    const hint = this.sees(".ref") ? ".REF stands only straight after .IF or .IF .NOT" : HINTS[next];
    return this.expected(what, hint === undefined ? [] : [{ message: hint }]);
  }

  // primary = NAME | "$" HEX | decimal | "'" CHARACTER | "*" | "[" expression "]" | parameter | ".DEF" primary
  private unnamed(): MacExpression {
    const start = this.position;
    const first = this.peek();
    if (first === Char.Dollar) return this.hexWord();
    if (first === Char.OpenBracket) return this.bracketed(Char.CloseBracket);
    if (first === Char.Star) return this.locationCounter();
    if (this.accept(Char.Apostrophe)) {
      if (this.atEnd) throw this.expected("a character");
      return this.number(start, this.characterCode());
    }
    if (first === Char.Percent) {
      if (this.sees("%$")) throw this.expected("a value", [{ message: "%$ gives a string, which is no value" }]);
      return this.parameter();
    }
    return this.acceptWord(".def", "operator") ? this.isDefined(start) : this.decimalWord();
  }

  /** Whatever is not a name, such as a parameter, counts as defined. */
  private isDefined(start: number): MacExpression {
    this.skipBlanks();
    const symbol = this.atName ? this.reference() : this.sees(".def") ? this.decimalWord() : this.unnamed();
    if (symbol.kind === Node.Symbol) return this.specialNode(start, { is: "defined", symbol });
    return { kind: Node.Number, start, end: this.position, value: 1 };
  }

  private bracketed(close: Char): MacExpression {
    this.openBrackets++;
    const inner = this.group(close);
    this.openBrackets--;
    return inner;
  }

  private hexWord(): MacExpression {
    const start = this.position++;
    this.skipBlanks();
    return this.word(start, this.requiredDigits(16));
  }

  /** A decimal number may have a plus sign, a fraction and an exponent, and is rounded. */
  private decimalWord(): MacExpression {
    const start = this.position;
    const whole = this.digits(10);
    const next = lowerCase(this.peek());
    if (this.position > start && next !== Char.Dot && next !== Char.E) return this.word(start, whole);
    this.position = start;
    this.accept(Char.Plus);
    const decimal = this.decimal();
    if (decimal) return this.word(start, Math.round(Number(`${decimal.digits}e${decimal.exponent}`)));
    this.position = start;
    throw this.expectedWithHint("a value");
  }

  private word(start: number, value: number): MacExpression {
    if (value > WORD) throw this.diagnostic("syntax", "a number cannot be larger than 65535 ($FFFF)", start);
    return this.number(start, value);
  }
}
