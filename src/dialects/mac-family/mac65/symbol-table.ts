// The rows that end a listing: the symbols and macros in cells, or each with the lines that refer to it.

import { append } from "../../../base/groups.js";
import { compareText, hex } from "../../../base/text.js";
import type { Macro } from "../../../engine/macros.js";
import type { ProgramSymbol } from "../../../engine/symbols.js";
import type { Name } from "../../../syntax/names.js";
import { isLocal } from "../shared/regions.js";

const CELL = 20;
const REFERENCE_CELL = 12;
const FULL_ROW = 80;

interface Reference {
  readonly page: number;
  readonly line: number;
  readonly isDefinition: boolean;
}

/** A macro goes by its name, because each pass defines it anew. */
type Subject = ProgramSymbol | Name;

interface Entry {
  readonly subject: Subject;
  readonly name: string;
  readonly cell: string;
}

export class CrossReference {
  private readonly references = new Map<Subject, Reference[]>();

  /** A line counts once for each symbol. */
  add(subject: Subject, reference: Reference): void {
    const list = this.references.get(subject) ?? [];
    const last = list.at(-1);
    if (last?.page !== reference.page || last.line !== reference.line) append(this.references, subject, reference);
    else if (reference.isDefinition) list[list.length - 1] = reference;
  }

  cellsOf(subject: Subject): string[] {
    return (this.references.get(subject) ?? []).map(({ page, line, isDefinition }) =>
      `${isDefinition ? "#" : " "}${String(page).padStart(3)},${line}`.padEnd(REFERENCE_CELL),
    );
  }
}

function entryOf(subject: Subject, { text }: Name, mark: string, value: number): Entry {
  const name = text.toUpperCase();
  const cell = `${mark}${hex(value, 4)} ${name}`;
  return { subject, name, cell: cell.padEnd((Math.floor(cell.length / CELL) + 1) * CELL) };
}

function markOf({ pass, isUnknown, kind }: ProgramSymbol): string {
  return pass === 0 || isUnknown ? "?" : kind === "label" ? " " : "=";
}

/** Puts the cells side by side. A row that follows a full one begins with `indent`. */
function flow(cells: readonly string[], indent: string): string[] {
  const rows = [""];
  for (const cell of cells) {
    if (rows.at(-1)!.length >= FULL_ROW) rows.push(indent);
    rows[rows.length - 1] += cell;
  }
  return rows;
}

/** MAC/65 gives a macro's address in its own memory; here it is the count of its lines. */
export function symbolRows(
  symbols: readonly ProgramSymbol[],
  macros: readonly Macro[],
  references: CrossReference | undefined,
): string[] {
  const entries = [
    ...symbols.filter(({ name }) => !isLocal(name)).map((each) => entryOf(each, each.name, markOf(each), each.value)),
    ...macros.map(({ symbol: { name }, body }) => entryOf(name, name, "%", body.length)),
  ].sort((one, other) => compareText(one.name, other.name));
  if (references) {
    const indent = " ".repeat(CELL);
    return ["", "", ...entries.flatMap(({ subject, cell }) => flow([cell, ...references.cellsOf(subject)], indent))];
  }
  const byLetter = new Map<string, string[]>();
  for (const { name, cell } of entries) append(byLetter, name[0]!, cell);
  return ["", ...[...byLetter.values()].flatMap((cells) => flow(cells, ""))];
}
