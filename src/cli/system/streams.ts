// Standard streams, written synchronously: `process.stdout` alone takes milliseconds to set up.

import { fstatSync, readSync, writeSync } from "node:fs";
import { ByteBuffer } from "../../base/byte-buffer.js";
import { LIMITS, TOO_LARGE } from "../../base/limits.js";
import { displayText, printable } from "../../base/text.js";
import { CommandError, errorCode, reasonOf } from "./command-error.js";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;
/** This file name stands for standard output. */
export const STANDARD_OUTPUT = "-";
export type Stream = typeof STDOUT | typeof STDERR;
export type Content = Uint8Array | string;

/** The wait for a stream that another process has made non-blocking. */
const RETRY_MS = 2;

/** Keeps `-` from meaning standard output, for a drop-in whose original takes it as a file name. */
export function asFile(path: string): string {
  return path === STANDARD_OUTPUT ? `./${path}` : path;
}

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Gives false if the reader has gone away, as in `poly65 ... | head`. That is no failure: the rest is dropped. */
export function write(stream: Stream, content: Content): boolean {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(stream, bytes, written);
    } catch (error) {
      if (errorCode(error) === "EAGAIN") sleep(RETRY_MS);
      else if (errorCode(error) === "EPIPE" || stream === STDERR) return false;
      else throw new CommandError(`cannot write to standard output: ${reasonOf(error)}`);
    }
  }
  return true;
}

/** Writes text that holds bytes of an input. A pipe or a file gets them as they are, and a terminal no control codes. */
export function show(stream: Stream, content: Content): void {
  const asText = (): string => (typeof content === "string" ? content : displayText(content));
  write(stream, isTerminal(stream) ? asText().split(/\r?\n/).map(printable).join("\n") : content);
}

export function print(line: string): void {
  write(STDOUT, `${line}\n`);
}

export function printError(line: string): void {
  write(STDERR, `${line}\n`);
}

/** The reader of a file adds its name to the error; standard input has no such reader. */
function readFailure(descriptor: number, error: unknown): unknown {
  return descriptor === STDIN ? new CommandError(`cannot read standard input: ${reasonOf(error)}`) : error;
}

/** Waits for input and returns how many bytes came; 0 means the end. */
export function readSome(descriptor: number, into: Uint8Array): number {
  for (;;) {
    try {
      return readSync(descriptor, into);
    } catch (error) {
      if (errorCode(error) === "EOF") return 0;
      if (errorCode(error) === "EAGAIN") sleep(RETRY_MS);
      else throw readFailure(descriptor, error);
    }
  }
}

/** Reads a pipe or a device, whose size is not known beforehand. */
export function readToEnd(descriptor: number): Uint8Array {
  const content = new ByteBuffer();
  const chunk = new Uint8Array(65536);
  for (let count = readSome(descriptor, chunk); count > 0; count = readSome(descriptor, chunk)) {
    content.bytes(chunk.subarray(0, count));
    if (content.length > LIMITS.fileBytes) throw readFailure(descriptor, new Error(TOO_LARGE));
  }
  return content.toBytes();
}

export function isTerminal(descriptor: number): boolean {
  // The tty module is slow to load, and a pipe or a file can be told without it.
  return (
    fstatSync(descriptor).isCharacterDevice() && (require("node:tty") as typeof import("node:tty")).isatty(descriptor)
  );
}
