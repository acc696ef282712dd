// Compares the file that the result builds to with the source's. Verification has covered addresses and bytes; this is
// about headers, gaps and order, which some targets do not let a source choose.

import { sameBytes } from "../../base/text.js";
import { Diagnostic, withSeverity } from "../../diagnostics/diagnostic.js";
import { MEMORY_SIZE } from "../../formats/addresses.js";
import { atariProgram, readXex } from "../../formats/atari/xex.js";
import { FormatError } from "../../formats/format-error.js";
import { expanded, type Statement } from "./ir/statements.js";

const UNLOADED = 0x100;

/** Yields memory as DOS leaves it at each call of an init routine, and at the end. */
function* statesOf(file: Uint8Array): Generator<Uint16Array, undefined> {
  const memory = new Uint16Array(MEMORY_SIZE).fill(UNLOADED);
  for (const segment of readXex(file).segments) {
    memory.set(segment.bytes, segment.loadAddress);
    if (atariProgram([segment]).inits.length > 0) yield memory;
  }
  yield memory;
}

function loadsAlike(first: Uint8Array, second: Uint8Array): boolean {
  try {
    const others = statesOf(second);
    for (const state of statesOf(first)) {
      const other = others.next().value;
      if (!other?.every((cell, address) => cell === state[address])) return false;
    }
    return others.next().done === true;
  } catch (error) {
    if (error instanceof FormatError) return false;
    throw error;
  }
}

/** The warning points at the likely cause: a statement that turns headers off, or separates load and run addresses. */
export function layoutWarnings(
  original: Uint8Array,
  converted: Uint8Array | undefined,
  source: readonly Statement[],
): Diagnostic[] {
  if (converted && (sameBytes(original, converted) || loadsAlike(original, converted))) return [];
  const cause = [...expanded(source)].find(
    (each) => each.assembled && (each.is === "output" ? !each.hasHeaders : each.is === "phase" || each.is === "offset"),
  );
  const message = "the result has the same bytes at the same addresses, but its file has other headers, gaps or order";
  return [withSeverity(new Diagnostic("file-layout", message, cause?.sourceLine.span), "warning")];
}
