// What takes the place of a statement that the target cannot express.

import { byteNumber, calculation, type IrExpression, number, symbolsIn } from "../ir/expressions.js";
import { commentedOut, replaced, type Statement, sibling, substitute } from "../ir/statements.js";

const BYTES_IN_ROW = 16;

/** Makes a data statement of each row of bytes. They all share the statement's `assembled`. */
export function byteRows(statement: Statement, bytes: Uint8Array): Statement[] {
  return Array.from({ length: Math.ceil(bytes.length / BYTES_IN_ROW) }, (_, row) => {
    const values = Array.from(bytes.subarray(row * BYTES_IN_ROW, (row + 1) * BYTES_IN_ROW), byteNumber);
    return { ...replaced(statement, { is: "data", type: "byte", values }), comment: undefined, showsOriginal: false };
  });
}

/** Returns the statement's bytes as data. In a branch that is not taken, returns an error for when it is taken. */
export function fallback(statement: Statement, fallbackReason: string): Statement[] {
  const { assembled, comment } = statement;
  if (assembled === undefined) {
    return [substitute(statement, { is: "error", message: `not converted: ${fallbackReason}` }, fallbackReason)];
  }
  const [first = commentedOut(statement), ...others] = byteRows(statement, assembled.bytes);
  return [{ ...first, comment, showsOriginal: true, fallbackReason }, ...others];
}

/** Makes an assertion that fails if a value changes for which the statement has been expanded. */
export function guardFor(statement: Statement, value: IrExpression, expected: number): Statement[] {
  if (symbolsIn(value).length === 0) return [];
  const test = calculation("equal", value, number(expected, String(expected)));
  return [
    sibling(statement, { is: "assertion", message: "the lines below are written out for this value", values: [test] }),
  ];
}
