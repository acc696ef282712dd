// Reads xasm's expressions: its operators, and the leaves that they work on.

import { Char, charSet, DIGITS, IS_DIGIT, isQuote, LETTERS } from "../../../base/characters.js";
import { type Expression, Node } from "../../../syntax/expression.js";
import { Names } from "../../../syntax/names.js";
import { CHECKED_32, COMPARISONS, operatorTable } from "../../../syntax/operators.js";
import { OperandParser } from "../shared/operand-parser.js";
import type { Special } from "./syntax.js";

export const IS_NAME = charSet(`${LETTERS}${DIGITS}_?`);
const LARGEST_NUMBER = 0x7fffffff;

export const OPERATORS = operatorTable(CHECKED_32, [
  { prefix: { "+": "plus", "-": "negate", "~": "complement", "<": "lowByte", ">": "highByte" } },
  { infix: { "*": "multiply", "/": "divide", "%": "remainder", "&": "bitAnd", "<<": "shiftLeft", ">>": "shiftRight" } },
  { infix: { "+": "add", "-": "subtract", "|": "bitOr", "^": "bitXor" } },
  { infix: { ...COMPARISONS, "==": "equal", "!=": "unequal" } },
  { prefix: { "!": "not" } },
  { infix: { "&&": "and" } },
  { infix: { "||": "or" } },
]);

export abstract class ExpressionParser extends OperandParser<Special> {
  constructor() {
    super(new Names("ignored"), OPERATORS, false);
  }

  /** Reads the statement that stands between `{` and `}`. */
  protected abstract braced(): Special;

  endStatement(): void {
    if (this.atEnd || this.atBlank) return;
    const notes = this.peek() === Char.Semicolon ? [{ message: "xasm needs a blank before a comment" }] : [];
    throw this.expected("a blank or the end of the line", notes);
  }

  // primary = unsigned | NAME | "[" expression "]" | text | "*" | special
  protected primary(): Expression<Special> {
    const start = this.position;
    const first = this.peek();
    if (IS_DIGIT[first] || first === Char.Dollar || first === Char.Percent) {
      const value = this.unsigned();
      if (value > LARGEST_NUMBER) throw this.diagnostic("overflow", "the number is larger than $7FFFFFFF", start);
      return this.number(start, value | 0);
    }
    if (IS_NAME[first]) return this.symbol(IS_NAME);
    if (first === Char.OpenBracket) return this.group(Char.CloseBracket);
    if (isQuote(first)) {
      const bytes = this.text();
      if (bytes.length !== 1) throw this.diagnostic("syntax", "a character constant holds one character", start);
      return { kind: Node.Number, start, end: this.position, value: bytes[0]! };
    }
    return first === Char.Star ? this.locationCounter() : this.specialNode(start, this.special());
  }

  // special = "#" | register | "{" statement "}"
  private special(): Special {
    if (this.accept(Char.Hash)) return "counter";
    if (this.peek() === Char.Caret) return this.hardwareRegister();
    if (this.isInBraces || !this.accept(Char.OpenBrace)) {
      throw this.expected("a value", this.peek() === Char.OpenParen ? [{ message: "xasm groups with [ and ]" }] : []);
    }
    this.isInBraces = true;
    const statement = this.braced();
    this.isInBraces = false;
    this.expect(Char.CloseBrace);
    return statement;
  }
}
