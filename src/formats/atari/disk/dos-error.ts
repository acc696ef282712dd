// Failures of a disk, each with the number that a program on the Atari would get.

import { type DiskPath, pathText } from "../../disk.js";
import { FormatError } from "../../format-error.js";
import type { Geometry } from "./image.js";

/** The numbers by which Atari DOS reports what went wrong. */
const DOS_STATUS = {
  writeProtected: 144,
  noDrive: 160,
  diskFull: 162,
  unusable: 163,
  damaged: 164,
  badName: 165,
  locked: 167,
  directoryFull: 169,
  notFound: 170,
} as const;

export class DosError extends FormatError {
  readonly status: number;

  constructor(
    readonly kind: keyof typeof DOS_STATUS,
    message: string,
  ) {
    super(message);
    this.status = DOS_STATUS[kind];
  }
}

interface Named {
  readonly path: DiskPath;
}

export function describeEntry({ path }: Named): string {
  return path.length === 0 ? "the main directory" : pathText(path);
}

export function damaged(entry: Named, cause: string): DosError {
  return new DosError("damaged", `${describeEntry(entry)} is damaged: ${cause}`);
}

/** Throws unless a file or a folder may lie in the sector. */
export function checkSector(
  image: Geometry,
  map: { isReserved(sector: number): boolean },
  entry: Named,
  sector: number,
): void {
  if (sector > image.sectorCount) {
    throw damaged(entry, `it leads to sector ${sector}, but the image ends at sector ${image.sectorCount}`);
  }
  if (map.isReserved(sector)) throw damaged(entry, `it leads to sector ${sector}, which DOS keeps for itself`);
}
