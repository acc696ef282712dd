import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readOwnBootDisk, writeBootDisk } from "../../src/formats/atari/boot-disk.js";
import { BASIC_OFF_LISTING, basicOffAt, LOADER } from "../../src/formats/atari/boot-loader.js";
import { readCrt, writeCrt } from "../../src/formats/commodore/cartridge.js";
import { D64Disk } from "../../src/formats/commodore/d64.js";
import { assemble } from "../../src/index.js";
import { hardwareComputer } from "../../src/machines/hardware-machines.js";
import { folderWith } from "../support/command.js";
import { hexOf, pattern, segment } from "./fixtures.js";

const plain = (...segments) => ({ segments, start: undefined, inits: [] });
const same = (one, other) => Buffer.compare(one, other) === 0;
const [BAM, DIRECTORY, FIRST_FILE] = [0x16500, 0x16600, 0x15000];

function holds(image, files) {
  const disk = new D64Disk(image);
  const entries = disk.list();
  return entries.length === files.size && entries.every((entry) => same(disk.read(entry), files.get(entry.name)));
}

describe("D64", () => {
  test("random files are written and replaced, and a kill after any write leaves the old files or the new", () => {
    const step = fc.record({ name: fc.nat(13), sectors: fc.nat(5), extra: fc.integer({ min: -1, max: 1 }) });
    const property = fc.property(fc.array(step, { minLength: 25, maxLength: 30 }), (steps) => {
      const image = D64Disk.format("test").bytes;
      const files = new Map();
      for (const [seed, { name, sectors, extra }] of steps.entries()) {
        const [before, disk] = [new Map(files), new D64Disk(image)];
        const content = pattern(Math.max(0, sectors * 254 + extra), seed);
        disk.write([`F${name}`], content);
        files.set(`F${name}`, content);
        for (const { offset, bytes } of disk.safeWrites()) {
          image.set(bytes, offset);
          expect(holds(image, files) || holds(image, before)).toBe(true);
          // A disk whose BAM has fallen behind its chains would refuse this.
          if (offset >= BAM && offset < BAM + 19 * 256) new D64Disk(image).write(["NEXT"], content);
        }
        expect(same(image, disk.bytes) && holds(image, files)).toBe(true);
        expect(disk.freeSectorCount).toBe(disk.list().reduce((free, { sectorCount }) => free - sectorCount, 664));
      }
    });
    fc.assert(property, { seed: 65, numRuns: 3 });
  });

  test("a file may fill the disk, and replacing it then has no safe order", () => {
    const disk = D64Disk.format("test");
    expect(() => disk.write(["A"], pattern(664 * 254 + 1))).toThrow("needs 665 sectors, and 664 are free");
    disk.write(["A"], pattern(664 * 254));
    const again = new D64Disk(disk.bytes);
    again.write(["A"], pattern(300, 1));
    expect([again.safeWrites(), holds(again.bytes, new Map([["A", pattern(300, 1)]]))]).toEqual([undefined, true]);
  });

  test.each([
    ["A is damaged: it leads to track 36, sector 0", FIRST_FILE, [36, 0]],
    ["A is damaged: it leads back to track 17, sector 0", FIRST_FILE, [17, 0]],
    ["the directory is damaged: it leads back", DIRECTORY, [18, 1]],
    ["B is damaged: track 17, sector 0 has another owner", DIRECTORY + 35, [17, 0]],
    ["A is damaged: track 17, sector 0 is marked as free", BAM + 17 * 4, [21, 0xff, 0xff, 0x1f]],
    ["miscounts the free sectors of track 1", BAM + 4, [3]],
    ["write-protected", BAM + 2, [0x42]],
  ])("a write is refused and changes nothing: %s", (message, offset, patch) => {
    const sound = D64Disk.format("test");
    for (const name of ["A", "B"]) sound.write([name], pattern(600));
    sound.bytes.set(patch, offset);
    const disk = new D64Disk(sound.bytes);
    expect(() => disk.write(["C"], pattern(9))).toThrow(message);
    expect(same(disk.bytes, sound.bytes)).toBe(true);
  });

  test("the disk command makes, fills, lists and extracts one", async (context) => {
    const folder = folderWith(context, { "game.prg": "one", "b.dat": "two", "cut.d64": "cut" });
    const steps = ["new x.d64 game.prg", "add x.d64 b.dat", "list x.d64", "extract x.d64 game -o out"];
    const { stdout } = await folder.run(`${steps.map((each) => `poly65 disk ${each}`).join(" && ")} && cat out/GAME`);
    expect(stdout).toMatch(/2 files; Commodore 1541, 35 tracks, 662 free sectors\n.*GAME\none$/);
    expect((await folder.run("poly65 disk add cut.d64 b.dat")).stderr).toContain("has 174848 bytes, not 3");
  });
});

describe("CRT", () => {
  test.each([
    ["8k", 0x8009, 0x8000, "10800a80c3c2cd383060"],
    ["16k", 0xa000, 0x8000, "0f800980c3c2cd3830"],
    ["ultimax", 0xe000, 0xfff9, "40f9ff00e0f9ff"],
  ])("the mode %s is chosen for a program at %i, and it gets what starts it", (mode, address, at, added) => {
    const read = readCrt(writeCrt(plain(segment(address, [0x60])), "demo"));
    const [{ loadAddress, bytes }] = read.segments;
    expect([read.mode, hexOf(bytes.subarray(at - loadAddress).subarray(0, added.length / 2))]).toEqual([mode, added]);
  });

  test.each([
    [0x8000, "the cartridge would not start"],
    [0xc000, "the program lies at $C000"],
  ])("a program at %i is refused", (address, message) => {
    expect(() => writeCrt(plain(segment(address, [0x60])), "demo")).toThrow(message);
  });

  test("a source that writes the header itself keeps its bytes", async (context) => {
    const folder = folderWith(context, { "a.a65": ' .asc "C64 CARTRIDGE   "' });
    expect((await folder.run("poly65 build a.a65 -o a.crt && cat a.crt")).stdout).toMatch(/C64 CARTRIDGE {3}$/);
  });
});

test.for([
  ["d64", "$c000", ""],
  ["crt", "$a000", "--frames 20"],
  ["car", "$a000", ""],
  ["atr", "$a000", ""],
  ["hex", "$600", ""],
  ["tap", "$600", ""],
])("run and disasm take the program from a %s file", async ([format, address, flags], context) => {
  const folder = folderWith(context, { "a.asx": ` org ${address}\n mva #77 $fb\n jmp *` });
  const run = `poly65 run a.${format} ${flags} --dump 0xfb-0xfb`;
  const { stdout } = await folder.run(`poly65 build a.asx -o a.${format} && ${run}; poly65 disasm a.${format}`);
  expect(stdout).toMatch(/FB:? +4D.*lda +#\$4D/is);
});

describe("a boot disk and BASIC", () => {
  const storesSeven = (address) => plain(segment(address, [0xa9, 7, 0x85, 0x80, 0xd0, 0xfe]));

  test("the routine's bytes are those of its source", () => {
    const source = ` opt h-\ndone equ $700+${LOADER.done}\n org $700+${LOADER.basicOff}${BASIC_OFF_LISTING.replace(/^.*\| /gm, "")}`;
    expect(hexOf(assemble(source, { dialect: "xasm" }).output)).toBe(hexOf(basicOffAt(7)));
  });

  test.each([
    [0x9c1a, false],
    [0x9c1b, true],
    [0xa000, true],
  ])("for a program at %i, BASIC is switched out first: %s", (address, isSwitched) => {
    const program = storesSeven(address);
    const disk = writeBootDisk(program);
    expect(hexOf(disk.subarray(400, 408)).startsWith(`e002e302`)).toBe(isSwitched);
    expect(hexOf(disk.subarray(16, 272)).includes(hexOf(basicOffAt(7)))).toBe(isSwitched);
    expect(readOwnBootDisk(disk).segments.map(({ loadAddress }) => loadAddress)).toEqual([address]);
    const atari = hardwareComputer(program, { disk, frames: 20 });
    expect([atari.run(), atari.memory[0x80]]).toEqual(["frames", 7]);
  });
});
