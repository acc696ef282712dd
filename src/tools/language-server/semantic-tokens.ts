// Colours from what the assembler made of the text, which a grammar can only guess: whether a word is a label, a
// constant or a macro, where a comment without a mark begins, and which lines are not assembled.

import { type SemanticTokens, SemanticTokensBuilder } from "vscode-languageserver";
import type { Token, TokenKind } from "../../syntax/tokens.js";
import type { Entry, Occurrence } from "./name-index.js";
import type { View } from "./program.js";

export const LEGEND = {
  tokenTypes: ["comment", "function", "keyword", "macro", "number", "operator", "parameter", "string", "variable"],
  tokenModifiers: ["definition", "readonly", "defaultLibrary", "inactive"],
} as const;

type Look = readonly [type: (typeof LEGEND.tokenTypes)[number], ...modifiers: (typeof LEGEND.tokenModifiers)[number][]];

const LOOKS: Readonly<Record<TokenKind | Entry["kind"], Look>> = {
  comment: ["comment"],
  constant: ["variable", "readonly"],
  directive: ["macro", "defaultLibrary"],
  instruction: ["keyword"],
  label: ["function"],
  lineNumber: ["comment"],
  macro: ["macro"],
  number: ["number"],
  operator: ["operator"],
  parameter: ["parameter"],
  register: ["variable", "defaultLibrary"],
  string: ["string"],
  symbol: ["variable"],
  variable: ["variable"],
};

/** Finds the rows that were reached only in branches that are not taken. */
function inactiveRows({ file }: View): Set<number> {
  const rowsOf = (isLive: boolean): number[] =>
    file.steps().flatMap(({ start, step }) => (step.isLive === isLive ? file.positions().rowAt(start) : []));
  const rows = new Set(rowsOf(false));
  for (const row of rowsOf(true)) rows.delete(row);
  return rows;
}

function lookOf(token: Token, name: Occurrence | undefined): Look {
  if (name === undefined) return LOOKS[token.kind];
  return name.isDefinition ? [...LOOKS[name.entry.kind], "definition"] : LOOKS[name.entry.kind];
}

export function semanticTokensOf(view: View): SemanticTokens {
  const { program, file } = view;
  const { closers } = program.dialect.outline;
  const inactive = inactiveRows(view);
  const builder = new SemanticTokensBuilder();
  for (const token of file.tokens()) {
    const { start, end } = file.locationOf(token).range;
    const name = program.names().at(file, token.end - 1);
    const [type, ...modifiers] = lookOf(token, name && name.end === token.end ? name : undefined);
    // The line that ends a false branch is met while assembly is off, but it does its work.
    const word = token.kind === "directive" && inactive.has(start.line) ? file.textOf(token).toLowerCase() : "";
    if (closers.includes(word) && !inactive.has(start.line + 1)) inactive.delete(start.line);
    if (inactive.has(start.line)) modifiers.push("inactive");
    const bits = modifiers.reduce((sum, modifier) => sum | (1 << LEGEND.tokenModifiers.indexOf(modifier)), 0);
    if (end.line !== start.line) continue;
    builder.push(start.line, start.character, end.character - start.character, LEGEND.tokenTypes.indexOf(type), bits);
  }
  return builder.build();
}
