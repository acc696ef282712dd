// poly65 disk add and new. All files go onto a copy in memory, so the image gets either all of them or none.

import { extensionOf } from "../../../base/paths.js";
import { atasciiOf } from "../../../formats/atari/atascii.js";
import { type DiskPath, pathText } from "../../../formats/atari/disk/directory.js";
import { Disk } from "../../../formats/atari/disk/disk.js";
import { DENSITIES, type Density } from "../../../formats/atari/disk/image.js";
import { parseDiskPath } from "../../../formats/atari/disk/names.js";
import { FormatError } from "../../../formats/format-error.js";
import { CommandError, EXIT } from "../../system/command-error.js";
import { changeDisk } from "../../system/disk-file.js";
import { namesAStream, readInput, statusOf } from "../../system/files.js";
import { checkedDiskName, refuseIfWriteProtected } from "../../system/image-drive.js";
import { overwriteImage } from "../../system/image-file.js";
import { withImageLock } from "../../system/image-lock.js";
import { print } from "../../system/streams.js";
import { Writer } from "../../system/writer.js";
import { describeDisk } from "./list.js";

interface AddOptions {
  readonly name?: string;
  readonly folder?: string;
  readonly text?: boolean;
  readonly force?: boolean;
}

interface NewOptions extends AddOptions {
  readonly density: Density;
  readonly sectors?: number;
  readonly mydos?: boolean;
}

interface Copy {
  readonly file: string;
  readonly path: DiskPath;
  readonly content: Uint8Array;
}

/** The files are read before the image is locked, because one of them may be a slow pipe. */
function readCopies(image: string, files: readonly string[], options: AddOptions): Copy[] {
  new Writer(files).refuseInput(image);
  const folder = folderFor(options);
  const name = parseDiskPath(options.name ?? "").at(-1);
  const copies = new Map<string, Copy>();
  for (const file of files) {
    const content = readInput(file);
    const path = [...folder, checkedDiskName(name ?? file)];
    const shown = pathText(path);
    if (copies.has(shown)) throw new CommandError(`${copies.get(shown)!.file} and ${file} would both be ${shown}`);
    copies.set(shown, { file, path, content: options.text ? atasciiOf(content) : content });
  }
  return [...copies.values()];
}

function folderFor({ folder = "", name = "" }: AddOptions): DiskPath {
  return [...parseDiskPath(folder), ...parseDiskPath(name).slice(0, -1)].map(checkedDiskName);
}

function copyTo(disk: Disk, copies: readonly Copy[], options: AddOptions): void {
  const folder = folderFor(options);
  for (let depth = 1; depth <= folder.length; depth++) disk.makeFolder(folder.slice(0, depth));
  for (const { path, content } of copies) {
    if (disk.find(path)?.isLocked && !options.force) {
      throw new FormatError(`${pathText(path)} is locked; --force replaces it`);
    }
    disk.write(path, content);
  }
}

function report(image: string, disk: Disk, copies: readonly Copy[]): number {
  for (const { file, path } of copies) print(`${file} -> ${pathText(path)}`);
  print(`${image}: ${describeDisk(disk)}`);
  return EXIT.done;
}

export function addFiles(image: string, files: string[], options: AddOptions): number {
  if (options.name !== undefined && files.length > 1) throw new CommandError("--name takes one file at a time");
  const copies = readCopies(image, files, options);
  const changed = changeDisk(image, (disk) => {
    refuseIfWriteProtected(disk);
    copyTo(disk, copies, options);
  });
  return report(image, changed, copies);
}

function saveNew(name: string, content: Uint8Array, { force }: NewOptions): void {
  const create = (): void => new Writer([]).write([{ path: name, content }]);
  if (namesAStream(name) || statusOf(name)?.isFile() === false) return create();
  withImageLock(name, (image) => {
    if (statusOf(image) === undefined) create();
    else if (force) overwriteImage(image, content);
    else throw new CommandError(`${name} exists; --force replaces it`, EXIT.failed);
  });
}

export function newDisk(image: string, files: string[], options: NewOptions): number {
  const { sectorSize, sectorCount } = DENSITIES[options.density];
  const geometry = { sectorSize, sectorCount: options.sectors ?? sectorCount };
  const container = extensionOf(image).toLowerCase() === ".xfd" ? "xfd" : "atr";
  const disk = Disk.format(geometry, container, options.mydos || options.sectors !== undefined);
  const copies = readCopies(image, files, options);
  copyTo(disk, copies, options);
  saveNew(image, disk.image.bytes, options);
  return report(image, disk, copies);
}
