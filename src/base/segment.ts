// A program as the formats and the simulator see it: bytes at addresses, and where to start.

/** A run of consecutive bytes of a program. */
export interface Segment {
  /** Where a loader puts the first byte. */
  readonly loadAddress: number;
  /** The address that the code was assembled for; it differs if the program moves the code before running it. */
  readonly runAddress: number;
  readonly bytes: Uint8Array;
  readonly name?: string;
  readonly bank?: number;
}

/** What a loader needs to know of a program. */
export interface Program {
  /** In file order. They may overlap. */
  readonly segments: readonly Segment[];
  /** The run address, if the program names one. */
  readonly start: number | undefined;
  /** The routines that run while the program loads, in order. */
  readonly inits: readonly number[];
}
