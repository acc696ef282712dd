// Keeps `;; expect` comments working in the result: each gets a line of its own after the statements that its line
// became, with the target's names in it.

import { FLAGS, REGISTERS } from "../../../debug/formula.js";
import type { Identifier } from "../ir/expressions.js";
import type { Row } from "./printer.js";

/** The IR holds a comment without its first semicolon. */
const EXPECTATION = /^\s*;\s*expect\b\s*(.*)/i;
const WORD = /'.'?|[$%]?[\w.?@]+\[?|\]|;.*/g;

type Names = ReadonlyMap<Identifier, string>;

function renamed(formula: string, names: Names): string {
  const globals = [...names.keys()].filter(({ group }) => group === undefined);
  let depth = 0;
  return formula.replace(WORD, (word) => {
    depth += word.endsWith("[") ? 1 : word === "]" ? -1 : 0;
    const folded = word.toLowerCase();
    if (depth === 0 && (FLAGS.has(folded) || REGISTERS.some((register) => register === folded))) return word;
    const symbol =
      globals.find(({ name }) => name === word) ?? globals.find(({ name }) => name.toLowerCase() === folded);
    // A colon would end the comment in xa.
    return symbol ? names.get(symbol)! : word.replaceAll(":", ",");
  });
}

export function withExpectations(rows: readonly Row[], names: Names): Row[] {
  let waiting: Row[] = [];
  return rows.flatMap((row, index) => {
    const { statement, text } = row;
    const { comment = "" } = statement;
    const formula = row.comment?.endsWith(comment) ? EXPECTATION.exec(comment)?.[1] : undefined;
    let own = [row];
    if (formula !== undefined) {
      waiting.push({ statement, text: `\t;; expect ${renamed(formula, names)}`, comment: undefined });
      const rest = row.comment!.slice(0, -comment.length).replace(/ ;$/, "");
      own = text.trim() || rest ? [{ ...row, comment: rest || undefined }] : [];
    }
    if (rows[index + 1]?.statement.sourceLine.span.line === statement.sourceLine.span.line) return own;
    const finished = [...own, ...waiting];
    waiting = [];
    return finished;
  });
}
