// pico, a made-up dialect. It is the smallest that shows what a dialect has to supply.

import type { Dialect } from "../../../src/engine/dialect.js";
import { joinedSegments } from "../../../src/engine/object-code.js";
import { runUntilConverged } from "../../../src/engine/passes.js";
import { anyOf } from "../../../src/syntax/clues.js";
import { PicoAssembler } from "./assembler.js";
import { DIRECTIVES } from "./parser.js";

export const pico: Dialect = {
  extensions: [".pico"],
  clues: { statement: anyOf(Object.keys(DIRECTIVES).join(" ")), label: /^\w+$/ },
  outputExtension: ".bin",
  cpus: ["6502"],
  options: {},
  outline: { letterCase: "matters", hasMacrosInOperands: false, openers: ["~when"], closers: ["~done"] },
  help: () => new Map(Object.entries(DIRECTIVES).map(([name, { help }]) => [name, help])),
  assemble(job) {
    const { engine } = new PicoAssembler(job);
    runUntilConverged(engine);
    const result = engine.result();
    const program = { segments: joinedSegments(result.code), start: undefined, inits: [] };
    return { ...result, dialect: "pico", program, output: result.code.bytes, format: "raw", listing: undefined };
  },
};
