// Finds an entry of a folder by its name in any letter case. A folder is listed once for as long as it stays unchanged,
// so that a program with many includes does not list it for each of them.

import fs from "node:fs";
import { append } from "../../base/groups.js";
import { quietly } from "./command-error.js";
import { statusOf } from "./files.js";

interface Listing {
  readonly stamp: string;
  /** The sorted entries of the folder, keyed by their spelling in lower case. */
  readonly names: ReadonlyMap<string, readonly string[]>;
}

/** Two changes within this many milliseconds may get one time stamp. Some file systems count only even seconds. */
const CLOCK_TICK = { fine: 20, coarse: 2000 };

const listings = new Map<string, Listing>();

function list(folder: string): Listing["names"] {
  const names = new Map<string, string[]>();
  for (const name of quietly(() => fs.readdirSync(folder).sort()) ?? []) append(names, name.toLowerCase(), name);
  return names;
}

function namesIn(folder: string): Listing["names"] | undefined {
  const status = statusOf(folder);
  if (status === undefined) return undefined;
  const stamp = `${status.dev} ${status.ino} ${status.ctimeMs}`;
  const cached = listings.get(folder);
  if (cached?.stamp === stamp) return cached.names;
  const tick = status.ctimeMs % 1000 === 0 ? CLOCK_TICK.coarse : CLOCK_TICK.fine;
  const showsNextChange = Math.abs(Date.now() - status.ctimeMs) > tick;
  const names = list(folder);
  if (showsNextChange) listings.set(folder, { stamp, names });
  return names;
}

/** Gives the name as the folder spells it, if it has such an entry. The exact spelling wins. */
export function entryInAnyCase(folder: string, name: string): string | undefined {
  const spellings = namesIn(folder || ".")?.get(name.toLowerCase());
  return spellings?.includes(name) ? name : spellings?.[0];
}
