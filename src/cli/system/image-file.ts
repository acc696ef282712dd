// Writes into the file of a disk image. Other outputs are replaced by rename, but an emulator that holds an image open
// would go on with the old file, and what it saved there would vanish. Every function throws the system's error.

import fs from "node:fs";
import type { SectorWrite } from "../../formats/atari/disk/write-order.js";
import { attempt, besideImage, withImageLock } from "./image-lock.js";

/** Whether an output is a disk that an emulator may hold open. Only an ATR file can be told by its first bytes. */
export function isImage(path: string, content: Uint8Array | string): boolean {
  return /\.(?:atr|xfd|d64|dsk)$/i.test(path) || (content[0] === 0x96 && content[1] === 0x02);
}

function withOpenFile(path: string, act: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, "r+");
  try {
    act(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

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
    attempt(() => {
      for (const { offset, bytes } of undo.reverse()) fs.writeSync(descriptor, bytes, 0, bytes.length, offset);
      fs.ftruncateSync(descriptor, size);
    });
    throw error;
  }
}

/** The caller holds the lock. */
export function writeSectors(image: string, writes: readonly SectorWrite[]): void {
  withOpenFile(image, (descriptor) => writeOrUndo(descriptor, writes));
}

/**
 * For a change that has no safe order. While the file is written, it goes by another name and a copy of it stands in,
 * so the image's name always leads to a whole disk. Where there are no hard links, as on FAT, the copy is only a
 * backup. The caller holds the lock.
 */
export function overwriteImage(image: string, content: Uint8Array): void {
  const unique = `${process.pid}-${Date.now()}`;
  const copy = besideImage(image, `${unique}.backup`);
  const aside = besideImage(image, `${unique}.tmp`);
  withOpenFile(image, (descriptor) => {
    let isAside = false;
    try {
      fs.copyFileSync(image, copy);
      const { uid, gid } = fs.fstatSync(descriptor);
      attempt(() => fs.chownSync(copy, uid, gid));
      attempt(() => {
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

/** Gives an existing image a whole new content. */
export function replaceImage(name: string, content: Uint8Array): void {
  withImageLock(name, (image) => overwriteImage(image, content));
}
