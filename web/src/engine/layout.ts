// Where a program lies in memory, byte by byte. Banks share addresses on purpose, so each has a picture of its own.

import type { Segment } from "../../../src/base/segment.js";
import type { SourceMap } from "../../../src/debug/source-map.js";
import type { Build } from "../../../src/driver/build.js";
import { joinedSegments } from "../../../src/engine/object-code.js";
import { addressText, MEMORY_SIZE } from "../../../src/formats/addresses.js";
import { USE } from "./uses.js";

export interface Block {
  /** The block's first address within its bank. */
  readonly first: number;
  readonly length: number;
  readonly note: string;
}

/** A bank covers 64 KiB. */
export interface Bank {
  readonly title: string;
  readonly bytes: Uint8Array;
  /** One of `USE` for each byte. */
  readonly uses: Uint8Array;
  readonly blocks: Block[];
}

/** Each bank costs 128 KiB on every keystroke. */
const BANKS_SHOWN = 32;

function emptyBank(title: string): Bank {
  return { title, bytes: new Uint8Array(MEMORY_SIZE), uses: new Uint8Array(MEMORY_SIZE), blocks: [] };
}

/** Overlays share addresses, so a byte is known by where it runs and by its value. */
function cellOf(runAddress: number, byte: number): number {
  return runAddress * 256 + byte;
}

function codeCells({ sites }: SourceMap): Set<number> {
  const cells = new Set<number>();
  for (const { address, bytes, instructions } of sites) {
    if (instructions.length === 0) continue;
    for (const [index, byte] of bytes.entries()) cells.add(cellOf(address + index, byte));
  }
  return cells;
}

/** ATasm's executable has lost the bytes that others overwrite, but its emitter still shows the overlap. */
function segmentsOf({ outcome }: Build): readonly Segment[] {
  if (outcome === undefined) return [];
  return outcome.format === "raw" ? outcome.program.segments : joinedSegments(outcome.code);
}

export function layoutOf(build: Build, map: SourceMap): Bank[] {
  const banks = new Map<number, Bank>();
  const bankAt = (address: number, bank = 0): Bank | undefined => {
    const number = bank + Math.floor(address / MEMORY_SIZE);
    if (!banks.has(number) && banks.size < BANKS_SHOWN) banks.set(number, emptyBank(`Bank ${number}`));
    return banks.get(number);
  };
  const code = codeCells(map);
  for (const { loadAddress, runAddress, bytes, name, bank } of segmentsOf(build)) {
    for (let index = 0; index < bytes.length; index++) {
      const picture = bankAt(loadAddress + index, bank);
      if (picture === undefined) break;
      const at = (loadAddress + index) % MEMORY_SIZE;
      const use = code.has(cellOf(runAddress + index, bytes[index]!)) ? USE.code : USE.data;
      picture.bytes[at] = bytes[index]!;
      picture.uses[at] = picture.uses[at] === USE.free ? use : USE.overlap;
    }
    const notes = [name ?? map.labelAt(runAddress), runAddress !== loadAddress && `runs at ${addressText(runAddress)}`];
    const block = {
      first: loadAddress % MEMORY_SIZE,
      length: bytes.length,
      note: notes.filter(Boolean).join(", "),
    };
    bankAt(loadAddress, bank)?.blocks.push(block);
  }
  const inOrder = [...banks].sort(([first], [second]) => first - second).map(([, bank]) => bank);
  return inOrder.length > 0 ? inOrder : [emptyBank("Bank 0")];
}
