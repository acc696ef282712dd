// A drive that holds a disk image. Each call reads the image anew, because an emulator may be using it too.

import { pathText } from "../../formats/atari/disk/directory.js";
import type { Disk } from "../../formats/atari/disk/disk.js";
import { DosError } from "../../formats/atari/disk/dos-error.js";
import { diskNameOf, isDosName } from "../../formats/atari/disk/names.js";
import { FormatError } from "../../formats/format-error.js";
import { CommandError } from "./command-error.js";
import { changeDisk, readDisk } from "./disk-file.js";
import type { Drive, DriveFile } from "./drive.js";

export function refuseIfWriteProtected(disk: Disk): void {
  if (disk.image.isWriteProtected) throw new DosError("writeProtected", "its header marks it as write-protected");
}

/** Cuts the name to fit a disk, and throws if DOS could not open a file of that name. */
export function checkedDiskName(name: string): string {
  const onDisk = diskNameOf(name);
  if (isDosName(onDisk)) return onDisk;
  throw new DosError("badName", `DOS cannot open ${pathText([name])}: a name has letters and digits, a letter first`);
}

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
      const path = [...folder, checkedDiskName(name)];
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

  private change(act: (disk: Disk) => void): void {
    this.withDosErrors(() =>
      changeDisk(this.path, (disk) => {
        refuseIfWriteProtected(disk);
        act(disk);
      }),
    );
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
