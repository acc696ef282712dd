// What the editor says about a name or a keyword, in a hover and beside a completion.

import { baseName } from "../../base/paths.js";
import { alternatives, dollarHex } from "../../base/text.js";
import { meaningOf } from "../../cpu/meanings.js";
import { type Span, writtenSpan } from "../../source/source.js";
import type { Paragraph } from "./markup.js";
import { definitionsOf, type Entry, type Occurrence } from "./name-index.js";
import type { Program } from "./program.js";
import type { SourceFile } from "./source-file.js";

const MOST_COMMENT_LINES = 20;
const MOST_VALUES = 4;
const LONGEST_LINE = 200;
/** Comment marks, and the rules that people draw with them. */
const DECORATION = /^[\s;*|/=#-]+|\s*(?:\*\/|[;*=#-]{2,}|\s[;*])\s*$/g;

/** Names a line as text, for a source that the editor cannot open. */
export function baseNameAndLine(span: Span): string {
  const { source, number } = writtenSpan(span).line;
  return `${baseName(source.name)}:${number}`;
}

export function occurrenceLine({ file, start }: Occurrence): string {
  return `${baseName(file.path)}:${file.positions().rowAt(start) + 1}`;
}

function commentIn(file: SourceFile, row: number): string | undefined {
  const comment = file.tokensInRow(row).find(({ kind }) => kind === "comment");
  return comment && file.textOf(comment).slice(0, LONGEST_LINE).replace(DECORATION, "");
}

/** Gives the comment lines just above a definition, and the comment beside it. */
export function commentOf({ file, start }: Occurrence): string {
  const row = file.positions().rowAt(start);
  const lines = [commentIn(file, row)];
  for (let above = row - 1; file.isCommentRow(above) && lines.length < MOST_COMMENT_LINES; above--) {
    lines.unshift(commentIn(file, above));
  }
  return lines.filter(Boolean).join("\n");
}

/** A variable, or a name in a macro, may have several values. */
export function valuesText(values: readonly number[]): string {
  const distinct = [...new Set(values)];
  if (distinct.length === 1) return `${dollarHex(distinct[0]!)} (${distinct[0]})`;
  const shown = distinct.slice(0, MOST_VALUES).map(dollarHex);
  return alternatives(distinct.length > MOST_VALUES ? [...shown, "more"] : shown);
}

export function finalValues({ kind, symbols }: Entry): number[] {
  return kind === "macro" ? [] : symbols.flatMap(({ pass, isUnknown, value }) => (pass > 0 && !isUnknown ? value : []));
}

/** `values` are those that the name has at one occurrence. */
export function describeName(entry: Entry, values: readonly number[] = []): Paragraph[] {
  const [definition] = definitionsOf(entry);
  const final = finalValues(entry);
  const known = values.length > 0 && final.length > 0 ? values : final;
  const title = `${entry.kind} ${entry.symbols[0]?.fullName ?? entry.name}`;
  const head = known.length > 0 ? `${title} = ${valuesText(known)}` : title;
  if (definition === undefined) return [{ code: [head] }, ...entry.symbols.slice(0, 1).map(baseNameAndLine)];
  const { file, start } = definition;
  const row = file.positions().rowAt(start);
  const statement = entry.kind === "label" ? [] : [file.textOf(file.statementIn(row)).slice(0, LONGEST_LINE)];
  const origin = `${occurrenceLine(definition)}${entry.symbols.length === 0 ? ", not assembled" : ""}`;
  return [{ code: [head, ...statement] }, commentOf(definition), origin];
}

/** Describes an instruction, a pseudo instruction or a directive. */
export function describeKeyword({ dialect }: Program, word: string): Paragraph[] {
  const name = word.toLowerCase();
  const help = dialect.help().get(name);
  if (help !== undefined) return [help];
  const meaning = meaningOf(name);
  return meaning ? [meaning.help, `Flags: ${meaning.flags ? [...meaning.flags].join(" ") : "none"}`] : [];
}
