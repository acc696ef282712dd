import { describe, expect, test } from "vitest";
import { loaderAt } from "../../src/formats/atari/boot-loader.js";
import { atariProgram } from "../../src/formats/atari/xex.js";
import { readPrg } from "../../src/formats/commodore/prg.js";
import { FormatError } from "../../src/formats/format-error.js";
import { formatOfFile, OUTPUT_FORMATS } from "../../src/formats/output-formats.js";
import { hexOf, pattern, segment } from "./fixtures.js";

const plain = (...segments) => ({ segments, start: undefined, inits: [] });
const run = (address) => segment(0x2e0, [address, address >> 8]);
const init = (address) => segment(0x2e2, [address, address >> 8]);
const write = (format, program) => Buffer.from(OUTPUT_FORMATS[format].write(program, "demo"));
const squeezed = (text) => text.replaceAll(" ", "");

const withGap = atariProgram([segment(0x600, [1, 2]), segment(0x604, [3]), run(0x600)]);

test.each([
  ["xex", "ffff 00060106 0102 04060406 03 e002e102 0006"],
  ["raw", "0102000003"],
  ["prg", "0006 0102000003"],
  ["tap", "16161624 0000 80 c7 0604 0600 00 44454d4f00 0102000003"],
])("%s of two segments and a run address", (format, expected) => {
  expect(hexOf(write(format, withGap))).toBe(squeezed(expected));
});

test("xex adds the vectors that no segment stores", () => {
  const program = { segments: [segment(0x600, [0x60])], start: 0x600, inits: [0x601] };
  expect(hexOf(write("xex", program))).toBe(squeezed("ffff 00060006 60 e202e302 0106 e002e102 0006"));
});

test("bytes at $02E0 are data where they name no routine of their own", () => {
  expect(hexOf(write("raw", plain(segment(0x2e0, [1, 2]))))).toBe("0102");
  expect(write("raw", atariProgram([segment(0x200, pattern(512))]))).toHaveLength(512);
});

test("an extension selects a format", () => {
  expect(["a.XEX", "b/c.rom", "d.hex", "e.obx", "prg"].map(formatOfFile)).toEqual([
    "xex",
    "raw",
    "hex",
    undefined,
    undefined,
  ]);
});

describe("prg", () => {
  test.each([
    ["none", [segment(0x801, [0xea, 0x60])]],
    ["just below the code", [segment(0x7ff, [1, 8, 0xea, 0x60])]],
    ["at another origin", [segment(0x1000, [1, 8]), segment(0x801, [0xea, 0x60])]],
    ["before code that was not moved", [segment(0x1000, [1, 8]), segment(0x1002, [0xea, 0x60], { runAddress: 0x801 })]],
  ])("has one load address when the source's own is %s", (_, segments) => {
    expect(hexOf(write("prg", plain(...segments)))).toBe("0108ea60");
  });

  test.each([
    ["\x9e2070 BY ME", 2070],
    ["\x9e (20 70)", 2070],
    ["\x9e2048\xaa13", 2061],
    ['\x99"\x9e1":\x9e2070', 2070],
    ["\x8f HI\0\x20\x08\x14\0\x9e2070", 2070],
    ["\x8f:\x9e2070", undefined],
    ["\x9e2070\xac2", undefined],
    ["\x9e2E3", undefined],
  ])("reads the line %j as BASIC does", (text, start) => {
    expect(readPrg(Buffer.from(`\x01\x08\x0b\x08\x0a\0${text}\0\0\0`, "latin1")).start).toBe(start);
  });

  test("is read back, with the address of its SYS line", () => {
    const bytes = Buffer.from("\x0b\x08\x0a\x00\x9e2061\0\0\0\x60", "latin1");
    expect(readPrg(new Uint8Array(write("prg", plain(segment(0x801, bytes)))))).toEqual({
      ...plain(segment(0x801, bytes)),
      start: 2061,
    });
    expect(readPrg(Uint8Array.of(0, 0xc0, 0x60)).start).toBeUndefined();
    expect(() => readPrg(Uint8Array.of(1, 8))).toThrow("no bytes after the load address");
    expect(() => readPrg(Uint8Array.of(255, 255, 1, 2))).toThrow("go past $FFFF");
  });
});

test("hex splits at 64 KiB and ends with the start address", () => {
  const program = { ...plain(segment(0x600, [0xa9, 0, 0x60]), segment(0xffff, [1, 2])), start: 0x600 };
  expect(write("hex", program).toString().split("\n")).toEqual([
    ":03060000A90060EE",
    ":01FFFF000100",
    ":020000040001F9",
    ":0100000002FD",
    ":0400000500000600F1",
    ":00000001FF",
    "",
  ]);
});

describe("car", () => {
  const trailer = (end) => segment(end - 6, [0, 0x80, 0, 5, 1, 0x80]);
  test.each([
    [1, 8, "60 01a0 00 04 f9bf", atariProgram([segment(0xa000, [1, 2]), run(0xa001)])],
    [2, 16, "60 0080 00 04 f9bf", plain(segment(0x8000, [1, 2]))],
    [2, 16, "ff 0080 00 05 0180", plain(segment(0x8000, [1, 2]), trailer(0xc000))],
    [21, 8, "ff 0080 00 05 0180", plain(segment(0x8000, [1, 2]), trailer(0xa000))],
  ])("type %i of %i KiB ends with %s", (type, size, ending, program) => {
    const file = write("car", program);
    const rom = file.subarray(16);
    const sum = rom.reduce((total, byte) => total + byte, 0);
    expect([file.toString("latin1", 0, 4), file.readUInt32BE(4), file.readUInt32BE(8)]).toEqual(["CART", type, sum]);
    expect([rom.length, hexOf(rom.subarray(0, 3)), hexOf(rom.subarray(-7))]).toEqual([
      size * 1024,
      "0102ff",
      squeezed(ending),
    ]);
  });
});

describe("atr", () => {
  test("holds the loader, then the blocks between a default start and the call that ends the load", () => {
    const file = write("atr", atariProgram([segment(0x2000, [0x60]), init(0x2000), run(0x2000)]));
    expect([file.length, hexOf(file.subarray(0, 6))]).toEqual([92176, "960280168000"]);
    expect(hexOf(file.subarray(16))).toMatch(new RegExp(`^${hexOf(loaderAt(7))}0+e002`));
    expect(hexOf(file.subarray(400, 429))).toBe(
      squeezed("e002e102 7007  00200020 60  e202e302 0020  e002e102 0020  e202e302 7107"),
    );
  });

  test.each([
    [0x880, 0x700],
    [0x700, 0x500],
    [0x600, 0x1600],
  ])("with 4 KiB at %i the loader is at %i", (address, loader) => {
    expect(write("atr", plain(segment(address, pattern(4096)))).readUInt16LE(18)).toBe(loader);
  });

  test.each([
    [6, 1040],
    [9, 1156],
  ])("%i blocks of 16 KiB take a disk of %i sectors", (count, sectors) => {
    const program = plain(...Array(count).fill(segment(0x4000, pattern(0x4000))));
    expect(write("atr", program)).toHaveLength(16 + sectors * 128);
  });
});

test.each([
  ["xex raw prg hex car atr tap", "the program has no bytes", plain(segment(0x600, []))],
  ["xex prg atr tap", "the segment at $FFFF-$10000 goes past $FFFF", plain(segment(0xffff, [1, 2]))],
  ["raw prg hex car tap", "$A000-$A001 and $A001 overlap", plain(segment(0xa001, [3]), segment(0xa000, [1, 2]))],
  ["raw car", "$A000 in bank 1 and $A000 in bank 2", plain(...[1, 2].map((bank) => segment(0xa000, [1], { bank })))],
  ["raw prg hex car tap", "the INIT routine at $A000", atariProgram([segment(0xa000, [0x60]), init(0xa000)])],
  ["raw", "the limit of 64 MiB", plain(segment(0, [1]), segment(0x7000000, [1]))],
  ["car", "the program lies at $0600-$0604, but a cartridge", withGap],
  ["car", "the cartridge would not start", plain(segment(0xbff0, pattern(16)))],
  ["tap", "the program starts at $0601", atariProgram([segment(0x600, [1, 2]), run(0x601)])],
  ["atr", "the boot loader needs 384 free bytes", plain(segment(0x600, pattern(0xa000)))],
])("%s: %s", (formats, reason, program) => {
  for (const format of formats.split(" ")) {
    expect(() => write(format, program)).toThrow(FormatError);
    expect(() => write(format, program)).toThrow(reason);
  }
});
