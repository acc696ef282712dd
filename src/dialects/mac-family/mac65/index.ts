// The MAC/65 dialect: runs its two passes, and writes an Atari executable in the order of the source.

import type { Cpu } from "../../../cpu/instruction-set.js";
import type { Analysis } from "../../../engine/analysis.js";
import type { Dialect, Job, Outcome } from "../../../engine/dialect.js";
import type { Macro } from "../../../engine/macros.js";
import { textFileOf } from "../../../formats/atari/mac65/list.js";
import { atariProgram } from "../../../formats/atari/xex.js";
import { type AsmCommand, Mac65Assembler } from "./assembler.js";
import { MAC65_CLUES } from "./clues.js";
import { ASSIGNMENTS, DIRECTIVES } from "./directives.js";
import { objectFileOf, segmentsOf } from "./object-file.js";
import type { Mac65Options } from "./options.js";
import { OPTIONS } from "./options.js";
import { MAC65_CPUS } from "./parser.js";
import type { Mac65Line } from "./syntax.js";

export interface Mac65Outcome extends Outcome {
  readonly dialect: "mac65";
  readonly analysis: Analysis<Mac65Line> | undefined;
  readonly cpu: Cpu;
  readonly options: Mac65Options;
  readonly definedMacros: readonly Macro<Mac65Line>[];
  /** The listing as rows without line ends, for a screen or an Atari's disk. */
  readonly listingRows: readonly string[] | undefined;
}

export function assembleMac65(job: Job<Mac65Options>, command?: AsmCommand): Mac65Outcome {
  const assembler = new Mac65Assembler(job, command);
  assembler.assemble();
  const result = assembler.engine.result();
  const segments = segmentsOf(result.code);
  const listingRows = assembler.lister?.finish(assembler.knownMacros);
  return {
    ...result,
    dialect: "mac65",
    cpu: job.cpu ?? MAC65_CPUS[0]!,
    options: job.options,
    definedMacros: [...assembler.engine.macros!.defined.values()],
    program: atariProgram(segments),
    output: objectFileOf(segments),
    format: "xex",
    listing: listingRows && textFileOf(listingRows),
    listingRows,
  };
}

function help(): Map<string, string> {
  const directives = Object.entries(DIRECTIVES).map(([name, row]) => [name, row.help] as const);
  return new Map([...directives, ...Object.entries(ASSIGNMENTS)]);
}

export const mac65: Dialect<Mac65Options, Mac65Outcome> = {
  extensions: [".m65"],
  clues: MAC65_CLUES,
  outputExtension: ".obj",
  cpus: MAC65_CPUS,
  options: OPTIONS,
  outline: {
    letterCase: "ignored",
    hasMacrosInOperands: false,
    openers: [".if", ".else", ".macro"],
    closers: [".else", ".endif", ".endm"],
  },
  help,
  assemble: assembleMac65,
};
