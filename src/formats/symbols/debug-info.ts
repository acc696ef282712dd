// What the writers of symbol files are given. An assembly's result has all the fields of a DebugInfo.

import type { Program } from "../../base/segment.js";

export interface DebugSymbol {
  readonly name: string;
  readonly value: number;
  readonly kind: "label" | "constant" | "variable";
  /** The scope is empty for a global. */
  readonly scope: string;
  readonly file: string;
  readonly line: number;
}

/** One execution of a line that emits bytes. */
export interface DebugLine {
  readonly file: string;
  readonly line: number;
  /** Where the bytes run. */
  readonly address: number;
  readonly length: number;
}

export interface DebugInfo extends Program {
  readonly symbols: readonly DebugSymbol[];
  /** The lines are in the order of assembly. */
  readonly lines: readonly DebugLine[];
  readonly files: readonly string[];
}

/** The program's own file, which the symbol file goes with. */
export interface OutputFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

export function joinRows(rows: readonly string[]): string {
  return rows.map((row) => `${row}\n`).join("");
}
