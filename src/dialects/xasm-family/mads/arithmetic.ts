// MADS's operators, which work on 64 bits. Operands and results that fit in 32 bits take the engine's quick path; the
// rest is done again here, exactly.

import { BoxedValue, numberOf, type Value } from "../../../engine/value.js";
import { type Apply, type Arithmetic, CHECKED_32, type Operation } from "../../../syntax/operators.js";

/** Sends an operation to `exactly`, since the engine takes it for no 32-bit result. */
const NEEDS_64_BITS = Number.NaN;

function narrow(apply: Apply): Apply {
  return (left, right) => ((left | 0) === left && (right | 0) === right ? apply(left, right) : NEEDS_64_BITS);
}

export const ARITHMETIC: Arithmetic = {
  ...CHECKED_32,
  complement: narrow((value) => ~value),
  add: narrow((left, right) => left + right),
  subtract: narrow((left, right) => left - right),
  multiply: narrow((left, right) => left * right),
  divide: narrow(CHECKED_32.divide),
  remainder: narrow(CHECKED_32.remainder),
  shiftLeft: narrow((left, right) => (right >= 0 && right < 32 ? left * 2 ** right : NEEDS_64_BITS)),
  shiftRight: narrow((left, right) => (left >= 0 && right >= 0 && right < 32 ? left >> right : NEEDS_64_BITS)),
  bitAnd: narrow((left, right) => left & right),
  bitOr: narrow((left, right) => left | right),
  bitXor: narrow((left, right) => left ^ right),
  // Comparisons see only 32 bits with a sign, so a missing argument, $FFFFFFFF, equals -1.
  equal: (left, right) => +((left | 0) === (right | 0)),
  unequal: (left, right) => +((left | 0) !== (right | 0)),
  less: (left, right) => +((left | 0) < (right | 0)),
  greater: (left, right) => +((left | 0) > (right | 0)),
  atMost: (left, right) => +((left | 0) <= (right | 0)),
  atLeast: (left, right) => +((left | 0) >= (right | 0)),
};

const EXACT: Partial<Record<Operation, (left: bigint, right: bigint) => bigint | undefined>> = {
  plus: (value) => value,
  negate: (value) => -value,
  complement: (value) => ~value,
  add: (left, right) => left + right,
  subtract: (left, right) => left - right,
  multiply: (left, right) => left * right,
  divide: (left, right) => (right === 0n ? undefined : left / right),
  remainder: (left, right) => (right === 0n ? undefined : left % right),
  shiftLeft: (left, right) => left << (right & 63n),
  shiftRight: (left, right) => BigInt.asUintN(64, left) >> (right & 63n),
  bitAnd: (left, right) => left & right,
  bitOr: (left, right) => left | right,
  bitXor: (left, right) => left ^ right,
};

/** A value too large for a `number`. Its stand-in has the same sign and low 32 bits, and fits no field. */
class WideValue extends BoxedValue {
  constructor(readonly exact: bigint) {
    const standIn = (exact < 0n ? -(2 ** 52) : 2 ** 52) + Number(BigInt.asUintN(32, exact));
    super(standIn, true, undefined, undefined, undefined);
  }
}

function exactOf(value: Value): bigint {
  return value instanceof WideValue ? value.exact : BigInt(numberOf(value));
}

export function valueOfExact(exact: bigint): Value {
  const wrapped = BigInt.asIntN(64, exact);
  return Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : new WideValue(wrapped);
}

/** Gives undefined for a division by zero. */
export function exactly(operation: Operation, left: Value, right: Value): Value | undefined {
  const result = EXACT[operation]?.(exactOf(left), exactOf(right));
  return result === undefined ? undefined : valueOfExact(result);
}
