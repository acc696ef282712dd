// poly65 disk add and new. All files go onto a copy in memory, so the image gets either all of them or none.

import { baseName, extensionOf, withExtension } from "../../../base/paths.js";
import { atasciiOf } from "../../../formats/atari/atascii.js";
import { Dos2Disk } from "../../../formats/atari/disk/dos2/disk.js";
import { DENSITIES, type Density } from "../../../formats/atari/disk/image.js";
import { parseDiskPath } from "../../../formats/atari/disk/names.js";
import { openDiskToChange } from "../../../formats/atari/disk/open.js";
import { SpartaDisk } from "../../../formats/atari/disk/sparta/disk.js";
import { D64Disk } from "../../../formats/commodore/d64.js";
import { isD64 } from "../../../formats/commodore/d64-image.js";
import { type Disk, type DiskPath, pathText } from "../../../formats/disk.js";
import { FormatError } from "../../../formats/format-error.js";
import { CommandError, EXIT } from "../../system/command-error.js";
import { changeDisk } from "../../system/disk-file.js";
import { namesAStream, readInput, statusOf } from "../../system/files.js";
import { overwriteImage } from "../../system/image-file.js";
import { withImageLock } from "../../system/image-lock.js";
import { print } from "../../system/streams.js";
import { Writer } from "../../system/writer.js";
import { namesD64, openerFor } from "./kinds.js";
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
  readonly sparta?: boolean;
}

interface Copy {
  readonly file: string;
  readonly content: Uint8Array;
}

/** The files are read before the image is locked, because one of them may be a slow pipe. */
function readCopies(image: string, files: readonly string[], options: AddOptions): Copy[] {
  new Writer(files).refuseInput(image);
  return files.map((file) => ({ file, content: options.text ? atasciiOf(readInput(file)) : readInput(file) }));
}

function folderFor(disk: Disk, { folder = "", name = "" }: AddOptions): DiskPath {
  return [...parseDiskPath(folder), ...parseDiskPath(name).slice(0, -1)].map((part) => disk.nameFor(part));
}

function pathFor(disk: Disk, file: string, options: AddOptions): DiskPath {
  return [...folderFor(disk, options), disk.nameFor(parseDiskPath(options.name ?? "").at(-1) ?? file)];
}

function copyTo(disk: Disk, copies: readonly Copy[], options: AddOptions): void {
  if (options.text && isD64(disk.bytes)) throw new CommandError("--text writes ATASCII, which is not for a D64");
  const folder = folderFor(disk, options);
  for (let depth = 1; depth <= folder.length; depth++) disk.makeFolder(folder.slice(0, depth));
  const sources = new Map<string, string>();
  for (const { file, content } of copies) {
    const path = pathFor(disk, file, options);
    const shown = pathText(path);
    if (sources.has(shown)) throw new CommandError(`${sources.get(shown)} and ${file} would both be ${shown}`);
    sources.set(shown, file);
    if (disk.find(path)?.isLocked && !options.force) throw new FormatError(`${shown} is locked; --force replaces it`);
    disk.write(path, content);
  }
}

function report(image: string, disk: Disk, files: readonly string[], options: AddOptions): number {
  for (const file of files) print(`${file} -> ${pathText(pathFor(disk, file, options))}`);
  print(`${image}: ${describeDisk(disk)}`);
  return EXIT.done;
}

export function addFiles(image: string, files: string[], options: AddOptions): number {
  if (options.name !== undefined && files.length > 1) throw new CommandError("--name takes one file at a time");
  const copies = readCopies(image, files, options);
  const changed = changeDisk(image, openerFor(image, openDiskToChange), (disk) => copyTo(disk, copies, options));
  return report(image, changed, files, options);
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

function blankDisk(image: string, options: NewOptions): Disk {
  if (namesD64(image)) {
    if (options.density !== "single" || options.sectors !== undefined || options.mydos || options.sparta) {
      throw new CommandError("--density, --sectors, --mydos and --sparta are for Atari disks, not for a D64");
    }
    return D64Disk.format(withExtension(baseName(image), ""));
  }
  const { sectorSize, sectorCount } = DENSITIES[options.density];
  const geometry = { sectorSize, sectorCount: options.sectors ?? sectorCount };
  const container = extensionOf(image).toLowerCase() === ".xfd" ? "xfd" : "atr";
  return options.sparta
    ? SpartaDisk.format(geometry, container)
    : Dos2Disk.format(geometry, container, options.mydos || options.sectors !== undefined);
}

export function newDisk(image: string, files: string[], options: NewOptions): number {
  const disk = blankDisk(image, options);
  const copies = readCopies(image, files, options);
  copyTo(disk, copies, options);
  saveNew(image, disk.bytes, options);
  return report(image, disk, files, options);
}
