// The xasm dialect: runs its two passes, and writes the bytes in the order of the source, with or without headers.

import type { Dialect, Job, Outcome } from "../../../engine/dialect.js";
import { joinedSegments } from "../../../engine/object-code.js";
import { atariProgram, isXex } from "../../../formats/atari/xex.js";
import { XasmAssembler } from "./assembler.js";
import { XASM_CLUES } from "./clues.js";
import { commandsOf, XASM_CPUS } from "./commands.js";
import { DIRECTIVES } from "./directives.js";
import { labelTableOf, listingOf, titled } from "./listing.js";
import type { XasmOptions } from "./options.js";
import { OPTIONS } from "./options.js";

export interface XasmOutcome extends Outcome {
  readonly dialect: "xasm";
  readonly assembler: XasmAssembler;
}

function assemble(job: Job<XasmOptions>): XasmOutcome {
  const assembler = new XasmAssembler(job);
  if (assembler.runPass(false)) assembler.runPass(true);
  const { emitter, lister, symbols } = assembler;
  const output = assembler.object.write();
  const listing =
    lister &&
    titled(
      listingOf(lister.rows, emitter.data, (row) => row.file),
      labelTableOf(symbols),
    );
  return {
    ...assembler.result(),
    dialect: "xasm",
    assembler,
    program: atariProgram(joinedSegments(emitter.code())),
    output,
    format: isXex(output) ? "xex" : "raw",
    listing,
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
