// An expression tree goes in, and a value comes out. The operators are in the tree; the dialect says what the leaves
// mean. A value that cannot be had is reported once and becomes unknown, so what is computed from it needs no error.

import { Diagnostic, REPORTED } from "../diagnostics/diagnostic.js";
import {
  type BinaryNode,
  type CallNode,
  type Expression,
  type HereNode,
  type IndexNode,
  type NameNode,
  Node,
  type OperationNode,
  type SpecialNode,
  type UnaryNode,
} from "../syntax/expression.js";
import { divisionByZero, forwardReference, outOfRange } from "./errors.js";
import type { Position } from "./position.js";
import { type Relocation, relocateBinary, relocateUnary } from "./relocation.js";
import type { Reporter } from "./reporter.js";
import type { SymbolTable } from "./symbol-table.js";
import type { ProgramSymbol } from "./symbols.js";
import {
  derivedValue,
  isKnown,
  numberOf,
  relocationOf,
  stringValue,
  textIn,
  UNKNOWN,
  type Value,
  waitsFor,
} from "./value.js";

/** What the leaves of an expression mean in a dialect. Each has a default, or is needed only if the parser makes it. */
export interface Leaves<Special> {
  /** Finds what a name means here, without using it. By default it is sought from the innermost scope outwards. */
  findSymbol?(node: NameNode): ProgramSymbol | undefined;
  symbolValue?(node: NameNode): Value;
  /** The value of `*`. By default it is the address of the next byte. */
  hereValue?(node: HereNode): Value;
  specialValue?(node: SpecialNode<Special>): Value;
  /** The arguments are not evaluated, since a function may ask about a name that has no value. */
  callValue?(node: CallNode<Special>): Value;
  /** Amends the usual result of arithmetic on a relocatable address. `left` is that of the first operand. */
  relocate?(node: OperationNode<Special>, usual: Relocation | undefined, left?: Relocation): Relocation | undefined;
  /** Works out an operation whose result is no 32-bit integer. Undefined means a division by zero. */
  wideValue?(node: OperationNode<Special>, left: Value, right: Value): Value | undefined;
  /** Replaces the usual error for a forward reference in a constant, and gives the statement up. */
  refuseForwardReference?(node: NameNode, what: string): never;
}

export interface EvaluationRules {
  /**
   * Which forward references may stand in a value that decides sizes or addresses. An indirect one is a name that is
   * defined above, from one that is defined further on.
   */
  readonly forwardInConstants: "none" | "indirect" | "any";
  /** Whether a global symbol that is defined without a forward reference has the same value in every pass. */
  readonly hasFixedSizes: boolean;
  /** Whether nothing is reported to the right of an unknown value, so that `a+b` names only one undefined label. */
  readonly hasOneErrorPerExpression?: boolean;
  /** Whether all that follows a forward reference is left out of its stand-in, so that `later+300` is 0 at first. */
  readonly stopsAtForwardReference?: boolean;
}

export class Evaluator<Special = unknown> {
  /** Counts the leaves that may have another value in another pass or at another address. The line cache watches this. */
  unstableReadCount = 0;
  /** How many of the operators being evaluated have an unknown left operand that silences the right one. */
  private silence = 0;

  constructor(
    private readonly rules: EvaluationRules,
    private readonly leaves: Leaves<Special>,
    private readonly position: Position,
    private readonly emitter: { readonly address: number },
    private readonly symbols: SymbolTable,
    private readonly isGlobal: (node: NameNode) => boolean,
    private readonly report: Reporter,
  ) {}

  /** Evaluates an expression that has to be a number. */
  evaluate(node: Expression<Special>): Value {
    if (node.kind === Node.Number) return node.value;
    const value = this.evaluateAny(node);
    if (typeof value === "number" || value.text === undefined) return value;
    return this.fail(new Diagnostic("syntax", "a string is not a number", this.position.span(node)));
  }

  /** Evaluates an expression that may also be a string. */
  evaluateAny(node: Expression<Special>): Value {
    switch (node.kind) {
      case Node.Number:
        return node.value;
      case Node.Symbol:
      case Node.Member:
        return this.symbol(node);
      case Node.Binary:
        return this.binary(node);
      case Node.Unary:
        return this.unary(node);
      case Node.String:
        return stringValue(node.bytes);
      case Node.Index:
        return this.element(node);
    }
    const { leaves } = this;
    this.unstableReadCount++;
    if (node.kind === Node.Here) return leaves.hereValue ? leaves.hereValue(node) : this.emitter.address;
    return node.kind === Node.Call ? leaves.callValue!(node) : leaves.specialValue!(node);
  }

  /**
   * Evaluates what decides sizes, addresses or which lines are read, and so must be known now. Otherwise the statement
   * is given up. `what` names the value in the error, as in "a repeat count".
   */
  requireConstant(node: Expression<Special>, what: string): number {
    return numberOf(this.requireKnown(node, what));
  }

  /** The same, with the relocation of the value. */
  requireKnown(node: Expression<Special>, what: string): Value {
    const { report } = this;
    const { errorCount } = report;
    const value = this.evaluate(node);
    if (typeof value === "number") return value;
    const reference = waitsFor(value);
    if (reference) this.leaves.refuseForwardReference?.(reference.node, what);
    const rule = this.rules.forwardInConstants;
    // An undefined name has had its error, and needs no second one as a forward reference.
    const isRefused = rule === "none" ? report.errorCount === errorCount : rule === "indirect" && reference?.isDirect;
    if (reference && isRefused) {
      throw forwardReference(this.position.span(reference.node), what, this.find(reference.node));
    }
    if (!value.isKnown) throw REPORTED;
    return value;
  }

  /** The same for a value that has bounds. */
  requireInRange(node: Expression<Special>, what: string, lowest: number, highest: number): number {
    const number = this.requireConstant(node, what);
    if (number >= lowest && number <= highest) return number;
    throw outOfRange(this.position.span(node), what, number, lowest, highest);
  }

  /** Reports why an expression has no value, and gives the unknown value in its place. */
  fail(error: Diagnostic): Value {
    if (this.silence === 0) this.report.error(error);
    return UNKNOWN;
  }

  private find(node: NameNode): ProgramSymbol | undefined {
    return this.leaves.findSymbol ? this.leaves.findSymbol(node) : this.symbols.find(node);
  }

  private symbol(node: NameNode): Value {
    const value = this.leaves.symbolValue ? this.leaves.symbolValue(node) : this.usualSymbolValue(node);
    if (typeof value !== "number" || !this.rules.hasFixedSizes || !this.isGlobal(node)) this.unstableReadCount++;
    return value;
  }

  private usualSymbolValue(node: NameNode): Value {
    const symbol = this.find(node);
    return symbol?.pass ? this.symbols.use(symbol, node) : this.symbols.missing(node);
  }

  private unary(node: UnaryNode<Special>): Value {
    const operand = this.evaluate(node.operand);
    if (this.rules.stopsAtForwardReference && waitsFor(operand)) return operand;
    const number = numberOf(operand);
    const base = relocationOf(operand);
    const relocation = base && this.amended(node, relocateUnary(node.operator.operation, base, number, node), base);
    return this.result(node.operator.apply(number, 0), operand, 0, relocation, node);
  }

  private binary(node: BinaryNode<Special>): Value {
    const left = this.evaluate(node.left);
    const isSilent = !isKnown(left) && this.rules.hasOneErrorPerExpression;
    const right = isSilent ? this.evaluateSilently(node.right) : this.evaluate(node.right);
    const number = node.operator.apply(numberOf(left), numberOf(right));
    if (typeof left === "number" && typeof right === "number" && (number | 0) === number) return number | 0;
    if (this.rules.stopsAtForwardReference && waitsFor(left)) return left;
    return this.result(number, left, right, this.relocated(node, relocationOf(left), relocationOf(right)), node);
  }

  private relocated(node: BinaryNode<Special>, left?: Relocation, right?: Relocation): Relocation | undefined {
    if (left === undefined && right === undefined) return undefined;
    return this.amended(node, relocateBinary(node.operator.operation, left, right, node), left);
  }

  private amended(node: OperationNode<Special>, usual?: Relocation, left?: Relocation): Relocation | undefined {
    return this.leaves.relocate ? this.leaves.relocate(node, usual, left) : usual;
  }

  private evaluateSilently(node: Expression<Special>): Value {
    this.silence++;
    try {
      return this.evaluate(node);
    } finally {
      this.silence--;
    }
  }

  /** An operator gives NaN for a division by zero, and an exact result that overflows is no 32-bit integer. */
  private result(
    number: number,
    left: Value,
    right: Value,
    relocation: Relocation | undefined,
    node: OperationNode<Special>,
  ): Value {
    if ((number | 0) === number) return derivedValue(number | 0, left, right, relocation);
    if (isKnown(left) && isKnown(right)) {
      const wide = this.leaves.wideValue?.(node, left, right);
      if (wide !== undefined) return typeof wide === "number" ? derivedValue(wide, left, right, relocation) : wide;
      const span = this.position.span(node);
      const overflow = "arithmetic overflow: the result does not fit in 32 bits";
      this.fail(Number.isNaN(number) ? divisionByZero(span) : new Diagnostic("overflow", overflow, span));
    }
    return derivedValue(0, derivedValue(0, left, right), UNKNOWN);
  }

  /** A string is the one thing that has elements: its bytes, counted from 0. */
  private element(node: IndexNode<Special>): Value {
    const object = this.evaluateAny(node.object);
    const index = this.evaluate(node.index);
    if (!isKnown(object) || !isKnown(index)) return derivedValue(0, object, index);
    const text = textIn(object);
    const span = this.position.span(node);
    if (text === undefined) return this.fail(new Diagnostic("syntax", "only a string can be indexed", span));
    const byte = text[numberOf(index)];
    if (byte === undefined) return this.fail(outOfRange(span, "the index", numberOf(index), 0, text.length - 1));
    return derivedValue(byte, object, index);
  }
}
