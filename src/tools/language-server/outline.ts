// The shape of a file: its blocks and routines, for folding, and its symbols, for the outline and for search.

import * as lsp from "vscode-languageserver";
import { baseName } from "../../base/paths.js";
import { dollarHex } from "../../base/text.js";
import { finalValues } from "./descriptions.js";
import type { Entry, Occurrence } from "./name-index.js";
import type { Program, View } from "./program.js";

const MOST_FOUND = 500;

const KINDS: Readonly<Record<Entry["kind"], lsp.SymbolKind>> = {
  label: lsp.SymbolKind.Function,
  constant: lsp.SymbolKind.Constant,
  variable: lsp.SymbolKind.Variable,
  macro: lsp.SymbolKind.Method,
};

/** Lines, with both ends included. */
interface Rows {
  readonly startLine: number;
  readonly endLine: number;
}

/** A variable is defined by each assignment, but is listed once. */
function definitionsIn({ program, file }: View): Occurrence[] {
  const variables = new Set<Entry>();
  return program
    .names()
    .in(file)
    .filter(({ isDefinition, isSpelt, entry }) => {
      if (!isDefinition || !isSpelt || variables.has(entry)) return false;
      if (entry.kind === "variable") variables.add(entry);
      return true;
    });
}

/** A block goes from the directive that opens it up to the line before the one that closes it. */
function blocksIn({ program, file }: View): Rows[] {
  const { openers, closers } = program.dialect.outline;
  const open: number[] = [];
  const blocks: Rows[] = [];
  for (const token of file.tokens()) {
    if (token.kind !== "directive") continue;
    const word = file.textOf(token).toLowerCase();
    const row = file.positions().rowAt(token.start);
    const startLine = closers.includes(word) ? open.pop() : undefined;
    if (startLine !== undefined && row > startLine) blocks.push({ startLine, endLine: row - 1 });
    if (openers.includes(word)) open.push(row);
  }
  return blocks;
}

function commentsIn({ file }: View): Rows[] {
  const runs: Rows[] = [];
  let startLine = 0;
  for (let row = 0; row <= file.positions().rows.length; row++) {
    if (file.isCommentRow(row)) continue;
    runs.push({ startLine, endLine: row - 1 });
    startLine = row + 1;
  }
  return runs;
}

function isRoutine({ entry }: Occurrence): boolean {
  return entry.kind === "label" && entry.symbols[0]?.scope.parent === undefined;
}

/**
 * A macro has its block. A label that the whole program sees goes on up to the next such label or macro, or the end of
 * the block that it is in, less the comments that belong to what follows.
 */
function extentsOf(view: View, definitions: readonly Occurrence[]): Map<Occurrence, Rows> {
  const { file } = view;
  const blockEnds = new Map(blocksIn(view).map(({ startLine, endLine }) => [startLine, endLine]));
  const closingRows = new Set([...blockEnds.values()].map((row) => row + 1));
  const owners = definitions.filter((each) => isRoutine(each) || each.entry.kind === "macro");
  const starts = owners.map(({ start }) => file.positions().rowAt(start));
  const extents = new Map<Occurrence, Rows>();
  owners.forEach((owner, index) => {
    const startLine = starts[index]!;
    const limit = starts[index + 1] ?? file.positions().rows.length;
    let endLine = startLine;
    if (owner.entry.kind === "macro") endLine = blockEnds.get(startLine) ?? startLine;
    else {
      for (let row = startLine; row < limit && (row === startLine || !closingRows.has(row)); row++) {
        // A block is taken whole, with its closing line, or not at all.
        if (blockEnds.has(row)) row = blockEnds.get(row)! + 1;
        while (blockEnds.has(row) && closingRows.has(row)) row = blockEnds.get(row)! + 1;
        if (row < limit && file.tokensInRow(row).length > 0 && !file.isCommentRow(row)) endLine = row;
      }
    }
    extents.set(owner, { startLine, endLine });
  });
  return extents;
}

export function foldsIn(view: View): lsp.FoldingRange[] {
  const routines = [...extentsOf(view, definitionsIn(view))].flatMap(([owner, rows]) => (isRoutine(owner) ? rows : []));
  const comments = commentsIn(view).map((rows) => ({ ...rows, kind: lsp.FoldingRangeKind.Comment }));
  return [...routines, ...blocksIn(view), ...comments]
    .filter(({ startLine, endLine }) => endLine > startLine)
    .sort((first, second) => first.startLine - second.startLine);
}

function nameOf(definition: Occurrence): string {
  return definition.file.textOf(definition);
}

/** What a routine or a macro defines for itself is listed under it. */
export function symbolsIn(view: View): lsp.DocumentSymbol[] {
  const { file } = view;
  const { rows } = file.positions();
  const definitions = definitionsIn(view);
  const extents = extentsOf(view, definitions);
  const symbols: lsp.DocumentSymbol[] = [];
  let parent: lsp.DocumentSymbol | undefined;
  for (const definition of definitions) {
    const row = file.positions().rowAt(definition.start);
    const extent = extents.get(definition);
    const [value] = finalValues(definition.entry);
    const symbol: lsp.DocumentSymbol = {
      name: nameOf(definition),
      kind: KINDS[definition.entry.kind],
      ...(value !== undefined && { detail: dollarHex(value) }),
      range: file.locationOf({ start: rows[row]!.start, end: rows[extent?.endLine ?? row]!.end }).range,
      selectionRange: file.locationOf(definition).range,
    };
    const isLocal = definition.entry.symbols[0]?.scope.parent !== undefined || parent?.kind === KINDS.macro;
    if (parent && isLocal && symbol.range.end.line <= parent.range.end.line) {
      parent.children ??= [];
      parent.children.push(symbol);
    } else {
      symbols.push(symbol);
      if (extent) parent = symbol;
    }
  }
  return symbols;
}

/** Whether the letters come in this order, with any others between them. */
function hasLetters(name: string, letters: string): boolean {
  let at = 0;
  return [...letters].every((letter) => {
    at = name.indexOf(letter, at) + 1;
    return at > 0;
  });
}

/** Lists the shortest names first, since they are most like the query. */
export function searchSymbols(programs: readonly Program[], query: string): lsp.WorkspaceSymbol[] {
  const found = new Map<string, Occurrence>();
  for (const program of programs) {
    for (const definition of [...program.files.values()].flatMap((file) => definitionsIn({ program, file }))) {
      const isFound = hasLetters(nameOf(definition).toLowerCase(), query.toLowerCase());
      if (isFound) found.set(`${definition.file.path} ${definition.start}`, definition);
    }
  }
  const best = [...found.values()].sort((a, b) => a.end - a.start - (b.end - b.start)).slice(0, MOST_FOUND);
  return best.map((definition) => ({
    name: nameOf(definition),
    kind: KINDS[definition.entry.kind],
    containerName: definition.entry.symbols[0]?.scope.prefix || baseName(definition.file.path),
    location: definition.file.locationOf(definition),
  }));
}
