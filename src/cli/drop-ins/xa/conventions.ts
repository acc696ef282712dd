// What xa shares with file65, ldo65 and reloc65: the release to follow, how options take their values, and output that
// is bytes and not text.

import { latin1Bytes, latin1Text, utf8Bytes } from "../../../base/text.js";
import type { ReleaseName } from "../../../dialects/xa/releases.js";
import { type Stream, show } from "../../system/streams.js";

const VERSIONS: Readonly<Record<ReleaseName, string>> = { "2.3": "2.3.14", "2.4": "2.4.1", osdk: "2.3.2 of the OSDK" };

/** The launchers of `poly65 shims --xa RELEASE` name it. */
export function xaRelease(): ReleaseName {
  const name = process.env.POLY65_XA ?? "";
  return Object.hasOwn(VERSIONS, name) ? (name as ReleaseName) : "2.4";
}

export function followsXa23(): boolean {
  return xaRelease() === "2.3";
}

/** The release of xa that is followed. */
export function xaVersion(): string {
  return VERSIONS[xaRelease()];
}

/** An option's value is the rest of its word, or else the next word. */
export class Arguments {
  private index = 0;

  constructor(private readonly words: readonly string[]) {}

  next(): string | undefined {
    return this.words[this.index++];
  }

  value(option: string, nameLength: number, whenMissing?: () => void): string | undefined {
    const value = option.slice(nameLength) || this.next();
    if (value === undefined) whenMissing?.();
    return value;
  }
}

/** As C's atoi reads it, so `0x10` is 0. */
export function decimal(text: string): number {
  return Number.parseInt(text, 10) | 0;
}

/** A path in the form that `printRaw` takes. */
export function rawText(path: string): string {
  return latin1Text(utf8Bytes(path));
}

/** Prints one byte for each character, so that a name comes out as the module holds it. */
export function printRaw(stream: Stream, lines: readonly string[]): void {
  show(stream, latin1Bytes(lines.map((line) => `${line}\n`).join("")));
}
