import { describe, expect, test } from "vitest";
import { unpackDcm } from "../../src/formats/atari/disk/dcm.js";
import { DENSITIES, DiskImage } from "../../src/formats/atari/disk/image.js";
import { openDisk, openDiskToChange } from "../../src/formats/atari/disk/open.js";
import { SpartaDisk } from "../../src/formats/atari/disk/sparta/disk.js";
import { dos1Image, kindOfDisk } from "./disk-images.js";
import { fixture, pattern } from "./fixtures.js";

const textOf = (disk, ...path) => Buffer.from(disk.read(disk.find(path))).toString("latin1");

function patched(file, offset, ...bytes) {
  const copy = Uint8Array.from(file);
  copy.set(bytes, offset);
  return copy;
}

describe("SpartaDOS", () => {
  // The main directory is in sector 14. FIRST.ASM has its map in sector 6, and SECOND.ASM in sector 8.
  const spoiled = (sector, offset, ...bytes) =>
    patched(kindOfDisk("sparta-sd.atr"), 16 + (sector - 1) * 128 + offset, ...bytes);

  test.each([
    ["FIRST.ASM is damaged: sector 6 loops back to sector 6", spoiled(6, 0, 6)],
    ["FIRST.ASM is damaged: it leads to sector 4, which DOS keeps for itself", spoiled(6, 4, 4)],
    ["FIRST.ASM is damaged: it claims 65648 bytes, but its map ends with sector 6", spoiled(14, 28, 1)],
    ["FIRST.ASM is damaged: it shares sector 14 with the main directory", spoiled(6, 4, 14)],
    ["the main directory is damaged: its sector 14 is marked as free", spoiled(4, 1, 3)],
    ["the main directory is damaged: sector 14 gives it a length of 5", spoiled(14, 3, 5)],
    ["sector 1 of this SpartaDOS disk is damaged", spoiled(1, 17, 9)],
    ["a SpartaDOS 1 disk can be read, but not changed", spoiled(1, 32, 0x11)],
  ])("%s", (message, image) => {
    expect(() => openDisk(image).write(["NEW"], pattern(10))).toThrow(message);
  });

  test("a hole reads as zeros", () => {
    expect(textOf(openDisk(spoiled(8, 4, 0)), "SECOND.ASM")).toMatch(/^\0{128}[^\0]+$/);
  });

  test("the boot code follows a replaced DOS", () => {
    const disk = openDisk(spoiled(1, 40, 6));
    disk.write(["FIRST.ASM"], pattern(10));
    expect([disk.image.sector(1)[40], disk.find(["FIRST.ASM"]).firstMap]).toEqual([15, 15]);
  });

  test("a full disk stays as it was", () => {
    const disk = SpartaDisk.format(DENSITIES.single, "atr");
    expect(() => disk.write(["BIG"], pattern(92_000))).toThrow("BIG needs 731 sectors, and there is room for 714");
    expect(disk.safeWrites()).toEqual([]);
  });
});

test("DOS 1 counts the bytes of the last sector only, and is not written to", () => {
  const disk = openDisk(dos1Image());
  expect(textOf(disk, "OLD.TXT")).toBe("A".repeat(125) + "B".repeat(125) + "C".repeat(10));
  expect(() => disk.write(["NEW"], pattern(1))).toThrow("a DOS 1 disk can be read, but not changed");
});

test("a DOS 2 directory is read though the map has no mark, but is not written to", () => {
  const disk = openDisk(patched(fixture("sd-three-files.atr"), 16 + 359 * 128, 0));
  expect(textOf(disk, "LAST.DAT")).toBe("L".repeat(125));
  expect(() => disk.write(["NEW"], pattern(1))).toThrow("a DOS 2 variant disk can be read, but not changed");
});

describe("DCM", () => {
  const firstPass = [0xfa, 0x01, 5, 0, 0xc2, 9, 1, 2, 3, 4, 0xc1, 1, 7, 8, 0xc4, 127, 6, 0x46, 0x45, 0, 0x45];
  const lastPass = [0xfa, 0x82, 20, 0, 0xc3, 0, 126, 5, 128, 1, 2, 0x45];

  test("each block changes the sector before it", () => {
    const image = new DiskImage(unpackDcm(Uint8Array.from([...firstPass, ...lastPass])));
    const ends = (number) => [...image.sector(number).subarray(0, 3), ...image.sector(number).subarray(-2)].join("");
    expect([4, 5, 6, 7, 8, 9, 20].map(ends)).toEqual(["00000", "99934", "87934", "87936", "87936", "00000", "55512"]);
  });

  test("an archive is not written to", () => {
    expect(() => openDiskToChange(kindOfDisk("two-files-sd.dcm"))).toThrow(
      "a DCM archive can be read, but not changed",
    );
  });

  test.each([
    ["pass 2 is missing", firstPass],
    ["damaged at sector 6: the file ends there", firstPass.slice(0, 12)],
  ])("%s", (message, bytes) => {
    expect(() => openDisk(Uint8Array.from(bytes))).toThrow(message);
  });
});

const BLANK = DiskImage.blank(DENSITIES.single, "atr").bytes;

test.each([
  ["an ATX image", Buffer.from("AT8X".padEnd(128))],
  ["a Commodore disk (D64)", patched(new Uint8Array(174848), 0x16500, 18, 1, 0x41)],
  ["a boot disk with no files", patched(BLANK, 16, 0, 3, 0, 7)],
  ["a DOS 3 disk", patched(BLANK, 16 + 15 * 128 + 14, 87, 0xa5)],
  ["not a DOS disk", BLANK],
])("a disk that is not read is named: %s", (message, image) => {
  expect(() => openDisk(image)).toThrow(message);
});

test("a SpartaDOS X disk with sectors of 512 bytes has one boot sector", () => {
  const image = new DiskImage(patched(new Uint8Array(16 + 7 * 512), 0, 0x96, 2, 7 * 32, 0, 0, 2));
  image.sector(1).set([0x4c, 0x40, 4, 3, 0, 7, 0, 3, 0, 1, 2, 0], 6);
  image.sector(1).set([1, 0x21], 31);
  image.sector(2).set([0b111]);
  image.sector(3).set([4], 4);
  image.sector(4).set([0x28, 0, 0, 23]);
  const disk = openDisk(image.bytes);
  disk.write(["A"], Buffer.from("x".repeat(600)));
  expect([textOf(openDisk(disk.bytes), "A"), disk.freeSectorCount]).toEqual(["x".repeat(600), 0]);
});
