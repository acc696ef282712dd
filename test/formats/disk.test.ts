import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { addObjectFile } from "../../src/formats/atari/disk/atasm-disk.js";
import { Dos2Disk } from "../../src/formats/atari/disk/dos2/disk.js";
import { DENSITIES } from "../../src/formats/atari/disk/image.js";
import { writeXex } from "../../src/formats/atari/xex.js";
import { FormatError } from "../../src/formats/format-error.js";
import { fixture, hexOf, pattern, segment } from "./fixtures.js";

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");
const object = (bytes) => writeXex([segment(0x2000, bytes)]);
const small = object([0xa9, 1, 0x60]);
const names = (disk) => disk.listAll(expect.unreachable).map((entry) => entry.path.join(">"));

function withObjectFile(image, name, content) {
  const disk = new Dos2Disk(image);
  addObjectFile(disk, name, content);
  return disk.image.bytes;
}

describe("ATasm's bytes", () => {
  test.each([
    ["sd-blank.atr", [small], "5869c66bb71ee1411f646e76152adb5de464c1575e1f2ada73ba3db630e95cb7"],
    ["sd-blank.xfd", [object(pattern(1700))], "830097412e09c4198d1f4d1d6670df227b89951cb9db2a77cda481df668f3595"],
    ["sd-eight-files.atr", [small], "2b9f40c87b2f20a434d6d062bc116475355bd8c7fd715ef1d49478b89ac72880"],
    [
      "sd-blank.atr",
      [600, 200].map((size) => object(new Uint8Array(size).fill(0x55))),
      "9a359d5f4157fec47e7ccc23f8e811f609a7a4a0ae32a6daf56385b51fd2f21c",
    ],
  ])("%s (%#)", (name, objects, digest) => {
    const image = objects.reduce((before, each) => withObjectFile(before, "main.65o", each), fixture(name));
    expect(sha256(image)).toBe(digest);
  });

  test("names are cut to 8 and 3", () => {
    const paths = ["out/longprogram.xexe", "plain", "a.b.c", "my-game.xex"];
    const image = paths.reduce((before, each) => withObjectFile(before, each, small), fixture("sd-blank.atr"));
    expect(names(new Dos2Disk(image))).toEqual(["LONGPROG.XEX", "PLAIN", "A.B", "MY-GAME.XEX"]);
  });

  test("a file above sector 719 is hidden from DOS 2.0", () => {
    const disk = new Dos2Disk(withObjectFile(fixture("ed-low-nearly-full.atr"), "main.65o", pattern(606)));
    expect(disk.find(["MAIN.65O"])).toMatchObject({ status: 3, firstSector: 718, sectorCount: 5 });
  });

  test("double density is refused", () => {
    const { bytes } = Dos2Disk.format(DENSITIES.double, "atr").image;
    expect(() => withObjectFile(bytes, "a", small)).toThrow("not a single or enhanced density image");
  });
});

describe("formatting", () => {
  test.each([
    ["sd-blank.atr", "single", "atr"],
    ["sd-blank.xfd", "single", "xfd"],
    ["ed-blank.atr", "enhanced", "atr"],
  ])("gives %s", (name, density, container) => {
    expect(sha256(Dos2Disk.format(DENSITIES[density], container).image.bytes)).toBe(sha256(fixture(name)));
  });

  test.each([
    [128, 720, 2, 708],
    [128, 1040, 3, 1027],
    [256, 720, 2, 708],
    [256, 1440, 3, 1428],
    [256, 65535, 35, 65491],
  ])("MyDOS with %i-byte sectors, %i of them, has code %i and %i free", (sectorSize, sectorCount, code, free) => {
    const disk = Dos2Disk.format({ sectorSize, sectorCount }, "atr", true);
    expect([disk.dos, disk.image.sector(360)[0], disk.freeSectorCount]).toEqual(["MyDOS", code, free]);
  });
});

test("double density is read with full-size boot sectors too", () => {
  const disk = Dos2Disk.format(DENSITIES.double, "xfd");
  disk.write(["A"], pattern(1000));
  const padded = new Dos2Disk(Buffer.concat([Buffer.alloc(384), disk.image.bytes]));
  expect(padded.read(padded.find(["a"]))).toEqual(pattern(1000));
});

describe("a refused change leaves the disk as it was", () => {
  // FIRST.DAT is in sectors 4 and 5, MAIN.65O in 6 to 8, and LAST.DAT in 9.
  const spoiled = (sector, offset, ...bytes) => {
    const image = fixture("sd-three-files.atr");
    image.set(bytes, 16 + (sector - 1) * 128 + offset);
    return image;
  };
  test.each([
    ["FIRST.DAT is damaged: sector 5 loops back to sector 4", spoiled(5, 125, 0, 4)],
    ["FIRST.DAT is damaged: sector 7 belongs to another file", spoiled(5, 125, 0, 7)],
    ["FIRST.DAT is damaged: it leads to sector 1023, but the image ends at sector 720", spoiled(5, 125, 3, 255)],
    ["FIRST.DAT is damaged: it leads to sector 360, which DOS keeps for itself", spoiled(5, 125, 1, 104)],
    ["FIRST.DAT is damaged: sector 5 claims 200 bytes", spoiled(5, 127, 200)],
    ["LAST.DAT is damaged: its sector 9 is marked as free", spoiled(360, 11, 0x7f)],
    ["LAST.DAT is damaged: it shares sector 5 with FIRST.DAT", spoiled(361, 32, 0x46, 1, 0, 5, 0)],
    ["the image is cut off after sector 390", fixture("sd-three-files.atr").subarray(0, 50000)],
    ["the disk is full: OLD.65O needs 4 sectors, and there is room for 3", fixture("sd-two-free.atr")],
    ["the directory is full", fixture("sd-directory-full.atr")],
  ])("%s", (message, image) => {
    const disk = new Dos2Disk(image);
    expect(() => disk.write(["OLD.65O"], pattern(400))).toThrow(message);
    expect(sha256(disk.image.bytes)).toBe(sha256(image));
  });

  test("the sound files of a damaged disk can be read", () => {
    const disk = new Dos2Disk(spoiled(5, 125, 0, 4));
    expect(hexOf(disk.read(disk.find(["last.dat"])))).toBe("4c".repeat(125));
  });

  test("a title drawn in the directory is no damage", () => {
    const disk = new Dos2Disk(spoiled(361, 48, 0x62, 0, 0, 0x69, 1, ...Buffer.from("--- HI! ---")));
    disk.write(["NEW"], small);
    expect(names(disk)).toHaveLength(5);
  });

  test("a folder inside itself", () => {
    const disk = Dos2Disk.format(DENSITIES.single, "atr", true);
    disk.makeFolder(["A"]);
    disk.makeFolder(["A", "B"]);
    disk.image.sector(4)[3] = 4;
    expect(() => new Dos2Disk(disk.image.bytes).write(["C"], small)).toThrow(
      "A>B is damaged: sector 4 belongs to another",
    );
  });

  test.each([
    ["not a disk image", Buffer.from("hello")],
    ["not a disk image", Buffer.alloc(0)],
    ["it ends before the directory", Buffer.alloc(1280)],
    ["sector 360 begins with $00", fixture("sd-unformatted.atr")],
  ])("%s (%#)", (message, image) => {
    expect(() => new Dos2Disk(image)).toThrow(message);
  });
});

/** Reads an image without the code under test, checks its maps and counts, and returns the files by path. */
function audit(image, { sectorSize, sectorCount }, isDos25) {
  const bytes = Buffer.from(image.buffer, 16);
  const sector = (n) => bytes.subarray(384 + (n - 4) * sectorSize).subarray(0, sectorSize);
  const used = new Set();
  const take = (n) => (used.has(n) ? expect.unreachable(`sector ${n} is used twice`) : used.add(n));
  const files = {};
  const walk = (directory, prefix) => {
    for (let n = 0; n < 8; n++) take(directory + n);
    for (let index = 0; index < 64; index++) {
      const entry = sector(directory + (index >> 3)).subarray((index % 8) * 16);
      if (entry[0] === 0) break;
      if (entry[0] & 0x80) continue;
      const name = prefix + entry.toString("latin1", 5, 16).trim();
      if (entry[0] === 0x10) {
        walk(entry.readUInt16LE(3), `${name}>`);
        continue;
      }
      const parts = [];
      for (let n = entry.readUInt16LE(3); n !== 0; ) {
        take(n);
        parts.push(sector(n).subarray(0, sector(n).at(-1)));
        n = sector(n).readUInt16BE(sectorSize - 3) - (entry[0] & 4 ? 0 : index << 10);
      }
      expect(entry.readUInt16LE(1)).toBe(parts.length);
      files[name] = sha256(Buffer.concat(parts));
    }
  };
  walk(361, "");
  const vtoc = sector(360);
  const bits = Buffer.concat([
    vtoc.subarray(10, isDos25 ? 100 : undefined),
    isDos25 ? sector(1024).subarray(84, 122) : sector(359),
  ]);
  const free = [];
  for (let n = 0; n <= sectorCount; n++) if (bits[n >> 3] & (0x80 >> (n & 7))) free.push(n);
  expect(free.filter((n) => used.has(n))).toEqual([]);
  expect(free.length + used.size - 8).toBe(vtoc.readUInt16LE(1));
  expect(vtoc.readUInt16LE(3)).toBe(free.filter((n) => !isDos25 || n < 720).length);
  if (isDos25) {
    expect(sector(1024).readUInt16LE(122)).toBe(free.filter((n) => n >= 720).length);
    expect(hexOf(sector(1024).subarray(0, 84))).toBe(hexOf(vtoc.subarray(16, 100)));
  }
  return files;
}

test.each([
  ["DOS 2.0", DENSITIES.single],
  ["DOS 2.5", DENSITIES.enhanced],
  ["DOS 2.0", DENSITIES.double],
  ["MyDOS", DENSITIES.single],
  ["MyDOS", DENSITIES.enhanced],
  ["MyDOS", { sectorSize: 256, sectorCount: 2100 }],
])("random changes keep a %s disk of %o whole", (dos, geometry) => {
  const capacity = geometry.sectorSize - 3;
  const step = fc.record({
    path: fc.constantFrom("A", "B", "C", "D", "E", ...(dos === "MyDOS" ? ["SUB>A", "SUB>B"] : [])),
    sectors: fc.oneof(fc.nat(3), fc.nat(geometry.sectorCount >> 1)),
    extra: fc.constantFrom(0, 1, capacity - 1),
    deletes: fc.nat(4).map((n) => n === 0),
  });
  const property = fc.property(fc.array(step, { minLength: 10, maxLength: 14 }), (steps) => {
    const disk = Dos2Disk.format(geometry, "atr", dos === "MyDOS");
    if (dos === "MyDOS") disk.makeFolder(["SUB"]);
    const expected = {};
    steps.forEach(({ path, sectors, extra, deletes }, seed) => {
      const content = pattern(sectors * capacity + extra, seed);
      const parts = path.split(">");
      const old = disk.find(parts);
      if (deletes && old) {
        disk.remove(old);
        delete expected[path];
      } else if (Math.max(1, sectors + Math.sign(extra)) > disk.freeSectorCount + (old?.sectorCount ?? 0)) {
        expect(() => disk.write(parts, content)).toThrow(FormatError);
      } else {
        disk.write(parts, content);
        expected[path] = sha256(content);
        expect(sha256(disk.read(disk.find(parts)))).toBe(expected[path]);
      }
      expect(audit(disk.image.bytes, geometry, dos === "DOS 2.5")).toEqual(expected);
    });
  });
  fc.assert(property, { seed: 65, numRuns: 6 });
});
