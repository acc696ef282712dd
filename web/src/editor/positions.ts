import type { Text } from "@codemirror/state";
import type { SourceLocation } from "../../../src/diagnostics/presentation.js";

export type Columns = Pick<SourceLocation, "line"> & Partial<Pick<SourceLocation, "column" | "endColumn">>;

/** From the engine's lines and columns to offsets in the editor. A place past the end is moved to the end. */
export function rangeOf(text: Text, { line, column = 1, endColumn = column }: Columns): { from: number; to: number } {
  const { from, to } = text.line(Math.max(1, Math.min(line, text.lines)));
  return { from: Math.min(from + column - 1, to), to: Math.min(from + endColumn - 1, to) };
}
