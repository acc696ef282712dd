// Reads MADS's expressions. Blanks inside one mean nothing, except where they separate operands: see `tightly`.

import { Char, charSet, DIGIT_VALUES, DIGITS, IS_DIGIT, isQuote, LETTERS } from "../../../base/characters.js";
import { LIMITS } from "../../../base/limits.js";
import { tooDeep } from "../../../diagnostics/diagnostic.js";
import { type NameNode, Node } from "../../../syntax/expression.js";
import type { Name, Names } from "../../../syntax/names.js";
import type { Operator } from "../../../syntax/operators.js";
import { OperandParser } from "../shared/operand-parser.js";
import { binaryNode, OPERATORS, operatorFor, type Row, treeOf } from "./precedence.js";
import type { Leaf, MadsExpression } from "./statements.js";

export const IS_NAME = charSet(`${LETTERS}${DIGITS}_?@`);
export const STARTS_NAME = charSet(`${LETTERS}_?@`);
/** After a sign, these show that the sign is the step of an index register or an anonymous label, and no operator. */
const ENDS_OPERAND = charSet(",)]}");
/** Before these, the star after a character constant multiplies. Otherwise it is inverse video. */
const STARTS_FACTOR = charSet(`${LETTERS}${DIGITS}_?@$%([`);
const SHIFT_RIGHT = operatorFor("shiftRight");
const LOW_BYTE = { ...operatorFor("lowByte"), spelling: "^" };

export function screenCode(atascii: number): number {
  const plain = atascii & 0x7f;
  return (atascii & 0x80) | (plain < 0x20 ? plain + 0x40 : plain < 0x60 ? plain - 0x20 : plain);
}

export abstract class ExpressionParser extends OperandParser<Leaf> {
  /** The qualifier that stands for the colon of `:name`, and so for the global scope. */
  readonly root: Name;
  /** Reads what may follow a name, such as an index. Undefined means that nothing does. */
  nameSuffix: ((name: NameNode) => Leaf | undefined) | undefined = undefined;
  /** Gives a leaf to evaluate in place of a tree that needs a warning. */
  findTrap: ((tree: MadsExpression, row: Row) => Leaf | undefined) | undefined = undefined;
  /** The negations that stand in brackets of their own. */
  private readonly groups = new Set<MadsExpression>();
  private bracketDepth = 0;

  constructor(names: Names) {
    super(names, OPERATORS, true);
    this.root = names.of("");
  }

  /** Reads an operand that a feature has a row for, if one is next. */
  protected abstract leaf(): Leaf | undefined;

  /** Reads something that a blank ends, such as one operand of `mva`. Inside brackets blanks still mean nothing. */
  tightly<Result>(read: () => Result): Result {
    return this.withBlanks(false, read);
  }

  withBlanks<Result>(areAllowed: boolean, read: () => Result): Result {
    const { allowsBlanks } = this;
    this.allowsBlanks = areAllowed;
    try {
      return read();
    } finally {
      this.allowsBlanks = allowsBlanks;
    }
  }

  /** Tells what comes next, after any blanks that mean nothing here. */
  next(): number {
    return this.allowsBlanks ? this.peekPastBlanks() : this.peek();
  }

  // expression = value { INFIX value }
  override expression(): MadsExpression {
    if (this.bracketDepth === 0) this.operatorCount = 0;
    const first = this.value();
    const operator = this.infix();
    if (operator === undefined) return first;
    const second = this.value();
    let next = this.infix();
    const isNegated = first.kind === Node.Unary && first.operator.operation === "not";
    if (next === undefined && !isNegated) return binaryNode(operator, first, second);
    const operands = [first, second];
    const operators = [operator];
    for (; next !== undefined; next = this.infix()) {
      operators.push(next);
      operands.push(this.value());
    }
    if (this.findTrap === undefined) return treeOf(operands, operators);
    const tree = treeOf([...operands], [...operators]);
    const trap = this.findTrap(tree, { operands, operators, groups: this.groups });
    return trap ? this.specialNode(tree.start, trap) : tree;
  }

  // value = { PREFIX | "^" } primary
  value(): MadsExpression {
    const first = this.next();
    const start = this.position;
    const prefixes = OPERATORS.prefix[first];
    const prefix = prefixes && this.firstSeen(prefixes);
    if (prefix) {
      this.stepOver(prefix);
      if (first === Char.Dot) this.skipBlanks();
      return this.unaryNode(start, prefix, this.value());
    }
    if (first !== Char.Caret) return this.primary();
    this.stepOver(LOW_BYTE);
    const operand = this.value();
    const sixteen = { kind: Node.Number, start, end: this.position, value: 16 } as const;
    return this.unaryNode(start, LOW_BYTE, binaryNode(SHIFT_RIGHT, operand, sixteen));
  }

  get atName(): boolean {
    return STARTS_NAME[this.peek(this.peek() === Char.Colon ? 1 : 0)] === 1;
  }

  // reference = [":"] NAME { "." NAME }
  reference(kind: "symbol" | "label" | "macro" = "symbol"): NameNode {
    if (!this.atName) throw this.expected("a name");
    const start = this.position;
    const isGlobal = this.accept(Char.Colon);
    let node: NameNode | undefined = isGlobal ? { kind: Node.Symbol, start, end: start, name: this.root } : undefined;
    for (let depth = 1; ; depth++) {
      const from = this.position;
      const name = this.name(IS_NAME);
      const end = this.position;
      if (this.tokens) this.mark(kind, from);
      node = node ? { kind: Node.Member, start, end, object: node, name } : { kind: Node.Symbol, start, end, name };
      if (this.peek() !== Char.Dot || !IS_NAME[this.peek(1)]) return node;
      if (depth === LIMITS.nesting) throw tooDeep("scopes", this.spanFrom(start));
      this.position++;
    }
  }

  /** Reads what stands in round or square brackets. The cursor is at the opening one. */
  bracketed<Result>(read: () => Result): Result {
    const { allowsBlanks, position: start } = this;
    const close = this.peek() === Char.OpenParen ? Char.CloseParen : Char.CloseBracket;
    if (this.bracketDepth === LIMITS.nesting) throw tooDeep("brackets", this.spanFrom(start));
    this.position++;
    this.bracketDepth++;
    this.allowsBlanks = true;
    try {
      this.skipBlanks();
      const inner = read();
      this.skipBlanks();
      this.expect(close);
      return inner;
    } finally {
      this.bracketDepth--;
      this.allowsBlanks = allowsBlanks;
    }
  }

  get atBracket(): boolean {
    return this.peek() === Char.OpenParen || this.peek() === Char.OpenBracket;
  }

  /** Reads the operand of a function such as `.len`, which may stand in brackets. */
  functionOperand<Result>(read: () => Result): Result {
    this.skipBlanks();
    return this.atBracket ? this.bracketed(read) : read();
  }

  // primary = number | character | "*" | group | leaf | reference [suffix]
  protected primary(): MadsExpression {
    const start = this.position;
    const first = this.peek();
    if (IS_DIGIT[first] || first === Char.Dollar || first === Char.Percent) return this.number(start, this.literal());
    if (first === Char.At || !this.atName) {
      if (first === Char.Star) return this.locationCounter();
      if (isQuote(first)) return this.character();
      if (this.atBracket) return this.groupInBrackets();
      const leaf = this.leaf();
      if (leaf) return this.specialNode(start, leaf);
      if (!this.atName) throw this.expected("a value");
    }
    const name = this.reference();
    const suffixed = this.atBracket ? this.nameSuffix?.(name) : undefined;
    return suffixed ? this.specialNode(start, suffixed) : name;
  }

  private groupInBrackets(): MadsExpression {
    const inner = this.bracketed(() => this.expression());
    if (inner.kind === Node.Unary && inner.operator.operation === "not") this.groups.add(inner);
    return inner;
  }

  private infix(): Operator | undefined {
    const end = this.position;
    if (end === this.end) return undefined;
    const infixes = OPERATORS.infix[this.next()];
    const operator = infixes && this.firstSeen(infixes);
    if (operator && !ENDS_OPERAND[this.peek(operator.spelling.length)]) {
      this.stepOver(operator);
      return operator;
    }
    this.position = end;
    return undefined;
  }

  // number = DIGITS | ("$" | "0x") HEX_DIGITS | "%" BINARY_DIGITS | "0q" DIGITS_BELOW_4
  private literal(): number {
    const sign = this.peek();
    let base = 10;
    if (sign === Char.Dollar || sign === Char.Percent) {
      base = sign === Char.Dollar ? 16 : 2;
      this.position++;
    } else if (sign === Char.Zero && (this.sees("0x") || this.sees("0q"))) {
      base = this.sees("0x") ? 16 : 4;
      this.position += 2;
    }
    let value = 0;
    let end = -1;
    // Even blanks between digits are dropped (blanks-between-digits-are-dropped).
    for (
      let digit = DIGIT_VALUES[this.next()];
      digit !== undefined && digit < base;
      digit = DIGIT_VALUES[this.next()]
    ) {
      value = value * base + digit;
      end = ++this.position;
    }
    if (end < 0) throw this.expected(base === 16 ? "a hex digit" : base === 2 ? "a binary digit" : "a digit");
    this.position = end;
    return value;
  }

  // character = string ["*"]; single quotes give ATASCII, and double quotes a screen code
  private character(): MadsExpression {
    const start = this.position;
    const isScreen = this.peek() === Char.Quote;
    const bytes = this.atariText.string(this.string(), this.spanFrom(start), (lint) => this.lints.push(lint));
    if (bytes.length === 0 || bytes.length > 2) {
      throw this.diagnostic("syntax", "a character constant holds one or two characters", start);
    }
    const isInverse = !STARTS_FACTOR[this.peek(1)] && this.accept(Char.Star);
    const value =
      bytes.reduce((sum, byte) => (sum << 8) | (isScreen ? screenCode(byte) : byte), 0) ^ (isInverse ? 0x80 : 0);
    return { kind: Node.Number, start, end: this.position, value };
  }
}
