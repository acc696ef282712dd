import fc from "fast-check";
import { expect, test } from "vitest";
import { FormatError } from "../../src/formats/format-error.js";
import { MODE } from "../../src/formats/o65/module.js";
import { readO65 } from "../../src/formats/o65/read.js";
import { o65HeaderLength, writeO65 } from "../../src/formats/o65/write.js";
import { damaged, modules, moduleWith } from "../support/o65-modules.js";

const SEEDED = { seed: 65, numRuns: 200 };
const bytesOf = (text) => Uint8Array.from(Buffer.from(text.replace(/\s/g, ""), "hex"));

const SAMPLE = moduleWith({
  text: {
    bytes: [0xa9, 0x12, 0x4c, 0x00, 0x10],
    relocations: [
      { offset: 1, kind: "high", target: "undefined", lowPart: 0x34 },
      { offset: 3, kind: "word", target: "text" },
    ],
  },
  options: [{ type: 3, bytes: Uint8Array.of(0x41) }],
  undefinedNames: ["x"],
  globals: [{ name: "go", target: "text", value: 0x1000 }],
});
const SAMPLE_FILE = bytesOf(`01006f363500 0000 00100500 00040000 00400000 04000000 0000  030341 00
  a9124c0010  0100 7800  02 40 0000 34  02 82  00  00  0100 676f00 02 0010`);

test("a module has the layout of the format", () => {
  expect(writeO65(SAMPLE)).toEqual(SAMPLE_FILE);
  expect(o65HeaderLength(SAMPLE)).toBe(30);
});

test("32-bit sizes widen every field, and page-wise relocation drops the low byte", () => {
  expect(writeO65({ ...SAMPLE, mode: MODE.wideSizes | MODE.pageWise })).toEqual(
    bytesOf(`01006f363500 0060 00100000 05000000 00040000 00000000 00400000 00000000 04000000 00000000 00000000
      030341 00  a9124c0010  01000000 7800  02 40 00000000  02 82  00  00  01000000 676f00 02 00100000`),
  );
});

test("what is written is read back, and its text follows the header", () => {
  const roundTrip = (module) => {
    const file = writeO65(module);
    expect(readO65(file)).toEqual({ modules: [module], trailer: new Uint8Array() });
    expect(readO65(file).modules[0].text.bytes.byteOffset).toBe(o65HeaderLength(module));
  };
  fc.assert(fc.property(modules(), roundTrip), SEEDED);
});

test("a chain is read to its end, and the rest is the trailer", () => {
  const first = { ...SAMPLE, mode: MODE.chained | MODE.wideSizes };
  const file = Uint8Array.of(...writeO65(first), ...SAMPLE_FILE, 7);
  expect(readO65(file)).toEqual({ modules: [first, SAMPLE], trailer: Uint8Array.of(7) });
  expect(() => readO65(writeO65(first))).toThrow("in the header of a chained module");
});

test("a file that is cut off anywhere says where", () => {
  for (let length = 0; length < SAMPLE_FILE.length; length++) {
    expect(() => readO65(SAMPLE_FILE.subarray(0, length))).toThrow(`cut off at offset ${length}, in the`);
  }
});

test.each([
  [2, 0, "not an o65 file"],
  [5, 9, "the header is corrupt at offset 5: there is no o65 version 9"],
  [26, 1, "options is corrupt at offset 26: an option is too short"],
  [40, 0x60, "text segment is corrupt at offset 40: $60 is no kind of entry"],
  [40, 0x46, "offset 40: there is no segment number 6"],
  [41, 1, "offset 39: an entry uses undefined name 1, but the list has 1 name"],
  [44, 3, "offset 44: an entry for byte 4 runs past the segment's 5 bytes"],
  [53, 9, "globals is corrupt at offset 53: there is no segment number 9"],
])("byte %i set to %i: %s", (offset, byte, message) => {
  expect(() => readO65(SAMPLE_FILE.with(offset, byte))).toThrow(message);
});

test("a damaged file is a FormatError, or a module that can be written again", () => {
  let accepted = 0;
  const readOrRefuse = (file) => {
    let read = [];
    try {
      read = readO65(file).modules;
    } catch (error) {
      expect(error).toBeInstanceOf(FormatError);
    }
    if (read.length !== 1) return;
    expect(readO65(writeO65(read[0])).modules).toEqual(read);
    accepted++;
  };
  fc.assert(fc.property(damaged(modules().map(writeO65)), readOrRefuse), { ...SEEDED, numRuns: 500 });
  expect(accepted).toBeGreaterThan(50);
});

test("what the format cannot hold is refused", () => {
  const entry = { offset: 0, kind: "low", target: "text" };
  expect(() => writeO65(moduleWith({ bss: { base: 0, length: 0x10000 } }))).toThrow("length of the bss segment");
  expect(() => writeO65(moduleWith({ options: [{ type: 0, bytes: new Uint8Array(254) }] }))).toThrow("allows 253");
  expect(() => writeO65(moduleWith({ text: { bytes: [0], relocations: [entry, entry] } }))).toThrow("two relocations");
});
