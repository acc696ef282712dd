// Reading and writing whole files, so that no failure leaves half a file and no output replaces an input.

import fs from "node:fs";
import { LIMITS, TOO_LARGE } from "../../core/limits.js";
import { baseName, folderOf } from "../../core/paths.js";
import { CommandError, errorCode, reasonOf } from "./command-error.js";
import { isImageName, replaceImage } from "./image-file.js";
import { readToEnd, STANDARD_OUTPUT, STDOUT, show } from "./streams.js";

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

/** Call before writing or removing anything. */
export function refuseToOverwrite(outputs: readonly string[], inputs: readonly string[]): void {
  const existing = new Map(outputs.map((output) => [identityOf(output), output]));
  existing.delete(undefined);
  if (existing.size === 0) return;
  for (const input of inputs) {
    const output = existing.get(identityOf(input));
    if (output !== undefined) throw new CommandError(`cannot write ${output}: it would overwrite the input ${input}`);
  }
}

/** /dev/stdout leads to a regular file when the shell redirects it, but that file is not ours to replace. */
function namesAStream(path: string): boolean {
  return /^\/dev\/(?:std|fd\/)|^\/proc\//.test(path);
}

function replaceFile(path: string, content: Uint8Array | string, mode: number | undefined): void {
  const temporary = `${folderOf(path)}.${baseName(path).slice(0, 64)}.${process.pid}.tmp`;
  try {
    fs.writeFileSync(temporary, content);
    if (mode !== undefined) fs.chmodSync(temporary, mode);
    fs.renameSync(temporary, path);
  } catch (error) {
    removeOutput(temporary);
    throw error;
  }
}

/** Replaces a regular file by rename, so that it is always whole. A device or a pipe is written as it is. */
export function writeOutput(path: string, content: Uint8Array | string): void {
  try {
    const old = statusOf(path);
    if (old === undefined) replaceFile(path, content, undefined);
    else if (!old.isFile() || namesAStream(path)) fs.writeFileSync(path, content);
    else if (isImageName(path)) replaceImage(path, Buffer.from(content));
    else {
      // A rename needs no right to the file itself, and would get round its write protection.
      fs.accessSync(path, fs.constants.W_OK);
      replaceFile(fs.realpathSync.native(path), content, old.mode);
    }
  } catch (error) {
    throw new CommandError(`cannot write ${path}: ${reasonOf(error)}`);
  }
}

/** For a name that may be `-`, which stands for standard output. */
export function writeOrShow(path: string, content: Uint8Array | string): void {
  if (path === STANDARD_OUTPUT) show(STDOUT, content);
  else writeOutput(path, content);
}

/** Removes a regular file if it can. Devices and streams stay, and so does a file that is one of the inputs. */
export function removeOutput(path: string, inputs: readonly string[] = []): void {
  if (inputs.some((input) => isSameFile(path, input))) return;
  try {
    if (statusOf(path)?.isFile() && !namesAStream(path)) fs.unlinkSync(path);
  } catch {
    // The failure that led here is the one worth reporting.
  }
}

export function makeFolder(path: string): void {
  try {
    fs.mkdirSync(path, { recursive: true });
  } catch (error) {
    throw new CommandError(`cannot make the folder ${path}: ${reasonOf(error)}`);
  }
}
