// The Oric's tape file: sync bytes, a header, a name, and the bytes as they lie in memory.
// CLOAD runs machine code from its first byte; the header has no room for another address.

import { ByteBuffer } from "../../base/byte-buffer.js";
import type { Program, Segment } from "../../base/segment.js";
import { plural } from "../../base/text.js";
import { bigEndian } from "../../base/words.js";
import { addressRange, addressText, requireSixteenBits, segmentAt } from "../addresses.js";
import { FormatError } from "../format-error.js";
import { entryOf, memoryImage } from "../generic/memory-image.js";

const SYNC = [0x16, 0x16, 0x16, 0x24];
const UNUSED = 0;
const MACHINE_CODE = 0x80;
const RUN_AFTER_LOADING = 0xc7;
/** Offsets in the header. */
const FIELD = { kind: 2, last: 4, first: 6, name: 9 } as const;
const NAME_LENGTH = 15;

export function writeOricTape(program: Program, name: string): Uint8Array {
  requireSixteenBits(program.segments);
  const { address, bytes } = memoryImage(program);
  const entry = entryOf(program)!;
  if (entry !== address) {
    throw new FormatError(
      `the program starts at ${addressText(entry)}, but an Oric runs a tape from its lowest address, ` +
        `${addressText(address)}; begin the program there, with a JMP if need be`,
    );
  }
  const file = new ByteBuffer();
  file.bytes([...SYNC, UNUSED, UNUSED, MACHINE_CODE, RUN_AFTER_LOADING]);
  file.bytes([...bigEndian(address + bytes.length - 1, 2), ...bigEndian(address, 2), UNUSED]);
  const storedName = name.replace(/[^ -~]/g, "").toUpperCase();
  file.text(`${storedName.slice(0, NAME_LENGTH)}\0`);
  file.bytes(bytes);
  return file.toBytes();
}

/** Where the header of the tape file at this offset begins, after three or more sync bytes and their end mark. */
function headerAfterSync(file: Uint8Array, offset: number): number | undefined {
  let end = offset;
  while (file[end] === SYNC[0]) end++;
  return end - offset >= SYNC.length - 1 && file[end] === SYNC.at(-1) ? end + 1 : undefined;
}

export function isOricTape(file: Uint8Array): boolean {
  return headerAfterSync(file, 0) !== undefined;
}

/** Gives one segment for each file on the tape. The first that holds machine code gives the start. */
export function readOricTape(file: Uint8Array): Program {
  const segments: Segment[] = [];
  let start: number | undefined;
  let header = headerAfterSync(file, 0);
  if (header === undefined) throw new FormatError("not an Oric tape: it does not begin with $16 $16 $16 $24");
  while (header !== undefined) {
    const offset = file.indexOf(0, header + FIELD.name) + 1;
    if (offset === 0) throw new FormatError(`the tape's header at offset ${header} is cut off`);
    const [first, last] = [addressAt(file, header + FIELD.first), addressAt(file, header + FIELD.last)];
    const part = `the tape's file ${addressRange(first, last)} at offset ${offset}`;
    if (last < first) throw new FormatError(`${part} ends before it starts`);
    const end = offset + last - first + 1;
    if (end > file.length) throw new FormatError(`${part} lacks ${plural(end - file.length, "byte")}`);
    segments.push(segmentAt(first, file.subarray(offset, end)));
    if (file[header + FIELD.kind] === MACHINE_CODE) start ??= first;
    const nextSync = file.indexOf(SYNC[0]!, end);
    header = nextSync < 0 ? undefined : headerAfterSync(file, nextSync);
  }
  return { segments, start, inits: [] };
}

/** A tape has the high byte first. */
function addressAt(file: Uint8Array, offset: number): number {
  return (file[offset]! << 8) | file[offset + 1]!;
}
