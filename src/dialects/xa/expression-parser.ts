// Reads xa's expressions.

import { Char, DIGIT_VALUES, IS_DIGIT, isQuote, lowerCase } from "../../base/characters.js";
import type { Note } from "../../diagnostics/diagnostic.js";
import { Node } from "../../syntax/expression.js";
import type { Names } from "../../syntax/names.js";
import { type OperatorTable, operatorTable, WRAPPING_32 } from "../../syntax/operators.js";
import type { Rules } from "./options.js";
import { IS_NAME, STARTS_NAME } from "./quotes.js";
import { type LabelTable, StringParser } from "./strings.js";
import type { XaExpression } from "./syntax.js";

function operatorsWith(equalities: Readonly<Record<string, "equal" | "unequal">>): OperatorTable {
  return operatorTable(WRAPPING_32, [
    { prefix: { "-": "negate" } },
    { infix: { "*": "multiply", "/": "divide" } },
    { infix: { "+": "add", "-": "subtract" } },
    { infix: { "<<": "shiftLeft", ">>": "shiftRight" } },
    { infix: { "<": "less", ">": "greater", "<=": "atMost", "=<": "atMost", ">=": "atLeast", "=>": "atLeast" } },
    { infix: { "=": "equal", "<>": "unequal", "><": "unequal", ...equalities } },
    { infix: { "&": "bitAnd" } },
    { infix: { "^": "bitXor" } },
    { infix: { "|": "bitOr" } },
    { infix: { "&&": "and" } },
    { infix: { "||": "or" } },
  ]);
}

export const OPERATORS = operatorsWith({ "==": "equal", "!=": "unequal" });

/** These can only start a value, and cover all of it. */
const BYTE_OPERATORS = operatorTable(WRAPPING_32, [{ prefix: { "<": "lowByte", ">": "highByte" } }]).prefix;

const SHIFT_RIGHT = OPERATORS.infix[Char.Greater]!.find(({ spelling }) => spelling === ">>")!;
const BANK_SHIFT = 16;

export function baseOf(sign: number): number | undefined {
  return sign === Char.Dollar ? 16 : sign === Char.Percent ? 2 : sign === Char.Ampersand ? 8 : undefined;
}

export class ValueParser extends StringParser {
  /** The width of operand that each character asks for as a prefix. */
  private readonly prefixWidths = new Uint8Array(Char.End + 1);

  constructor(names: Names, rules: Rules, labels: LabelTable | undefined) {
    super(names, rules.hasNewOperators ? OPERATORS : operatorsWith({}), rules, labels);
    if (rules.hasNewOperators) this.prefixWidths[Char.Backtick] = 1;
    this.prefixWidths[Char.Bang] = 2;
    if (!rules.hasCheapLabels) this.prefixWidths[Char.At] = 3;
  }

  // value = { "`" | "!" | "@" } [ "<" | ">" | "^" ] expression
  protected value(): XaExpression {
    this.widthPrefix();
    return this.unprefixedValue();
  }

  protected unprefixedValue(): XaExpression {
    const start = this.position;
    const next = this.peek();
    const operator = BYTE_OPERATORS[next]?.[0];
    if (operator === undefined)
      return next === Char.Caret && this.rules.hasBankOperator ? this.bankByte() : this.expression();
    this.mark("operator", this.position++);
    return this.unaryNode(start, operator, this.expression());
  }

  /** `^value` is read as `(value)>>16`. */
  private bankByte(): XaExpression {
    const start = this.position;
    this.mark("operator", this.position++);
    const left = this.expression();
    const right = { kind: Node.Number, start, end: start + 1, value: BANK_SHIFT } as const;
    return { kind: Node.Binary, start, end: this.position, operator: SHIFT_RIGHT, left, right };
  }

  // item = string | value
  protected item(): XaExpression {
    if (!isQuote(this.peek())) return this.value();
    const start = this.position;
    const codes = this.string();
    if (codes.length === 1 && this.quoting !== "raw") {
      this.position = start;
      return this.value();
    }
    this.checkString(start, codes);
    this.mark("string", start);
    return { kind: Node.String, start, end: this.position, bytes: new Uint8Array(codes) };
  }

  /** Steps over blanks and prefixes, and gives the bytes that the first prefix asks for, or 0. */
  protected widthPrefix(): number {
    const width = this.prefixWidths[this.peekPastBlanks()]!;
    for (let next = width; next > 0; next = this.prefixWidths[this.peekPastBlanks()]!) {
      this.mark("operator", this.position++);
    }
    return width;
  }

  /** Whether `:+` or `:-` is next, and not the colon that ends a statement. */
  protected get atUnnamedLabel(): boolean {
    const isSigned = this.peek(1) === Char.Plus || this.peek(1) === Char.Minus;
    return this.rules.hasUnnamedLabels && this.peek() === Char.Colon && isSigned;
  }

  // primary = number | character | name | "@" name | ":" signs | "*" | "(" expression ")"
  protected primary(): XaExpression {
    const start = this.position;
    const next = this.peek();
    if (STARTS_NAME[next] === 1) {
      const symbol = this.symbol(IS_NAME);
      this.noteUse(symbol.name);
      return symbol;
    }
    if (IS_DIGIT[next] === 1) return this.literal(start, this.rules.hasCNumbers ? this.baseInC() : 10);
    const base = baseOf(next);
    if (base !== undefined) return this.literal(this.position++, base);
    if (next === Char.OpenParen) return this.group(Char.CloseParen);
    if (isQuote(next)) return this.character();
    if (this.widthPrefix() > 0) return this.primary();
    if (next === Char.At) return this.cheapLabel();
    if (this.atUnnamedLabel) return this.unnamedLabel();
    if (next === Char.Star) return this.locationCounter();
    throw this.expected("a value", this.hintForValue());
  }

  private baseInC(): number {
    if (this.peek() !== Char.Zero) return 10;
    if (lowerCase(this.peek(1)) !== Char.X) return 8;
    this.position += 2;
    return 16;
  }

  private literal(start: number, base: number): XaExpression {
    const { bytes, end } = this;
    const { literalMask } = this.rules;
    let value = 0;
    let at = this.position;
    for (; at < end; at++) {
      const digit = DIGIT_VALUES[bytes[at]!]!;
      if (digit >= base) break;
      value = (value * base + digit) & literalMask;
    }
    this.position = at;
    return this.number(start, value);
  }

  private character(): XaExpression {
    const start = this.position;
    const codes = this.string();
    this.checkString(start, codes);
    this.mark("string", start);
    if (codes.length === 1) return { kind: Node.Number, start, end: this.position, value: codes[0]! };
    const isEscaped = this.rules.hasBackslashEscape && this.bytes[start + 1] === Char.Backslash;
    const notes = isEscaped ? [{ message: "\\ takes the next character literally: write \\\\, or use -XXA23" }] : [];
    throw this.diagnostic("syntax", `a string of ${codes.length} characters is not a number`, start, notes);
  }

  private cheapLabel(): XaExpression {
    const start = this.position++;
    this.skip(IS_NAME);
    this.mark("symbol", start);
    const name = this.names.intern(this.bytes, start, this.position);
    this.noteUse(name);
    return { kind: Node.Symbol, start, end: this.position, name };
  }

  private unnamedLabel(): XaExpression {
    const start = this.position++;
    const sign = this.peek();
    while (this.peek() === sign) this.position++;
    this.mark("symbol", start);
    this.noteUse(undefined);
    const distance = (this.position - start - 1) * (sign === Char.Plus ? 1 : -1);
    return this.specialNode(start, { kind: "unnamed", distance });
  }

  private hintForValue(): Note[] {
    const next = this.peek();
    if (next === Char.Less || next === Char.Greater) {
      return [{ message: "< and > can only start a value, and cover all of it; inside one, write &255 or >>8" }];
    }
    if (next === Char.Tilde) return [{ message: "xa has no complement: write ^$ff" }];
    return next === Char.Colon ? [{ message: "unnamed labels need -a (--option unnamedLabels)" }] : [];
  }
}
