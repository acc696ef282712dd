// What the line editor needs from its surroundings, and how one of its commands fails.

import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { FoundFile, Host } from "../../engine/files.js";

/** Text has one character for each byte. A file is named as on the Atari, `D2:GAME.M65`; a failure is a DosError. */
export interface Devices {
  /** Prints one line on the screen. */
  print(text: string): void;
  /** Prints what poly65 adds to MAC/65's own words. */
  explain(message: string): void;
  report(diagnostics: readonly Diagnostic[]): void;
  find(name: string): FoundFile;
  write(name: string, content: Uint8Array): void;
  writeText(name: string, lines: readonly string[]): void;
  /** Throws if writing the file would replace one of these sources. */
  protect(name: string, sources: readonly FoundFile[]): void;
  /** An assembly reads its files through this host. */
  readonly host: Host;
}

/** One of MAC/65's numbered errors. */
export class EditorError extends Error {
  constructor(
    readonly number: number,
    message: string,
  ) {
    super(message);
  }
}

export const ERROR = {
  memoryFull: 1,
  badDelete: 2,
  lineTooLong: 8,
  notAByte: 10,
  lineNumber: 17,
  numbering: 20,
  notSaved: 23,
  loadTooBig: 24,
  notBinary: 25,
  noDevice: 130,
} as const;
