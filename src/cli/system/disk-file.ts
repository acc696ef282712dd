// Reads and changes the DOS disk in an image file, which other commands and an emulator may be using too.

import { Disk } from "../../formats/atari/disk/disk.js";
import { safeWrites } from "../../formats/atari/disk/write-order.js";
import { CommandError } from "./command-error.js";
import { readInput, statusOf } from "./files.js";
import { overwriteImage, writeSectors } from "./image-file.js";
import { withImageLock } from "./image-lock.js";

const MOST_TRIES = 100;

function stillHolds(path: string, bytes: Uint8Array): boolean {
  return Buffer.compare(readInput(path), bytes) === 0;
}

/** A reader takes no lock. It reads until two readings agree, since one alone may span several writes. */
export function readDisk(path: string): Disk {
  let bytes = readInput(path);
  if (statusOf(path)?.isFile()) {
    for (let tries = 0; tries < MOST_TRIES && !stillHolds(path, bytes); tries++) bytes = readInput(path);
  }
  return new Disk(bytes);
}

/** An emulator takes no lock, so `change` is done again on a new reading if the image was saved to meanwhile. */
export function changeDisk(name: string, change: (disk: Disk) => void): Disk {
  if (!statusOf(name)?.isFile()) {
    // Reading gives the better message for a missing file or a folder.
    readInput(name);
    throw new CommandError(`cannot write ${name}: it is not a regular file`);
  }
  return withImageLock(name, (image) => {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const before = readDisk(name);
      const after = new Disk(before.image.bytes);
      change(after);
      const writes = safeWrites(before, after);
      if (!stillHolds(name, before.image.bytes)) continue;
      if (writes === undefined) overwriteImage(image, after.image.bytes);
      else writeSectors(image, writes);
      return after;
    }
    throw new CommandError(`cannot write ${name}: another program keeps changing it`);
  });
}
