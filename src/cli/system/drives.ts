// The disk drives of an Atari, as `--drive D1=IMAGE|DIR` sets them up. A name such as `D2:LIB>IO.M65` goes in,
// in any letter case, and leads to a file in an image or under a folder. Every failure is a DosError.

import { printable } from "../../base/text.js";
import { DosError } from "../../formats/atari/disk/dos-error.js";
import { hasWildcard, matchesPattern, parseDiskPath } from "../../formats/atari/disk/names.js";
import { CommandError } from "./command-error.js";
import type { Drive, DriveFile } from "./drive.js";
import { statusOf } from "./files.js";
import { FolderDrive } from "./folder-drive.js";
import { ImageDrive } from "./image-drive.js";
import { Writer } from "./writer.js";

/** A file name or a pattern, split into its drive, its folders and its last part. */
interface DrivePath {
  readonly drive: Drive;
  readonly folder: readonly string[];
  readonly name: string;
}

function mountDrive(mount: string, writer: Writer): [unit: number, Drive] {
  const [, unit, path] = /^D([1-8]?):?=(.+)$/is.exec(mount) ?? [];
  if (path === undefined) throw new CommandError(`--drive ${mount}: write D1=IMAGE or D1=DIR, for D1 to D8`);
  const status = statusOf(path);
  if (status === undefined) throw new CommandError(`--drive ${mount}: no such file or folder`);
  return [Number(unit || 1), status.isDirectory() ? new FolderDrive(path, writer) : new ImageDrive(path)];
}

/** The image or folder in a value of `--drive`. */
export function mountedPath(mount: string): string {
  return mount.replace(/^.*?=/s, "");
}

/** The disk images among the values of `--drive`. They are inputs of a command even if it reads no file from them. */
export function mountedImages(mounts: readonly string[] = []): string[] {
  return mounts.map(mountedPath).filter((path) => statusOf(path)?.isFile());
}

export class Drives {
  private readonly drives: ReadonlyMap<number, Drive>;
  private readonly mounted: ReadonlyMap<number, Drive>;

  /**
   * Takes the values of `--drive`, and throws a CommandError for a wrong one. D1 is `defaultFolder` unless it is set.
   * No write to a folder replaces a mounted image or one of the `inputs`.
   */
  constructor(mounts: readonly string[] = [], defaultFolder = ".", inputs: readonly string[] = []) {
    const writer = new Writer([...inputs, ...mountedImages(mounts)]);
    this.mounted = new Map(mounts.map((mount) => mountDrive(mount, writer)));
    this.drives = new Map([[1, new FolderDrive(defaultFolder, writer)], ...this.mounted]);
  }

  /** Whether `--drive` has named the drive of this file. */
  isMounted(fileName: string): boolean {
    return this.mounted.has(Number(/^#?D(\d):/i.exec(fileName)?.[1] ?? 1));
  }

  isImage(fileName: string): boolean {
    return this.parse(fileName).drive instanceof ImageDrive;
  }

  /** Gives undefined if there is no such file. */
  read(fileName: string): Uint8Array | undefined {
    const { drive, folder, name } = this.resolve(fileName);
    return drive.read(folder, name);
  }

  /** Makes or replaces a file. After a failure the old one is still there. */
  write(fileName: string, content: Uint8Array): void {
    const { drive, folder, name } = this.resolve(fileName);
    if (name === "" || hasWildcard(name)) throw new DosError("badName", `${printable(fileName)} names no file`);
    drive.write(folder, name, content);
  }

  /** Deletes every file that matches, or none if one of them is locked. */
  remove(pattern: string): void {
    const path = this.parse(pattern);
    const files = this.matches(path).filter((file) => !file.isFolder);
    if (files.length === 0) throw new DosError("notFound", `there is no file ${printable(pattern)}`);
    const locked = files.find((file) => file.isLocked);
    if (locked) throw new DosError("locked", `${printable(locked.name)} is locked`);
    const names = files.map(({ name }) => name);
    path.drive.remove(path.folder, names);
  }

  /** The files and folders that match, and the room left. A bare `D:` lists all. */
  list(pattern: string): { files: DriveFile[]; freeSectors: number } {
    const path = this.parse(pattern);
    return { files: this.matches({ ...path, name: path.name || "*.*" }), freeSectors: path.drive.freeSectors() };
  }

  readImage(unit: number): Uint8Array | undefined {
    return this.drives.get(unit)?.readImage?.();
  }

  writeImage(unit: number, offset: number, bytes: Uint8Array): void {
    this.drives.get(unit)?.writeImage?.(offset, bytes);
  }

  /** The file of the host that holds an Atari file: its image, or the file itself. */
  hostPath(fileName: string): string {
    const { drive, folder, name } = this.resolve(fileName);
    return drive.hostPath(folder, name);
  }

  private matches({ drive, folder, name }: DrivePath): DriveFile[] {
    const files = drive.list(folder);
    const exact = files.filter((file) => file.name === name);
    return exact.length > 0 ? exact : files.filter((file) => matchesPattern(file.name, name));
  }

  /** Replaces a wildcard by the first file that matches, as DOS does. */
  private resolve(fileName: string): DrivePath {
    const path = this.parse(fileName);
    const match = hasWildcard(path.name) ? this.matches(path).find((file) => !file.isFolder) : undefined;
    return { ...path, name: match?.name ?? path.name };
  }

  // fileName = ["#"] ["D" [digit] ":"] {folder ">"} name
  private parse(fileName: string): DrivePath {
    const [, unit, rest = ""] = /^#?(?:D(\d?):)?(.*)$/is.exec(fileName)!;
    const drive = this.drives.get(Number(unit || 1));
    if (!drive) throw new DosError("noDrive", `there is no drive D${unit}; set it with --drive D${unit}=IMAGE|DIR`);
    const folder = parseDiskPath(rest);
    const name = /[>:/\\]$/.test(rest) ? "" : (folder.pop() ?? "");
    // A name may end in a dot for "no extension".
    return { drive, folder, name: name.replace(/(?<=[^.])\.$/, "") };
  }
}
