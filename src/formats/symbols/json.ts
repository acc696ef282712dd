// A symbol file for the user's own scripts, with all fields under the library's names. Each record has a line of its
// own, so that grep and diff work on the file too.

import type { Segment } from "../../base/segment.js";
import type { DebugInfo } from "./debug-info.js";

function list(records: readonly unknown[]): string {
  return records.length === 0 ? "[]" : `[\n${records.map((each) => `    ${JSON.stringify(each)}`).join(",\n")}\n  ]`;
}

function segmentRecord({ loadAddress, runAddress, bytes, name, bank }: Segment): object {
  return { loadAddress, runAddress, length: bytes.length, name, bank };
}

export function writeJsonSymbols({ start, inits, files, segments, symbols, lines }: DebugInfo): string {
  const fields = {
    start: JSON.stringify(start ?? null),
    inits: JSON.stringify(inits),
    files: list(files),
    segments: list(segments.map(segmentRecord)),
    symbols: list(symbols),
    lines: list(lines),
  };
  const members = Object.entries(fields).map(([key, value]) => `  "${key}": ${value}`);
  return `{\n${members.join(",\n")}\n}\n`;
}
