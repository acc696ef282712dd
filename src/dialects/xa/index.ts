// The xa dialect: runs its one pass, and writes the bytes alone or an o65 module.

import type { Segment } from "../../base/segment.js";
import { displayText, latin1Bytes } from "../../base/text.js";
import { wordAt } from "../../base/words.js";
import type { Cpu } from "../../cpu/instruction-set.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Analysis } from "../../engine/analysis.js";
import type { Dialect, Outcome } from "../../engine/dialect.js";
import { joinedSegments } from "../../engine/object-code.js";
import { runOnce } from "../../engine/passes.js";
import { FormatError } from "../../formats/format-error.js";
import { type O65SegmentName, SEGMENT_NAMES } from "../../formats/o65/module.js";
import { writeO65 } from "../../formats/o65/write.js";
import type { Names } from "../../syntax/names.js";
import { XaAssembler } from "./assembler.js";
import { OSDK_FORK, XA_CLUES } from "./clues.js";
import { BLOCK_CLOSERS, BLOCK_OPENERS, DIRECTIVES, OSDK_DIRECTIVES } from "./directives.js";
import type { Labels } from "./labels.js";
import { macroConstantsOf } from "./macro-constants.js";
import { Mnemonics, XA_CPUS } from "./mnemonics.js";
import { OPTIONS, rulesOf, type XaJob, type XaOptions } from "./options.js";
import { StatementParser } from "./parser.js";
import type { Notice } from "./preprocessor.js";
import { EXTENDED_HELP, PREPROCESSOR_HELP } from "./preprocessor-words.js";
import type { XaLine } from "./syntax.js";

export interface XaOutcome extends Outcome {
  readonly dialect: "xa";
  readonly analysis: Analysis<XaLine> | undefined;
  readonly job: Pick<XaJob, "options" | "defines">;
  readonly cpu: Cpu;
  readonly names: Names;
  readonly labels: Readonly<Pick<Labels, "table" | "tests" | "forwardReferences">>;
  /** The address at which each segment starts. */
  readonly bases: ReadonlyMap<O65SegmentName, number>;
  /** The name that asked for each included file, by its path. */
  readonly writtenNames: ReadonlyMap<string, string>;
  readonly rawNotices: readonly Notice[];
  /** The index of the first diagnostic that was found after the last line, in what xa calls its second pass. */
  readonly firstFixupDiagnostic: number;
  readonly openBlockCount: number;
}

const LOAD_ADDRESS_LENGTH = 2;

function outputOf({ module, segments, engine: { report } }: XaAssembler): Uint8Array {
  if (report.errorCount > 0) return new Uint8Array();
  try {
    return module ? writeO65(module.build()) : segments.bytesOf("text");
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    report.guarded(() => report.error(new Diagnostic("format", error.message, undefined)));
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
  const { engine, cpu, names, module, writer, preprocessor } = assembler;
  const { table, tests, forwardReferences } = assembler.labels;
  runOnce(engine, writer.fixups);
  for (const reference of forwardReferences) reference.value = reference.symbol.value;
  const output = outputOf(assembler);
  const result = engine.result();
  const segments = joinedSegments(engine.emitter.code());
  const body = module ? undefined : withoutLoadAddress(segments);
  return {
    ...result,
    dialect: "xa",
    program: { segments: body ?? segments, start: undefined, inits: [] },
    output,
    format: module ? "o65" : "raw",
    hasLoadAddress: body !== undefined,
    ...(module ? {} : { layout: job.options.layout ?? "by-format" }),
    // A build that fails is listed too, but listing a runaway source would take longer than assembling it did.
    listing: result.diagnostics.at(-1)?.code === "limit" ? undefined : assembler.listing?.toBytes(table),
    notices: preprocessor.notices.map(({ text }) => displayText(latin1Bytes(text.trimStart()))),
    macroConstants() {
      const parser = new StatementParser(names, rulesOf(job.options), new Mnemonics(cpu));
      return macroConstantsOf(preprocessor.macros, parser, result.globalScope);
    },
    job,
    cpu,
    names,
    labels: { table, tests, forwardReferences },
    bases: new Map(SEGMENT_NAMES.map((name) => [name, assembler.segments.extentOf(name).base])),
    writtenNames: preprocessor.writtenNames,
    rawNotices: preprocessor.notices,
    firstFixupDiagnostic: writer.fixups.firstDiagnostic,
    openBlockCount: engine.scopes.openings.length,
  };
}

function optionsForFormat({ options, wantsModule, wantsTape }: XaJob): XaOptions {
  if (wantsModule) return { ...options, relocatable: true };
  const { tapeBase } = rulesOf(options);
  return wantsTape && tapeBase !== undefined ? { textBase: tapeBase, ...options } : options;
}

function help(): Map<string, string> {
  return new Map([
    ...[...OSDK_DIRECTIVES, ...DIRECTIVES].flatMap(({ names, help }) => names.map((name) => [name, help] as const)),
    ...Object.entries({ ...PREPROCESSOR_HELP, ...EXTENDED_HELP }).map(([word, help]) => [`#${word}`, help] as const),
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
    openers: [...BLOCK_OPENERS, "#if", "#ifdef", "#ifndef", "#ifldef", "#iflused", "#elif", "#else"],
    closers: [...BLOCK_CLOSERS, "#elif", "#else", "#endif"],
  },
  help,
  fork: OSDK_FORK,
  joinsSources: true,
  assemble: (job) => assembleXa({ ...job, options: optionsForFormat(job) }),
};
