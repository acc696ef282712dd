// What can be typed at the cursor: keywords and macros where a statement starts, and after that the names that are in
// scope. The tokens before the cursor tell which, and a line with an error has them too.

import { type CompletionItem, CompletionItemKind, type MarkupKind } from "vscode-languageserver";
import { latin1Text } from "../../base/text.js";
import { instructionSet, isCpu } from "../../cpu/instruction-set.js";
import { meaningOf } from "../../cpu/meanings.js";
import type { Range } from "../../source/source.js";
import type { TokenKind } from "../../syntax/tokens.js";
import { commentOf, finalValues, valuesText } from "./descriptions.js";
import { markup } from "./markup.js";
import { definitionsOf, type Entry } from "./name-index.js";
import type { Cursor, Program } from "./program.js";

const LONGEST_WORD = 256;
const NAME_END = /[\w?@.]*$/;
const KEYWORD_END = /[#.]?[\w?@.]*$/;
const NUMBER_START = /^\$|^.?\d/;
const STARTS_STATEMENT: ReadonlySet<TokenKind> = new Set(["instruction", "directive", "macro"]);
const FOLLOWS_STATEMENT: ReadonlySet<TokenKind> = new Set(["number", "operator", "register", "string", "symbol"]);

const KINDS: Readonly<Record<Entry["kind"], CompletionItemKind>> = {
  label: CompletionItemKind.Function,
  constant: CompletionItemKind.Constant,
  variable: CompletionItemKind.Variable,
  macro: CompletionItemKind.Snippet,
};

/** The text of the line up to an offset, with a character for each byte. */
function textBefore({ file, offset }: Cursor, end = offset): string {
  const { start } = file.positions().rows[file.positions().rowAt(offset)]!;
  return latin1Text(file.source.bytes, Math.max(start, end - LONGEST_WORD), end);
}

function wordBefore(cursor: Cursor, pattern: RegExp): Range {
  return { start: cursor.offset - pattern.exec(textBefore(cursor))![0].length, end: cursor.offset };
}

function contextAt(cursor: Cursor): "statement" | "operand" | undefined {
  const { file, offset } = cursor;
  const tokens = file.tokensInRow(file.positions().rowAt(offset)).filter(({ start }) => start < offset);
  const last = tokens.at(-1);
  if (last?.kind === "comment" || (last?.kind === "string" && offset < last.end)) return undefined;
  const word = wordBefore(cursor, NAME_END);
  const before = textBefore(cursor, word.start);
  // What is typed in the first column is a new label, unless it has the mark of a directive.
  if (before === "") return textBefore(cursor).startsWith(".") ? "statement" : undefined;
  if (NUMBER_START.test(textBefore(cursor).slice(before.length - 1))) return undefined;
  const earlier = tokens.filter(({ end }) => end <= word.start);
  const hasStatement = earlier.some(({ kind }) => STARTS_STATEMENT.has(kind) || FOLLOWS_STATEMENT.has(kind));
  // A colon parts statements, unless it ends a prefix such as `z:`.
  const isParted = /(?<!\b[a-z]):\s*\.?$/i.test(before);
  return (hasStatement && !isParted) || /=\s*$/.test(before) ? "operand" : "statement";
}

function keywords({ dialect, target }: Program, isUpperCase: boolean): CompletionItem[] {
  const { cpu = "" } = target.settings;
  const mnemonics = [...instructionSet(isCpu(cpu) ? cpu : dialect.cpus[0]!).instructions.keys()];
  const help = new Map([...mnemonics.map((name) => [name, meaningOf(name)?.help] as const), ...dialect.help()]);
  return [...help].map(([name, detail]) => ({
    label: isUpperCase ? name.toUpperCase() : name,
    kind: CompletionItemKind.Keyword,
    detail,
  }));
}

function nameItem(label: string, entry: Entry, kind: MarkupKind): CompletionItem {
  const values = finalValues(entry);
  const [definition] = definitionsOf(entry);
  const comment = definition && commentOf(definition);
  return {
    label,
    kind: KINDS[entry.kind],
    detail: values.length > 0 ? valuesText(values) : entry.kind,
    ...(comment && { documentation: markup([comment], kind) }),
  };
}

/** Follows the case of the word that is being typed, or else that of the instruction before it. */
function prefersUpperCase({ file }: Cursor, word: Range): boolean {
  const typed = file.textOf(word);
  const earlier = file.tokens().findLast(({ kind, end }) => kind === "instruction" && end <= word.start);
  return /[A-Z]/.test(/[a-z]/i.test(typed) || earlier === undefined ? typed : file.textOf(earlier));
}

export function completionsAt(cursor: Cursor, kind: MarkupKind): CompletionItem[] {
  const { program, file, offset } = cursor;
  const context = contextAt(cursor);
  if (context === undefined) return [];
  const isStatement = context === "statement";
  const word = wordBefore(cursor, isStatement ? KEYWORD_END : NAME_END);
  const visible = [...program.names().visibleFrom(file.stepAt(offset)?.scope)];
  const isWanted = (entry: Entry): boolean =>
    entry.kind === "macro" ? isStatement || program.dialect.outline.hasMacrosInOperands : !isStatement;
  const items = [
    ...(isStatement ? keywords(program, prefersUpperCase(cursor, word)) : []),
    ...visible.flatMap(([label, entry]) => (isWanted(entry) ? nameItem(label, entry, kind) : [])),
  ];
  // An editor's own idea of a word would leave out a leading dot or question mark.
  const { range } = file.locationOf(word);
  return items.map((item) => ({ ...item, textEdit: { range, newText: item.label } }));
}
