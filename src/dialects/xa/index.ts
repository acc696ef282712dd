// The xa dialect: runs its one pass, and writes the bytes alone or an o65 module.

import type { Segment } from "../../base/segment.js";
import { displayText, latin1Bytes } from "../../base/text.js";
import { wordAt } from "../../base/words.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Dialect, Outcome } from "../../engine/dialect.js";
import { joinedSegments } from "../../engine/object-code.js";
import { FormatError } from "../../formats/format-error.js";
import { writeO65 } from "../../formats/o65/write.js";
import { XaAssembler } from "./assembler.js";
import { XA_CLUES } from "./clues.js";
import { BLOCK_CLOSERS, BLOCK_OPENERS, DIRECTIVES } from "./directives.js";
import { listingOf } from "./listing.js";
import { XA_CPUS } from "./mnemonics.js";
import { OPTIONS, type XaJob, type XaOptions } from "./options.js";
import { PREPROCESSOR_HELP } from "./preprocessor.js";

export interface XaOutcome extends Outcome {
  readonly dialect: "xa";
  readonly assembler: XaAssembler;
}

const LOAD_ADDRESS_LENGTH = 2;

function outputOf(assembler: XaAssembler): Uint8Array {
  const { module, segments, diagnostics } = assembler;
  if (diagnostics.errorCount > 0) return new Uint8Array();
  try {
    return module ? writeO65(module.build()) : segments.bytesOf("text");
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    assembler.guarded(() => assembler.error(new Diagnostic("format", error.message, undefined)));
    return new Uint8Array();
  }
}

/**
 * A Commodore source writes its file's header itself: a word that holds the address of the bytes after it.
 * Gives the segments without that word, or undefined if they do not start with one.
 */
function withoutLoadAddress([first, ...others]: readonly Segment[]): Segment[] | undefined {
  if (first === undefined || first.bytes.length < LOAD_ADDRESS_LENGTH) return undefined;
  const address = first.runAddress + LOAD_ADDRESS_LENGTH;
  const rest = { loadAddress: address, runAddress: address, bytes: first.bytes.subarray(LOAD_ADDRESS_LENGTH) };
  const body = rest.bytes.length > 0 ? [rest, ...others] : others;
  return body[0]?.runAddress === wordAt(first.bytes, 0) ? body : undefined;
}

export function assembleXa(job: XaJob): XaOutcome {
  const dryRun = () => assembleXa({ ...job, wantsAnalysis: false, wantsListing: false }).diagnostics;
  const assembler = new XaAssembler({ ...job, dryRun });
  assembler.run();
  const output = outputOf(assembler);
  const segments = joinedSegments(assembler.emitter.code());
  const body = assembler.module ? undefined : withoutLoadAddress(segments);
  return {
    ...assembler.result(),
    dialect: "xa",
    get macroConstants() {
      return assembler.macroConstants();
    },
    assembler,
    program: { segments: body ?? segments, start: undefined, inits: [] },
    output,
    format: assembler.module ? "o65" : "raw",
    hasLoadAddress: body !== undefined,
    ...(assembler.module ? {} : { layout: job.options.layout ?? "by-format" }),
    listing: listingOf(assembler),
    notices: assembler.notices.map(({ text }) => displayText(latin1Bytes(text.trimStart()))),
  };
}

function help(): Map<string, string> {
  return new Map([
    ...DIRECTIVES.flatMap(({ names, help }) => names.map((name) => [name, help] as const)),
    ...Object.entries(PREPROCESSOR_HELP).map(([word, help]) => [`#${word}`, help] as const),
  ]);
}

export const xa: Dialect<XaOptions, XaOutcome> = {
  extensions: [".a65", ".xa", ".i65", ".s"],
  clues: XA_CLUES,
  // xa calls bare bytes .o65 too, but to poly65 that means a module.
  outputExtension: ".bin",
  cpus: XA_CPUS,
  options: OPTIONS,
  outline: {
    letterCase: "matters",
    hasMacrosInOperands: true,
    openers: [...BLOCK_OPENERS, "#if", "#ifdef", "#ifndef", "#ifldef", "#iflused", "#else"],
    closers: [...BLOCK_CLOSERS, "#else", "#endif"],
  },
  help,
  assemble: (job) => assembleXa(job.wantsModule ? { ...job, options: { ...job.options, relocatable: true } } : job),
};
