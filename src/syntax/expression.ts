// An expression is a tree of plain data, parsed once and evaluated in every pass.
// A node's range lies in the line that it was parsed from, so a literal keeps its spelling.

import type { Range } from "../source/source.js";
import type { Name } from "./names.js";
import type { Operator } from "./operators.js";

export enum Node {
  Number,
  Symbol,
  /** The location counter. */
  Here,
  Unary,
  Binary,
  /** A leaf that only its dialect can evaluate. */
  Special,
  String,
  /** A name in a named scope, such as `player.x`. */
  Member,
  /** `object[index]` */
  Index,
  /** A call of one of the dialect's functions. */
  Call,
}

export interface NumberNode extends Range {
  readonly kind: Node.Number;
  readonly value: number;
}

export interface SymbolNode extends Range {
  readonly kind: Node.Symbol;
  readonly name: Name;
}

export interface HereNode extends Range {
  readonly kind: Node.Here;
}

export interface UnaryNode<Special> extends Range {
  readonly kind: Node.Unary;
  readonly operator: Operator;
  readonly operand: Expression<Special>;
}

export interface BinaryNode<Special> extends Range {
  readonly kind: Node.Binary;
  readonly operator: Operator;
  readonly left: Expression<Special>;
  readonly right: Expression<Special>;
}

export type OperationNode<Special = unknown> = UnaryNode<Special> | BinaryNode<Special>;

export interface SpecialNode<Special> extends Range {
  readonly kind: Node.Special;
  readonly special: Special;
}

/** The range includes the quotes; the bytes do not. */
export interface StringNode extends Range {
  readonly kind: Node.String;
  readonly bytes: Uint8Array;
}

export interface MemberNode extends Range {
  readonly kind: Node.Member;
  readonly object: NameNode;
  readonly name: Name;
}

export interface IndexNode<Special> extends Range {
  readonly kind: Node.Index;
  readonly object: Expression<Special>;
  readonly index: Expression<Special>;
}

export interface CallNode<Special> extends Range {
  readonly kind: Node.Call;
  /** The name of the function, in lower case. */
  readonly callee: string;
  readonly arguments: readonly Expression<Special>[];
}

/** A plain or a qualified name. */
export type NameNode = SymbolNode | MemberNode;

/** `Special` is the dialect's own type of leaf. */
export type Expression<Special = unknown> =
  | NumberNode
  | NameNode
  | HereNode
  | UnaryNode<Special>
  | BinaryNode<Special>
  | SpecialNode<Special>
  | StringNode
  | IndexNode<Special>
  | CallNode<Special>;

/** Gives the names of the scopes that lead to a member, outermost first. */
export function qualifiersOf(node: NameNode): Name[] {
  return node.kind === Node.Symbol ? [] : [...qualifiersOf(node.object), node.object.name];
}

/** Gives the operands of the expression's operators, from left to right. */
export function leavesOf<Special>(expression: Expression<Special>): Expression<Special>[] {
  const leaves: Expression<Special>[] = [];
  const waiting = [expression];
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (node.kind === Node.Unary) waiting.push(node.operand);
    else if (node.kind === Node.Binary) waiting.push(node.right, node.left);
    else leaves.push(node);
  }
  return leaves;
}
