// The language server's answers, without its protocol: hovers, completions, definitions and fixes. Its lines and
// columns count from 0, and the page's from 1, as the assembler's do. A file's path serves as its URI.

import type { Range } from "vscode-languageserver";
import type { SourceLocation } from "../../../src/diagnostics/presentation.js";
import { completionsAt } from "../../../src/tools/language-server/completion.js";
import { quickFixes } from "../../../src/tools/language-server/diagnostics.js";
import { hoverAt } from "../../../src/tools/language-server/hover.js";
import { definitionsAt } from "../../../src/tools/language-server/navigation.js";
import type { Cursor, Program, View } from "../../../src/tools/language-server/program.js";

export type Point = Omit<SourceLocation, "endColumn">;
type Columns = Omit<SourceLocation, "file">;

/** Text to put in place of what is there. */
export interface Fix extends SourceLocation {
  readonly title: string;
  readonly text: string;
  /** Where the diagnostics that it mends are marked. For a mistake in a macro, that may be at the calls. */
  readonly mends: readonly Point[];
}

export interface Explanation extends Columns {
  readonly paragraphs: readonly string[];
}

/** The columns are those of the word that has been typed so far. */
export interface Completions extends Columns {
  readonly options: readonly { readonly label: string; readonly detail: string | undefined }[];
}

export function columnsOf({ start, end }: Range): Columns {
  return { line: start.line + 1, column: start.character + 1, endColumn: end.character + 1 };
}

/** Gives undefined in a file that the program does not read. */
export function cursorAt(program: Program, { file: path, line, column }: Point): Cursor | undefined {
  const file = program.files.get(path);
  return file && { program, file, offset: file.positions().offsetAt({ line: line - 1, character: column - 1 }) };
}

export function explain(cursor: Cursor): Explanation | undefined {
  const hover = hoverAt(cursor, "plaintext");
  return hover?.range && { ...columnsOf(hover.range), paragraphs: hover.contents.value.split("\n\n") };
}

export function complete(cursor: Cursor): Completions | undefined {
  const items = completionsAt(cursor, "plaintext");
  const edit = items[0]?.textEdit;
  if (edit === undefined || !("range" in edit)) return undefined;
  return { ...columnsOf(edit.range), options: items.map(({ label, detail }) => ({ label, detail })) };
}

export function define(cursor: Cursor): SourceLocation | undefined {
  const [location] = definitionsAt(cursor);
  return location && { file: location.uri, ...columnsOf(location.range) };
}

export function fixesIn(view: View): Fix[] {
  const { path, source } = view.file;
  const { range: whole } = view.file.locationOf({ start: 0, end: source.bytes.length });
  return quickFixes(view, whole).flatMap(({ title, edit, diagnostics = [] }) =>
    (edit?.changes?.[path] ?? []).map(({ range, newText }) => ({
      file: path,
      ...columnsOf(range),
      title,
      text: newText,
      mends: diagnostics.map((diagnostic) => ({ file: path, ...columnsOf(diagnostic.range) })),
    })),
  );
}
