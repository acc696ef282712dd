// A source's segments and the file that was built from them go in, and what a loader makes of that file comes out.
// The two differ wherever an origin moves no byte: after xa's `*=`, and after xasm's `org` under `opt h-`. The file
// then decides where the bytes load, and the source only where they run.

import type { Program, Segment } from "../base/segment.js";
import { wordAt } from "../base/words.js";
import { endOf, MEMORY_SIZE, sizeOf } from "./addresses.js";
import { isCrt } from "./commodore/cartridge.js";
import { PRG_HEADER_SIZE } from "./commodore/prg.js";
import { hasForeignHeader } from "./foreign-formats.js";
import { FormatError } from "./format-error.js";
import { type BinaryFormat, detectFormat, readProgramFile } from "./program-file.js";

export interface LoadedProgram {
  readonly program: Program;
  /** What the file is, going by the headers in it. The source may have written them as data. */
  readonly format: BinaryFormat;
}

/** The bytes that a loader stores at one address. `offset` counts through the bytes of the source's segments. */
interface Load {
  readonly offset: number;
  length: number;
  readonly address: number;
}

/** Cuts the segments to the loads, which are in order. Bytes that no load covers are headers, and are left out. */
function placed(segments: readonly Segment[], loads: readonly Load[]): Segment[] {
  const parts: Segment[] = [];
  let [start, next] = [0, 0];
  for (const segment of segments) {
    const end = start + segment.bytes.length;
    for (; next < loads.length && loads[next]!.offset < end; next++) {
      const { offset, length, address } = loads[next]!;
      const [from, to] = [Math.max(offset, start), Math.min(offset + length, end)];
      const bytes = segment.bytes.subarray(from - start, to - start);
      const runAddress = segment.runAddress + from - start;
      if (to > from) parts.push({ ...segment, loadAddress: address + from - offset, runAddress, bytes });
      if (offset + length > end) break;
    }
    start = end;
  }
  return parts;
}

/** Blocks that follow on from each other make one load, so that MAC/65's blocks of 252 bytes cut no segment. */
function loadsOfBlocks(blocks: readonly Segment[]): Load[] {
  const loads: Load[] = [];
  let offset = 0;
  for (const { loadAddress: address, bytes } of blocks) {
    const last = loads.at(-1);
    if (last && last.address + last.length === address) last.length += bytes.length;
    else loads.push({ offset, length: bytes.length, address });
    offset += bytes.length;
  }
  return loads;
}

/** Gives undefined if the file only begins like one of that format. */
function readIfValid(file: Uint8Array, format: BinaryFormat): Program | undefined {
  try {
    const { segments, start, inits } = readProgramFile(file, format);
    return segments.length > 0 ? { segments, start, inits } : undefined;
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

/** Loads a file whose blocks say where they go. */
function loadBlocks({ segments }: Program, file: Uint8Array, read: Program): Program {
  const size = sizeOf(segments);
  if (size === sizeOf(read.segments)) return { ...read, segments: placed(segments, loadsOfBlocks(read.segments)) };
  if (size !== file.length) return read;
  const loads = read.segments.map(({ loadAddress: address, bytes }) => ({
    offset: bytes.byteOffset - file.byteOffset,
    length: bytes.length,
    address,
  }));
  return { ...read, segments: placed(segments, loads) };
}

/** The first word is a load address if it brings some segment to where that was assembled for. */
function startsWithLoadAddress(segments: readonly Segment[], file: Uint8Array): boolean {
  if (file.length <= PRG_HEADER_SIZE) return false;
  let address = wordAt(file, 0) - PRG_HEADER_SIZE;
  for (const { loadAddress, bytes } of segments) {
    if (loadAddress === address) return true;
    address += bytes.length;
  }
  return false;
}

/** Bare bytes load in one piece at the address of the first, unless they are the banks of a ROM or have a header. */
function loadBareBytes(program: Program, file: Uint8Array): Program {
  const { segments } = program;
  const address = segments[0]!.loadAddress;
  const isBanked = address + file.length > MEMORY_SIZE || segments.some((segment) => endOf(segment) > MEMORY_SIZE);
  if (isBanked || isCrt(file) || hasForeignHeader(file)) return program;
  return { segments: placed(segments, [{ offset: 0, length: file.length, address }]), start: undefined, inits: [] };
}

/**
 * `file` is an Atari executable, or else the program's bytes in a row. With `hasLoadAddress` it begins with a word that
 * the segments lack.
 */
export function loadedProgram(program: Program, file: Uint8Array, hasLoadAddress = false): LoadedProgram {
  const { segments } = program;
  const asPrg = (offset: number): LoadedProgram => {
    const load = { offset, length: file.length - PRG_HEADER_SIZE, address: wordAt(file, 0) };
    return { format: "prg", program: { segments: placed(segments, [load]), start: undefined, inits: [] } };
  };
  if (hasLoadAddress) return asPrg(0);
  const format = detectFormat(file);
  const read = format === "xex" || format === "tap" || format === "car" ? readIfValid(file, format) : undefined;
  if (read) return { format, program: loadBlocks(program, file, read) };
  if (file.length === 0 || sizeOf(segments) !== file.length) return { format: "raw", program };
  if (format === "prg" || startsWithLoadAddress(segments, file)) return asPrg(PRG_HEADER_SIZE);
  return { format: "raw", program: loadBareBytes(program, file) };
}
