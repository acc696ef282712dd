// A C64 cartridge as a .crt file: a header with the levels of the lines EXROM and GAME, then a packet for each chip.
// The program's addresses choose the mode. What starts the cartridge is added if the source leaves its place free.

import { ByteBuffer } from "../../base/byte-buffer.js";
import type { Program, Segment } from "../../base/segment.js";
import { latin1Bytes, latin1Text } from "../../base/text.js";
import { bigEndian } from "../../base/words.js";
import { addressRange, addressText, byteAt, endOf, isFree, segmentAt } from "../addresses.js";
import { FormatError } from "../format-error.js";
import { entryOf, memorySegments } from "../generic/memory-image.js";

export type CartridgeMode = "8k" | "16k" | "ultimax";

export interface Cartridge {
  readonly mode: CartridgeMode;
  readonly segments: readonly Segment[];
}

const MARK = "C64 CARTRIDGE   ";
const CHIP_MARK = "CHIP";
/** The offsets of the fields. Numbers have their high byte first. */
const HEADER = { length: 0x10, version: 0x14, type: 0x16, exrom: 0x18, game: 0x19, name: 0x20, end: 0x40 } as const;
const PACKET = { length: 4, address: 0x0c, size: 0x0e, end: 0x10 } as const;
/** The first and the end address of each place at which a mode shows ROM. */
const WINDOWS: Readonly<Record<CartridgeMode, readonly (readonly [number, number])[]>> = {
  "8k": [[0x8000, 0xa000]],
  "16k": [[0x8000, 0xc000]],
  ultimax: [
    [0x8000, 0xa000],
    [0xe000, 0x10000],
  ],
};

const MODES = ["8k", "16k", "ultimax"] as const;
const ERASED = 0xff;
/** The KERNAL starts a cartridge that begins with the addresses of its cold and warm start, and then "CBM80". */
const AUTOSTART = { cold: 0x8000, warm: 0x8002, mark: 0x8004, end: 0x8009 } as const;
const AUTOSTART_MARK = [0xc3, 0xc2, 0xcd, 0x38, 0x30];
/** The KERNAL has set nothing up at the cold start. This calls IOINIT, RAMTAS, RESTOR and CINT, then CLI and JMP. */
const COLD_START = [0x20, 0x84, 0xff, 0x20, 0x87, 0xff, 0x20, 0x8a, 0xff, 0x20, 0x81, 0xff, 0x58, 0x4c];
/** The RESTORE key leads to the warm start, which pulls the registers that the KERNAL pushed, and returns. */
const WARM_START = [0x68, 0xa8, 0x68, 0xaa, 0x68, 0x40];
/** Ultimax replaces the KERNAL, so the CPU's own vectors start it. Ours lead interrupts to an RTI just before them. */
const ULTIMAX = { rti: 0xfff9, reset: 0xfffc, end: 0x10000 } as const;
const RTI = 0x40;

const wordBytes = (word: number): number[] => [word & 0xff, word >> 8];

function hasAutostartMark(segments: readonly Segment[]): boolean {
  return AUTOSTART_MARK.every((byte, index) => byteAt(segments, AUTOSTART.mark + index) === byte);
}

function modeFor(segments: readonly Segment[]): CartridgeMode {
  const fits = (mode: CartridgeMode): boolean =>
    segments.every((each) => WINDOWS[mode].some(([first, end]) => each.loadAddress >= first && endOf(each) <= end));
  const mode = MODES.find(fits);
  if (mode) return mode;
  throw new FormatError(
    `the program lies at ${addressRange(segments[0]!.loadAddress, endOf(segments.at(-1)!) - 1)}, but a cartridge lies at ` +
      "$8000-$9FFF (8 KiB), $8000-$BFFF (16 KiB), or $E000-$FFFF and perhaps $8000-$9FFF (Ultimax)",
  );
}

function missingVectors(segments: readonly Segment[], start: number): Segment[] {
  if (!isFree(segments, ULTIMAX.reset, ULTIMAX.reset + 2)) return [];
  const vectors = [ULTIMAX.rti, start, ULTIMAX.rti].flatMap(wordBytes);
  if (isFree(segments, ULTIMAX.rti, ULTIMAX.end)) return [segmentAt(ULTIMAX.rti, Uint8Array.of(RTI, ...vectors))];
  return [segmentAt(ULTIMAX.reset, Uint8Array.from(wordBytes(start)))];
}

function missingAutostart(segments: readonly Segment[], start: number, end: number): Segment[] {
  if (hasAutostartMark(segments)) return [];
  const code = Uint8Array.of(...WARM_START, ...COLD_START, ...wordBytes(start));
  const place = [AUTOSTART.end, ...segments.map(endOf)].find(
    (address) => address + code.length <= end && isFree(segments, address, address + code.length),
  );
  if (place === undefined || !isFree(segments, AUTOSTART.cold, AUTOSTART.end)) {
    throw new FormatError(
      `the cartridge would not start: leave $8000-$8008 and ${code.length} more bytes free, or put the addresses of ` +
        "the cold and the warm start at $8000, and then $C3 $C2 $CD $38 $30",
    );
  }
  const header = Uint8Array.of(...wordBytes(place + WARM_START.length), ...wordBytes(place), ...AUTOSTART_MARK);
  return [segmentAt(AUTOSTART.cold, header), segmentAt(place, code)];
}

function chipPacket(segments: readonly Segment[], first: number, end: number): Uint8Array {
  const packet = new Uint8Array(PACKET.end + end - first).fill(ERASED, PACKET.end);
  packet.set(latin1Bytes(CHIP_MARK));
  packet.set(bigEndian(packet.length, 4), PACKET.length);
  packet.set([...bigEndian(first, 2), ...bigEndian(end - first, 2)], PACKET.address);
  for (const { loadAddress, bytes } of segments) {
    if (loadAddress >= first && loadAddress < end) packet.set(bytes, PACKET.end + loadAddress - first);
  }
  return packet;
}

export function writeCrt(program: Program, name: string): Uint8Array {
  const own = memorySegments(program);
  const [mode, start] = [modeFor(own), entryOf(program)!];
  const added = mode === "ultimax" ? missingVectors(own, start) : missingAutostart(own, start, WINDOWS[mode][0]![1]);
  const segments = [...own, ...added];
  const header = new Uint8Array(HEADER.end);
  header.set(latin1Bytes(MARK));
  header.set(bigEndian(HEADER.end, 4), HEADER.length);
  header[HEADER.version] = 1;
  header[HEADER.exrom] = Number(mode === "ultimax");
  header[HEADER.game] = Number(mode === "8k");
  const title = name.replace(/[^ -~]/g, "-").toUpperCase();
  header.set(latin1Bytes(title.slice(0, HEADER.end - HEADER.name)), HEADER.name);
  const file = new ByteBuffer();
  file.bytes(header);
  for (const [first, end] of WINDOWS[mode]) {
    if (!isFree(segments, first, end)) file.bytes(chipPacket(segments, first, end));
  }
  return file.toBytes();
}

/** The cartridges of other Commodore machines count too, though only the C64's are read. */
export function isCrt(file: Uint8Array): boolean {
  return /^(?:C64|C128|CBM2|VIC20|PLUS4) CARTRIDGE/.test(latin1Text(file.subarray(0, MARK.length)));
}

/** Throws a FormatError for a damaged file, and for a cartridge that switches banks. */
export function readCrt(file: Uint8Array): Cartridge {
  const hasMark = (offset: number, mark: string): boolean =>
    latin1Text(file.subarray(offset, offset + mark.length)) === mark;
  if (file.length < HEADER.end || !hasMark(0, MARK)) throw new FormatError("the file has no header of a C64 cartridge");
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const type = view.getUint16(HEADER.type);
  if (type !== 0) {
    throw new FormatError(`the cartridge is of type ${type}, but only type 0, which has no banks, is supported`);
  }
  const mode = file[HEADER.game] ? "8k" : file[HEADER.exrom] ? "ultimax" : "16k";
  const segments: Segment[] = [];
  let offset = Math.max(HEADER.end, view.getUint32(HEADER.length));
  do {
    const first = offset + PACKET.end;
    if (first > file.length || !hasMark(offset, CHIP_MARK)) {
      throw new FormatError(`the cartridge has no chip at offset ${offset}`);
    }
    const [address, size] = [view.getUint16(offset + PACKET.address), view.getUint16(offset + PACKET.size)];
    const chip = `the chip of ${size} bytes at ${addressText(address)}`;
    if (first + size > file.length) throw new FormatError(`the file ends within ${chip}`);
    if (size === 0 || !WINDOWS[mode].some(([from, end]) => address >= from && address + size <= end)) {
      throw new FormatError(`${chip} does not fit a cartridge in the mode ${mode}`);
    }
    segments.push(segmentAt(address, file.subarray(first, first + size)));
    offset = first + size;
  } while (offset + PACKET.end <= file.length);
  return { mode, segments };
}

/** Where the KERNAL finds the addresses of a cartridge's cold and warm start. */
export function autostartVectors(segments: readonly Segment[]): number[] {
  return hasAutostartMark(segments) ? [AUTOSTART.cold, AUTOSTART.warm] : [];
}

export function readCrtProgram(file: Uint8Array): Program {
  const { mode, segments } = readCrt(file);
  const vector = mode === "ultimax" ? ULTIMAX.reset : autostartVectors(segments)[0];
  const [low, high] = vector === undefined ? [] : [byteAt(segments, vector), byteAt(segments, vector + 1)];
  return { segments, start: low === undefined || high === undefined ? undefined : low | (high << 8), inits: [] };
}
