// Sources that are named as on an Atari, `D2:GAME.M65`, and lie in the drives that `--drive` sets up.

import type { FoundFile, Host } from "../../engine/files.js";
import { DosError } from "../../formats/atari/disk/dos-error.js";
import { CommandError } from "./command-error.js";
import type { Drives } from "./drives.js";
import { readInput, statusOf } from "./files.js";
import { FILE_SYSTEM } from "./host.js";

const DRIVE_PREFIX = /^#?D\d?:(?![/\\])/i;

export function namesADrive(name: string): boolean {
  return DRIVE_PREFIX.test(name);
}

/** The name as it would be in the current folder. */
export function withoutDrive(name: string): string {
  return namesADrive(name) ? name.replace(DRIVE_PREFIX, "").replace(/^.*>/, "") : name;
}

/** A file in a folder goes by its path, and one in an image by its Atari name. */
export function fileInDrive(drives: Drives, name: string): FoundFile | undefined {
  const bytes = drives.read(name);
  if (bytes === undefined) return undefined;
  const path = drives.hostPath(name);
  return drives.isImage(name) ? { path: name.toUpperCase(), bytes, image: path } : { path, bytes };
}

export function hostWith(drives: Drives): Host {
  return { ...FILE_SYSTEM, readFromDrive: (name) => (drives.isMounted(name) ? fileInDrive(drives, name) : undefined) };
}

/** Reads a source that the user named. Unless the host has a file of just that name, it may be in a drive. */
export function readSource(name: string, { readFromDrive }: Host): FoundFile {
  if (statusOf(name) !== undefined) return { path: name, bytes: readInput(name) };
  const isOnDrive = namesADrive(name);
  try {
    const onDrive =
      /[/\\]/.test(name) && !isOnDrive ? undefined : readFromDrive?.(isOnDrive ? name.replace("#", "") : `D1:${name}`);
    const file = onDrive ?? (isOnDrive ? FILE_SYSTEM.readSimilar?.(withoutDrive(name)) : undefined);
    if (file) return file;
  } catch (error) {
    throw error instanceof DosError ? new CommandError(`cannot read ${name}: ${error.message}`) : error;
  }
  return { path: name, bytes: readInput(name) };
}
