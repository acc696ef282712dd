// An o65 module as plain data: four segments, the places in them that hold addresses, and the names that it needs and
// offers. Those places hold each address as assembled, so moving a segment means adding a distance to them. Names have
// one character for each byte of the file.

export const O65_MARK: readonly number[] = [0x01, 0x00, 0x6f, 0x36, 0x35];
export const O65_VERSION = 0;

/** The fields of the mode word. */
export const MODE = {
  native65816: 0x8000,
  pageWise: 0x4000,
  wideSizes: 0x2000,
  objectFile: 0x1000,
  /** Another module follows this one in the file. */
  chained: 0x0400,
  /** The loader fills the bss segment with zeros. */
  clearedBss: 0x0200,
  cpu: 0x00f0,
  alignment: 0x0003,
} as const;

/** The index is the value of the mode's alignment field. */
export const ALIGNMENTS: readonly number[] = [1, 2, 4, 256];

/** The segments are in the order of the header. */
export const SEGMENT_NAMES = ["text", "data", "bss", "zero"] as const;
export type O65SegmentName = (typeof SEGMENT_NAMES)[number];

/** What an address can be relative to, by its number in the file. */
export const TARGETS = ["undefined", "absolute", ...SEGMENT_NAMES] as const;
export type O65Target = (typeof TARGETS)[number];

/**
 * The parts of an address that a place can hold: the entry's code, the bytes in place,
 * and the lower bytes that the entry keeps so that a carry out of them is not lost.
 */
export const RELOCATION_KINDS = {
  low: { code: 0x20, size: 1, kept: 0 },
  high: { code: 0x40, size: 1, kept: 1 },
  word: { code: 0x80, size: 2, kept: 0 },
  bank: { code: 0xa0, size: 1, kept: 2 },
  long: { code: 0xc0, size: 3, kept: 0 },
} as const;
export type O65RelocationKind = keyof typeof RELOCATION_KINDS;

/** In a relocation table this distance means "go on by one less than this, and read another distance". */
export const SKIP = 255;

export interface O65Relocation {
  /** The offset counts from the start of the segment. */
  readonly offset: number;
  readonly kind: O65RelocationKind;
  readonly target: O65Target;
  /** An index into `undefinedNames` if the target is undefined, else 0. */
  readonly nameIndex: number;
  /** The part of the address below a high or bank byte, else 0. */
  readonly lowPart: number;
}

export interface O65Extent {
  readonly base: number;
  readonly length: number;
}

export interface O65Contents {
  readonly base: number;
  readonly bytes: Uint8Array;
  readonly relocations: readonly O65Relocation[];
}

export interface O65Option {
  readonly type: number;
  readonly bytes: Uint8Array;
}

export interface O65Global {
  readonly name: string;
  readonly target: O65Target;
  readonly value: number;
}

export interface O65Module {
  readonly mode: number;
  readonly text: O65Contents;
  readonly data: O65Contents;
  readonly bss: O65Extent;
  readonly zero: O65Extent;
  /** The size is 0 if it is unknown. */
  readonly stackSize: number;
  readonly options: readonly O65Option[];
  readonly undefinedNames: readonly string[];
  readonly globals: readonly O65Global[];
}

/** An option's length byte counts itself and the type. */
export const OPTION_OVERHEAD = 2;

/** The bytes of each base, length, count, name index and global value. */
export function fieldSize(mode: number): number {
  return mode & MODE.wideSizes ? 4 : 2;
}

/** The bytes of `lowPart` in the file. Page-wise relocation has no carry into a high byte, and so keeps none for it. */
export function keptSize(kind: O65RelocationKind, mode: number): number {
  return kind === "high" && mode & MODE.pageWise ? 0 : RELOCATION_KINDS[kind].kept;
}

export function extentOf(module: O65Module, name: O65SegmentName): O65Extent {
  const segment = module[name];
  return "bytes" in segment ? { base: segment.base, length: segment.bytes.length } : segment;
}
