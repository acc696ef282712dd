// The ATasm dialect: runs passes until they converge, then lays the bytes out by bank and address.

import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Analysis } from "../../../engine/analysis.js";
import type { Dialect, Outcome } from "../../../engine/dialect.js";
import type { Macro } from "../../../engine/macros.js";
import { runUntilConverged } from "../../../engine/passes.js";
import type { ProgramSymbol } from "../../../engine/symbols.js";
import { atariProgram, writeXex } from "../../../formats/atari/xex.js";
import type { Line, Source } from "../../../source/source.js";
import { AtasmAssembler, type AtasmJob } from "./assembler.js";
import { ATASM_CLUES } from "./clues.js";
import { DIRECTIVES } from "./directives.js";
import type { AtasmSymbol } from "./labels.js";
import type { NearBranch } from "./long-branches.js";
import { ATASM_CPUS, mnemonics } from "./mnemonics.js";
import { type Block, layOut, NO_BANK, rawImage, segmentsOf } from "./object-file.js";
import type { AtasmOptions } from "./options.js";
import { OPTIONS } from "./options.js";
import type { AtasmLine } from "./syntax.js";

const DEFAULT_FILL = 0xff;

export interface AtasmOutcome extends Outcome {
  readonly analysis: Analysis<AtasmLine> | undefined;
  readonly dialect: "atasm";
  /** The blocks of the object file, in its order. */
  readonly blocks: readonly Block[];
  /** The rows that `-v` or `.OPT LIST` has asked for. */
  readonly trace: Uint8Array | undefined;
  readonly nearBranches: readonly NearBranch[];
  /** The line that ATasm names for each diagnostic that has a place. */
  readonly reportedLines: ReadonlyMap<Diagnostic, Line | undefined>;
  /** The symbols that ATasm's reports list: none from a macro, and of a label in a repeat only the last. */
  readonly reportedSymbols: readonly AtasmSymbol[];
  readonly macros: readonly ProgramSymbol[];
  /** The source that holds the definitions of the command line, one on each line. */
  readonly commandLine: Source;
  readonly options: AtasmOptions;
  readonly definedMacros: readonly Macro<AtasmLine>[];
  /** The symbols that a line after the last could name. They are gathered only with an analysis. */
  readonly visibleSymbols: readonly AtasmSymbol[];
}

export function assembleAtasm(job: AtasmJob): AtasmOutcome {
  const { raw, fill = DEFAULT_FILL } = job.options;
  const assembler = new AtasmAssembler(job);
  const { engine, banks, labels } = assembler;
  const { emitter, report } = engine;
  runUntilConverged(engine);
  const { blocks, warnings } = report.errorCount === 0 ? layOut(emitter.code(), banks) : { blocks: [], warnings: [] };
  for (const warning of warnings) report.warn(warning);
  let output: Uint8Array = new Uint8Array();
  report.guarded(() => {
    output = raw ? rawImage(blocks, fill) : writeXex(blocks);
  });
  const { lister, nearBranches, reportedLines } = assembler;
  const result = engine.result();
  const definedMacros = [...engine.macros!.defined.values()];
  const isVisible = (symbol: AtasmSymbol): boolean => labels.find(symbol.name) === symbol;
  return {
    ...result,
    dialect: "atasm",
    blocks,
    trace: lister?.trace.toBytes(),
    nearBranches,
    reportedLines: new Map(
      result.diagnostics.map((each) => [
        each,
        each.span && reportedLines.of({ line: each.span.line, frame: each.frame }),
      ]),
    ),
    reportedSymbols: [...result.symbols, ...labels.overruled].filter(
      (symbol) => symbol.pass > 0 && (!symbol.within || (symbol.within === "repeat" && isVisible(symbol))),
    ),
    macros: definedMacros.map(({ symbol }) => symbol),
    commandLine: assembler.defines,
    options: job.options,
    definedMacros,
    visibleSymbols: result.analysis ? result.symbols.filter(isVisible) : [],
    program: atariProgram(segmentsOf(blocks, banks.current !== NO_BANK)),
    output,
    format: raw ? "raw" : "xex",
    listing: job.wantsListing ? lister?.listing.toBytes() : undefined,
  };
}

function help(): Map<string, string> {
  const rows = new Map(Object.entries(DIRECTIVES).map(([name, directive]) => [name, directive.help]));
  for (const [name, { type, instruction }] of mnemonics()) {
    if (type === "longBranch") rows.set(name, `Like ${instruction.mnemonic.toUpperCase()}, but to any address.`);
  }
  return rows;
}

export const atasm: Dialect<AtasmOptions, AtasmOutcome> = {
  extensions: [".m65", ".asm"],
  clues: ATASM_CLUES,
  outputExtension: ".65o",
  cpus: ATASM_CPUS,
  options: OPTIONS,
  outline: {
    letterCase: "ignored",
    hasMacrosInOperands: false,
    openers: [".if", ".ifdef", ".ifndef", ".elseif", ".else", ".macro", ".rept", ".proc"],
    closers: [".elseif", ".else", ".endif", ".endm", ".endr", ".endp"],
  },
  help,
  assemble: assembleAtasm,
};
