// Reading whole files, and telling which names lead to the same file. Writing is the job of writer.ts.

import fs from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { LIMITS, TOO_LARGE } from "../../base/limits.js";
import { errorCode, quietly, reasonOf, tryingTo } from "./command-error.js";
import { readToEnd } from "./streams.js";

/** Linux follows this many symbolic links in a row. */
const MOST_LINKS = 40;

export function withOpenFile<T>(path: string, flags: "r" | "r+", act: (descriptor: number) => T): T {
  const descriptor = fs.openSync(path, flags);
  try {
    return act(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function readWhole(descriptor: number): Uint8Array {
  const status = fs.fstatSync(descriptor);
  if (!status.isFile()) return readToEnd(descriptor);
  if (status.size > LIMITS.fileBytes) throw new Error(TOO_LARGE);
  // The result is a plain view and not a Buffer, so that the engine meets one kind of array only.
  const { buffer, byteOffset, length } = fs.readFileSync(descriptor);
  return new Uint8Array(buffer, byteOffset, length);
}

/** Gives undefined if there is no such file. Any other failure is an `Error` whose message is the reason. */
export function readIfPresent(path: string): Uint8Array | undefined {
  try {
    return withOpenFile(path, "r", readWhole);
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return undefined;
    throw new Error(reasonOf(error));
  }
}

/** Reads a file that the user named. */
export function readInput(path: string): Uint8Array {
  return tryingTo(`read ${path}`, () => withOpenFile(path, "r", readWhole));
}

export function statusOf(path: string): fs.Stats | undefined {
  return quietly(() => fs.statSync(path, { throwIfNoEntry: false }));
}

/** Follows all links. A path that leads nowhere stays as it is. */
export function realPath(path: string): string {
  return quietly(() => fs.realpathSync.native(path)) ?? path;
}

/** Makes a hidden name in the file's folder, for a lock or a temporary file. */
export function hiddenBeside(path: string, suffix: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 64)}.${suffix}`);
}

/** Gives a word that no other process, and no other call in this one, will give. */
export function uniqueWord(): string {
  return `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
}

/** The file that writing to this name would change or make. A symbolic link is followed even if it leads nowhere yet. */
export function destinationOf(path: string): string {
  let current = path;
  for (let count = 0; count < MOST_LINKS; count++) {
    const target = quietly(() => fs.readlinkSync(current));
    if (target === undefined) break;
    // `join` would cancel a `..` against a folder that is itself a link.
    current = isAbsolute(target) ? target : `${dirname(current)}/${target}`;
  }
  const folder = dirname(current);
  return join(statusOf(folder) ? fs.realpathSync.native(folder) : resolve(folder), basename(current));
}

/** Gives a key that all names of one regular file share, through links or another spelling. Anything else has none. */
export function identityOf(path: string): string | undefined {
  if (!statusOf(path)?.isFile()) return undefined;
  const { dev, ino } = fs.statSync(path, { bigint: true });
  return `${dev} ${ino}`;
}

export function isSameFile(first: string, second: string): boolean {
  const identity = identityOf(first);
  return identity !== undefined && identity === identityOf(second);
}

/** /dev/stdout leads to a regular file when the shell redirects it, but that file is not ours to replace. */
export function namesAStream(path: string): boolean {
  return /^\/dev\/(?:std|fd\/)|^\/proc\//.test(path);
}
