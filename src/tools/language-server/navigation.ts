// From a name to its definition and its uses.

import { type DocumentHighlight, DocumentHighlightKind, type Location, Range } from "vscode-languageserver";
import { definitionsOf, type Occurrence } from "./name-index.js";
import { itemAt } from "./positions.js";
import type { Cursor, Program, View } from "./program.js";
import type { Workspace } from "./workspace.js";

export function occurrenceAt({ program, file, offset }: Cursor): Occurrence | undefined {
  return program.names().at(file, offset);
}

function locationOf(occurrence: Occurrence): Location {
  return occurrence.file.locationOf(occurrence);
}

/** The name of an included file leads to that file. */
export function definitionsAt(cursor: Cursor): Location[] {
  const occurrence = occurrenceAt(cursor);
  if (occurrence) return definitionsOf(occurrence.entry).map(locationOf);
  const link = itemAt(cursor.file.links(), cursor.offset);
  const uri = link && cursor.program.uriOf(link.path);
  return uri === undefined ? [] : [{ uri, range: Range.create(0, 0, 0, 0) }];
}

export function highlightsAt(cursor: Cursor): DocumentHighlight[] {
  const occurrences = occurrenceAt(cursor)?.entry.occurrences.filter(({ file }) => file === cursor.file) ?? [];
  return occurrences.map((occurrence) => ({
    range: locationOf(occurrence).range,
    kind: occurrence.isDefinition ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}

/** Makes a key that is the same for one position in a file, whichever program it is seen through. */
export function occurrenceKey({ file, start }: Occurrence): string {
  return `${file.uri} ${start}`;
}

export interface Uses {
  /** Each position is listed once, by file and then in the order of the text. */
  readonly occurrences: Occurrence[];
  /** The programs that have at least one of the occurrences. */
  readonly programs: Program[];
}

/** Programs may share a file. What a name in it means to any of them belongs together. */
export function usesOf(first: Occurrence, workspace: Workspace): Uses {
  const found = new Map<string, Occurrence>();
  const viewsByPath = new Map<string, View[]>();
  const programs = new Set<Program>();
  const entries = new Set([first.entry]);
  for (const { occurrences } of entries) {
    for (const occurrence of occurrences) {
      const { path } = occurrence.file;
      found.set(occurrenceKey(occurrence), occurrence);
      if (!viewsByPath.has(path)) viewsByPath.set(path, workspace.viewsOf(path));
      for (const { program, file } of viewsByPath.get(path)!) {
        const same = program.names().at(file, occurrence.start);
        if (same?.isSpelt && occurrence.isSpelt && same.start === occurrence.start) entries.add(same.entry);
        programs.add(program);
      }
    }
  }
  const inOrder = (a: Occurrence, b: Occurrence): number => a.file.uri.localeCompare(b.file.uri) || a.start - b.start;
  return { occurrences: [...found.values()].sort(inOrder), programs: [...programs] };
}

export function referencesAt(cursor: Cursor, workspace: Workspace, withDefinitions: boolean): Location[] {
  const occurrence = occurrenceAt(cursor);
  const occurrences = occurrence ? usesOf(occurrence, workspace).occurrences : [];
  return occurrences.filter(({ isDefinition }) => withDefinitions || !isDefinition).map(locationOf);
}
