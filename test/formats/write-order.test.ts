import fc from "fast-check";
import { expect, test } from "vitest";
import { Dos2Disk } from "../../src/formats/atari/disk/dos2/disk.js";
import { DENSITIES } from "../../src/formats/atari/disk/image.js";
import { openDisk } from "../../src/formats/atari/disk/open.js";
import { SpartaDisk } from "../../src/formats/atari/disk/sparta/disk.js";

const contentOf = (size, seed) => Uint8Array.from({ length: size }, (_, index) => index * seed + (index >> 7));

/** As pairs of path and content, because a name may stand twice while its entry moves. */
function filesOn(disk) {
  const files = disk.listAll(expect.unreachable).filter((entry) => !entry.isFolder);
  return files.map((entry) => [entry.path.join(">"), Buffer.from(disk.read(entry)).toString("latin1")]);
}

function changed(before, changes) {
  const disk = openDisk(before.image.bytes);
  for (const [path, size, seed] of changes) {
    if (path.length > 1) disk.makeFolder(path.slice(0, -1));
    if (size !== null) disk.write(path, contentOf(size, seed));
    else if (disk.find(path)) disk.remove(disk.find(path));
  }
  return disk;
}

/** Gives what is wrong after each prefix of the writes. */
function faultsOnTheWay(before, after) {
  const [old, wanted] = [before, after].map((disk) => new Map(filesOn(disk)));
  const bytes = before.image.bytes.slice();
  const diagnostics = after.safeWrites().flatMap((write, step) => {
    bytes.set(write.bytes, write.offset);
    const disk = openDisk(bytes);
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
  const blank = Dos2Disk.format(geometry, "atr", hasFolders);
  blank.map.mark(blank.map.freeSectors().slice(0, takenSectors), false);
  const property = fc.property(changes(20), changes(1), fc.boolean(), (history, next, removes) => {
    const before = changed(blank, history);
    // One command either writes files or removes them.
    const after = changed(
      before,
      next.map(([path, size, seed]) => [path, removes ? null : (size ?? 0), seed]),
    );
    expect(faultsOnTheWay(before, after)).toEqual([]);
  });
  fc.assert(property, { seed: 65, numRuns: 40 });
});

test("a file that moves to an earlier sector of the directory is never missing", () => {
  const files = [..."ABCDEFGHIJ"].map((name) => [[name], 200, 3]);
  const before = changed(Dos2Disk.format(DENSITIES.single, "atr"), [...files, [["A"], null]]);
  const after = changed(before, [
    [["J"], 600, 5],
    [["NEW"], 300, 7],
  ]);
  expect([after.find(["J"]).index, after.find(["NEW"]).index]).toEqual([0, 9]);
  expect(faultsOnTheWay(before, after)).toEqual([]);
});

test("a replacement has a safe order only if the old file fits in what stays free", () => {
  const replacing = (freeSectors) => {
    const files = [
      [["GAME"], 3 * 125, 3],
      [["REST"], (704 - freeSectors) * 125, 5],
    ];
    const before = changed(Dos2Disk.format(DENSITIES.single, "atr"), files);
    return [before, changed(before, [[["GAME"], 3 * 125, 7]])];
  };
  expect(faultsOnTheWay(...replacing(3))).toEqual([]);
  expect(replacing(2)[1].safeWrites()).toBeUndefined();
});

test.each(["single", "double"])("every prefix of the writes leaves each file whole on SpartaDOS, %s", (density) => {
  const name = fc.constantFrom(..."ABCDEFGHIJKLMNOP");
  const path = fc.oneof(fc.tuple(name), fc.tuple(fc.constant("DIR"), name));
  const change = fc.tuple(path, fc.option(fc.nat(700), { freq: 5 }), fc.nat(255));
  const changes = (minLength) => fc.array(change, { minLength, maxLength: minLength + 4 });
  const blank = SpartaDisk.format(DENSITIES[density], "atr");
  const property = fc.property(changes(25), changes(1), (history, next) => {
    const before = changed(blank, history);
    const onceEach = new Map(next.map((each) => [each[0].join(">"), each]));
    expect(faultsOnTheWay(before, changed(before, onceEach.values()))).toEqual([]);
  });
  fc.assert(property, { seed: 65, numRuns: 25 });
});

function spartaDiskWith(fileCount) {
  const files = Array.from({ length: fileCount }, (_, index) => [[`F${index + 1}`], 0, 0]);
  return changed(SpartaDisk.format(DENSITIES.single, "atr"), files);
}

test("a SpartaDOS entry whose map and length lie in two sectors is replaced by another", () => {
  // The eleventh entry begins at byte 253.
  const before = spartaDiskWith(12);
  const after = changed(before, [[["F11"], 300, 7]]);
  expect(after.list().at(-1).name).toBe("F11");
  expect(faultsOnTheWay(before, after)).toEqual([]);
});

test("a SpartaDOS directory grows into a second sector map", () => {
  const before = spartaDiskWith(344);
  const after = changed(before, [[["LAST"], 0, 0]]);
  expect([after.list().length, before.freeSectorCount - after.freeSectorCount]).toEqual([345, 3]);
  expect(faultsOnTheWay(before, after)).toEqual([]);
});

test("a SpartaDOS file that fills the disk is replaced, but in no safe order", () => {
  const before = changed(spartaDiskWith(0), [[["BIG"], 80_000, 3]]);
  const after = changed(before, [[["BIG"], 70_000, 5]]);
  expect(after.safeWrites()).toBeUndefined();
  expect(filesOn(after)).toEqual([["BIG", Buffer.from(contentOf(70_000, 5)).toString("latin1")]]);
  expect(after.owners().size + after.freeSectorCount).toBe(716);
});
