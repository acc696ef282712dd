// Failures of a disk, each with the number that a program on the Atari would get.

import { FormatError } from "../../format-error.js";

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
