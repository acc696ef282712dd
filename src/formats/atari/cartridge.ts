// An Atari 8-bit cartridge as a .car file: a header with the type and a checksum, then the ROM. The program's addresses
// choose the type. The OS finds a cartridge by its last six bytes, which are added if the source leaves them free.

import { ByteBuffer } from "../../base/byte-buffer.js";
import type { Program, Segment } from "../../base/segment.js";
import { latin1Text } from "../../base/text.js";
import { bigEndian, setWord, wordAt } from "../../base/words.js";
import { addressRange, addressText, byteAt, endOf, segmentAt } from "../addresses.js";
import { FormatError } from "../format-error.js";
import { entryOf, memorySegments } from "../generic/memory-image.js";

interface CartridgeType {
  /** Its number in the header. */
  readonly type: number;
  readonly address: number;
  readonly end: number;
  /** Whether only a source with its own trailer can mean this type. */
  readonly needsOwnTrailer?: boolean;
}

/** The first type that fits the program is taken. */
const TYPES: readonly CartridgeType[] = [
  { type: 1, address: 0xa000, end: 0xc000 },
  { type: 21, address: 0x8000, end: 0xa000, needsOwnTrailer: true }, // the right slot of an 800
  { type: 2, address: 0x8000, end: 0xc000 },
];

/** Distances from the end of the ROM. The trailer proper begins at `start`; `rts` is the init routine of our own. */
const TRAILER = { rts: 7, start: 6, present: 4, flags: 3, init: 2 } as const;
const MARK = "CART";
/** The offset in the header of the type's low byte. */
const TYPE_OFFSET = 7;
const HEADER_SIZE = 16;
const JUMP_TO_START = 0x04;
const RTS = 0x60;
const ERASED = 0xff;

function hasOwnTrailer(segments: readonly Segment[], end: number): boolean {
  return byteAt(segments, end - TRAILER.present) === 0 && endOf(segments.at(-1)!) === end;
}

function chooseType(segments: readonly Segment[]): CartridgeType {
  const first = segments[0]!.loadAddress;
  const last = endOf(segments.at(-1)!) - 1;
  const chosen = TYPES.find(
    ({ address, end, needsOwnTrailer }) =>
      first >= address && last < end && (!needsOwnTrailer || hasOwnTrailer(segments, end)),
  );
  if (chosen) return chosen;
  throw new FormatError(
    `the program lies at ${addressRange(first, last)}, but a cartridge lies at $A000-$BFFF (8 KiB) or $8000-$BFFF (16 KiB)`,
  );
}

function addTrailer(rom: Uint8Array, end: number, start: number): void {
  const trailer = (field: keyof typeof TRAILER): number => rom.length - TRAILER[field];
  rom[trailer("rts")] = RTS;
  setWord(rom, trailer("start"), start);
  rom[trailer("present")] = 0;
  rom[trailer("flags")] = JUMP_TO_START;
  setWord(rom, trailer("init"), end - TRAILER.rts);
}

export function writeCartridge(program: Program): Uint8Array {
  const segments = memorySegments(program);
  const { type, address, end } = chooseType(segments);
  const rom = new Uint8Array(end - address).fill(ERASED);
  for (const { loadAddress, bytes } of segments) rom.set(bytes, loadAddress - address);
  if (endOf(segments.at(-1)!) <= end - TRAILER.rts) addTrailer(rom, end, entryOf(program)!);
  else if (!hasOwnTrailer(segments, end)) {
    throw new FormatError(
      `the cartridge would not start: leave ${addressRange(end - TRAILER.rts, end - 1)} free, or put the start address, ` +
        `a zero, the flags and the init address at ${addressText(end - TRAILER.start)}`,
    );
  }
  const checksum = rom.reduce((sum, byte) => sum + byte, 0);
  const file = new ByteBuffer();
  file.text(MARK);
  for (const field of [type, checksum, 0]) file.bytes(bigEndian(field, 4));
  file.bytes(rom);
  return file.toBytes();
}

/** The high bytes of the type are zero, which tells the mark from a source that begins with a label such as CARTCS. */
export function isCartridge(file: Uint8Array): boolean {
  return latin1Text(file.subarray(0, TYPE_OFFSET)) === `${MARK}\0\0\0`;
}

/** Where the OS finds the addresses of the cartridge's start and of its init routine. */
export function cartridgeVectors(rom: Segment): number[] {
  return [endOf(rom) - TRAILER.start, endOf(rom) - TRAILER.init];
}

export function readCartridge(file: Uint8Array): Program {
  if (!isCartridge(file)) throw new FormatError(`not an Atari cartridge: it does not begin with ${MARK}`);
  if (file.length < HEADER_SIZE) throw new FormatError("the cartridge's header is cut off");
  const known = TYPES.find(({ type }) => type === file[TYPE_OFFSET]);
  if (known === undefined) {
    throw new FormatError(
      `it is a cartridge of type ${file[TYPE_OFFSET]}, and only those of 8 or 16 KiB without banks are read; ` +
        "give one bank as raw bytes, with its load address",
    );
  }
  const { type, address, end } = known;
  const bytes = file.subarray(HEADER_SIZE);
  if (bytes.length !== end - address) {
    throw new FormatError(`a cartridge of type ${type} holds ${end - address} bytes, but this has ${bytes.length}`);
  }
  const start = wordAt(bytes, bytes.length - TRAILER.start);
  return { segments: [segmentAt(address, bytes)], start, inits: [] };
}
