import fc from "fast-check";
import { expect, test } from "vitest";
import { Disk } from "../../src/formats/atari/disk/disk.js";
import { DENSITIES } from "../../src/formats/atari/disk/image.js";
import { safeWrites } from "../../src/formats/atari/disk/write-order.js";

const contentOf = (size, seed) => Uint8Array.from({ length: size }, (_, index) => index * seed + (index >> 7));

/** As pairs of path and content, because a name may stand twice while its entry moves. */
function filesOn(disk) {
  const files = disk.listAll(expect.unreachable).filter((entry) => !entry.isFolder);
  return files.map((entry) => [entry.path.join(">"), Buffer.from(disk.read(entry)).toString("latin1")]);
}

function changed(before, changes) {
  const disk = new Disk(before.image.bytes);
  for (const [path, size, seed] of changes) {
    if (path.length > 1) disk.makeFolder(path.slice(0, -1));
    if (size !== null) disk.write(path, contentOf(size, seed));
    else if (disk.find(path)) disk.remove(disk.find(path));
  }
  return disk;
}

/** Gives what is wrong after each prefix of the writes. */
function faultsOnTheWay(before, after, writes) {
  const [old, wanted] = [before, after].map((disk) => new Map(filesOn(disk)));
  const bytes = before.image.bytes.slice();
  const diagnostics = writes.flatMap((write, step) => {
    bytes.set(write.bytes, write.offset);
    const disk = new Disk(bytes);
    // This throws if a sector is shared, or is in a file and marked as free.
    disk.owners();
    const files = filesOn(disk);
    const lost = [...old.keys()].filter((name) => wanted.has(name) && !files.some(([found]) => found === name));
    const mixed = files.filter(([name, content]) => content !== old.get(name) && content !== wanted.get(name));
    return [...lost.map((name) => `${step}: ${name} is lost`), ...mixed.map(([name]) => `${step}: ${name} is mixed`)];
  });
  return Buffer.compare(bytes, after.image.bytes) === 0 ? diagnostics : [...diagnostics, "the result is another disk"];
}

test.each([
  ["DOS 2.0", DENSITIES.single, false, 0],
  ["DOS 2.5, across its two maps", DENSITIES.enhanced, false, 690],
  ["MyDOS", DENSITIES.double, true, 0],
  ["MyDOS with long links", DENSITIES.enhanced, true, 0],
])("every prefix of the writes leaves each file whole on %s", (_, geometry, hasFolders, takenSectors) => {
  const name = fc.constantFrom(..."ABCDEFGHIJK");
  const path = hasFolders ? fc.oneof(fc.tuple(name), fc.tuple(fc.constant("DIR"), name)) : fc.tuple(name);
  const size = fc.option(fc.nat(700), { freq: 4 });
  const changes = (minLength) => fc.array(fc.tuple(path, size, fc.nat(255)), { minLength, maxLength: minLength + 4 });
  const blank = Disk.format(geometry, "atr", hasFolders);
  blank.map.mark(blank.map.freeSectors().slice(0, takenSectors), false);
  const property = fc.property(changes(20), changes(1), fc.boolean(), (history, next, removes) => {
    const before = changed(blank, history);
    // One command either writes files or removes them.
    const after = changed(
      before,
      next.map(([path, size, seed]) => [path, removes ? null : (size ?? 0), seed]),
    );
    expect(faultsOnTheWay(before, after, safeWrites(before, after))).toEqual([]);
  });
  fc.assert(property, { seed: 65, numRuns: 40 });
});

test("a file that moves to an earlier sector of the directory is never missing", () => {
  const files = [..."ABCDEFGHIJ"].map((name) => [[name], 200, 3]);
  const before = changed(Disk.format(DENSITIES.single, "atr"), [...files, [["A"], null]]);
  const after = changed(before, [
    [["J"], 600, 5],
    [["NEW"], 300, 7],
  ]);
  expect([after.find(["J"]).index, after.find(["NEW"]).index]).toEqual([0, 9]);
  expect(faultsOnTheWay(before, after, safeWrites(before, after))).toEqual([]);
});

test("a replacement has a safe order only if the old file fits in what stays free", () => {
  const replacing = (freeSectors) => {
    const files = [
      [["GAME"], 3 * 125, 3],
      [["REST"], (704 - freeSectors) * 125, 5],
    ];
    const before = changed(Disk.format(DENSITIES.single, "atr"), files);
    return [before, changed(before, [[["GAME"], 3 * 125, 7]])];
  };
  expect(faultsOnTheWay(...replacing(3), safeWrites(...replacing(3)))).toEqual([]);
  expect(safeWrites(...replacing(2))).toBeUndefined();
});
