// A binary file goes in, and source that assembles to the same bytes comes out. First the code is found, from the
// entry points and then by guessing; then every address that is referred to gets a name; then the rows are written.

import type { Segment } from "../../base/segment.js";
import type { Cpu } from "../../cpu/instruction-set.js";
import { SPELLINGS } from "../../driver/spellings.js";
import { isPadding, RUN_VECTOR, vectorBlock } from "../../formats/atari/xex.js";
import { FormatError } from "../../formats/format-error.js";
import { MODE } from "../../formats/o65/module.js";
import { type BinaryFormat, detectFormat, readProgramFile } from "../../formats/program-file.js";
import type { Label } from "../../formats/symbols/read-labels.js";
import { ATARI_ENTRIES } from "../../machines/atari/rom-entries.js";
import { COMMODORE_ENTRIES } from "../../machines/c64/rom-entries.js";
import { followEntries } from "./entries.js";
import { Flow } from "./flow.js";
import { Guesser } from "./guesses.js";
import { Image } from "./image.js";
import { addOperandPointers, nameLabels } from "./labels.js";
import { LAYOUTS } from "./layouts.js";
import { Relocatable } from "./relocatable.js";
import { SourceWriter } from "./source-writer.js";

export interface DisassembleOptions {
  /** The default is xasm for an Atari file or Intel HEX, and xa for the rest. */
  readonly dialect?: keyof typeof SPELLINGS;
  /** The default is `6502`, or `65816` for an o65 file that is marked so. */
  readonly cpu?: Cpu;
  /** The default is `raw` if there is a `loadAddress`, and else what the file's first bytes tell. */
  readonly format?: BinaryFormat;
  /** The address at which raw bytes load. The default is $1000. */
  readonly loadAddress?: number;
  /** Addresses at which code starts, besides those that the file names. */
  readonly entries?: readonly number[];
  /** Names for addresses, such as the `symbols` of an assembly. */
  readonly labels?: readonly Label[];
}

const DEFAULT_LOAD_ADDRESS = 0x1000;
const ATARI_FORMATS: readonly BinaryFormat[] = ["xex", "car", "atr"];
const COMMODORE_FORMATS: readonly BinaryFormat[] = ["prg", "d64", "crt"];
/** The size of a one-byte block with its header. A single such block may be meant, and is not taken for padding. */
const ONE_BYTE_BLOCK_SIZE = 5;
const XA_CPU_FLAGS: Readonly<Partial<Record<Cpu, string>>> = { "65816": "-w" };

/** Intel HEX may have a start address, which xa cannot name. */
export function defaultDialectFor(format: BinaryFormat): "xasm" | "xa" {
  return ATARI_FORMATS.includes(format) || format === "hex" ? "xasm" : "xa";
}

/** Gives the bytes before each segment, and after the last. The segments must be views of the file. */
function gapsIn(file: Uint8Array, segments: readonly Segment[]): Uint8Array[] {
  const starts = segments.map(({ bytes }) => bytes.byteOffset - file.byteOffset);
  const ends = segments.map(({ bytes }, index) => starts[index]! + bytes.length);
  return [0, ...ends].map((end, index) => file.subarray(end, starts[index]));
}

/** DOS reads padding as blocks of one byte, such as $1A for the address $1A1A. They are no part of the program. */
function withoutPadding(file: Uint8Array, segments: readonly Segment[]): readonly Segment[] {
  const isFiller = ({ loadAddress, bytes }: Segment): boolean =>
    bytes.length === 1 && isPadding(Uint8Array.of(loadAddress, loadAddress >> 8, bytes[0]!, file.at(-1)!));
  const kept = segments.slice(0, Math.max(1, segments.findLastIndex((segment) => !isFiller(segment)) + 1));
  return gapsIn(file, kept).at(-1)!.length > ONE_BYTE_BLOCK_SIZE ? kept : segments;
}

function sourceOf(dialect: string, command: readonly (string | false | undefined)[], writer: SourceWriter): string {
  const heading = [
    `; poly65 dialect=${dialect}`,
    `; To assemble this, run  poly65 ${command.filter(Boolean).join(" ")} FILE`,
  ];
  const parts = [heading, writer.equates(), writer.rows].filter((rows) => rows.length > 0);
  return `${parts.map((rows) => rows.join("\n").trimEnd()).join("\n\n")}\n`;
}

/** Throws an error that gives the cause if the file is empty or damaged. */
export function disassemble(file: Uint8Array, options: DisassembleOptions = {}): string {
  if (file.length === 0) throw new FormatError("the file is empty");
  const format = options.format ?? (options.loadAddress === undefined ? detectFormat(file) : "raw");
  const { dialect = defaultDialectFor(format), labels = [] } = options;
  const spelling = SPELLINGS[dialect];
  const fallbackAddress = Math.max(0, Math.min(DEFAULT_LOAD_ADDRESS, 0x10000 - file.length));
  const program = readProgramFile(file, format, options.loadAddress ?? fallbackAddress);
  const cpu = options.cpu ?? ((program.module?.mode ?? 0) & MODE.native65816 ? "65816" : "6502");
  const segments = [...(format === "xex" ? withoutPadding(file, program.segments) : program.segments)];
  if (format === "hex" && program.start !== undefined && dialect !== "xa")
    segments.push(vectorBlock(RUN_VECTOR, program.start));
  const image = new Image(segments, format === "xex" || format === "atr");
  const module = program.module && new Relocatable(program.module, image);

  const flow = new Flow(image, cpu);
  followEntries(flow, program, options.entries ?? []);
  const hints = [...(module?.hints ?? []), ...labels.flatMap(({ value }) => image.locate(value) ?? [])];
  new Guesser(flow).findAll(hints, module ? [module.regions.text] : image.regions);

  if (module && dialect === "xa") {
    module.addPointers();
    addOperandPointers(image, true);
    const exported = new Set(module.names);
    nameLabels(image, labels, spelling, module.names);
    const writer = new SourceWriter(spelling, cpu, new Map(), (name) => (exported.has(name) ? "+" : ""));
    module.write(writer);
    return sourceOf(dialect, ["xa", ...module.flags, XA_CPU_FLAGS[cpu]], writer);
  }
  image.splitAtBlocks();
  addOperandPointers(image, false);
  const romEntries = ATARI_FORMATS.includes(format)
    ? ATARI_ENTRIES
    : COMMODORE_FORMATS.includes(format)
      ? COMMODORE_ENTRIES
      : [];
  const inRom = [...romEntries].filter(([value]) => !image.locate(value)).map(([value, name]) => ({ name, value }));
  const known = [...labels, ...(program.module?.globals ?? []), ...inRom];
  const writer = new SourceWriter(spelling, cpu, nameLabels(image, known, spelling, []));
  const gaps = format === "xex" || format === "tap" ? gapsIn(file, segments) : [];
  const output = LAYOUTS[program.format](writer, image.blocks, gaps);
  const flags = [spelling.optionalCpus.includes(cpu) && `--cpu ${cpu}`, output && `--format ${output}`];
  return sourceOf(dialect, ["build", ...flags], writer);
}
