// The expressions of the IR. Operators are named for what they do, and names are bound to their symbols, so an
// expression means the same in whichever dialect it is printed.

import { dollarHex } from "../../../base/text.js";
import { type Arithmetic, type Operation, WRAPPING_32 } from "../../../syntax/operators.js";

/** The names that one block, region or ordinary label keeps to itself. */
export interface Group {
  /** This goes before a name of the group that has to become global. */
  readonly prefix: string;
}

/** A label, constant, variable or macro. Two with one name are still two. */
export class Identifier {
  isVariable = false;
  /** Whether the symbol has no value, and exists only so that conditions can ask about it. */
  isFlag = false;
  /** The latest value that the source gave the symbol, or NaN if it gave none. */
  value = Number.NaN;

  /** The name is without any mark of a local label. */
  constructor(
    public name: string,
    readonly group?: Group,
  ) {}
}

export interface Text {
  readonly is: "text";
  /** The codes of the characters, as they are stored. */
  readonly codes: Uint8Array;
  /** Whether the codes are the Atari's screen codes. */
  readonly isScreen: boolean;
  /** The amount that the source has added to each code. */
  readonly addend?: number;
}

/** A test of whether a symbol has been defined, or used. */
export interface Question {
  readonly is: "question";
  readonly asks: "defined" | "referenced";
  readonly symbol: Identifier;
}

export interface Parameter {
  readonly is: "parameter";
  /** Parameters count from 1. Index 0 stands for the number of arguments. */
  readonly index: number;
  readonly isText: boolean;
}

export interface Calculation {
  readonly is: "calculation";
  readonly operation: Operation;
  readonly operands: readonly IrExpression[];
}

export type IrExpression =
  /** The spelling is digits, after `$` or `%` for those bases; or `'` alone for a character. */
  | { readonly is: "number"; readonly value: number; readonly spelling: string }
  | { readonly is: "name"; readonly symbol: Identifier }
  /** The address of the instruction, or of the item in a list. */
  | { readonly is: "here" }
  /** The round of a repeat, from 0. */
  | { readonly is: "counter" }
  /** An operand that only the source's dialect can express. */
  | { readonly is: "foreign" }
  | Parameter
  | Question
  | Calculation
  | Text;

export const HERE: IrExpression = { is: "here" };
export const FOREIGN: IrExpression = { is: "foreign" };

export function calculation(operation: Operation, ...operands: (IrExpression | number)[]): IrExpression {
  const values = operands.map((each) => (typeof each === "number" ? number(each) : each));
  return { is: "calculation", operation, operands: values };
}

/** Makes a number that does not come from a literal of the source. */
export function number(value: number, spelling = value < 10 ? String(value) : dollarHex(value)): IrExpression {
  return value < 0 ? calculation("negate", -value) : { is: "number", value, spelling };
}

/** Keeps a spelling that all dialects have in some form. */
export function literal(value: number, text: string): IrExpression {
  const spelling = text.replace(/\s/g, "").replace(/^~/, "%").replace(/^0x/i, "$");
  if (/^["']/.test(text)) return number(value, "'");
  const base = /^\d+$/.test(spelling) ? 10 : /^\$[\da-f]+$/i.test(spelling) ? 16 : /^%[01]+$/.test(spelling) ? 2 : 0;
  const isAsRead = base > 0 && Number.parseInt(spelling.replace(/^[$%]/, ""), base) === value;
  return isAsRead ? number(value, spelling) : number(value);
}

export function nameOf(symbol: Identifier): IrExpression {
  return { is: "name", symbol };
}

/** Lists each part before its operands. It does not recurse, since a long sum is a very deep tree. */
function preorder(value: IrExpression, isRightFirst: boolean): IrExpression[] {
  const parts: IrExpression[] = [];
  const waiting = [value];
  for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
    parts.push(part);
    if (part.is === "calculation") waiting.push(...(isRightFirst ? part.operands : part.operands.toReversed()));
  }
  return parts;
}

/** Combines the parts from the leaves up, and from left to right. */
export function folded<T>(value: IrExpression, combine: (part: IrExpression, operands: T[]) => T): T {
  if (value.is !== "calculation") return combine(value, []);
  const results: T[] = [];
  for (const part of preorder(value, true).reverse()) {
    results.push(combine(part, part.is === "calculation" ? results.splice(-part.operands.length) : []));
  }
  return results[0]!;
}

export function partsOf(value: IrExpression): IrExpression[] {
  return preorder(value, false);
}

export function contains(value: IrExpression, ...kinds: IrExpression["is"][]): boolean {
  return partsOf(value).some(({ is }) => kinds.includes(is));
}

export function symbolsIn(value: IrExpression): Identifier[] {
  return partsOf(value).flatMap((part) => ("symbol" in part ? [part.symbol] : []));
}

/** Rebuilds a value from its leaves up. */
export function rewritten(value: IrExpression, change: (part: IrExpression) => IrExpression): IrExpression {
  return folded<IrExpression>(value, (part, operands) =>
    change(part.is === "calculation" ? { ...part, operands } : part),
  );
}

/** Returns NaN if any leaf is NaN. */
export function evaluate(
  value: IrExpression,
  leaf: (value: IrExpression) => number,
  arithmetic: Arithmetic = WRAPPING_32,
): number {
  return folded<number>(value, (part, [left, right = 0]) => {
    if (part.is !== "calculation") return leaf(part);
    return Number.isNaN(left! + right) ? Number.NaN : arithmetic[part.operation](left!, right);
  });
}

/** Returns NaN unless the expression is made of numbers alone. */
export function constantOf(value: IrExpression): number {
  return evaluate(value, (leaf) => (leaf.is === "number" ? leaf.value : Number.NaN));
}

const OPPOSITES: Partial<Record<Operation, Operation>> = {
  equal: "unequal",
  unequal: "equal",
  less: "atLeast",
  atLeast: "less",
  greater: "atMost",
  atMost: "greater",
};

/** Whether the expression can only be 1 or 0. */
export function isTruth(value: IrExpression): boolean {
  return value.is === "calculation" && (value.operation in OPPOSITES || ["and", "or", "not"].includes(value.operation));
}

/** Adds an amount, and merges it into a decimal number that ends the expression. */
export function plus(value: IrExpression, amount: number): IrExpression {
  const [left, right] = value.is === "calculation" && value.operation === "add" ? value.operands : [];
  const isSmall = right?.is === "number" && /^\d+$/.test(right.spelling);
  return isSmall
    ? calculation("add", left!, number(right.value + amount, String(right.value + amount)))
    : calculation("add", value, amount);
}

/** Returns the opposite test, as a person would write it. */
export function negated(test: IrExpression): IrExpression {
  if (test.is !== "calculation") return calculation("not", test);
  const operation = OPPOSITES[test.operation];
  return operation ? { ...test, operation } : test.operation === "not" ? test.operands[0]! : calculation("not", test);
}

/** Adjusts `*` for an expression that has moved this many bytes forward. */
export function movedOn(value: IrExpression, distance: number): IrExpression {
  return rewritten(value, (part) =>
    part.is === "here" && distance > 0 ? calculation("subtract", HERE, distance) : part,
  );
}

export function byteNumber(byte: number): IrExpression {
  return number(byte, dollarHex(byte));
}
