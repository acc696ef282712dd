// Turns a row of operands and operators into the tree that MADS evaluates, which is not the one that its manual gives.

import { type BinaryNode, Node } from "../../../syntax/expression.js";
import { type Operation, type Operator, operatorTable } from "../../../syntax/operators.js";
import { ARITHMETIC } from "./arithmetic.js";
import type { Leaf, MadsExpression } from "./statements.js";

export const OPERATORS = operatorTable(ARITHMETIC, [
  { prefix: { "+": "plus", "-": "negate", "~": "complement", "<": "lowByte", ">": "highByte" } },
  { prefix: { "!": "not", ".not": "not", ".lo": "lowByte", ".hi": "highByte" } },
  { infix: { "<<": "shiftLeft" } },
  { infix: { ">>": "shiftRight" } },
  { infix: { "&": "bitAnd" } },
  { infix: { "|": "bitOr" } },
  { infix: { "^": "bitXor", ".xor": "bitXor" } },
  { infix: { "*": "multiply", "/": "divide", "%": "remainder" } },
  { infix: { "+": "add", "-": "subtract" } },
  { infix: { "=": "equal", "==": "equal" } },
  { infix: { "<>": "unequal", "!=": "unequal" } },
  { infix: { "<=": "atMost" } },
  { infix: { "<": "less" } },
  { infix: { ">=": "atLeast" } },
  { infix: { ">": "greater" } },
  { infix: { "&&": "and", ".and": "and" } },
  { infix: { "||": "or", ".or": "or" } },
]);

export function operatorFor(operation: Operation): Operator {
  const all = [...OPERATORS.prefix, ...OPERATORS.infix].flatMap((operators) => operators ?? []);
  return all.find((operator) => operator.operation === operation)!;
}

const ADD = operatorFor("add");
const NEGATE = operatorFor("negate");
const PRODUCT = operatorFor("multiply").precedence;

/** An expression as it was written: operator `n` stands between operands `n` and `n + 1`. */
export interface Row {
  readonly operands: readonly MadsExpression[];
  readonly operators: readonly Operator[];
  /** The operands that stand in brackets. */
  readonly groups: ReadonlySet<MadsExpression>;
}

export function binaryNode(operator: Operator, left: MadsExpression, right: MadsExpression): BinaryNode<Leaf> {
  return { kind: Node.Binary, start: left.start, end: right.end, operator, left, right };
}

/** Operator `n` stands between operands `n` and `n + 1`. Both lists are used up. */
export function treeOf(operands: MadsExpression[], operators: Operator[]): MadsExpression {
  // A minus is the sign of the next value. That shows only if a bit operator follows (minus-is-the-sign-of-the-next-value).
  for (let index = 1; index < operators.length; index++) {
    if (operators[index - 1]!.operation !== "subtract" || operators[index]!.precedence <= PRODUCT) continue;
    const operand = operands[index]!;
    operators[index - 1] = ADD;
    operands[index] = { kind: Node.Unary, start: operand.start, end: operand.end, operator: NEGATE, operand };
  }
  while (operators.length > 0) {
    let tightest = 0;
    for (const { precedence } of operators) tightest = Math.max(tightest, precedence);
    // A sweep skips the operator after each one that it applies (long-products-are-taken-in-pairs). In a sum, where
    // a minus is a sign, that cannot show.
    const skipped = tightest === ADD.precedence ? 0 : 1;
    for (let index = 0; index < operators.length; index++) {
      if (operators[index]!.precedence !== tightest) continue;
      operands.splice(index, 2, binaryNode(operators[index]!, operands[index]!, operands[index + 1]!));
      operators.splice(index, 1);
      index += skipped - 1;
    }
  }
  return operands[0]!;
}
