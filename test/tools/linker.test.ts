import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MODE } from "../../src/formats/o65/module.js";
import { readO65 } from "../../src/formats/o65/read.js";
import { writeO65 } from "../../src/formats/o65/write.js";
import { link } from "../../src/tools/linker/link.js";
import { relocate } from "../../src/tools/linker/relocate.js";
import { damaged, modules, moduleWith } from "../support/o65-modules.js";

const SEEDED = { seed: 65, numRuns: 100 };
const fileWith = (parts) => writeO65(moduleWith(parts));
const inputs = (...files) => files.map((bytes, index) => ({ name: `${index}.o`, bytes }));
const moduleOf = ({ output }) => readO65(output).modules[0];
const summary = ({ diagnostics }) => diagnostics.map(({ severity, code }) => `${severity} ${code}`);
const anyBases = fc.record({ text: fc.nat(0xe000), data: fc.nat(0xe000), bss: fc.nat(0xe000), zero: fc.nat(150) });

/** Holds `address` as a low byte, a high byte, a word, three bytes and a bank byte. */
function everyKind(address, target) {
  const [low, high, bank] = [address & 255, (address >> 8) & 255, address >> 16];
  return {
    bytes: [low, high, low, high, low, high, bank, bank],
    relocations: [
      { offset: 0, kind: "low", target },
      { offset: 1, kind: "high", target, lowPart: low },
      { offset: 2, kind: "word", target },
      { offset: 4, kind: "long", target },
      { offset: 7, kind: "bank", target, lowPart: address & 0xffff },
    ],
  };
}

describe("relocate", () => {
  test("every kind of entry carries into its upper bytes", () => {
    const at = (base) => fileWith({ mode: MODE.wideSizes, text: { base, ...everyKind(base + 7, "text") } });
    expect(relocate(at(0x1000), { bases: { text: 0x1fffc } })).toEqual({
      ok: true,
      output: at(0x1fffc),
      diagnostics: [],
    });
    expect(relocate(at(0x1fffc), { bases: { text: 3 } }).output).toEqual(at(3));
  });

  test("moving by way of other bases gives the same file", () => {
    const detour = (module, first, second) => {
      const file = writeO65(module);
      const direct = relocate(file, { bases: second });
      expect(direct.ok).toBe(true);
      expect(relocate(relocate(file, { bases: first }).output, { bases: second }).output).toEqual(direct.output);
    };
    fc.assert(fc.property(modules(MODE.wideSizes | MODE.objectFile), anyBases, anyBases, detour), SEEDED);
  });

  test("an image has data and bss behind the text, and warns of undefined names", () => {
    const word = (offset, target) => ({ offset, kind: "word", target });
    const file = fileWith({
      text: { bytes: [0x00, 0x04, 1, 0], relocations: [word(0, "data"), word(2, "undefined")] },
      data: { bytes: [0x00, 0x40], relocations: [word(0, "bss")] },
      undefinedNames: ["far"],
    });
    const result = relocate(file, { bases: { text: 0x2000 }, extract: "image" });
    expect([...result.output]).toEqual([0x04, 0x20, 1, 0, 0x06, 0x20]);
    expect(result.diagnostics).toMatchObject([{ severity: "warning", message: '"far" is undefined, and counts as 0' }]);
    expect(relocate(file, { extract: "data" }).diagnostics).toEqual([]);
  });

  test("a page-wise module moves by whole pages only", () => {
    const text = { bytes: [0x10], relocations: [{ offset: 0, kind: "high", target: "text" }] };
    const file = fileWith({ mode: MODE.pageWise, text });
    expect([...relocate(file, { bases: { text: 0x2300 }, extract: "text" }).output]).toEqual([0x23]);
    expect(summary(relocate(file, { bases: { text: 0x2301 } }))).toEqual(["error page-wise"]);
  });

  test("the input, the rest of a chain and a trailer stay as they are", () => {
    const at = (base) => fileWith({ mode: MODE.chained, text: { base, ...everyKind(base, "text") } });
    const chain = (base) => Uint8Array.of(...at(base), ...fileWith({}), 9);
    const input = Buffer.from(chain(0x1000));
    expect(relocate(input, { bases: { text: 5 } }).output).toEqual(chain(5));
    expect([...input]).toEqual([...chain(0x1000)]);
  });

  test.each([
    [{ bases: { text: 0x1001 } }, ["warning misaligned"]],
    [{ bases: { text: 0xfffe } }, ["warning overflow"]],
    [{ bases: { data: 0x10000 } }, ["error too-large"]],
    [{ bases: { text: -1, code: 0 } }, ["error bad-option", "error bad-option"]],
    [{ extract: "bss", cpu: "z80" }, ["error bad-option", "error bad-option"]],
  ])("%j gives %j", (options, expected) => {
    expect(summary(relocate(fileWith({ mode: 1, text: { bytes: [1, 2, 3] } }), options))).toEqual(expected);
  });
});

describe("link", () => {
  const user = fileWith({ text: everyKind(0xf0, "undefined"), undefinedNames: ["far"] });
  const provider = (target, value, parts) => fileWith({ globals: [{ name: "far", target, value }], ...parts });

  test("every kind of entry gets an address from another module", () => {
    const result = link(inputs(user, provider("bss", 0x4020, { mode: MODE.wideSizes })), { bases: { bss: 0x2ff00 } });
    expect(moduleOf(result).text).toEqual(moduleWith({ text: { base: 0x400, ...everyKind(0x30010, "bss") } }).text);
  });

  test("a constant leaves no entry", () => {
    const { text } = moduleOf(link(inputs(user, provider("absolute", 0x1234))));
    expect([[...text.bytes], text.relocations]).toEqual([everyKind(0x1324).bytes, []]);
  });

  test("every module of a chain is linked", () => {
    const chain = Uint8Array.of(...provider("absolute", 1, { mode: MODE.chained }), ...user);
    expect(link(inputs(chain))).toEqual(link(inputs(provider("absolute", 1), user)));
  });

  test("an undefined name is an error that names the file, unless it is allowed", () => {
    expect(link(inputs(user))).toEqual({
      ok: false,
      output: new Uint8Array(),
      diagnostics: [{ severity: "error", code: "undefined-label", message: 'no module defines "far"', file: "0.o" }],
    });
    expect(link(inputs(user), { allowUndefined: ["other"] }).ok).toBe(false);
    expect(moduleOf(link(inputs(user), { allowUndefined: ["far"] })).undefinedNames).toEqual(["far"]);
  });

  test.each([
    [
      [provider("text", 1), provider("text", 2)],
      { exports: ["x"] },
      ["warning duplicate-global", "warning missing-export"],
    ],
    [[fileWith({ mode: 0x10 }), fileWith({ mode: 0x40 })], {}, ["error cpu-clash"]],
    [[fileWith({ mode: 2 })], { bases: { data: 2 } }, ["error misaligned"]],
    [[fileWith({ zero: { base: 0, length: 255 } })], {}, ["error overflow"]],
    [[fileWith({ mode: MODE.pageWise, zero: { base: 0, length: 1 } })], {}, ["error page-wise"]],
    [[user.subarray(0, 30)], {}, ["error bad-file"]],
    [[], {}, ["error bad-option"]],
  ])("diagnostics %#", (files, options, expected) => {
    expect(summary(link(inputs(...files), options))).toEqual(expected);
  });

  test("linking and then relocating is linking at the new bases", () => {
    const commutes = (list, bases) => {
      const files = inputs(...list.map(writeO65));
      const direct = link(files, { bases, allowUndefined: true });
      expect(direct.ok).toBe(true);
      expect(relocate(link(files, { allowUndefined: true }).output, { bases }).output).toEqual(direct.output);
    };
    const lists = fc.array(modules(MODE.wideSizes), { minLength: 1, maxLength: 3 });
    const lowBases = anyBases.map((bases) => ({ ...bases, text: bases.text >> 1, data: bases.data >> 1 }));
    fc.assert(fc.property(lists, lowBases, commutes), SEEDED);
  });
});

test("a damaged file gives an error or a readable file, and never throws", () => {
  let accepted = 0;
  const survives = (file) => {
    for (const result of [link(inputs(file, file), { allowUndefined: true }), relocate(file, { bases: { text: 0 } })]) {
      expect(result.ok).toBe(!result.diagnostics.some(({ severity }) => severity === "error"));
      expect(result.ok ? readO65(result.output).modules.length > 0 : result.output.length === 0).toBe(true);
      if (result.ok) accepted++;
    }
  };
  fc.assert(fc.property(damaged(modules(0x70f3).map(writeO65)), survives), { ...SEEDED, numRuns: 300 });
  expect(accepted).toBeGreaterThan(50);
});
