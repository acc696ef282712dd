// The parts of an ATasm statement that hold values: numbers, names, strings and single words.

import { Char, charSet, DIGITS, digitValue, IS_DIGIT, IS_LETTER, LETTERS } from "../../../base/characters.js";
import { latin1Text } from "../../../base/text.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Named } from "../../../engine/statements.js";
import { atariFloat } from "../../../formats/atari/float.js";
import type { Range } from "../../../source/source.js";
import { Node, type StringNode, type SymbolNode } from "../../../syntax/expression.js";
import type { Name } from "../../../syntax/names.js";
import { COMPARISONS, operatorTable, WRAPPING_32 } from "../../../syntax/operators.js";
import { FamilyParser } from "../shared/parser.js";
import { Kind, type MacExpression } from "../shared/syntax.js";
import { afterQuoted } from "./lines.js";
import type { Own, ParserWarning, Repeat } from "./syntax.js";

export const STARTS_NAME = charSet(`${LETTERS}_@?`);
export const IS_NAME = charSet(`${LETTERS}${DIGITS}_@?.`);
export const IS_UNDOTTED_NAME = charSet(`${LETTERS}${DIGITS}_@?`);
const STARTS_LITERAL = charSet("$~'");
const IS_REAL = charSet(`${DIGITS}.`);

// The manual has the shifts among the bitwise operators, and .OR above .AND. Blanks count for nothing, even inside
// an operator.
export const OPERATORS = operatorTable(WRAPPING_32, [
  { prefix: { "<": "lowByte", ">": "highByte", "-": "negate", ".not": "not" } },
  { infix: { "*": "multiply", "/": "divide", "%%": "remainder", ".mod": "remainder" } },
  { infix: { "+": "add", "-": "subtract" } },
  { infix: { "<<": "shiftLeft", ">>": "shiftRight", "< <": "shiftLeft", "> >": "shiftRight" } },
  { infix: { "&": "bitAnd", "|": "bitOr", "!": "bitOr", "^": "bitXor" } },
  { infix: { ...COMPARISONS, "< >": "unequal", "< =": "atMost", "> =": "atLeast" } },
  { infix: { ".and": "and" } },
  { infix: { ".or": "or" } },
]);

const DOTTED_OPERATORS = /\.(?:and|or|mod)/gi;

/** Notes for the characters with which other assemblers let a value start. */
const HINTS: Readonly<Record<number, string>> = {
  [Char.Quote]: "a character is written 'A",
  [Char.Equals]: "the comparisons are = and <>",
  [Char.Plus]: "there is no unary plus",
};

export const NEEDS_SEMICOLON = { message: "a comment needs a semicolon before it" };

/** What the program has defined, on which the meaning of some words depends. */
export interface Vocabulary {
  isMacro(name: Name): boolean;
  isSymbol(name: Name): boolean;
  macroNames(): string[];
}

export abstract class ValueParser extends FamilyParser<Own | Repeat> {
  /** Whether `%1` is a parameter, and not a binary number. A line that is assembled has its parameters pasted in. */
  protected isInMacroBody = false;
  /** Whether the line just parsed may parse differently once more names are defined. */
  isTentative = false;
  /** Whether the current operand runs to the comment, so that blanks inside its names and numbers are dropped. */
  protected dropsBlanks = false;
  /** Whether the line has a data list, in which `+n` after a comma starts a new list. */
  protected isInData = false;
  private allowsFractions = false;

  constructor(protected readonly vocabulary: Vocabulary) {
    super(OPERATORS, IS_NAME);
  }

  /** Whether the cursor is at a comment of either kind, or at the end of the line. */
  get atCodeEnd(): boolean {
    const next = this.peek();
    return next === Char.End || next === Char.Semicolon || (next === Char.Slash && this.peek(1) === Char.Star);
  }

  protected get atWordEnd(): boolean {
    const next = this.peek();
    return (
      next === Char.End || next === Char.Space || next === Char.Semicolon || this.atBlank || this.assignmentSign() > 0
    );
  }

  /** Steps over blanks, and tells whether anything but a comment follows. */
  hasMore(): boolean {
    const next = this.position < this.end ? this.peekPastBlanks() : Char.End;
    return next === Char.Slash ? !this.atCodeEnd : next !== Char.End && next !== Char.Semicolon;
  }

  /** Adds a warning to the line, before the statement that is being read. */
  warn(diagnostic: Diagnostic, is: ParserWarning["is"] = "warning"): void {
    this.addPart({ kind: Kind.Own, start: this.position, end: this.position, is, diagnostic });
  }

  protected lint(diagnostic: Diagnostic): void {
    this.warn(diagnostic, "lint");
  }

  /** Throws unless only a comment is left. `wanted` says what else could have come. */
  expectEnd(wanted = "an operator or the end of the line"): void {
    const { position } = this;
    if (this.hasMore()) throw this.expected(wanted, this.position > position ? [NEEDS_SEMICOLON] : []);
  }

  /** Steps over what ATasm does not look at. */
  skipRest(): void {
    while (!this.atCodeEnd) this.position = afterQuoted(this.bytes, this.position, this.end);
  }

  soleOperand(): MacExpression {
    const value = this.spacedExpression();
    this.expectEnd();
    return value;
  }

  condition(): MacExpression {
    return this.soleOperand();
  }

  /** Reads an expression in which blanks inside names and numbers are dropped. */
  spacedExpression(): MacExpression {
    this.dropsBlanks = true;
    const value = this.expression();
    this.dropsBlanks = false;
    return value;
  }

  /** Reads up to a blank, a comma or a comment. Quotes keep a word together. */
  word(): Range {
    const start = this.position;
    this.skip(IS_UNDOTTED_NAME);
    while (!this.atWordEnd && this.peek() !== Char.Comma) {
      this.position = afterQuoted(this.bytes, this.position, this.end);
      this.skip(IS_UNDOTTED_NAME);
    }
    return { start, end: this.position };
  }

  /** Gives the length of the `=` or `.=` that is next, or 0. */
  assignmentSign(): number {
    const next = this.peek();
    return next === Char.Equals ? 1 : next === Char.Dot && this.peek(1) === Char.Equals ? 2 : 0;
  }

  /** Reads an expression that ends at the first blank. */
  wordValue(): MacExpression {
    this.skipBlanks();
    const lineEnd = this.end;
    const { start, end } = this.word();
    if (end === start) throw this.expected("a value");
    this.position = start;
    this.end = end;
    const value = this.expression();
    if (!this.atEnd) throw this.expected("an operator");
    this.end = lineEnd;
    return value;
  }

  /** Reads a string, or a word without quotes. */
  wordText(wanted: string): StringNode {
    if (!this.hasMore()) throw this.expected(wanted);
    const start = this.position;
    if (this.peek() === Char.Quote) return this.string();
    while (this.word().end < this.end && !this.atBlank && this.peek() !== Char.Semicolon) this.position++;
    return this.stringNode(start, this.bytes.subarray(start, this.position));
  }

  macroName(): Named {
    if (!IS_NAME[this.peekPastBlanks()] || IS_DIGIT[this.peek()]) throw this.expected("the name of a macro");
    const start = this.position;
    const name = this.name(IS_NAME);
    this.mark("macro", start);
    return { start, end: this.position, name };
  }

  fileName(): StringNode {
    return this.wordText("the name of a file");
  }

  /** Reads an expression whose numbers may have fractions. */
  real(): MacExpression {
    this.allowsFractions = true;
    try {
      return this.expression();
    } finally {
      this.allowsFractions = false;
    }
  }

  // float = ["+" | "-"] mantissa
  protected float(): StringNode {
    this.skipBlanks();
    const start = this.position;
    const isNegative = this.acceptSign();
    const { digits, exponent } = this.mantissa();
    if (digits === "") throw this.expected("a decimal number");
    const float = atariFloat(isNegative, digits, exponent);
    if (!float) throw this.diagnostic("out-of-range", "a float is 0, or from 1E-98 to below 1E+100", start);
    this.mark("number", start);
    return { kind: Node.String, start, end: this.position, bytes: float.bytes };
  }

  /** A list may end with a comma. A later `+n` ends it too, and begins another. */
  override nextItem(): boolean {
    return this.acceptPastBlanks(Char.Comma) && this.hasMore() && !(this.isInData && this.peek() === Char.Plus);
  }

  /** Either kind of bracket closes the other. */
  override expect(character: Char): void {
    const isClosing = character === Char.CloseBracket || character === Char.CloseParen;
    if (!isClosing || !(this.accept(Char.CloseBracket) || this.accept(Char.CloseParen))) super.expect(character);
  }

  reference(): SymbolNode {
    const start = this.position;
    if (!STARTS_NAME[this.peek()]) throw this.expected("a name");
    this.skip(IS_UNDOTTED_NAME);
    if (this.peek() === Char.Dot) this.dottedName(start);
    const end = this.position;
    while (this.position < this.end && this.skipBlanksInName()) this.skip(IS_NAME);
    const name =
      this.position === end
        ? this.names.intern(this.bytes, start, end)
        : this.names.of(latin1Text(this.bytes, start, this.position).replace(/\s/g, ""));
    if (this.tokens) this.mark("symbol", start);
    return { kind: Node.Symbol, start, end: this.position, name };
  }

  // primary = NAME | NUMBER | "'" CHARACTER | "*" | "[" expression "]" | "(" expression ")" | question | parameter
  protected primary(): MacExpression {
    const value = this.singleValue();
    return value.kind === Node.Number && STARTS_LITERAL[this.peek()]
      ? this.joinedLiterals(value.start, value.value)
      : value;
  }

  /** ATasm rewrites each literal in decimal before it evaluates, so two that touch are one number: `1$2` is 12. */
  private joinedLiterals(start: number, first: number): MacExpression {
    let digits = String(first);
    while (STARTS_LITERAL[this.peek()]) {
      const next = this.singleValue();
      if (next.kind !== Node.Number) throw this.diagnostic("syntax", "an operator is missing in this", start);
      digits += next.value;
    }
    this.lint(this.diagnostic("joined-literals", "these literals are read as the digits of one decimal number", start));
    return this.number(start, Number(digits) | 0);
  }

  private singleValue(): MacExpression {
    const start = this.position;
    const first = this.peek();
    if (STARTS_NAME[first]) return this.reference();
    if (this.allowsFractions && IS_REAL[first]) return this.realLiteral();
    if (IS_DIGIT[first]) return this.number(start, this.spacedDigits(10));
    if (first === Char.Dollar) return this.hexadecimal();
    if (first === Char.Percent && this.isInMacroBody) return this.parameter();
    if (first === Char.Percent || first === Char.Tilde) return this.binary();
    if (first === Char.Apostrophe) return this.character();
    if (first === Char.Star) return this.locationCounter();
    if (first === Char.OpenBracket) return this.group(Char.CloseBracket);
    if (first === Char.OpenParen) return this.group(Char.CloseParen);
    const question =
      this.question(".def", "defined") ?? this.question(".ref", "referenced") ?? this.question(".banknum", "bank");
    if (question) return question;
    throw this.expected("a value", HINTS[first] ? [{ message: HINTS[first] }] : []);
  }

  /** There are no escapes: a string is everything between the first and the last quote of its item. */
  protected string(): StringNode {
    const start = this.position;
    for (;;) {
      const open = this.position;
      this.position = afterQuoted(this.bytes, open, this.end);
      if (this.position === open + 1 || this.peek(-1) !== Char.Quote) {
        if (open === start) throw this.unclosedString(start);
        this.position = open + 1;
      }
      const end = this.position;
      while (!this.atCodeEnd && this.peek() !== Char.Comma && this.peek() !== Char.Quote) this.position++;
      if (this.peek() === Char.Quote) continue;
      this.position = end;
      return this.stringNode(start, this.bytes.subarray(start + 1, end - 1));
    }
  }

  /** After an opening parenthesis the others only group: `(p)+2,y` is `(p+2),y`. */
  protected pointer(inner: MacExpression, start: number): MacExpression {
    if (!this.hasMore() || this.peek() === Char.Comma) return inner;
    this.position = start;
    return this.expression();
  }

  // parameter = "%" ["$"] (DIGITS | "(" expression ")")
  private parameter(): MacExpression {
    const start = this.position++;
    const is = this.accept(Char.Dollar) ? "textParameter" : "parameter";
    if (this.peek() === Char.OpenParen) return this.specialNode(start, { is, index: this.group(Char.CloseParen) });
    if (!IS_DIGIT[this.peek()]) throw this.expected("the number of a parameter");
    const value = this.digits(10);
    this.mark("parameter", start);
    return this.specialNode(start, { is, index: { kind: Node.Number, start, end: this.position, value } });
  }

  /** Steps over blanks if they are dropped and more of a name follows them. */
  private skipBlanksInName(): boolean {
    const { position } = this;
    if (this.dropsBlanks && this.atBlank && IS_UNDOTTED_NAME[this.peekPastBlanks()]) return true;
    this.position = position;
    return false;
  }

  /** The longest dotted name that is a symbol wins; otherwise the dot starts an operator, as in `p.and q`. */
  private dottedName(start: number): void {
    const { bytes, names, vocabulary } = this;
    this.skip(IS_NAME);
    const operators = [...latin1Text(bytes, start, this.position).matchAll(DOTTED_OPERATORS)];
    if (operators.length === 0) return;
    this.isTentative = true;
    const isSymbol = (end: number): boolean => vocabulary.isSymbol(names.intern(bytes, start, end));
    if (isSymbol(this.position)) return;
    const split = operators.reverse().find((operator) => {
      const end = start + operator.index;
      return isSymbol(end) || end + operator[0].length === this.position;
    });
    if (split) this.position = start + split.index;
  }

  private spacedDigits(base: number): number {
    const start = this.position;
    let value = this.digits(base);
    while (this.dropsBlanks && this.atBlank) {
      const end = this.position;
      this.skipBlanks();
      const from = this.position;
      const rest = this.digits(base);
      if (this.position === from || IS_LETTER[this.peek()]) {
        this.position = end;
        break;
      }
      value = value * base ** (this.position - from) + rest;
      const message = "these are read as one number, since blanks in an operand are dropped";
      if (base > 2) this.lint(this.diagnostic("comment-or-operand", message, start, [NEEDS_SEMICOLON]));
    }
    return value | 0;
  }

  private hexadecimal(): MacExpression {
    const start = this.position++;
    if (this.dropsBlanks) this.skipBlanks();
    const first = this.position;
    const value = this.spacedDigits(16);
    if (IS_LETTER[this.bytes[first]!] && IS_LETTER[this.peek()]) {
      this.position = first;
      const symbol = this.reference();
      this.warn(this.diagnostic("odd-literal", "this is no hex number, and is read as a name", start));
      return symbol;
    }
    if (this.position === first) this.lint(this.diagnostic("odd-literal", "$ without digits is 0", start));
    return this.number(start, value);
  }

  /** A digit that is not binary counts as 0. */
  private binary(): MacExpression {
    const start = this.position++;
    if (this.dropsBlanks) this.skipBlanks();
    if (STARTS_LITERAL[this.peek()]) return this.number(start, 0);
    if (!IS_DIGIT[this.peek()]) throw this.expected("a binary digit");
    let value = this.spacedDigits(2);
    if (IS_DIGIT[this.peek()]) {
      for (; IS_DIGIT[this.peek()]; this.position++) value = (value << 1) | +(digitValue(this.peek()) === 1);
      this.warn(this.diagnostic("odd-literal", "a binary number has only the digits 0 and 1", start));
    }
    return this.number(start, value);
  }

  private character(): MacExpression {
    const start = this.position++;
    if (this.atEnd) this.lint(this.diagnostic("odd-literal", "a quote without a character is 0", start));
    const value = this.atEnd ? 0 : this.characterCode();
    if (this.accept(Char.Apostrophe) && value !== Char.Space) {
      this.warn(this.diagnostic("odd-literal", "a character constant needs no closing quote", start));
    }
    return this.number(start, value);
  }

  /** ATasm prints the literal with six decimals and reads it back, each time in single precision. */
  private realLiteral(): MacExpression {
    const start = this.position;
    this.skip(IS_REAL);
    const value = Number(latin1Text(this.bytes, start, this.position));
    if (Number.isNaN(value)) throw this.diagnostic("syntax", "this is no decimal number", start);
    return this.number(start, Math.fround(Number(Math.fround(value).toFixed(6))));
  }
}
