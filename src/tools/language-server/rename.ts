// Renames a symbol or a macro. No rule here knows what a dialect allows as a name, or what a new name could hide.
// Instead each program is assembled with the change, which is refused unless bytes and meanings stay as they are.

import { type Range as EditorRange, LSPErrorCodes, ResponseError, type WorkspaceEdit } from "vscode-languageserver";
import { ByteBuffer } from "../../base/byte-buffer.js";
import { grouped } from "../../base/groups.js";
import { baseName } from "../../base/paths.js";
import { printable, sameBytes, utf8Bytes } from "../../base/text.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { occurrenceLine } from "./descriptions.js";
import { definitionsOf, type Entry, type Occurrence } from "./name-index.js";
import { occurrenceAt, occurrenceKey, usesOf } from "./navigation.js";
import type { Cursor, Program } from "./program.js";
import type { Workspace } from "./workspace.js";

function refusal(reason: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, printable(reason));
}

function renamable(cursor: Cursor): Occurrence {
  const occurrence = occurrenceAt(cursor);
  if (occurrence === undefined) throw refusal("there is no label, constant or macro here");
  const { entry } = occurrence;
  if (definitionsOf(entry).length === 0) throw refusal(`${entry.name} is not defined in any source file`);
  const made = [occurrence, ...definitionsOf(entry)].find(({ isSpelt }) => !isSpelt);
  if (made) throw refusal(`${entry.name} is not written out as a name, at ${occurrenceLine(made)}`);
  return occurrence;
}

export function renameRange(cursor: Cursor): EditorRange {
  return cursor.file.locationOf(renamable(cursor)).range;
}

/** Gives the file's text with the new name. The occurrences must be in one file, in order. */
function withName(occurrences: readonly Occurrence[], name: string): Uint8Array {
  const { bytes } = occurrences[0]!.file.source;
  const text = new ByteBuffer(bytes.length);
  let copied = 0;
  for (const { start, end } of occurrences) {
    text.copy(bytes, copied, start);
    text.bytes(utf8Bytes(name));
    copied = end;
  }
  text.copy(bytes, copied, bytes.length);
  return text.toBytes();
}

/** Lists each name in the text, with a number that it shares with the names that mean the same. */
function meaningsOf(program: Program, spellingOf: (occurrence: Occurrence) => string): string {
  const numbers = new Map<Entry, number>();
  const occurrences = [...program.files.values()].flatMap((file) => program.names().in(file));
  const meanings = occurrences.map((occurrence) => {
    if (!numbers.has(occurrence.entry)) numbers.set(occurrence.entry, numbers.size);
    return `${spellingOf(occurrence)} ${numbers.get(occurrence.entry)}`;
  });
  return meanings.join("\n");
}

/** The emitted bytes exist after an error too, unlike the output. */
function emittedBy({ build }: Program): Uint8Array {
  return build.outcome?.code.bytes ?? new Uint8Array();
}

function newDiagnostic(before: Program, after: Program): Diagnostic | undefined {
  const known = before.build.diagnostics.map(({ code }) => code);
  return after.build.diagnostics.find(({ code }) => {
    const index = known.indexOf(code);
    if (index >= 0) known.splice(index, 1);
    return index < 0 && code !== "ambiguous-dialect";
  });
}

/** Gives the reason if the program is not the same after the change. */
function difference(before: Program, after: Program, renamed: ReadonlySet<string>, name: string): string | undefined {
  const diagnostic = newDiagnostic(before, after);
  if (diagnostic) return diagnostic.message;
  const spelling = (occurrence: Occurrence): string => occurrence.file.textOf(occurrence);
  const wanted = meaningsOf(before, (each) => (renamed.has(occurrenceKey(each)) ? name : spelling(each)));
  if (meaningsOf(after, spelling) !== wanted) return "it is no name here, or it has a meaning already";
  return sameBytes(emittedBy(before), emittedBy(after)) ? undefined : "the assembled bytes would change";
}

export function rename(cursor: Cursor, name: string, workspace: Workspace): WorkspaceEdit {
  const chosen = renamable(cursor);
  const { programs, ...uses } = usesOf(chosen, workspace);
  const occurrences = uses.occurrences.filter(({ isSpelt }) => isSpelt);
  const byUri = grouped(occurrences, ({ file }) => file.uri);
  const changed = new Map([...byUri].map(([uri, each]) => [uri, withName(each, name)]));
  const renamed = new Set(occurrences.map(occurrenceKey));
  for (const program of programs) {
    const reason = difference(program, workspace.variantOf(program, changed), renamed, name);
    const where = program === cursor.program ? "" : ` in ${baseName(program.target.main)}`;
    if (reason) throw refusal(`cannot rename ${chosen.entry.name} to "${name}"${where}: ${reason}`);
  }
  const editOf = (each: Occurrence) => ({ range: each.file.locationOf(each).range, newText: name });
  const changes = [...byUri].map(([uri, inFile]) => [uri, inFile.map(editOf)]);
  return { changes: Object.fromEntries(changes) };
}
