// The replacement of one file, in two steps: `stage` does all that is likely to fail and changes nothing of the user's,
// and `commit` then puts the new content in place. Failures are the system's own errors.

import fs from "node:fs";
import { baseName, folderOf } from "../../base/paths.js";
import { errorCode } from "./command-error.js";
import { destinationOf, namesAStream, statusOf } from "./files.js";
import { isImage, replaceImage } from "./image-file.js";
import { attempt } from "./image-lock.js";

/** In the order of commit: what can still fail goes before what cannot. */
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
function overwrite(path: string, content: Uint8Array | string): void {
  fs.writeFileSync(path, content, { flag: "r+" });
  fs.truncateSync(path, Buffer.byteLength(content));
}

/** False if this user may not give a file to that owner or group. */
function copyOwner(path: string, { uid, gid }: fs.Stats): boolean {
  try {
    const own = fs.statSync(path);
    if (own.uid !== uid || own.gid !== gid) fs.chownSync(path, uid, gid);
    return true;
  } catch {
    return false;
  }
}

function rename(temporary: string, path: string, content: Uint8Array | string): void {
  try {
    fs.renameSync(temporary, path);
  } catch (error) {
    // A single file that is mounted into a container cannot be renamed over.
    if (errorCode(error) !== "EBUSY") throw error;
    overwrite(path, content);
  }
}

function imageReplacement(name: string, content: Uint8Array | string): Replacement {
  // `replaceImage` clears up after its own failure, so only a finished commit has something to undo.
  let toRestore: Uint8Array | undefined;
  const commit = (): void => {
    const earlier = fs.readFileSync(name);
    replaceImage(name, Buffer.from(content));
    toRestore = earlier;
  };
  return { method: "in place", commit, undo: () => toRestore && replaceImage(name, toRestore) };
}

/** Without a `mode`, the file keeps the one that it has. */
export function stage(name: string, content: Uint8Array | string, mode: number | undefined): Replacement {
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
  const unique = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
  const temporary = `${folderOf(path)}.${baseName(path).slice(0, 48)}.${unique}.tmp`;
  const discard = (): void => attempt(() => fs.unlinkSync(temporary));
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
    return {
      method: "in place",
      commit: () => overwrite(path, content),
      undo: () => overwrite(path, earlier),
      discard,
    };
  } catch (error) {
    discard();
    throw error;
  }
}
