// The MADS dialect: runs passes until nothing changes, and gives the outcome as plain data.

import { baseName, folderOf, joinPath } from "../../../base/paths.js";
import { hex, latin1Text } from "../../../base/text.js";
import type { Analysis } from "../../../engine/analysis.js";
import type { Dialect, Outcome } from "../../../engine/dialect.js";
import { Files } from "../../../engine/files.js";
import { joinedSegments } from "../../../engine/object-code.js";
import { runRemembering } from "../../../engine/passes.js";
import { atariProgram, isXex } from "../../../formats/atari/xex.js";
import { commandLineSource, type Line } from "../../../source/source.js";
import { MadsAssembler } from "./assembler.js";
import { MADS_CLUES } from "./clues.js";
import type { OperandUse } from "./code/instruction-emitter.js";
import { addFeatures } from "./features.js";
import { type LabelRow, titled } from "./label-files.js";
import { LabelLog } from "./label-log.js";
import { listingOf, type Row } from "./listing.js";
import { MADS_CPUS, type MadsJob, type MadsOptions, OPTIONS } from "./options.js";
import type { LineParser } from "./parser.js";
import type { MadsSymbol } from "./symbol.js";
import type { MadsLine } from "./syntax.js";

const CART_HEADER_SIZE = 16;

export interface MadsOutcome extends Outcome {
  readonly dialect: "mads";
  readonly symbols: readonly MadsSymbol[];
  readonly analysis: Analysis<MadsLine> | undefined;
  /** Empty unless the drop-in or a listing has asked for them. */
  readonly labels: readonly LabelRow[];
  readonly rows: readonly Row[];
  /** Empty without an analysis. */
  readonly operands: ReadonlyMap<number, OperandUse>;
  readonly banks: ReadonlyMap<Line, number>;
  /** The lines of the last pass, with those of macros and repeats. */
  readonly lineCount: number;
  readonly lastLine: Line | undefined;
}

export function assemble(job: MadsJob): MadsOutcome {
  const assembler = new MadsAssembler(job);
  const features = addFeatures(assembler);
  const labelLog = job.wantsListing || job.dropIn?.wantsLabels ? assembler.add(new LabelLog(assembler)) : undefined;
  runRemembering(assembler.engine, () => assembler.needsPass, job.wantsListing);
  const result = assembler.engine.result();
  const output = features.layout.blocks.write();
  const labels = labelLog?.rows() ?? [];
  const rows = features.lister?.finishedRows() ?? [];
  const hasListing = job.wantsListing && job.dropIn === undefined;
  return {
    ...result,
    dialect: "mads",
    labels,
    rows,
    operands: features.instructions.operands,
    banks: assembler.banks,
    lineCount: assembler.lineCount,
    lastLine: assembler.engine.position.line,
    program: atariProgram(joinedSegments(result.code)),
    output,
    format: isXex(output) ? "xex" : "raw",
    notices: [...features.control.notices, ...cartridgeNotice(output, features.switches.on.f)],
    sideFiles: [...features.binaries.saved].map(([name, content]) => ({
      path: joinPath(folderOf(job.main.name), name.replaceAll("\\", "/")),
      content,
    })),
    listing: hasListing ? titled(job.main.name, listingOf(rows, result.code.bytes, { nameOf: baseName })) : undefined,
  };
}

/** MADS tells the checksum that the header of a cartridge image needs, but does not store it. */
function cartridgeNotice(file: Uint8Array, isFilled: boolean): string[] {
  if (!isFilled || file.length < CART_HEADER_SIZE || latin1Text(file, 0, 4) !== "CART") return [];
  return [
    `cart_crc: ${hex(
      file.subarray(CART_HEADER_SIZE).reduce((sum, byte) => sum + byte, 0),
      8,
    )}`,
  ];
}

/** The rows belong to the features, so an assembler is put together for an empty source. */
export function bareParser(): LineParser {
  const files = new Files({ read: () => undefined }, { includePaths: [], looksBesideIncluder: false });
  const job = { files, main: commandLineSource([]), cpu: undefined, defines: [], options: {}, wantsListing: false };
  const assembler = new MadsAssembler(job);
  addFeatures(assembler);
  assembler.parser.findTrap = undefined;
  return assembler.parser;
}

function help(): Map<string, string> {
  const { leaves, directives } = bareParser();
  const rows = [...leaves, ...directives];
  return new Map(rows.flatMap(([word, row]) => (row.help && /[a-z]/.test(word) ? [[word, row.help]] : [])));
}

export const mads: Dialect<MadsOptions, MadsOutcome> = {
  extensions: [".mads", ".a65", ".asm"],
  clues: MADS_CLUES,
  outputExtension: ".obx",
  cpus: MADS_CPUS,
  options: OPTIONS,
  outline: {
    letterCase: "ignored",
    hasMacrosInOperands: false,
    // biome-ignore format: a list
    openers: [
      ".if", ".ifdef", ".ifndef", ".elseif", ".else", "ift", "eli", "els", ".macro", ".rept", ".local", ".proc",
      ".struct", ".enum", ".array", ".pages", ".segment", "#if", "#else", "#while",
    ],
    // biome-ignore format: a list
    closers: [
      ".elseif", ".else", ".endif", "eli", "els", "eif", ".endm", ".mend", ".endr", ".rend", ".endl", ".lend", ".endp",
      ".pend", ".ends", ".send", ".ende", ".eend", ".enda", ".aend", ".endpg", ".pgend", ".endseg", "#else", "#end",
    ],
  },
  help,
  assemble,
};
