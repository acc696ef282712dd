// The ATasm dialect: runs passes until they settle, then lays the bytes out by bank and address.

import { MULTIBYTE_CHARACTER } from "../../../engine/atari-text.js";
import type { Dialect, Outcome } from "../../../engine/dialect.js";
import { runUntilConverged } from "../../../engine/legacy/passes.js";
import { atariProgram, writeXex } from "../../../formats/atari/xex.js";
import { AtasmAssembler, type AtasmJob } from "./assembler.js";
import { NO_BANK } from "./banks.js";
import { ATASM_CLUES } from "./clues.js";
import { DIRECTIVES } from "./directives.js";
import { ATASM_CPUS, mnemonics } from "./mnemonics.js";
import { type Block, layOut, rawImage, segmentsOf } from "./object-file.js";
import type { AtasmOptions } from "./options.js";
import { OPTIONS } from "./options.js";

const DEFAULT_FILL = 0xff;

export interface AtasmOutcome extends Outcome {
  readonly dialect: "atasm";
  readonly assembler: AtasmAssembler;
  /** As the file has them. */
  readonly blocks: readonly Block[];
}

export function assembleAtasm(job: AtasmJob): AtasmOutcome {
  const { raw, fill = DEFAULT_FILL } = job.options;
  const assembler = new AtasmAssembler(job);
  runUntilConverged(assembler);
  const { emitter, banks, lister, diagnostics } = assembler;
  const { blocks, warnings } = diagnostics.errorCount === 0 ? layOut(emitter, banks) : { blocks: [], warnings: [] };
  for (const warning of warnings) assembler.warn(warning);
  let output: Uint8Array = new Uint8Array();
  assembler.guarded(() => {
    output = raw ? rawImage(blocks, fill) : writeXex(blocks);
  });
  return {
    ...assembler.result(),
    dialect: "atasm",
    assembler,
    blocks,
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
  // biome-ignore format: a list
  warnings: [
    "address-wraps", "circular-definition", "comment-or-operand", "empty-repeat", "ignored-definition", "ignored-setting", "indirect-jump-bug",
    "init-before-code", "joined-literals", "odd-literal", "stray-condition", "stray-label", "truncated-value",
    "unclosed-comment",
    "unclosed-condition", "user-message", "user-warning", MULTIBYTE_CHARACTER,
  ],
  outline: {
    letterCase: "ignored",
    hasMacrosInOperands: false,
    openers: [".if", ".ifdef", ".ifndef", ".elseif", ".else", ".macro", ".rept", ".proc"],
    closers: [".elseif", ".else", ".endif", ".endm", ".endr", ".endp"],
  },
  help,
  assemble: assembleAtasm,
};
