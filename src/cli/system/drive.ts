// What the two kinds of drive, a disk image and a folder, have in common.

export interface DriveFile {
  readonly name: string;
  readonly sectors: number;
  readonly isFolder: boolean;
  readonly isLocked: boolean;
}

/** The names that a drive is given have no wildcards, and match in any letter case. */
export interface Drive {
  /** The list is empty if there is no such folder. */
  list(folder: readonly string[]): DriveFile[];
  freeSectors(): number;
  read(folder: readonly string[], name: string): Uint8Array | undefined;
  write(folder: readonly string[], name: string, content: Uint8Array): void;
  remove(folder: readonly string[], names: readonly string[]): void;
  hostPath(folder: readonly string[], name: string): string;
  /** Only an image has sectors. */
  readImage?(): Uint8Array;
  writeImage?(offset: number, bytes: Uint8Array): void;
}
