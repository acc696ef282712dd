// A C64 cartridge as a .crt file: a header with the levels of the lines EXROM and GAME, then a packet for each chip.

import type { Segment } from "../../base/segment.js";
import { latin1Text } from "../../base/text.js";
import { addressText, segmentAt } from "../addresses.js";
import { FormatError } from "../format-error.js";

export type CartridgeMode = "8k" | "16k" | "ultimax";

export interface Cartridge {
  readonly mode: CartridgeMode;
  readonly segments: readonly Segment[];
}

const MARK = "C64 CARTRIDGE   ";
const CHIP_MARK = "CHIP";
/** The offsets of the fields. Numbers have their high byte first. */
const HEADER = { length: 0x10, type: 0x16, exrom: 0x18, game: 0x19, end: 0x40 } as const;
const PACKET = { address: 0x0c, size: 0x0e, end: 0x10 } as const;
/** The first and the end address of each place at which a mode shows ROM. */
const WINDOWS: Readonly<Record<CartridgeMode, readonly (readonly [number, number])[]>> = {
  "8k": [[0x8000, 0xa000]],
  "16k": [[0x8000, 0xc000]],
  ultimax: [
    [0x8000, 0xa000],
    [0xe000, 0x10000],
  ],
};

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
