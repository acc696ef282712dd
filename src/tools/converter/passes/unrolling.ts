// What becomes of macros and repeats in a target that cannot keep them: comments, conditions and rows of data.

import { calculation, constantOf, contains, type IrExpression, number, symbolsIn } from "../ir/expressions.js";
import { commentedOut, replaced, type Statement, sibling, withParts } from "../ir/statements.js";

/** Rounds of data are joined into rows of this many items. */
const ITEMS_IN_ROW = 8;

/** Turns each source line of a body into a comment. */
export function asComments(body: readonly Statement[]): Statement[] {
  const seen = new Set<object>();
  const lines = (statements: readonly Statement[]): Statement[] =>
    statements.flatMap((statement) => {
      if (statement.is === "condition") {
        const branches = statement.branches.flatMap(({ sourceLine, comment, body }) => [
          commentedOut({ ...statement, sourceLine, comment }),
          ...lines(body),
        ]);
        const { sourceLine = statement.sourceLine, comment } = statement.end;
        return [...branches, commentedOut({ ...statement, sourceLine, comment })];
      }
      if (statement.is === "comment" && !statement.showsOriginal) return [statement];
      const own = seen.has(statement.sourceLine) && !statement.comment ? [] : [commentedOut(statement)];
      seen.add(statement.sourceLine);
      return statement.is === "repeat" ? [...own, ...lines(statement.body)] : own;
    });
  return lines(body);
}

/** A count of 0 or 1 that comes from a name is most likely meant as a condition. */
export function isSwitch({ values, rounds = [] }: Statement<"repeat">): boolean {
  return rounds.length <= 1 && symbolsIn(values[0]!).length > 0 && !contains(values[0]!, "foreign");
}

export function asCondition(repeat: Statement<"repeat">): Statement[] {
  const { values, rounds, sourceLine, assembled, comment } = repeat;
  const test = values[0]!;
  const inFirstRound = (part: IrExpression): IrExpression => (part.is === "counter" ? number(0) : part);
  const message = "this is written out for one round";
  const check = sibling(repeat, { is: "assertion", message, values: [calculation("atMost", test, 1)] });
  const body = [check, ...(rounds?.[0] ?? withParts(repeat.body, inFirstRound))];
  const branch = { test, isTaken: assembled && rounds?.length === 1, body, sourceLine, comment, showsOriginal: true };
  return [replaced(repeat, { is: "condition", branches: [branch], end: {} })];
}

/** Puts the data of several rounds in one row, and folds the expressions that have become constant. */
export function mergeData(statements: readonly Statement[]): Statement[] {
  const rows: Statement[] = [];
  for (const statement of statements) {
    const last = rows.at(-1);
    if (statement.is !== "data" || statement.fallbackReason) {
      rows.push(statement);
      continue;
    }
    const values = statement.values.map((value) =>
      value.is === "calculation" && constantOf(value) >= 0 ? number(constantOf(value)) : value,
    );
    const fits =
      last?.is === "data" &&
      !last.fallbackReason &&
      last.type === statement.type &&
      last.values.length + values.length <= ITEMS_IN_ROW;
    if (fits) rows[rows.length - 1] = { ...last, values: [...last.values, ...values] };
    else rows.push({ ...statement, values });
  }
  return rows;
}
