import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { withProgramInState } from "../../src/formats/atari/emulator-state/emulator-state.js";
import { fixture, packedFixture, segment } from "./fixtures.js";

const program = [segment(0x80, [1]), segment(0x2000, [0xa9, 0]), segment(0x2003, [0x60])];

test.each([
  ["v2-800", 2128],
  ["v3-800", 64],
  ["v3-xl-verbose", 64],
  ["v4-xl-cartridge", 155],
  ["v6-800-axlon", 32932],
  ["v7-xl-cartridge", 148],
  ["v8-xl", 134],
  ["v8-xl-disks", 146],
  ["v8-xl-cartridge-4.0", 148],
  ["v8-xl-cartridge-5.1", 152],
  ["v8-800-mosaic", 16524],
])("Atari800 %s has its memory at %i, gzipped or not", (name, offset) => {
  const expected = fixture(`${name}.a8s`);
  for (const { loadAddress, bytes } of program) expected.set(bytes, offset + loadAddress);
  for (const template of [fixture(`${name}.a8s`), packedFixture(`${name}.a8s`)]) {
    const { bytes, extension, warnings } = withProgramInState(template, program);
    expect([gunzipSync(bytes).equals(expected), extension, warnings]).toEqual([true, ".a8s", []]);
  }
});

test("bytes outside RAM get a warning for each run", () => {
  const segments = [segment(0xbfff, [1, 2, 3]), segment(0xd01a, [3])];
  expect(withProgramInState(fixture("v3-xl.a8s"), segments).warnings).toEqual([
    "the program is stored over ROM at $C000-$C001",
    "the program is stored over hardware registers at $D01A",
  ]);
});

test("Atari++ gets ATasm's bytes", () => {
  const segments = [segment(0x27, [0xab, 0]), segment(0x20ff, [1, 2])];
  const { bytes, extension } = withProgramInState(fixture("plusplus.state"), segments);
  expect(extension).toBe(".state");
  expect(createHash("sha256").update(bytes).digest("hex")).toBe(
    "918ec26c157095d15816483ff33ff6177ef7c436ab6b6896cd4530d630657d8d",
  );
});

const withWrongChecksum = packedFixture("v8-xl.a8s");
withWrongChecksum[withWrongChecksum.length - 8] ^= 1;

test.each([
  ["version 99", () => packedFixture("v99.a8s")],
  ["cut off at offset 134", () => fixture("v8-xl.a8s").subarray(0, 1000)],
  ["cut off in the cartridges and drives", () => fixture("v8-xl.a8s").subarray(0, 40)],
  ["gzip data is damaged", () => packedFixture("v8-xl.a8s").subarray(0, 100)],
  ["gzip data is damaged", () => withWrongChecksum],
  ["more than the limit of 64 MiB", () => gzipSync(Buffer.alloc(65 << 20), { level: 1 })],
  ["page 1 of the Atari++ state is not 512 hex digits, at line 15", () => fixture("plusplus.state").subarray(0, 700)],
  ["no memory for $0080", () => Buffer.from("# +RAM::Page")],
  ["not a state saved by", () => Buffer.from("hello")],
])("refuses: %s (%#)", (message, template) => {
  expect(() => withProgramInState(template(), program)).toThrow(message);
});
