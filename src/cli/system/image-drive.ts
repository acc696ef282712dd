// A drive that holds a disk image. Each call reads the image anew, because an emulator may be using it too.

import { DosError } from "../../formats/atari/disk/dos-error.js";
import { diskNameOf } from "../../formats/atari/disk/names.js";
import { openDiskToChange } from "../../formats/atari/disk/open.js";
import { type Disk, pathText } from "../../formats/disk.js";
import { FormatError } from "../../formats/format-error.js";
import { CommandError } from "./command-error.js";
import { changeDisk, readDisk } from "./disk-file.js";
import type { Drive, DriveFile } from "./drive.js";
import { readInput } from "./files.js";
import { writeSectors } from "./image-file.js";
import { withImageLock } from "./image-lock.js";

export class ImageDrive implements Drive {
  constructor(private readonly path: string) {}

  list(folder: readonly string[]): DriveFile[] {
    return this.withDisk((disk) => {
      const entry = disk.find(folder);
      const entries = folder.length === 0 || entry?.isFolder ? disk.list(entry) : [];
      return entries.map(({ name, sectorCount: sectors, isFolder, isLocked }) => ({
        name,
        sectors,
        isFolder,
        isLocked,
      }));
    });
  }

  freeSectors(): number {
    return this.withDisk((disk) => disk.freeSectorCount);
  }

  read(folder: readonly string[], name: string): Uint8Array | undefined {
    return this.withDisk((disk) => {
      const entry = disk.find([...folder, name]) ?? disk.find([...folder, diskNameOf(name)]);
      return entry && disk.read(entry);
    });
  }

  write(folder: readonly string[], name: string, content: Uint8Array): void {
    this.change((disk) => {
      const path = [...folder, disk.nameFor(name)];
      if (disk.find(path)?.isLocked) throw new DosError("locked", `${pathText(path)} is locked`);
      disk.write(path, content);
    });
  }

  remove(folder: readonly string[], names: readonly string[]): void {
    this.change((disk) => {
      for (const name of names) {
        // Another writer may have removed the file since it was listed.
        const entry = disk.find([...folder, name]);
        if (entry) disk.remove(entry);
      }
    });
  }

  hostPath(): string {
    return this.path;
  }

  readImage(): Uint8Array {
    return this.withDosErrors(() => readInput(this.path));
  }

  writeImage(offset: number, bytes: Uint8Array): void {
    this.withDosErrors(() => withImageLock(this.path, (image) => writeSectors(image, [{ offset, bytes }])));
  }

  private change(act: (disk: Disk) => void): void {
    this.withDosErrors(() => changeDisk(this.path, openDiskToChange, act));
  }

  private withDisk<T>(act: (disk: Disk) => T): T {
    return this.withDosErrors(() => act(readDisk(this.path)));
  }

  private withDosErrors<T>(act: () => T): T {
    try {
      return act();
    } catch (error) {
      if (error instanceof CommandError) throw new DosError("unusable", error.message);
      if (!(error instanceof FormatError)) throw error;
      throw new DosError(error instanceof DosError ? error.kind : "unusable", `${this.path}: ${error.message}`);
    }
  }
}
