// Sets rows in columns, and remembers the statement that each line came from.

import { Char } from "../../../base/characters.js";
import { utf8Bytes } from "../../../base/text.js";
import type { Statement } from "../ir/statements.js";
import type { CommentStyle, Row } from "./printer.js";

const STATEMENT_COLUMN = 8;
const COMMENT_COLUMN = 32;

export interface PrintedSource {
  readonly text: string;
  /** The statement of each line, or undefined for a line of boilerplate. */
  readonly statements: readonly (Statement | undefined)[];
}

/** No character may be taken for the end of a line, and no backslash may join two. */
function safe(comment: string): string {
  return comment
    .replace(/[^\0-\x7f]/gu, (each) => (utf8Bytes(each).includes(Char.AtariLineEnd) ? "?" : each))
    .replace(/\\$/, "\\.");
}

/** Neighbouring definitions have their values in one column. */
function labelWidths(rows: readonly Row[]): number[] {
  const widths = rows.map(() => STATEMENT_COLUMN);
  for (let start = 0, end = 0; start < rows.length; start = ++end) {
    let width = STATEMENT_COLUMN;
    for (; rows[end]?.statement.is === "assignment"; end++) width = Math.max(width, rows[end]!.text.indexOf("\t") + 1);
    widths.fill(width, start, end);
  }
  return widths;
}

function inColumns(text: string, width: number): string {
  return text.replace(/^([^\t]*)\t/, (_, label: string) => `${label.padEnd(width - 1)} `);
}

function linesOf({ text, comment }: Row, width: number, style: CommentStyle): string[] {
  const code = inColumns(text, width);
  if (comment === undefined) return [code.trimEnd()];
  const marked = style.mark + safe(comment);
  const isAlone = code.trim() === "";
  const line = isAlone ? code + marked : `${code.padEnd(COMMENT_COLUMN - 1)} ${marked}`;
  if (line.length <= style.longestLine && !style.notAfter?.test(text)) return [line];
  const indent = text.startsWith("\t") ? " ".repeat(STATEMENT_COLUMN) : "";
  const room = style.longestLine - 2 * STATEMENT_COLUMN;
  const parts = safe(comment).match(new RegExp(`.{1,${room}}(?=\\s|$)|.{1,${room}}`, "gu")) ?? [""];
  return [...parts.map((part) => indent + style.mark + part), ...(isAlone ? [] : [code])];
}

export function formatRows(
  head: readonly string[],
  rows: readonly Row[],
  tail: readonly string[],
  style: CommentStyle,
): PrintedSource {
  const widths = labelWidths(rows);
  const boilerplate = (lines: readonly string[]) =>
    lines.map((line) => ({ line: inColumns(line, STATEMENT_COLUMN), statement: undefined }));
  const body = rows.flatMap((row, index) =>
    linesOf(row, widths[index]!, style).map((line) => ({ line, statement: row.statement })),
  );
  const all = [...boilerplate(head), ...body, ...boilerplate(tail)];
  return { text: all.map(({ line }) => `${line}\n`).join(""), statements: all.map(({ statement }) => statement) };
}
