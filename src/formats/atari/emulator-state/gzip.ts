// Gzip, with a bound on what a small file may unpack to.

// The entry for Node would load worker threads, which the synchronous calls do not need.
import { Gunzip, gzipSync } from "fflate/browser";
import { ByteBuffer } from "../../../base/byte-buffer.js";
import { LIMITS, MEBIBYTE } from "../../../base/limits.js";
import { sameBytes } from "../../../base/text.js";
import { FormatError } from "../../format-error.js";

/** Deflate expands about a thousand times at most, so one step overshoots the limit by 8 MiB at most. */
const STEP = 8192;
/** The trailer holds the checksum and the length. */
const TRAILER_SIZE = 8;

export function isGzip(file: Uint8Array): boolean {
  return file[0] === 0x1f && file[1] === 0x8b;
}

/** The file gets no date, so that the same input gives the same file. */
export function gzip(content: Uint8Array): Uint8Array {
  return gzipSync(content, { mtime: 0 });
}

export function gunzip(file: Uint8Array): Uint8Array {
  const broken = new FormatError("its gzip data is damaged or cut off");
  const content = new ByteBuffer();
  const stream = new Gunzip((chunk) => {
    if (content.length + chunk.length > LIMITS.fileBytes) {
      throw new FormatError(`it unpacks to more than the limit of ${LIMITS.fileBytes / MEBIBYTE} MiB`);
    }
    content.bytes(chunk);
  });
  try {
    for (let start = 0; start < file.length; start += STEP) {
      stream.push(file.subarray(start, start + STEP), start + STEP >= file.length);
    }
  } catch (error) {
    throw error instanceof FormatError ? error : broken;
  }
  // fflate does not verify the checksum, and computes one only when it packs.
  const bytes = content.toBytes();
  const trailer = gzipSync(bytes, { level: 0 }).subarray(-TRAILER_SIZE);
  if (!sameBytes(trailer, file.subarray(-TRAILER_SIZE))) throw broken;
  return bytes;
}
