// Writes the headers around a program's bytes: through the dialect's own directives if it can, and else as data.

import { addressText } from "../../formats/addresses.js";
import { XEX_MARKER } from "../../formats/atari/xex.js";
import { PRG_HEADER_SIZE } from "../../formats/commodore/prg.js";
import type { BinaryFormat } from "../../formats/program-file.js";
import type { Block } from "./image.js";
import { byteText, type SourceWriter } from "./source-writer.js";

const XEX_HEADER_SIZE = 4;
const MARKER_SIZE = 2;
const BYTES_IN_ROW = 8;

/**
 * Writes the whole program, and gives the format that its source has to be built in, unless that is the dialect's own.
 * `gaps` are the bytes before each block of an Atari executable or a tape, and after the last.
 */
type Layout = (writer: SourceWriter, blocks: readonly Block[], gaps: readonly Uint8Array[]) => BinaryFormat | undefined;

const firstAddress = ({ region, start }: Block): number => region.address + start;

function rows(writer: SourceWriter, statements: readonly string[] = []): void {
  for (const statement of statements) writer.row(statement);
}

function words(writer: SourceWriter, ...values: number[]): void {
  writer.row(writer.spelling.words(values.map(addressText)));
}

function data(writer: SourceWriter, bytes: Uint8Array): void {
  for (let offset = 0; offset < bytes.length; offset += BYTES_IN_ROW) {
    writer.row(writer.spelling.bytes(Array.from(bytes.subarray(offset, offset + BYTES_IN_ROW), byteText)));
  }
}

function origin(writer: SourceWriter, address: number): void {
  writer.row(writer.spelling.origin(addressText(address)));
}

function blockAtOrigin(writer: SourceWriter, block: Block): void {
  origin(writer, firstAddress(block));
  writer.block(block);
}

const raw: Layout = (writer, [block]) => {
  rows(writer, writer.spelling.bareOutput);
  blockAtOrigin(writer, block!);
  return writer.spelling.bareOutput ? undefined : "raw";
};

const prg: Layout = (writer, [block]) => {
  const { bareOutput } = writer.spelling;
  const address = firstAddress(block!);
  const hasRoomForHeader = address >= PRG_HEADER_SIZE;
  rows(writer, bareOutput);
  if (hasRoomForHeader) origin(writer, address - PRG_HEADER_SIZE);
  if (hasRoomForHeader || bareOutput) words(writer, address);
  if (!hasRoomForHeader) origin(writer, address);
  writer.block(block!);
  return bareOutput ? undefined : "prg";
};

/** Counts the $FF $FF markers in the gap before a block. */
const markersIn = (gap: Uint8Array): number => (gap.length - XEX_HEADER_SIZE) / MARKER_SIZE;

const xexAsData: Layout = (writer, blocks, gaps) => {
  rows(writer, writer.spelling.bareOutput);
  for (const [index, block] of blocks.entries()) {
    for (let written = 0; written < markersIn(gaps[index]!); written++) words(writer, XEX_MARKER);
    words(writer, firstAddress(block), block.region.address + block.end - 1);
    blockAtOrigin(writer, block);
  }
  data(writer, gaps.at(-1)!);
  return undefined;
};

/** A dialect that cannot write headers as data leaves out the padding, and the marks that it cannot ask for. */
const xex: Layout = (writer, blocks, gaps) => {
  const { block: begin, markedBlock, bareOutput } = writer.spelling;
  const markers = gaps.slice(0, -1).map(markersIn);
  const isWritable = (count: number, index: number): boolean => count <= (index === 0 || markedBlock ? 1 : 0);
  const isIrregular = gaps.at(-1)!.length > 0 || !markers.every(isWritable);
  if (!begin || (bareOutput && isIrregular)) return xexAsData(writer, blocks, gaps);
  for (const [index, block] of blocks.entries()) {
    const isMarked = index > 0 && markers[index] === 1;
    const [address, previous] = [addressText(firstAddress(block)), blocks[index - 1]];
    const isAdjacent = previous !== undefined && previous.region.address + previous.end === firstAddress(block);
    rows(writer, isMarked && markedBlock ? markedBlock(address) : begin(address, isAdjacent));
    writer.block(block);
  }
  return bareOutput ? undefined : "xex";
};

/** Gives the gaps of an executable that has nothing but a header before each block. */
function plainGaps(blocks: readonly Block[]): Uint8Array[] {
  return [...blocks.map(() => new Uint8Array(XEX_HEADER_SIZE)), new Uint8Array()];
}

/** Without xa's relocations, an o65 file is its text and its data, each at its address. */
const o65: Layout = (writer, blocks) => {
  const filled = blocks.filter(({ start, end }) => end > start);
  return xex(writer, filled, plainGaps(filled));
};

/** A boot disk is built from an executable. */
const atr: Layout = (writer, blocks) => {
  const gaps = plainGaps(blocks).with(0, new Uint8Array(XEX_HEADER_SIZE + MARKER_SIZE));
  xex(writer, blocks, gaps);
  return "atr";
};

const d64: Layout = (writer, blocks, gaps) => {
  prg(writer, blocks, gaps);
  return "d64";
};

/** Writes each block at its address, for a format whose container the build writes. */
function builtAs(format: BinaryFormat): Layout {
  return (writer, blocks) => {
    for (const block of blocks) blockAtOrigin(writer, block);
    return format;
  };
}

/** Only headers that are written as data keep a tape's name, its flags and its later files. */
const tap: Layout = (writer, blocks, gaps) => {
  if (!writer.spelling.bareOutput) return builtAs("tap")(writer, blocks, gaps);
  rows(writer, writer.spelling.bareOutput);
  for (const [index, block] of blocks.entries()) {
    data(writer, gaps[index]!);
    blockAtOrigin(writer, block);
  }
  data(writer, gaps.at(-1)!);
  return undefined;
};

export const LAYOUTS: Readonly<Record<BinaryFormat, Layout>> = {
  raw,
  prg,
  xex,
  o65,
  tap,
  hex: builtAs("hex"),
  car: builtAs("car"),
  atr,
  d64,
  crt: builtAs("crt"),
};
