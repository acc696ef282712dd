// The Commodore program file: a load address, then the bytes as they lie in memory.

import { ByteBuffer } from "../../base/byte-buffer.js";
import type { Program, Segment } from "../../base/segment.js";
import { latin1Text } from "../../base/text.js";
import { wordAt } from "../../base/words.js";
import { addressText, endOf, LAST_ADDRESS, requireSixteenBits, segmentAt } from "../addresses.js";
import { FormatError } from "../format-error.js";
import { memoryImage } from "../generic/memory-image.js";

export const PRG_HEADER_SIZE = 2;
/** A line of BASIC is a link and a line number of two bytes each, then its text and a zero. $8F is the token of REM. */
const REMARK_LINES = /^(?:.{4}[ :]*\x8f[^\0]*\0)*/s;
/**
 * $9E is the token of SYS, and other statements may come first. BASIC skips blanks inside a number and never reaches
 * what follows it, unless that is an operator ($AA-$B3) or an exponent. Of the operators only $AA, plus, is read here.
 */
const SYS_LINE = /^.{4}(?:(?:[^"\x8f\x9e\0]|"[^"\0]*")*:)? *\x9e[ (]*(\d[\d \xaa]*)(?![\d ]|[ )]*[\xaa-\xb3]|E *\d)/s;
/** A program that begins with more BASIC than this is not started by it. */
const LONGEST_STUB = 2048;
/** The C64's BASIC finds its first line here, even if the file begins with data that loads below. */
const BASIC_START = 0x0801;

/**
 * An assembler that writes bare bytes leaves the header to the source: `.word $0801`, and then either `*= $0801` or
 * nothing, if it began at $07FF. This drops that word, and moves the segments to the address that it names.
 */
function afterOwnHeader(segments: readonly Segment[]): readonly Segment[] {
  const [first, ...rest] = segments;
  if (first === undefined || first.bytes.length < PRG_HEADER_SIZE) return segments;
  const address = wordAt(first.bytes, 0);
  if (first.bytes.length > PRG_HEADER_SIZE) {
    if (address !== first.loadAddress + PRG_HEADER_SIZE) return segments;
    return [{ ...first, loadAddress: address, bytes: first.bytes.subarray(PRG_HEADER_SIZE) }, ...rest];
  }
  const next = rest[0];
  if (next?.loadAddress === address) return rest;
  // xa's `*=` moves no byte, so there the code follows the header directly, whatever its address.
  if (next?.runAddress !== address || next.loadAddress !== endOf(first)) return segments;
  return rest.map((segment) => ({ ...segment, loadAddress: segment.loadAddress - next.loadAddress + address }));
}

export function writePrg(program: Program): Uint8Array {
  const segments = afterOwnHeader(program.segments.filter((segment) => segment.bytes.length > 0));
  requireSixteenBits(segments);
  const { address, bytes } = memoryImage({ ...program, segments });
  const file = new ByteBuffer();
  file.word(address);
  file.bytes(bytes);
  return file.toBytes();
}

function sysAddress(bytes: Uint8Array): number | undefined {
  const text = latin1Text(bytes.subarray(0, LONGEST_STUB)).replace(REMARK_LINES, "");
  const terms = SYS_LINE.exec(text)?.[1]?.replaceAll(" ", "").split("\xaa");
  if (terms === undefined) return undefined;
  const address = terms.reduce((sum, term) => sum + Number(term), 0);
  return address <= LAST_ADDRESS ? address : undefined;
}

/** `start` is set if the program begins with a BASIC line that calls it. */
export function readPrg(file: Uint8Array): Program {
  if (file.length <= PRG_HEADER_SIZE)
    throw new FormatError("not a Commodore program: it has no bytes after the load address");
  const address = wordAt(file, 0);
  const bytes = file.subarray(PRG_HEADER_SIZE);
  if (address + bytes.length - 1 > LAST_ADDRESS) {
    throw new FormatError(`the program loads at ${addressText(address)}, and its ${bytes.length} bytes go past $FFFF`);
  }
  const start = sysAddress(bytes.subarray(Math.max(0, BASIC_START - address))) ?? sysAddress(bytes);
  return { segments: [segmentAt(address, bytes)], start, inits: [] };
}

/** Whether a line of BASIC starts the program. Such a line lies at the second byte of a page. */
export function startsWithSysLine(file: Uint8Array): boolean {
  const fits = file.length > PRG_HEADER_SIZE && file.length < LAST_ADDRESS - (file[1]! << 8);
  if (!fits) return false;
  const offset = file[0] === 0x01 ? 0 : BASIC_START - wordAt(file, 0);
  return offset >= 0 && sysAddress(file.subarray(PRG_HEADER_SIZE + offset)) !== undefined;
}

/** Gives the program as a Commodore would load it, if it begins with a line of BASIC that calls it. */
export function startedByBasic(program: Program): Program | undefined {
  try {
    const file = writePrg(program);
    if (!startsWithSysLine(file)) return undefined;
    const read = readPrg(file);
    // The program's own segments also know where they run, but may include a load address that the source wrote.
    const isLoadedAsBuilt = program.segments[0]!.loadAddress === read.segments[0]!.loadAddress;
    const hasHeader = program.segments[1]?.runAddress === read.segments[0]!.loadAddress;
    return isLoadedAsBuilt && !hasHeader ? { ...program, start: read.start } : read;
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}
