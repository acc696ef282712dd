// The shapes that macros and repeats take in a target that cannot keep them.

import { calculation, constantOf, contains, number, rewritten, symbolsIn } from "../ir/expressions.js";
import { commentedOut, replaced, type Statement, sibling, withLists, withValues } from "../ir/statements.js";

/** Rounds of data are joined into rows of this many items. */
const ITEMS_IN_ROW = 8;

/** The lines of a body, as comments. */
export function asComments(body: readonly Statement[]): Statement[] {
  const seen = new Set<object>();
  const lines = (statements: readonly Statement[]): Statement[] =>
    statements.flatMap((statement) => {
      if (statement.is === "condition") {
        const branches = statement.branches.flatMap(({ written, comment, body }) => [
          commentedOut({ ...statement, written, comment }),
          ...lines(body),
        ]);
        return [
          ...branches,
          commentedOut({
            ...statement,
            written: statement.end.written ?? statement.written,
            comment: statement.end.comment,
          }),
        ];
      }
      if (statement.is === "comment" && !statement.showsOriginal) return [statement];
      const own = seen.has(statement.written) && !statement.comment ? [] : [commentedOut(statement)];
      seen.add(statement.written);
      return statement.is === "repeat" ? [...own, ...lines(statement.body)] : own;
    });
  return lines(body);
}

/** A count of 0 or 1 that comes from a name is most likely meant as a condition. */
export function isSwitch({ values, rounds = [] }: Statement<"repeat">): boolean {
  return rounds.length <= 1 && symbolsIn(values[0]!).length > 0 && !contains(values[0]!, "foreign");
}

export function asCondition(repeat: Statement<"repeat">): Statement[] {
  const { values, rounds, written, assembled, comment } = repeat;
  const test = values[0]!;
  const firstRound = (list: readonly Statement[]): Statement[] =>
    list.map((each) =>
      withValues(withLists(each, firstRound), (value) =>
        rewritten(value, (part) => (part.is === "counter" ? number(0) : part)),
      ),
    );
  const branch = {
    test,
    isTaken: assembled && rounds?.length === 1,
    body: rounds?.[0] ?? firstRound(repeat.body),
    written,
    comment,
    showsOriginal: true,
  };
  const check = sibling(repeat, {
    is: "assertion",
    message: "this is written out for one round",
    values: [calculation("atMost", test, 1)],
  });
  return [replaced(repeat, { is: "condition", branches: [{ ...branch, body: [check, ...branch.body] }], end: {} })];
}

/** Puts the data of several rounds in one row. What only the counter has made is worked out. */
export function joined(statements: readonly Statement[]): Statement[] {
  const rows: Statement[] = [];
  for (const statement of statements) {
    const last = rows.at(-1);
    if (statement.is !== "data" || statement.whyRaw) {
      rows.push(statement);
      continue;
    }
    const values = statement.values.map((value) =>
      value.is === "calculation" && constantOf(value) >= 0 ? number(constantOf(value)) : value,
    );
    const fits =
      last?.is === "data" &&
      !last.whyRaw &&
      last.type === statement.type &&
      last.values.length + values.length <= ITEMS_IN_ROW;
    if (fits) rows[rows.length - 1] = { ...last, values: [...last.values, ...values] };
    else rows.push({ ...statement, values });
  }
  return rows;
}
