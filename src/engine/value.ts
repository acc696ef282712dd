// The result of evaluating an expression. Nearly every result is a known integer, and is then a plain number, which
// allocates nothing. Any other is boxed: it is not known yet, names a symbol further on, moves with a section, or is a
// string.

import type { NameNode } from "../syntax/expression.js";
import type { Relocation } from "./relocation.js";

export type Value = number | BoxedValue;

/** The use of a name whose value was not fixed above the current line. */
export interface ForwardReference {
  readonly node: NameNode;
  /** False if the name itself is defined above, by an expression that has a forward reference. */
  readonly isDirect: boolean;
}

export class BoxedValue {
  constructor(
    /** A stand-in if the value is not known, so that sizes can be chosen and assembly can go on. */
    readonly number: number,
    /** An unknown value needs no error: its cause has had one, or a later pass will know it. */
    readonly isKnown: boolean,
    readonly waitsFor: ForwardReference | undefined,
    readonly relocation: Relocation | undefined,
    readonly text: Uint8Array | undefined,
  ) {}
}

export const UNKNOWN = new BoxedValue(0, false, undefined, undefined, undefined);

/** Boxes the number only if there is more to say about it. */
export function makeValue(
  number: number,
  isKnown: boolean,
  waitsFor: ForwardReference | undefined,
  relocation?: Relocation,
): Value {
  if (isKnown && waitsFor === undefined && relocation === undefined) return number;
  return new BoxedValue(number, isKnown, waitsFor, relocation, undefined);
}

export function stringValue(text: Uint8Array): Value {
  return new BoxedValue(0, true, undefined, undefined, text);
}

export function numberOf(value: Value): number {
  return typeof value === "number" ? value : value.number;
}

export function isKnown(value: Value): boolean {
  return typeof value === "number" || value.isKnown;
}

export function waitsFor(value: Value): ForwardReference | undefined {
  return typeof value === "number" ? undefined : value.waitsFor;
}

export function relocationOf(value: Value): Relocation | undefined {
  return typeof value === "number" ? undefined : value.relocation;
}

export function textIn(value: Value): Uint8Array | undefined {
  return typeof value === "number" ? undefined : value.text;
}

/** The same value with another number, such as its low byte. */
export function withNumber(value: Value, number: number): Value {
  return typeof value === "number" ? number : makeValue(number, value.isKnown, value.waitsFor, value.relocation);
}

/** A number that was computed from two values. It is known if both are, and waits for what they wait for. */
export function derivedValue(number: number, left: Value, right: Value, relocation?: Relocation): Value {
  const first = waitsFor(left);
  const second = waitsFor(right);
  const reference = first === undefined || (second?.isDirect && !first.isDirect) ? second : first;
  return makeValue(number, isKnown(left) && isKnown(right), reference, relocation);
}
