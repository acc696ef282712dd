// Moving segments, which linking and relocating share. Each relocation entry names a place that holds part of an
// address. That part and what the entry keeps of the rest are put together, moved, and taken apart again.

import { dollarHex } from "../../base/text.js";
import {
  ALIGNMENTS,
  extentOf,
  fieldSize,
  MODE,
  type O65Contents,
  type O65Module,
  type O65Relocation,
  type O65SegmentName,
  type O65Target,
  RELOCATION_KINDS,
  SEGMENT_NAMES,
} from "../../formats/o65/module.js";

const PAGE = 256;

export type Bases = Readonly<Record<O65SegmentName, number>>;
type Distances = Readonly<Record<O65Target, number>>;

export function forEachSegment(value: (name: O65SegmentName) => number): Bases {
  return { text: value("text"), data: value("data"), bss: value("bss"), zero: value("zero") };
}

function distancesTo(bases: Bases, module: O65Module): Distances {
  return { undefined: 0, absolute: 0, ...forEachSegment((name) => bases[name] - module[name].base) };
}

export function alignmentOf(mode: number): number {
  return mode & MODE.pageWise ? PAGE : ALIGNMENTS[mode & MODE.alignment]!;
}

/** Gives the first address that a segment cannot reach. */
export function limitOf(segment: O65SegmentName, mode: number): number {
  if (mode & MODE.wideSizes && segment === "zero") return PAGE * PAGE;
  return segment === "zero" ? PAGE : PAGE ** fieldSize(mode);
}

/** Gives the reason if a module cannot move to these bases: a page-wise one has no entries for its low bytes. */
export function pageWiseObstacle(module: O65Module, bases: Bases): string | undefined {
  if (!(module.mode & MODE.pageWise)) return undefined;
  const distances = distancesTo(bases, module);
  const segment = SEGMENT_NAMES.find((name) => extentOf(module, name).length > 0 && distances[name] % PAGE !== 0);
  if (segment === undefined) return undefined;
  const move = `from ${dollarHex(module[segment].base)} to ${dollarHex(bases[segment])}`;
  return `the ${segment} segment cannot move ${move}: the module moves by whole pages only`;
}

/** Adds to the address that an entry stands for, in `bytes`, and gives the entry that goes with the new address. */
export function addAt(bytes: Uint8Array, entry: O65Relocation, distance: number): O65Relocation {
  const { size, kept } = RELOCATION_KINDS[entry.kind];
  const keptBits = 8 * kept;
  let address = entry.lowPart + distance;
  for (let index = 0; index < size; index++) address += bytes[entry.offset + index]! << (keptBits + 8 * index);
  for (let index = 0; index < size; index++) bytes[entry.offset + index] = address >> (keptBits + 8 * index);
  return { ...entry, lowPart: address & ((1 << keptBits) - 1) };
}

function moveContents(contents: O65Contents, base: number, distances: Distances): O65Contents {
  // Not `slice`: the input may be a Buffer, whose slice is a view.
  const bytes = new Uint8Array(contents.bytes);
  const relocations = contents.relocations.map((entry) => addAt(bytes, entry, distances[entry.target]));
  return { base, bytes, relocations };
}

/** Gives a copy of the module as it would have been assembled at other bases. */
export function moveModule(module: O65Module, bases: Bases): O65Module {
  const distances = distancesTo(bases, module);
  return {
    ...module,
    text: moveContents(module.text, bases.text, distances),
    data: moveContents(module.data, bases.data, distances),
    bss: { ...module.bss, base: bases.bss },
    zero: { ...module.zero, base: bases.zero },
    globals: module.globals.map((global) => ({ ...global, value: global.value + distances[global.target] })),
  };
}
