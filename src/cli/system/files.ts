// Reading whole files, and telling which names lead to the same file. Writing is the job of writer.ts.

import fs from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { LIMITS, TOO_LARGE } from "../../base/limits.js";
import { CommandError, errorCode, reasonOf } from "./command-error.js";
import { readToEnd } from "./streams.js";

/** As many as Linux follows. */
const MOST_LINKS = 40;

/** Throws the system's error. */
function readWhole(path: string): Uint8Array {
  const descriptor = fs.openSync(path, "r");
  try {
    const status = fs.fstatSync(descriptor);
    if (!status.isFile()) return readToEnd(descriptor);
    if (status.size > LIMITS.fileBytes) throw new Error(TOO_LARGE);
    // A plain view, not a Buffer: the engine then meets one kind of array only.
    const { buffer, byteOffset, length } = fs.readFileSync(descriptor);
    return new Uint8Array(buffer, byteOffset, length);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Undefined if there is no such file. Any other failure is an `Error` whose message is the reason. */
export function readIfPresent(path: string): Uint8Array | undefined {
  try {
    return readWhole(path);
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return undefined;
    throw new Error(reasonOf(error));
  }
}

/** Reads a file that the user named. */
export function readInput(path: string): Uint8Array {
  try {
    return readWhole(path);
  } catch (error) {
    throw new CommandError(`cannot read ${path}: ${reasonOf(error)}`);
  }
}

export function statusOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function linkTarget(path: string): string | undefined {
  try {
    return fs.readlinkSync(path);
  } catch {
    return undefined;
  }
}

/** The file that writing to this name would change or make. A symbolic link is followed even if it leads nowhere yet. */
export function destinationOf(path: string): string {
  let current = path;
  for (let count = 0; count < MOST_LINKS; count++) {
    const target = linkTarget(current);
    if (target === undefined) break;
    // `join` would cancel a `..` against a folder that is itself a link.
    current = isAbsolute(target) ? target : `${dirname(current)}/${target}`;
  }
  const folder = dirname(current);
  return join(statusOf(folder) ? fs.realpathSync.native(folder) : resolve(folder), basename(current));
}

/** The same for all names of one regular file, through links or another spelling. Anything else has none. */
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
