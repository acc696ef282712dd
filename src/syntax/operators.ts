// What operators do, under names that no dialect owns, and the table in which a dialect spells and ranks them.

export type Apply = (left: number, right: number) => number;

/** A bit that is shifted into the sign is no overflow, so `1<<31` is negative. */
function shift(value: number, leftwards: number): number {
  if (leftwards < 0) return value >> Math.min(-leftwards, 31);
  const shifted = value === 0 ? 0 : value * 2 ** Math.min(leftwards, 33);
  return shifted > 0 && shifted <= 0xffffffff ? shifted | 0 : shifted;
}

/**
 * Exact arithmetic. A result that is no signed 32-bit integer is an overflow, and NaN a division by zero; `evaluate`
 * reports both. A prefix operator gets its operand as `left`.
 */
export const CHECKED_32 = {
  plus: (value) => value,
  negate: (value) => -value,
  complement: (value) => ~value,
  not: (value) => +(value === 0),
  lowByte: (value) => value & 0xff,
  highByte: (value) => (value >> 8) & 0xff,

  add: (left, right) => left + right,
  subtract: (left, right) => left - right,
  multiply: (left, right) => left * right,
  divide: (left, right) => (right === 0 ? Number.NaN : Math.trunc(left / right)),
  remainder: (left, right) => left % right,
  shiftLeft: (left, right) => shift(left, right),
  shiftRight: (left, right) => shift(left, -right),
  bitAnd: (left, right) => left & right,
  bitOr: (left, right) => left | right,
  bitXor: (left, right) => left ^ right,
  equal: (left, right) => +(left === right),
  unequal: (left, right) => +(left !== right),
  less: (left, right) => +(left < right),
  greater: (left, right) => +(left > right),
  atMost: (left, right) => +(left <= right),
  atLeast: (left, right) => +(left >= right),
  and: (left, right) => +(left !== 0 && right !== 0),
  or: (left, right) => +(left !== 0 || right !== 0),
} as const satisfies Record<string, Apply>;

export type Operation = keyof typeof CHECKED_32;
export type Arithmetic = Readonly<Record<Operation, Apply>>;

/** The arithmetic of C on a 32-bit `int`. */
export const WRAPPING_32: Arithmetic = {
  ...CHECKED_32,
  negate: (value) => -value | 0,
  add: (left, right) => (left + right) | 0,
  subtract: (left, right) => (left - right) | 0,
  multiply: (left, right) => Math.imul(left, right),
  divide: (left, right) => (right === 0 ? Number.NaN : (left / right) | 0),
  shiftLeft: (left, right) => left << right,
  shiftRight: (left, right) => left >> right,
};

export interface Operator {
  /** The spelling is in lower case, and matches in either case. */
  readonly spelling: string;
  readonly operation: Operation;
  /** An operator with a higher precedence binds tighter. */
  readonly precedence: number;
  readonly apply: Apply;
}

type Spellings = Readonly<Record<string, Operation>>;

/** The usual spellings of the comparisons. A dialect adds its own to them. */
// biome-ignore format: a table
export const COMPARISONS: Spellings = {
  "=": "equal", "<>": "unequal", "<": "less", ">": "greater", "<=": "atMost", ">=": "atLeast",
};

/** Operators that bind alike. Infix ones group from the left; a prefix one takes all that binds tighter. */
export type Level = { readonly prefix: Spellings } | { readonly infix: Spellings };

/** The operators by their first byte. In each list the longest spelling comes first. */
export type OperatorIndex = readonly (readonly Operator[] | undefined)[];

export interface OperatorTable {
  readonly prefix: OperatorIndex;
  readonly infix: OperatorIndex;
}

/** The levels go from the tightest to the loosest. */
export function operatorTable(arithmetic: Arithmetic, levels: readonly Level[]): OperatorTable {
  const emptyIndex = () => new Array<Operator[] | undefined>(257).fill(undefined);
  const table = { prefix: emptyIndex(), infix: emptyIndex() };
  levels.forEach((level, rank) => {
    const [index, spellings] = "prefix" in level ? [table.prefix, level.prefix] : [table.infix, level.infix];
    for (const [spelling, operation] of Object.entries(spellings)) {
      const operator = { spelling, operation, precedence: levels.length - rank, apply: arithmetic[operation] };
      const first = spelling.charCodeAt(0);
      index[first] = [...(index[first] ?? []), operator].sort((a, b) => b.spelling.length - a.spelling.length);
    }
  });
  return table;
}
