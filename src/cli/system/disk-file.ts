// Reads and changes the DOS disk in an image file, which other commands and an emulator may be using too.

import { openDisk } from "../../formats/atari/disk/open.js";
import type { Disk } from "../../formats/disk.js";
import { CommandError } from "./command-error.js";
import { readInput, statusOf } from "./files.js";
import { overwriteImage, writeSectors } from "./image-file.js";
import { withImageLock } from "./image-lock.js";

const MOST_TRIES = 100;

function stillHolds(path: string, bytes: Uint8Array): boolean {
  return Buffer.compare(readInput(path), bytes) === 0;
}

/** A reader takes no lock. It reads until two readings agree, since one alone may span several writes. */
function readImage(path: string): Uint8Array {
  let bytes = readInput(path);
  if (statusOf(path)?.isFile()) {
    for (let tries = 0; tries < MOST_TRIES && !stillHolds(path, bytes); tries++) bytes = readInput(path);
  }
  return bytes;
}

export function readDisk(path: string, open = openDisk): Disk {
  return open(readImage(path));
}

/** An emulator takes no lock, so `change` is done again on a new reading if the image was saved to meanwhile. */
export function changeDisk<Kind extends Disk>(
  name: string,
  open: (file: Uint8Array) => Kind,
  change: (disk: Kind) => void,
): Kind {
  if (!statusOf(name)?.isFile()) {
    // Reading gives the better message for a missing file or a folder.
    readInput(name);
    throw new CommandError(`cannot write ${name}: it is not a regular file`);
  }
  return withImageLock(name, (image) => {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const before = readImage(name);
      const after = open(before);
      change(after);
      const writes = after.safeWrites();
      if (!stillHolds(name, before)) continue;
      if (writes === undefined) overwriteImage(image, after.bytes);
      else writeSectors(image, writes);
      return after;
    }
    throw new CommandError(`cannot write ${name}: another program keeps changing it`);
  });
}
