// What takes the place of a statement that the target cannot express.

import { byteNumber, calculation, type IrExpression, number, symbolsIn } from "../ir/expressions.js";
import { commentedOut, replaced, type Statement, sibling } from "../ir/statements.js";

const BYTES_IN_ROW = 16;

/** One statement for each row. They share the run. */
export function byteRows(statement: Statement, bytes: Uint8Array): Statement[] {
  return Array.from({ length: Math.ceil(bytes.length / BYTES_IN_ROW) }, (_, row) => {
    const values = Array.from(bytes.subarray(row * BYTES_IN_ROW, (row + 1) * BYTES_IN_ROW), byteNumber);
    return { ...replaced(statement, { is: "data", type: "byte", values }), comment: undefined, showsOriginal: false };
  });
}

/** Its bytes; or, in a branch that is not taken, an error for the day that it is. */
export function lastResort(statement: Statement, whyRaw: string): Statement[] {
  const { assembled, comment } = statement;
  if (assembled === undefined) {
    return [
      { ...replaced(statement, { is: "error", message: `not converted: ${whyRaw}` }), showsOriginal: true, whyRaw },
    ];
  }
  const [first = commentedOut(statement), ...others] = byteRows(statement, assembled.bytes);
  return [{ ...first, comment, showsOriginal: true, whyRaw }, ...others];
}

/** For a statement that has been written out for one value: a check that fails when that changes. */
export function guardOf(statement: Statement, value: IrExpression, expected: number): Statement[] {
  if (symbolsIn(value).length === 0) return [];
  const test = calculation("equal", value, number(expected, String(expected)));
  return [
    sibling(statement, { is: "assertion", message: "the lines below are written out for this value", values: [test] }),
  ];
}
