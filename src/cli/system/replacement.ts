// The replacement of one file, in two steps: `stage` does all that is likely to fail and changes nothing of the user's,
// and `commit` then puts the new content in place.

import fs from "node:fs";
import { errorCode, quietly } from "./command-error.js";
import { destinationOf, hiddenBeside, namesAStream, statusOf, uniqueWord } from "./files.js";
import { overwriteImage } from "./image-file.js";
import { withImageLock } from "./image-lock.js";
import type { Content } from "./streams.js";

/** Files are committed in this order of methods, so that what can still fail goes before what cannot. */
export const METHODS = ["stream", "in place", "rename"] as const;

export interface Replacement {
  readonly method: (typeof METHODS)[number];
  commit(): void;
  /** Puts the earlier content back, where the method allows it. */
  undo?(): void;
  /** Removes the temporary file. */
  discard?(): void;
}

/** The file is not emptied first, so it keeps its room on a full disk. */
function overwrite(path: string, content: Content): void {
  fs.writeFileSync(path, content, { flag: "r+" });
  fs.truncateSync(path, Buffer.byteLength(content));
}

/** Gives false if this user may not give a file to that owner or group. */
function copyOwner(path: string, { uid, gid }: fs.Stats): boolean {
  try {
    const own = fs.statSync(path);
    if (own.uid !== uid || own.gid !== gid) fs.chownSync(path, uid, gid);
    return true;
  } catch {
    return false;
  }
}

function rename(temporary: string, path: string, content: Content): void {
  try {
    fs.renameSync(temporary, path);
  } catch (error) {
    // A single file that is mounted into a container cannot be renamed over.
    if (errorCode(error) !== "EBUSY") throw error;
    overwrite(path, content);
  }
}

/** Tells whether an output is a disk that an emulator may hold open. Only an ATR file shows it by its first bytes. */
function isImage(path: string, content: Content): boolean {
  return /\.(?:atr|xfd|d64|dsk)$/i.test(path) || (content[0] === 0x96 && content[1] === 0x02);
}

function imageReplacement(name: string, content: Content): Replacement {
  const replaceWith = (bytes: Uint8Array): void => withImageLock(name, (image) => overwriteImage(image, bytes));
  // `overwriteImage` clears up after its own failure, so only a finished commit has something to undo.
  let toRestore: Uint8Array | undefined;
  const commit = (): void => {
    const earlier = fs.readFileSync(name);
    replaceWith(Buffer.from(content));
    toRestore = earlier;
  };
  return { method: "in place", commit, undo: () => toRestore && replaceWith(toRestore) };
}

/** Without a `mode`, the file keeps the one that it has. */
export function stage(name: string, content: Content, mode: number | undefined): Replacement {
  const old = statusOf(name);
  if (old?.isDirectory() || name.endsWith("/")) throw new Error("it is a folder");
  if (old && (!old.isFile() || namesAStream(name))) {
    return { method: "stream", commit: () => fs.writeFileSync(name, content) };
  }
  // This call reports a name that is too long, and a loop of links.
  fs.statSync(name, { throwIfNoEntry: false });
  // A rename needs no right to the file itself, and would get round its write protection.
  if (old) fs.accessSync(name, fs.constants.W_OK);
  if (old && isImage(name, content)) return imageReplacement(name, content);
  const path = destinationOf(name);
  const temporary = hiddenBeside(path, `${uniqueWord()}.tmp`);
  const discard = (): void => quietly(() => fs.unlinkSync(temporary));
  const newMode = mode ?? old?.mode;
  try {
    fs.writeFileSync(temporary, content, { flag: "wx", mode: newMode });
    if (old === undefined || (old.nlink <= 1 && copyOwner(temporary, old))) {
      if (newMode !== undefined) fs.chmodSync(temporary, newMode);
      return { method: "rename", commit: () => rename(temporary, path, content), discard };
    }
    // A rename would part the file from its other names or from its owner. The temporary file stays until the end, so
    // that a kill leaves one whole copy.
    const earlier = fs.readFileSync(path);
    const undo = (): void => overwrite(path, earlier);
    return { method: "in place", commit: () => overwrite(path, content), undo, discard };
  } catch (error) {
    discard();
    throw error;
  }
}
