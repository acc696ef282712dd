// Writes into the file of a disk image. Other outputs are replaced by rename, but an emulator that holds an image open
// would go on with the old file, and what it saved there would vanish. The caller holds the image's lock.

import fs from "node:fs";
import type { SectorWrite } from "../../formats/disk.js";
import { quietly } from "./command-error.js";
import { hiddenBeside, uniqueWord, withOpenFile } from "./files.js";

/** After a failure the writes are taken back from the last to the first, which passes through the same safe states. */
function writeOrUndo(descriptor: number, writes: readonly SectorWrite[]): void {
  const undo: SectorWrite[] = [];
  const { size } = fs.fstatSync(descriptor);
  try {
    for (const { offset, bytes } of writes) {
      const old = new Uint8Array(bytes.length);
      fs.readSync(descriptor, old, 0, old.length, offset);
      for (let done = 0; done < bytes.length; ) {
        const count = fs.writeSync(descriptor, bytes, done, bytes.length - done, offset + done);
        undo.push({ offset: offset + done, bytes: old.subarray(done, done + count) });
        done += count;
      }
    }
  } catch (error) {
    quietly(() => {
      for (const { offset, bytes } of undo.reverse()) fs.writeSync(descriptor, bytes, 0, bytes.length, offset);
      fs.ftruncateSync(descriptor, size);
    });
    throw error;
  }
}

export function writeSectors(image: string, writes: readonly SectorWrite[]): void {
  withOpenFile(image, "r+", (descriptor) => writeOrUndo(descriptor, writes));
}

/**
 * Makes a change that has no safe order. While the file is written, it goes by another name and a copy of it stands in,
 * so the image's name always leads to a whole disk. Where there are no hard links, as on FAT, the copy is only a
 * backup.
 */
export function overwriteImage(image: string, content: Uint8Array): void {
  const copy = hiddenBeside(image, `${uniqueWord()}.backup`);
  const aside = hiddenBeside(image, `${uniqueWord()}.tmp`);
  withOpenFile(image, "r+", (descriptor) => {
    let isAside = false;
    try {
      fs.copyFileSync(image, copy);
      const { uid, gid } = fs.fstatSync(descriptor);
      quietly(() => fs.chownSync(copy, uid, gid));
      quietly(() => {
        fs.linkSync(image, aside);
        fs.renameSync(copy, image);
        isAside = true;
      });
      writeOrUndo(descriptor, [{ offset: 0, bytes: content }]);
      fs.ftruncateSync(descriptor, content.length);
    } finally {
      if (isAside) fs.renameSync(aside, image);
      else for (const file of [aside, copy]) fs.rmSync(file, { force: true });
    }
  });
}
