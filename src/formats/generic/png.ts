// Indexed PNG files of 8 bits a pixel. A pixel's index is kept as it is, since it is the machine's own colour value.

import { unzlibSync, zlibSync } from "fflate/browser";
import { ByteBuffer } from "../../base/byte-buffer.js";
import { latin1Bytes, latin1Text } from "../../base/text.js";
import { FormatError } from "../format-error.js";

export interface IndexedImage {
  readonly width: number;
  readonly height: number;
  /** An index into the palette for each pixel, row by row. */
  readonly pixels: Uint8Array;
  /** The red, green and blue of each index. */
  readonly palette: Uint8Array;
}

const SIGNATURE = "\x89PNG\r\n\x1a\n";
/** The end of the header: 8 bits a pixel, a palette, the usual compression and filters, and no interlacing. */
const INDEXED = "\x08\x03\0\0\0";
const HEADER_SIZE = 13;
/** A chunk has a length, a type and a checksum around its data. */
const CHUNK_FRAME = 12;
const MOST_PIXELS = 1 << 24;
const DAMAGED = "the PNG file is damaged or cut off";

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
}

function numberAt(bytes: Uint8Array, offset: number): number {
  return bytes.subarray(offset, offset + 4).reduce((value, byte) => value * 256 + byte, 0);
}

export function writePng({ width, height, pixels, palette }: IndexedImage): Uint8Array {
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) rows.set(pixels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  const header = [...bigEndian(width), ...bigEndian(height), ...latin1Bytes(INDEXED)];
  const file = new ByteBuffer();
  file.text(SIGNATURE);
  for (const [type, data] of Object.entries({ IHDR: header, PLTE: palette, IDAT: zlibSync(rows), IEND: [] })) {
    file.bytes(bigEndian(data.length));
    const start = file.length;
    file.text(type);
    file.bytes(data);
    file.bytes(bigEndian(crc32(file.data.subarray(start, file.length))));
  }
  return file.toBytes();
}

/** Joins the data of all chunks of one type. */
function dataOf(file: Uint8Array, type: string): Uint8Array {
  const data = new ByteBuffer();
  for (let start = SIGNATURE.length, name = ""; name !== "IEND"; ) {
    const end = start + numberAt(file, start) + CHUNK_FRAME;
    if (end > file.length) throw new FormatError(DAMAGED);
    name = latin1Text(file, start + 4, start + 8);
    if (name === type) {
      if (crc32(file.subarray(start + 4, end - 4)) !== numberAt(file, end - 4)) throw new FormatError(DAMAGED);
      data.bytes(file.subarray(start + 8, end - 4));
    }
    start = end;
  }
  return data.toBytes();
}

/** Each filter predicts a pixel from three of its neighbours, and the file holds the difference. */
const FILTERS: readonly ((left: number, above: number, corner: number) => number)[] = [
  () => 0,
  (left) => left,
  (_, above) => above,
  (left, above) => (left + above) >> 1,
  (left, above, corner) => {
    const distance = (value: number): number => Math.abs(left + above - corner - value);
    return [left, above, corner].reduce((best, value) => (distance(value) < distance(best) ? value : best));
  },
];

function unpacked(data: Uint8Array, size: number): Uint8Array {
  try {
    return unzlibSync(data, { out: new Uint8Array(size) });
  } catch {
    throw new FormatError(DAMAGED);
  }
}

export function isPng(file: Uint8Array | undefined): boolean {
  return file !== undefined && latin1Text(file.subarray(0, SIGNATURE.length)) === SIGNATURE;
}

export function readPng(file: Uint8Array): IndexedImage {
  if (!isPng(file)) throw new FormatError("it is not a PNG file");
  const header = dataOf(file, "IHDR");
  const [width, height] = [numberAt(header, 0), numberAt(header, 4)];
  if (header.length !== HEADER_SIZE || width * height === 0 || width * height > MOST_PIXELS) {
    throw new FormatError(DAMAGED);
  }
  if (latin1Text(header, 8) !== INDEXED) throw new FormatError("it is not a plain indexed PNG of 8 bits a pixel");
  const rows = unpacked(dataOf(file, "IDAT"), (width + 1) * height);
  const pixels = new Uint8Array(width * height);
  const pixelAt = (x: number, y: number): number => (x < 0 || y < 0 ? 0 : pixels[y * width + x]!);
  for (let y = 0, at = 0; y < height; y++) {
    const predict = FILTERS[rows[at++]!];
    if (predict === undefined || at + width > rows.length) throw new FormatError(DAMAGED);
    for (let x = 0; x < width; x++) {
      pixels[y * width + x] = rows[at++]! + predict(pixelAt(x - 1, y), pixelAt(x, y - 1), pixelAt(x - 1, y - 1));
    }
  }
  return { width, height, pixels, palette: dataOf(file, "PLTE") };
}
