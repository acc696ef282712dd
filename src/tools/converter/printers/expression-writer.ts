// Writes expressions in one dialect's notation. Operators and their precedence come from the table that its parser
// reads. An operator that the table lacks is expressed with those that it has.

import { dollarHex } from "../../../base/text.js";
import type { Operation, Operator, OperatorIndex, OperatorTable } from "../../../syntax/operators.js";
import { type Calculation, calculation, constantOf, folded, type IrExpression, number } from "../ir/expressions.js";

export interface Notation {
  readonly operators: OperatorTable;
  /** The spellings to use where the table has several for one operation. */
  readonly preferred?: readonly string[];
  /** The prefix of a binary number, if the dialect has them. */
  readonly binary?: string;
  /** Returns undefined for a character that is better written as its code. */
  character(text: string): string | undefined;
  /** Whether an operator that is a word may have blanks around it. */
  readonly allowsBlanks: boolean;
  readonly isUpperCase?: boolean;
  /** Whether the dialect would tear this operand apart, whatever its table says. */
  misgroups?(whole: Calculation, operand: Calculation): boolean;
}

/** Dialects rank these groups differently, so a reader gets brackets between them even where none are needed. */
const GROUPS: readonly (readonly Operation[])[] = [
  ["add", "subtract", "multiply", "divide"],
  ["equal", "unequal", "less", "greater", "atMost", "atLeast"],
];
const [ARITHMETIC, COMPARISONS] = [0, 1];
const DEEPEST_REPETITION = 4;
const COUNT_BITS = [1, 2, 4, 8];

function groupOf(operation: Operation): number | Operation {
  const index = GROUPS.findIndex((group) => group.includes(operation));
  return index < 0 ? operation : index;
}

/** If the count is not constant, each of its bits gives a factor. */
function powerOfTwo(count: IrExpression): IrExpression {
  const constant = constantOf(count);
  if (constant >= 0) return number(2 ** constant, constant < 8 ? String(2 ** constant) : undefined);
  const factors = COUNT_BITS.map((bit) => {
    const masked = calculation("bitAnd", count, bit);
    if (bit === 1) return calculation("add", 1, masked);
    return calculation("add", 1, calculation("multiply", calculation("divide", masked, bit), 2 ** bit - 1));
  });
  return factors.reduce((product, factor) => calculation("multiply", product, factor));
}

const SPELT_OUT: Partial<Record<Operation, (left: IrExpression, right: IrExpression) => IrExpression>> = {
  complement: (value) => calculation("bitXor", value, -1),
  not: (value) => calculation("equal", value, 0),
  lowByte: (value) => calculation("bitAnd", value, 0xff),
  highByte: (value) => calculation("bitAnd", calculation("shiftRight", value, 8), 0xff),
  remainder: (left, right) =>
    calculation("subtract", left, calculation("multiply", calculation("divide", left, right), right)),
  shiftLeft: (left, right) => calculation("multiply", left, powerOfTwo(right)),
  shiftRight: (left, right) => calculation("divide", left, powerOfTwo(right)),
};

/** Spelling out some operators repeats an operand, so the text of a long chain of them would grow without bound. */
export function isUnwieldy(value: IrExpression): boolean {
  const depth = folded<number>(value, (part, depths) => {
    if (part.is !== "calculation") return 0;
    const repeats =
      part.operation === "remainder" || (part.operation.startsWith("shift") && part.operands[1]!.is === "calculation");
    return Number(repeats) + Math.max(...depths);
  });
  return depth > DEEPEST_REPETITION;
}

export class ExpressionWriter {
  private readonly operators = new Map<Operation, Operator>();

  /** `leaf` writes names, parameters and every other operand that is not a number. */
  constructor(
    private readonly notation: Notation,
    private readonly brackets: readonly [string, string],
    private readonly leaf: (value: IrExpression) => string,
  ) {
    const { prefix, infix } = notation.operators;
    const all = (index: OperatorIndex): Operator[] => index.flatMap((each) => each ?? []);
    for (const operator of [...all(prefix), ...all(infix)]) {
      const isWanted = !this.operators.has(operator.operation) || notation.preferred?.includes(operator.spelling);
      if (isWanted) this.operators.set(operator.operation, operator);
    }
  }

  write(expression: IrExpression): string {
    const value = this.inOwnOperators(expression);
    if (value.is === "number") return this.number(value.value, value.spelling);
    if (value.is !== "calculation") return value.is === "here" ? "*" : this.leaf(value);
    const operator = this.operators.get(value.operation)!;
    const spelling = this.notation.isUpperCase ? operator.spelling.toUpperCase() : operator.spelling;
    const isWord = /\w/.test(spelling);
    const blank = isWord && this.notation.allowsBlanks ? " " : "";
    const [open, close] = this.brackets;
    const texts: string[] = [];
    // A callback here would triple the stack that a long sum takes.
    for (let index = 0; index < value.operands.length; index++) {
      const operand = value.operands[index]!;
      const text = this.write(operand);
      texts.push((isWord && !blank) || this.needsBrackets(value, index, operand) ? open + text + close : text);
    }
    return texts.length === 1 ? spelling + blank + texts[0] : texts[0] + blank + spelling + blank + texts[1];
  }

  withBlanks(): ExpressionWriter {
    return new ExpressionWriter({ ...this.notation, allowsBlanks: true }, this.brackets, this.leaf);
  }

  bracketed(value: IrExpression): string {
    return this.brackets.join(this.write(value));
  }

  /** Whether an expression needs brackets as that operand of the calculation. */
  needsBrackets(whole: Calculation, index: number, expression: IrExpression): boolean {
    const { operation, operands } = whole;
    const operand = this.inOwnOperators(expression);
    // `/*` would open a comment, and `**` is hard to read.
    if (operand.is === "here") return operation === "multiply" || operation === "divide";
    if (operand.is !== "calculation") return false;
    if (this.notation.misgroups?.(whole, operand)) return true;
    const [outer, inner] = [this.operators.get(operation), this.operators.get(operand.operation)!];
    if (outer === undefined || operands.length === 1 || inner.precedence < outer.precedence + index) return true;
    if (operand.operands.length === 1) return index > 0 || operand.operation !== "negate";
    const [outerGroup, innerGroup] = [groupOf(operation), groupOf(operand.operation)];
    const isLogical = operation === "and" || operation === "or";
    const isFamiliar = outerGroup === COMPARISONS ? innerGroup === ARITHMETIC : isLogical && innerGroup === COMPARISONS;
    return outerGroup !== innerGroup && !isFamiliar;
  }

  private inOwnOperators(value: IrExpression): IrExpression {
    if (value.is !== "calculation" || this.operators.has(value.operation)) return value;
    return SPELT_OUT[value.operation]!(value.operands[0]!, value.operands[1]!);
  }

  private number(value: number, spelling: string): string {
    const { binary } = this.notation;
    if (spelling.startsWith("%")) return binary ? binary + spelling.slice(1) : dollarHex(value);
    if (spelling !== "'") return spelling;
    return (value >= 0x20 && value < 0x7f && this.notation.character(String.fromCharCode(value))) || dollarHex(value);
  }
}
