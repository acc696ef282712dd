import fc from "fast-check";
import { expect, test } from "vitest";
import { latin1Bytes, utf8Bytes } from "../../src/base/text.js";
import { gzip } from "../../src/formats/atari/emulator-state/gzip.js";
import { pack, unpack } from "../../web/src/project/packing.js";
import { bytesOfText, textOfFile } from "../../web/src/project/text.js";

const SEEDED = { seed: 65, numRuns: 40 };

test("any project comes back from its link", () => {
  const file = fc.record({ path: fc.string({ unit: "grapheme" }), bytes: fc.uint8Array() });
  const files = fc.uniqueArray(file, { minLength: 1, selector: ({ path }) => path });
  const comesBack = (files, dialect) => {
    const project = { files, main: files[0].path, dialect };
    const word = pack(project);
    expect(word).toMatch(/^[\w-]+$/);
    expect(unpack(word)).toEqual(project);
  };
  fc.assert(fc.property(files, fc.option(fc.string(), { nil: undefined }), comesBack), SEEDED);
});

test("a link that has been shared stays valid", () => {
  const project = { main: "a.asx", files: [{ path: "a.asx", bytes: latin1Bytes(" rts\x9b") }], dialect: "xasm" };
  expect(
    unpack("H4sIAAAAAAAAA6tWyk3MzFOyUkrUSyyuUNJRSsvMSS1WsoqOhosoFJUUH5qtFBuro5SSmZiTmlyiZKVUkVicq1QLACYrQE8-AAAA"),
  ).toEqual(project);
});

test.each([
  "null",
  '{"files":[],"main":"a"}',
  '{"files":[["a",1]],"main":"a"}',
  '{"files":[["a",""]],"main":"a","cpu":{}}',
])("a link that holds %s is refused", (json) => {
  const word = Buffer.from(gzip(utf8Bytes(json))).toString("base64url");
  expect(() => unpack(word)).toThrow("it holds no program");
});

test.each(["", "?", "AAAA"])('the link "%s" is damaged', (word) => {
  expect(() => unpack(word)).toThrow(/damaged or cut off/);
});

test.each([
  ["utf8", " dta c'\xc5\x9b'\n", " dta c'ś'\n"],
  ["latin1", " dta c'caf\xe9'\n", " dta c'café'\n"],
  ["atascii", 'A\x7fNOP\x9b .BYTE "\n\r\t" ; three graphics\x9b', 'A\tNOP\n .BYTE "␊␍␉" ; three graphics\n'],
])("text in %s is shown, and saved as it was", (encoding, stored, text) => {
  expect(textOfFile(latin1Bytes(stored))).toEqual({ text, encoding });
  expect(bytesOfText({ text, encoding })).toEqual(latin1Bytes(stored));
});

test.each([[[0, 0, 0]], [[0xa9, 1, 0x85, 2, 0x60]]])("the bytes %j are no text", (bytes) => {
  expect(textOfFile(new Uint8Array(bytes))).toBeUndefined();
});
