// The engine's way to the files of this machine.

import type { FoundFile, Host } from "../../engine/files.js";
import { readIfPresent, statusOf } from "./files.js";
import { entryInAnyCase } from "./letter-case.js";

function read(path: string): FoundFile | undefined {
  const bytes = readIfPresent(path);
  return bytes && { path, bytes };
}

/** Sources that were written on DOS, Windows or an Atari spell file names in any case. */
export function similarPath(path: string): string | undefined {
  let found = "";
  for (const [part] of path.matchAll(/\/|[^/]+/g)) {
    const entry = statusOf(found + part) ? part : entryInAnyCase(found, part);
    if (entry === undefined) return undefined;
    found += entry;
  }
  return found;
}

function readSimilar(path: string): FoundFile | undefined {
  const found = similarPath(path);
  return found === undefined ? undefined : read(found);
}

export const FILE_SYSTEM: Host = { read, readSimilar };
