// The xasm dialect: runs its two passes, and gives the outcome as plain data.

import type { Cpu } from "../../../cpu/instruction-set.js";
import type { Analysis } from "../../../engine/analysis.js";
import type { Dialect, Outcome } from "../../../engine/dialect.js";
import { joinedSegments } from "../../../engine/object-code.js";
import { runTwice } from "../../../engine/passes.js";
import { atariProgram, isXex } from "../../../formats/atari/xex.js";
import { commandsOf } from "../shared/commands.js";
import { XasmAssembler } from "./assembler.js";
import { XASM_CLUES } from "./clues.js";
import { DIRECTIVES } from "./directives.js";
import { labelTableOf, listingOf, type Row, titled } from "./listing.js";
import { OPTIONS, XASM_CPUS, type XasmJob, type XasmOptions } from "./options.js";
import type { XasmLine } from "./syntax.js";

export interface XasmOutcome extends Outcome {
  readonly dialect: "xasm";
  readonly analysis: Analysis<XasmLine> | undefined;
  readonly cpu: Cpu;
  readonly lineCount: number;
  /** The rows of the listing, if one was wanted and the second pass has begun. */
  readonly rows: readonly Row[] | undefined;
  /** Whether the original starts to write the object file before the listing. */
  readonly isObjectFirst: boolean;
}

export function assemble(job: XasmJob): XasmOutcome {
  const { cpu = "6502", dropIn } = job;
  const assembler = new XasmAssembler(job, cpu);
  runTwice(assembler.engine, () => !dropIn || assembler.engine.report.errorCount === 0);
  const { engine, blocks, lister, lineCount } = assembler;
  const result = engine.result();
  const output = blocks.write();
  const rows = lister?.rows;
  return {
    ...result,
    dialect: "xasm",
    cpu,
    lineCount,
    rows,
    isObjectFirst: lister?.followsObject() ?? true,
    program: atariProgram(joinedSegments(result.code)),
    output,
    format: isXex(output) ? "xex" : "raw",
    listing: rows && !dropIn ? titled(listingOf(rows, result.code.bytes), labelTableOf(result.symbols)) : undefined,
  };
}

function help(): Map<string, string> {
  const rows = [
    ...Object.entries(DIRECTIVES),
    ...commandsOf("6502").map((command) => [command.name, command] as const),
  ];
  return new Map(rows.flatMap(([name, row]) => (row.help ? [[name, row.help]] : [])));
}

export const xasm: Dialect<XasmOptions, XasmOutcome> = {
  extensions: [".asx"],
  clues: XASM_CLUES,
  outputExtension: ".obx",
  cpus: XASM_CPUS,
  options: OPTIONS,
  outline: {
    letterCase: "ignored",
    hasMacrosInOperands: false,
    openers: ["ift", "eli", "els"],
    closers: ["eli", "els", "eif"],
  },
  help,
  assemble,
};
