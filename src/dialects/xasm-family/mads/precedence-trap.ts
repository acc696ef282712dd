// Warns where MADS gives an expression another value than the precedence in its manual would. The parser wraps only
// the expressions that the two group differently, so others cost nothing.

import { dollarHex } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { isKnown, numberOf, type Value } from "../../../engine/value.js";
import { Node } from "../../../syntax/expression.js";
import type { Operation, Operator } from "../../../syntax/operators.js";
import { exactly } from "./arithmetic.js";
import type { MadsEngine } from "./labels.js";
import { binaryNode, type Row } from "./precedence.js";
import type { Leaf, MadsExpression } from "./statements.js";

/** The manual's levels, the loosest first. It puts `!` between `&&` and the comparisons. */
// biome-ignore format: a table
const MANUAL_LEVELS: readonly (readonly Operation[])[] = [
  ["or"],
  ["and"],
  ["not"],
  ["equal", "unequal", "less", "greater", "atMost", "atLeast"],
  ["add", "subtract", "bitOr", "bitXor"],
  ["multiply", "divide", "remainder", "bitAnd", "shiftLeft", "shiftRight"],
];

function levelOf({ operation }: Operator): number {
  return MANUAL_LEVELS.findIndex((level) => level.includes(operation));
}

function manualTree({ operands, operators, groups }: Row): MadsExpression {
  let index = 0;
  const tighterThan = (level: number, first = operands[index]!): MadsExpression => {
    let left = first;
    if (first.kind === Node.Unary && first.operator.operation === "not" && !groups.has(first)) {
      const operand = tighterThan(Math.max(level, levelOf(first.operator)), first.operand);
      left = operand === first.operand ? first : { ...first, operand };
    }
    while (index < operators.length && levelOf(operators[index]!) > level) {
      const operator = operators[index++]!;
      left = binaryNode(operator, left, tighterThan(levelOf(operator)));
    }
    return left;
  };
  return tighterThan(-1);
}

function haveOneShape(one: MadsExpression, other: MadsExpression): boolean {
  if (one === other) return true;
  if (one.kind !== Node.Binary || other.kind !== Node.Binary || one.operator !== other.operator) return false;
  return haveOneShape(one.left, other.left) && haveOneShape(one.right, other.right);
}

export class PrecedenceTrap implements Leaf {
  private warnedPass = 0;

  private constructor(
    private readonly engine: MadsEngine,
    /** The expression as MADS groups it. */
    readonly tree: MadsExpression,
    private readonly manual: MadsExpression,
  ) {}

  /** Gives undefined if the manual groups the row as the tree does. */
  static of(engine: MadsEngine, tree: MadsExpression, row: Row): PrecedenceTrap | undefined {
    const manual = manualTree(row);
    return haveOneShape(tree, manual) ? undefined : new PrecedenceTrap(engine, tree, manual);
  }

  evaluate(): Value {
    const { evaluator, position, report, analysis } = this.engine;
    const value = evaluator.evaluate(this.tree);
    if (!position.isLastPass || !isKnown(value) || this.warnedPass === position.pass) return value;
    const referenceCount = analysis?.references.length ?? 0;
    const expected = this.valueOf(this.manual);
    // The names have been read a second time, but are written only once.
    analysis?.references.splice(referenceCount);
    if (expected === undefined || (numberOf(expected) | 0) === (numberOf(value) | 0)) return value;
    this.warnedPass = position.pass;
    const message = `MADS makes this ${shown(value)}, but the precedence in its manual gives ${shown(expected)}`;
    report.lint(
      new Diagnostic("precedence", message, position.span(this.tree), [{ message: "brackets say which is meant" }]),
    );
    return value;
  }

  /** Gives undefined for a division by zero, which is no error in a grouping that is not used. */
  private valueOf(node: MadsExpression): Value | undefined {
    if (node.kind === Node.Special && node.special instanceof PrecedenceTrap) return this.valueOf(node.special.tree);
    if (node.kind !== Node.Unary && node.kind !== Node.Binary) return this.engine.evaluator.evaluate(node);
    const left = this.valueOf(node.kind === Node.Unary ? node.operand : node.left);
    const right = node.kind === Node.Unary ? 0 : this.valueOf(node.right);
    if (left === undefined || right === undefined) return undefined;
    const number = node.operator.apply(numberOf(left), numberOf(right));
    return (number | 0) === number ? number : exactly(node.operator.operation, left, right);
  }
}

function shown(value: Value): string {
  const number = numberOf(value) | 0;
  return number > 9 ? `${number} (${dollarHex(number)})` : String(number);
}
