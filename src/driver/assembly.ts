// The result of a build as plain data: what the library returns, and what JSON and symbol files are made from.

import type { Program } from "../base/segment.js";
import { displayText } from "../base/text.js";
import { type LocatedDiagnostic, located, shownDiagnostics } from "../diagnostics/presentation.js";
import { type EmittedLine, emittedLines } from "../engine/object-code.js";
import type { PassResult } from "../engine/pass-result.js";
import type { ProgramSymbol } from "../engine/symbols.js";
import type { DebugLine, DebugSymbol } from "../formats/symbols/debug-info.js";
import { spanOf, writtenSpan } from "../source/source.js";
import type { Build } from "./build.js";
import type { DialectName } from "./registry.js";

export interface Assembly extends Program {
  /** Whether there was no error. */
  readonly ok: boolean;
  readonly dialect: DialectName;
  /** The file that the command would write; empty after an error. */
  readonly output: Uint8Array;
  readonly symbols: readonly DebugSymbol[];
  readonly diagnostics: readonly LocatedDiagnostic[];
  /** There is one entry for each execution of a line that emits bytes. */
  readonly lines: readonly DebugLine[];
  /** Every file read, the main source first. */
  readonly files: readonly string[];
  /** The listing as the dialect's original writes it, if one was asked for. */
  readonly listing: string | undefined;
}

const NO_PROGRAM: Program = { segments: [], start: undefined, inits: [] };

function publicSymbol(symbol: ProgramSymbol): DebugSymbol {
  const { fullName: name, value, kind, scope } = symbol;
  const { line } = writtenSpan(symbol);
  return { name, value, kind, scope: scope.name, file: line.source.name, line: line.number };
}

export function publicSymbols(result: PassResult): DebugSymbol[] {
  const macros = (result.macroConstants?.() ?? []).flatMap(({ symbol, isFinal }) => (isFinal ? symbol : []));
  return [...result.symbols.filter(({ pass }) => pass > 0), ...macros].map(publicSymbol);
}

function publicLine({ line: executed, address, length }: EmittedLine): DebugLine {
  const { line } = writtenSpan(spanOf(executed));
  return { file: line.source.name, line: line.number, address, length };
}

export function assemblyOf({ ok, dialect, mainFile, outcome, diagnostics, output, files }: Build): Assembly {
  const { segments, start, inits } = ok && outcome ? outcome.program : NO_PROGRAM;
  let symbols: DebugSymbol[] | undefined;
  let lines: DebugLine[] | undefined;
  return {
    ok,
    dialect,
    output,
    segments,
    start,
    inits,
    get symbols() {
      symbols ??= outcome ? publicSymbols(outcome) : [];
      return symbols;
    },
    diagnostics: shownDiagnostics(diagnostics).map((diagnostic) => located(diagnostic, mainFile)),
    get lines() {
      lines ??= ok && outcome ? emittedLines(outcome.code).map(publicLine) : [];
      return lines;
    },
    files,
    listing: outcome?.listing && displayText(outcome.listing),
  };
}
