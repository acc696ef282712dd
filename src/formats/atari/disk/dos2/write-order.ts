// The sector writes that turn one DOS disk into another, in an order that may be cut off anywhere.
// A directory entry is what makes a file exist, so it is written after the sectors that it leads to, and before the
// sectors that it leaves are released. Every file is then whole at every moment, with its old content or its new.

import { sameBytes } from "../../../../base/text.js";
import type { SectorWrite } from "../../../disk.js";
import { DiskImage } from "../image.js";
import { type Dos2Entry, directorySectors, MAIN_DIRECTORY } from "./directory.js";
import { SectorMap } from "./sector-map.js";

/** The parts of a DOS 2 disk that the order depends on. */
interface Disk {
  readonly image: DiskImage;
  readonly map: SectorMap;
  owners(): Map<number, Dos2Entry>;
  read(file: Dos2Entry): Uint8Array;
  sectorsNeededFor(content: Uint8Array): number;
  move(file: Dos2Entry, chain: readonly number[]): void;
}

type Sectors = Pick<Disk, "image" | "map">;

function differs(sector: number, first: Sectors, second: Sectors): boolean {
  return !sameBytes(first.image.sector(sector), second.image.sector(sector));
}

/** No file of `from` may lie in a sector that `to` uses for something else. */
function directWrites(from: Disk, to: Disk): SectorWrite[] {
  const owners = from.owners();
  const changed = Array.from({ length: from.image.sectorCount }, (_, index) => index + 1).filter((sector) =>
    differs(sector, from, to),
  );
  const mainDirectory = directorySectors(MAIN_DIRECTORY);
  const isDirectory = (sector: number): boolean => mainDirectory.includes(sector) || !!owners.get(sector)?.isFolder;
  const unused = changed.filter((sector) => !owners.has(sector) && !from.map.isReserved(sector));
  const released = changed.filter((sector) => owners.get(sector)?.isFolder === false);
  // While the entries change, the map must protect the files of both disks.
  const image = new DiskImage(from.image.bytes.slice());
  const both = { image, map: new SectorMap(image) };
  both.map.mark([...to.owners().keys()], false);
  const changedMaps = (old: Sectors, next: Sectors): number[] =>
    from.map.ownSectors().filter((sector) => differs(sector, old, next));
  const writes = (source: Sectors, sectors: number[]): SectorWrite[] =>
    sectors.map((sector) => ({ offset: source.image.offsetOf(sector), bytes: source.image.sector(sector) }));
  return [
    ...writes(to, unused),
    ...writes(both, changedMaps(from, both)),
    // A replaced file only ever moves to an earlier entry, so in ascending order it appears before it vanishes.
    ...writes(to, changed.filter(isDirectory)),
    ...writes(to, released),
    ...writes(to, changedMaps(both, to)),
  ];
}

/** The files of `before` that have a sector which `after` uses in another way. */
function filesInTheWay(before: Disk, after: Disk): Set<Dos2Entry> {
  const heirs = after.owners();
  const files = new Set<Dos2Entry>();
  for (const [sector, owner] of before.owners()) {
    const heir = heirs.get(sector);
    if (heir === undefined || owner.isFolder) continue;
    const isSameEntry = heir.directory === owner.directory && heir.index === owner.index;
    if (!isSameEntry || differs(sector, before, after)) files.add(owner);
  }
  return files;
}

/**
 * As in ATasm, a new file takes the sectors of the one that it replaces, so that one first moves to sectors that are
 * free on both disks. Undefined if there are too few of those: then no order is safe.
 */
export function safeWrites(openBefore: () => Disk, after: Disk): SectorWrite[] | undefined {
  const before = openBefore();
  const files = filesInTheWay(before, after);
  if (files.size === 0) return directWrites(before, after);
  const spare = before.map.freeSectors().filter((sector) => after.map.isFree(sector));
  const cleared = openBefore();
  for (const file of files) {
    const needed = before.sectorsNeededFor(before.read(file));
    if (spare.length < needed) return undefined;
    cleared.move(file, spare.splice(0, needed));
  }
  return [...directWrites(before, cleared), ...directWrites(cleared, after)];
}
