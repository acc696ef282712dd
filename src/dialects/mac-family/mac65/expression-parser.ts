// MAC/65's expressions, strings and other operands. Its arithmetic is unsigned and wraps at 16 bits.

import { Char, charSet, DIGITS, IS_DIGIT, LETTERS, lowerCase } from "../../../base/characters.js";
import { latin1Text } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { atariFloat, FLOAT_SIZE } from "../../../formats/atari/float.js";
import type { StringNode } from "../../../syntax/expression.js";
import { Node, type SymbolNode } from "../../../syntax/expression.js";
import { type Arithmetic, CHECKED_32, operatorTable } from "../../../syntax/operators.js";
import { FamilyParser } from "../shared/parser.js";
import type { DataType, MacExpression } from "../shared/syntax.js";
import type { Mac65Line } from "./syntax.js";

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
  { infix: { "=": "equal", "<>": "unequal", "<": "less", ">": "greater", "<=": "atMost", ">=": "atLeast" } },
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

export abstract class ValueParser extends FamilyParser {
  declare line: Mac65Line;
  private openBrackets = 0;
  /** Where the last whole operand of the expression at hand ended. */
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
    const marks = this.tokens?.length ?? 0;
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
      this.backTo(start, marks);
      this.end = end;
      const shorter = super.expression();
      this.end = this.line.end;
      return shorter;
    }
  }

  // test = [".NOT"] ".REF" NAME | expression
  test(): MacExpression {
    this.skipBlanks();
    const start = this.position;
    const marks = this.tokens?.length ?? 0;
    const not = OPERATORS.prefix[Char.Dot]![0]!;
    const isNegated = this.acceptWord(not.spelling, "operator");
    this.skipBlanks();
    const operand = this.question(".ref", "referenced");
    if (operand) return isNegated ? { kind: Node.Unary, start, end: this.position, operator: not, operand } : operand;
    this.backTo(start, marks);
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
    this.mark("string", start);
    return { kind: Node.String, start, end: this.position, bytes: this.bytes.subarray(nameStart, this.position) };
  }

  /** Reads up to the next comma, because what follows the number is ignored. A fault here is no syntax error. */
  floatItem(): StringNode | Diagnostic {
    this.skipBlanks();
    const start = this.position;
    if (this.atEnd || this.peek() === Char.Comma) throw this.expected("a decimal number");
    const decimal = this.decimal();
    if (decimal) this.mark("number", start);
    const end = this.position;
    while (!this.atEnd && this.peek() !== Char.Comma) this.position++;
    if (decimal === undefined)
      return this.diagnostic("bad-float", ".FLOAT takes decimal numbers, and nothing else", start);
    if (this.position > end) this.mark("comment", end);
    const { isNegative, digits, exponent } = decimal;
    const significant = digits.replace(/^0+/, "").length;
    if (significant > 0 && significant + exponent >= FLOAT_DIGITS) {
      return this.diagnostic("bad-float", "a float must be below 1E98", start);
    }
    const kept = digits.replace(/^0+/, "").slice(0, FLOAT_PRECISION).padEnd(significant, "0");
    const bytes = atariFloat(isNegative, kept, exponent)?.bytes ?? new Uint8Array(FLOAT_SIZE);
    if (isNegative && significant === 0) bytes[0] = 0x80;
    return { kind: Node.String, start, end, bytes };
  }

  /** A string, if one is next. */
  optionalString(): StringNode | undefined {
    this.skipBlanks();
    return this.peek() === Char.Quote ? this.string() : undefined;
  }

  /** An item of a byte list or an argument of a macro. */
  override item(): MacExpression {
    this.skipBlanks();
    return this.peek() === Char.Percent && this.peek(1) === Char.Dollar ? this.parameter() : super.item();
  }

  /** Takes back all that was read from `position` on. `marks` is how many tokens there were then. */
  protected backTo(position: number, marks: number): void {
    this.begin(this.line, position);
    if (this.tokens) this.tokens.length = marks;
  }

  /** The only reserved name is that of the accumulator. */
  protected get atName(): boolean {
    const first = this.peek();
    return (
      STARTS_NAME[first] === 1 && (IS_NAME[this.peek(1)] === 1 || (lowerCase(first) !== Char.A && first !== Char.Colon))
    );
  }

  protected wholeName(kind: "symbol" | "label" | "macro"): SymbolNode {
    const start = this.position++;
    this.skip(IS_NAME);
    this.mark(kind, start);
    return { kind: Node.Symbol, start, end: this.position, name: this.names.intern(this.bytes, start, this.position) };
  }

  protected reference(): SymbolNode {
    if (!this.atName) throw this.wanted("a name");
    return this.wholeName("symbol");
  }

  protected primary(): MacExpression {
    const value = this.atName ? this.wholeName("symbol") : this.unnamed();
    if (this.openBrackets === 0) this.operandEnd = this.position;
    return value;
  }

  /** Only bytes have one, and only if items follow: `.BYTE +7` is a 7. */
  protected override addend(type: DataType): MacExpression | undefined {
    if (type === "word" || type === "dbyte") return undefined;
    const start = this.position;
    const marks = this.tokens?.length ?? 0;
    const addend = super.addend(type);
    const { position } = this;
    if (addend !== undefined && this.nextItem()) {
      this.position = position;
      return addend;
    }
    this.backTo(start, marks);
    return undefined;
  }

  // string = '"' { any character but a quote } '"'
  protected string(): StringNode {
    const start = this.position;
    const { bytes } = this.line.source;
    const close = bytes.subarray(0, this.end).indexOf(Char.Quote, start + 1);
    this.position = close < 0 ? this.end : close + 1;
    if (close < 0) throw this.unclosedString(start);
    if (close === start + 1) throw this.diagnostic("syntax", "a string cannot be empty", start);
    this.mark("string", start);
    return { kind: Node.String, start, end: this.position, bytes: bytes.subarray(start + 1, close) };
  }

  // exponent = "E" ["+" | "-"] DIGIT [DIGIT], but not zero
  protected exponent(): number {
    const start = this.position;
    let power = 0;
    if (this.accept(Char.E)) {
      const sign = this.accept(Char.Minus) ? -1 : 1;
      if (sign > 0) this.accept(Char.Plus);
      for (let count = 0; count < 2 && IS_DIGIT[this.peek()]; count++) {
        power = power * 10 + sign * (this.bytes[this.position++]! - Char.Zero);
      }
    }
    if (power === 0) this.position = start;
    return power;
  }

  // parameter = "%" ["$"] (decimal | "(" expression ")")
  protected override parameter(): MacExpression {
    const start = this.position++;
    const is = this.accept(Char.Dollar) ? "textParameter" : "parameter";
    this.mark("parameter", start);
    this.skipBlanks();
    if (LONG_BINARY.test(latin1Text(this.bytes, start, Math.min(this.end, start + 20)))) {
      this.digits(2);
      throw this.diagnostic("syntax", "MAC/65 has no binary numbers", start, [
        { message: "write it in hex, after a $" },
      ]);
    }
    const index = this.peek() === Char.OpenParen ? this.bracketed(Char.CloseParen) : this.decimalWord();
    return { kind: Node.Special, start, end: this.position, special: { is, index } };
  }

  /** Like `expected`, with a note on the usual reasons. */
  protected wanted(what: string): Diagnostic {
    const next = lowerCase(this.peek());
    const hint = this.sees(".ref") ? ".REF stands only straight after .IF or .IF .NOT" : HINTS[next];
    return this.expected(what, hint === undefined ? [] : [{ message: hint }]);
  }

  // primary = NAME | "$" HEX | decimal | "'" CHARACTER | "*" | "[" expression "]" | parameter | ".DEF" primary
  private unnamed(): MacExpression {
    const start = this.position;
    switch (this.peek()) {
      case Char.Dollar:
        return this.hexWord();
      case Char.OpenBracket:
        return this.bracketed(Char.CloseBracket);
      case Char.Star:
        this.position++;
        return { kind: Node.Here, start, end: this.position };
      case Char.Apostrophe:
        this.position++;
        if (this.atEnd) throw this.expected("a character");
        return this.number(start, this.characterCode());
      case Char.Percent:
        if (this.sees("%$")) throw this.expected("a value", [{ message: "%$ gives a string, which is no value" }]);
        return this.parameter();
      default:
        return this.acceptWord(".def", "operator") ? this.isDefined(start) : this.decimalWord();
    }
  }

  /** Whatever is not a name, such as a parameter, counts as defined. */
  private isDefined(start: number): MacExpression {
    this.skipBlanks();
    const symbol = this.atName ? this.reference() : this.sees(".def") ? this.decimalWord() : this.unnamed();
    const end = this.position;
    if (symbol.kind !== Node.Symbol) return { kind: Node.Number, start, end, value: 1 };
    return { kind: Node.Special, start, end, special: { is: "defined", symbol } };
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
    const first = this.position;
    const value = this.digits(16);
    if (this.position === first) throw this.expected("a hex digit");
    return this.word(start, value);
  }

  /** It may have a plus sign, a fraction and an exponent, and is rounded. */
  private decimalWord(): MacExpression {
    const start = this.position;
    const whole = this.digits(10);
    const next = lowerCase(this.peek());
    if (this.position > start && next !== Char.Dot && next !== Char.E) return this.word(start, whole);
    this.position = start;
    const decimal = this.peek() === Char.Minus ? undefined : this.decimal();
    if (decimal) return this.word(start, Math.round(Number(`${decimal.digits}e${decimal.exponent}`)));
    this.position = start;
    throw this.wanted("a value");
  }

  private word(start: number, value: number): MacExpression {
    if (value > WORD) throw this.diagnostic("syntax", "a number cannot be larger than 65535 ($FFFF)", start);
    return this.number(start, value);
  }
}
