// Standard input, a line at a time, for the line editor and the debugger. The editor can start the debugger in the
// middle of a script, so both must read from one buffer.

import { LIMITS, MEBIBYTE } from "../../base/limits.js";
import { latin1Bytes, latin1Text, utf8Bytes } from "../../base/text.js";
import { isAtascii, isInsideUtf8Character, utf16Encoding } from "../../source/encoding.js";
import { CommandError } from "./command-error.js";
import { readSome, STDIN } from "./streams.js";

const CHUNK = 16_384;

/** Scripts are read as sources are, but as they come, so that another program can hold a dialogue through a pipe. */
export class InputLines {
  /** The number of the line that `next` gave last. */
  number = 0;
  private pending = "";
  private decode: ((chunk: Uint8Array) => Uint8Array) | undefined = undefined;
  /** Whether CR and LF may be characters of a line, as in an Atari's text. */
  private isAtari = false;
  private followsReturn = false;

  /** A line has one character for each byte. A byte order mark before it and padding after it are dropped. */
  next(): string | undefined {
    let end = this.lineEnd();
    while (end === undefined && this.fill()) end = this.lineEnd();
    const line = this.pending.slice(0, end);
    this.followsReturn = end !== undefined && this.pending[end] === "\r";
    this.pending = this.pending.slice(line.length + 1);
    this.number++;
    const text = line.replace(/^\xef\xbb\xbf/, "");
    const kept = end === undefined || /^[\0\cZ]+$/.test(text) ? text.replace(/(?<![\0\cZ])[\0\cZ]+$/, "") : text;
    return end === undefined && kept === "" ? undefined : kept;
  }

  /** The offset of the LF, CR or $9B that ends the next line, if that has come. */
  private lineEnd(): number | undefined {
    if (this.followsReturn && this.pending !== "") {
      this.pending = this.pending.replace(/^\n/, "");
      this.followsReturn = false;
    }
    const { pending } = this;
    if (this.isAtari && pending.includes("\x9b")) return pending.indexOf("\x9b");
    for (const { 0: end, index } of pending.matchAll(/[\r\n\x9b]/g)) {
      if (end !== "\x9b" || !isInsideUtf8Character(latin1Bytes(pending.slice(0, index + 4)), index)) return index;
    }
    return undefined;
  }

  private fill(): boolean {
    if (this.pending.length > LIMITS.lineBytes) {
      throw new CommandError(`a line of the input is longer than the limit of ${LIMITS.lineBytes / MEBIBYTE} MiB`);
    }
    const room = new Uint8Array(CHUNK);
    const chunk = room.subarray(0, readSome(STDIN, room));
    if (this.decode === undefined) {
      this.decode = decoderFor(chunk);
      this.isAtari = utf16Encoding(chunk) === undefined && isAtascii(chunk);
    }
    this.pending += latin1Text(this.decode(chunk));
    return chunk.length > 0;
  }
}

/** UTF-16 becomes UTF-8, and any other input stays the bytes that it is. */
function decoderFor(firstChunk: Uint8Array): (chunk: Uint8Array) => Uint8Array {
  const encoding = utf16Encoding(firstChunk);
  if (encoding === undefined) return (chunk) => chunk;
  const decoder = new TextDecoder(encoding);
  return (chunk) => utf8Bytes(decoder.decode(chunk, { stream: true }));
}
