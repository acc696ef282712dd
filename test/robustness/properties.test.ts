// What must hold of any program, and so can be checked on random ones without an original at hand.
import { expect, test } from "vitest";
import { settingsOf } from "../../src/driver/assemble.js";
import { build } from "../../src/driver/build.js";
import { DIALECT_NAMES } from "../../src/driver/registry.js";
import { assemblerFor, hex } from "../support/assembling.js";
import { forSeeds } from "../support/fuzzing.js";

/** From a data sheet, and not from the engine's table: immediate, page zero, absolute, absolute with X. */
const OPCODES = { lda: [0xa9, 0xa5, 0xad, 0xbd], adc: [0x69, 0x65, 0x6d, 0x7d], ldy: [0xa0, 0xa4, 0xac, 0xbc] };
const SPELLINGS = {
  xasm: {
    origin: " org",
    equate: " equ ",
    byte: " dta ",
    word: (value) => ` dta a(${value})`,
    condition: [" ift", " eif"],
    include: " icl 'PART.INC'",
  },
  xa: {
    origin: " *=",
    equate: "=",
    byte: " .byt ",
    word: (value) => ` .word ${value}`,
    condition: ["#if", "#endif"],
    include: '#include "PART.INC"',
  },
  atasm: {
    origin: " *=",
    equate: " = ",
    byte: " .byte ",
    word: (value) => ` .word ${value}`,
    condition: [" .if", " .endif"],
    include: ' .include "PART.INC"',
  },
};
SPELLINGS.mads = SPELLINGS.xasm;
SPELLINGS.mac65 = { ...SPELLINGS.atasm, include: " .include #D:PART.INC" };

const wordOf = (value) => [value & 0xff, value >> 8];

/** A statement of a known size. `bytes` takes the addresses of all statements, each of which has a label. */
function statement(random, index, count, edge) {
  const mnemonic = random.pick(Object.keys(OPCODES));
  const [immediate, zeroPage, absolute, indexed] = OPCODES[mnemonic];
  const [far, step] = [random.below(count), random.below(4)];
  const near = Math.min(count - 1, Math.max(0, index + random.between(-20, 20)));
  const fixed = (text, bytes) => ({ text: () => text, size: bytes.length, bytes: () => bytes });
  return random.pick([
    fixed(
      ` ${mnemonic} edge+${step}`,
      edge + step < 0x100 ? [zeroPage, edge + step] : [absolute, ...wordOf(edge + step)],
    ),
    { text: () => ` ${mnemonic} #>L${far}`, size: 2, bytes: (at) => [immediate, at[far] >> 8] },
    { text: () => ` ${mnemonic} L${far}+${step},x`, size: 3, bytes: (at) => [indexed, ...wordOf(at[far] + step)] },
    { text: () => ` bne L${near}`, size: 2, bytes: (at) => [0xd0, (at[near] - at[index] - 2) & 0xff] },
    { text: ({ word }) => word(`L${far}-${step}`), size: 2, bytes: (at) => wordOf(at[far] - step) },
    { text: ({ byte }) => `${byte}<L${far},${step}`, size: 2, bytes: (at) => [at[far] & 0xff, step] },
    {
      text: ({ condition: [open, close] }) => ` nop\n${open} edge>${0xfd + step}\n inx\n${close}`,
      size: edge > 0xfd + step ? 2 : 1,
      bytes: () => (edge > 0xfd + step ? [0xea, 0xe8] : [0xea]),
    },
  ]);
}

test("one program gives the bytes of the data sheet in every dialect, in one file or in two", () => {
  forSeeds(150, (random) => {
    const [origin, edge, count] = [random.between(0x200, 0xf000), random.between(0xfc, 0x101), random.between(1, 60)];
    const statements = Array.from({ length: count }, (_, index) => statement(random, index, count, edge));
    const addresses = [origin];
    for (const { size } of statements) addresses.push(addresses.at(-1) + size);
    const bytes = hex(statements.flatMap((each) => each.bytes(addresses)));
    const cut = random.below(count + 1);
    for (const [dialect, spelling] of Object.entries(SPELLINGS)) {
      const lines = statements.map(({ text }, index) => `L${index}${text(spelling)}`);
      const main = [
        `edge${spelling.equate}${edge}`,
        `${spelling.origin} ${origin}`,
        ...lines.slice(0, cut),
        spelling.include,
      ];
      const files = { "PART.INC": lines.slice(cut).join("\n") };
      expect(assemblerFor(dialect).hexOf(main.join("\n"), { files }), dialect).toBe(bytes);
    }
  });
});

test.each(DIALECT_NAMES)(
  "%s: a listing, an analysis or an earlier build changes no byte and no error",
  async (dialect) => {
    const { generate } = await import(`../differential/generators/${dialect}.mjs`);
    let accepted = 0;
    forSeeds(60, (random) => {
      const { args, files } = generate(random);
      const readFile = (name) => files[name] && Buffer.from(`${files[name].join("\n")}\n`, "latin1");
      const path = args.find((each) => Object.hasOwn(files, each));
      const outcomeWith = (wishes) => {
        const { output, diagnostics } = build(
          { path, bytes: readFile(path) },
          { ...settingsOf({ dialect, readFile }), ...wishes },
        );
        return {
          bytes: hex(output),
          errors: diagnostics.flatMap(({ severity, message }) => (severity === "error" ? message : [])),
        };
      };
      const plain = outcomeWith({});
      for (const wishes of [{ wantsListing: true }, { wantsAnalysis: true }, {}])
        expect(outcomeWith(wishes)).toEqual(plain);
      if (plain.errors.length === 0) accepted++;
    });
    expect(accepted).toBeGreaterThan(15);
  },
);
