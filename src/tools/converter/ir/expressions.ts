// The expressions of the neutral form. Operators go by what they do, and names are bound to what they mean, so a value
// says the same in whichever dialect it is printed.

import { dollarHex } from "../../../base/text.js";
import { type Arithmetic, type Operation, WRAPPING_32 } from "../../../syntax/operators.js";

/** The names that one block, region or ordinary label keeps to itself. */
export interface Group {
  /** Goes before one of its names that has to become global. */
  readonly prefix: string;
}

/** A label, constant, variable or macro. Two with one name are still two. */
export class Identifier {
  isVariable = false;
  /** Whether it has no value of its own, and is there only to be asked about. */
  isFlag = false;
  /** The latest that the source gave it; NaN if it gave none. */
  value = Number.NaN;

  /** The name is without any mark of a local label. */
  constructor(
    public name: string,
    readonly group?: Group,
  ) {}
}

export interface Text {
  readonly is: "text";
  /** As they are stored. */
  readonly codes: Uint8Array;
  /** Whether those are the Atari's screen codes. */
  readonly isScreen: boolean;
  /** What the source has added to each of them. */
  readonly addend?: number;
}

export interface Question {
  readonly is: "question";
  readonly asks: "defined" | "referenced";
  readonly symbol: Identifier;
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
  /** 0 stands for the count of the arguments. */
  | { readonly is: "parameter"; readonly index: number; readonly isText: boolean }
  /** What only its own dialect can say. */
  | { readonly is: "foreign" }
  | Question
  | Calculation
  | Text;

export const HERE: IrExpression = { is: "here" };
export const FOREIGN: IrExpression = { is: "foreign" };

export function calculation(operation: Operation, ...operands: (IrExpression | number)[]): IrExpression {
  return {
    is: "calculation",
    operation,
    operands: operands.map((each) => (typeof each === "number" ? number(each) : each)),
  };
}

/** A number that no source has spelt. */
export function number(value: number, spelling = value < 10 ? String(value) : dollarHex(value)): IrExpression {
  return value < 0 ? calculation("negate", -value) : { is: "number", value, spelling };
}

/** Keeps a spelling that all dialects have in some form. */
export function literal(value: number, written: string): IrExpression {
  const spelling = written.replace(/\s/g, "").replace(/^~/, "%").replace(/^0x/i, "$");
  if (/^["']/.test(written)) return number(value, "'");
  const base = /^\d+$/.test(spelling) ? 10 : /^\$[\da-f]+$/i.test(spelling) ? 16 : /^%[01]+$/.test(spelling) ? 2 : 0;
  const isAsRead = base > 0 && Number.parseInt(spelling.replace(/^[$%]/, ""), base) === value;
  return isAsRead ? number(value, spelling) : number(value);
}

export function nameOf(symbol: Identifier): IrExpression {
  return { is: "name", symbol };
}

/** The value, and everything in it, from left to right. */
export function partsOf(value: IrExpression): IrExpression[] {
  const parts: IrExpression[] = [];
  const waiting = [value];
  for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
    parts.push(part);
    if (part.is === "calculation") waiting.push(...part.operands.toReversed());
  }
  return parts;
}

/** Works from the leaves up, and from left to right. It does not recurse, since a long sum is a very deep tree. */
export function folded<Result>(
  value: IrExpression,
  combine: (part: IrExpression, operands: Result[]) => Result,
): Result {
  if (value.is !== "calculation") return combine(value, []);
  const backwards: IrExpression[] = [];
  const waiting: IrExpression[] = [value];
  for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
    backwards.push(part);
    if (part.is === "calculation") waiting.push(...part.operands);
  }
  const results: Result[] = [];
  for (const part of backwards.reverse()) {
    results.push(combine(part, part.is === "calculation" ? results.splice(-part.operands.length) : []));
  }
  return results[0]!;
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

/** NaN if a leaf is. */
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

/** NaN unless it is made of numbers alone. */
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

/** Whether it can only be 1 or 0. */
export function isTruth(value: IrExpression): boolean {
  return value.is === "calculation" && (value.operation in OPPOSITES || ["and", "or", "not"].includes(value.operation));
}

/** Adds to a number at its end, if it has one. */
export function plus(value: IrExpression, amount: number): IrExpression {
  const [left, right] = value.is === "calculation" && value.operation === "add" ? value.operands : [];
  const isSmall = right?.is === "number" && /^\d+$/.test(right.spelling);
  return isSmall
    ? calculation("add", left!, number(right.value + amount, String(right.value + amount)))
    : calculation("add", value, amount);
}

/** True where the test is false, as a person would write it. */
export function negated(test: IrExpression): IrExpression {
  if (test.is !== "calculation") return calculation("not", test);
  const operation = OPPOSITES[test.operation];
  return operation ? { ...test, operation } : test.operation === "not" ? test.operands[0]! : calculation("not", test);
}

/** With `*` standing for an address that lies this many bytes back. */
export function movedOn(value: IrExpression, distance: number): IrExpression {
  return rewritten(value, (part) =>
    part.is === "here" && distance > 0 ? calculation("subtract", HERE, distance) : part,
  );
}

export function byteNumber(byte: number): IrExpression {
  return number(byte, dollarHex(byte));
}
