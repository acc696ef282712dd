// Whatever a parser is given, the outcome is a result or a diagnostic.

import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { findProject } from "../../src/cli/commands/project/project-file.js";
import { projectRecipes } from "../../src/cli/commands/project/recipes.js";
import { render } from "../../src/cli/messages.js";
import { CommandError } from "../../src/cli/system/command-error.js";
import { settingsOf } from "../../src/driver/assemble.js";
import { assemblyOf } from "../../src/driver/assembly.js";
import { build } from "../../src/driver/build.js";
import { DIALECT_NAMES, dialectNamed } from "../../src/driver/registry.js";
import { Dos2Disk } from "../../src/formats/atari/disk/dos2/disk.js";
import { openDisk } from "../../src/formats/atari/disk/open.js";
import { SpartaDisk } from "../../src/formats/atari/disk/sparta/disk.js";
import { withProgramInState } from "../../src/formats/atari/emulator-state/emulator-state.js";
import { detokenize } from "../../src/formats/atari/mac65/list.js";
import { FormatError } from "../../src/formats/format-error.js";
import { readO65 } from "../../src/formats/o65/read.js";
import { OUTPUT_FORMATS } from "../../src/formats/output-formats.js";
import { detectFormat, readProgramFile } from "../../src/formats/program-file.js";
import { assemble, disassemble, link, relocate } from "../../src/index.js";
import { fileSource } from "../../src/source/source.js";
import { tokenize } from "../../src/tools/line-editor/tokenize.js";
import { listingOf } from "../../src/tools/listing.js";
import { dos1Image, kindOfDisk } from "../formats/disk-images.js";
import { FIXTURES, fixture, pattern, segment } from "../formats/fixtures.js";
import { damagedBytes, damagedText, forDamagedInputs } from "../support/fuzzing.js";
import { assembled, programsIn, readerOf, withEachFile } from "../support/programs.js";
import { allCellsOf } from "../tools/converter/support.js";

const NO_COLOURS = new Proxy({}, { get: () => String });
const isMisspelt = (message) => /\bNaN\b|\[object |"undefined"|undefined$|^$/.test(message);

/** Gives what `read` does, or undefined if it refuses its input as it should. */
function orRefused(read, Refusal = FormatError) {
  try {
    return read();
  } catch (thrown) {
    if (!(thrown instanceof Refusal) || isMisspelt(thrown.message)) throw thrown;
  }
}

/** Builds a program, and asks for all that can be made of the result. Tells whether that gave any bytes. */
function buildInFull(program, options, wantsAnalysis) {
  const readFile = readerOf(program);
  const settings = { ...settingsOf({ ...options, readFile }), wantsAnalysis, suggestsOptions: wantsAnalysis };
  const result = build({ path: program.main, bytes: readFile(program.main) }, settings);
  const { ok, output, diagnostics, symbols, lines } = assemblyOf(result);
  expect(diagnostics.some(({ severity }) => severity === "error")).toBe(!ok);
  expect(diagnostics.filter(({ message, column, endColumn }) => isMisspelt(message) || endColumn < column)).toEqual([]);
  expect([...symbols.map(({ value }) => value), ...lines.map(({ address }) => address)].every(Number.isInteger)).toBe(
    true,
  );
  for (const diagnostic of result.diagnostics.slice(0, 5)) render(diagnostic, program.main, NO_COLOURS);
  if (!ok) expect(output).toHaveLength(0);
  else if (wantsAnalysis) listingOf(result, options.cpu);
  return output.length > 0;
}

describe("source", () => {
  test.each(DIALECT_NAMES)("%s", (dialect) => {
    const programs = programsIn(dialect).filter(({ main, files }) => files[main].length < 2000);
    const stock = programs.map(({ main, files }) => files[main]);
    const switches = Object.entries(dialectNamed(dialect).options).filter(([, { type }]) => type === "boolean");
    forDamagedInputs(600, 0.05, (random) => {
      const program = withEachFile(random.pick(programs), (text) => damagedText(random, text, stock));
      const options = {
        dialect: random.chance(0.9) ? dialect : undefined,
        dialectOptions: Object.fromEntries(switches.flatMap(([name]) => (random.chance(0.2) ? [[name, true]] : []))),
        cpu: random.chance(0.3) ? random.pick(dialectNamed(dialect).cpus) : undefined,
        format: random.chance(0.2) ? random.pick(Object.keys(OUTPUT_FORMATS)) : undefined,
        listing: random.chance(0.5),
      };
      return buildInFull(program, options, random.chance(0.5));
    });
  });

  test("MAC/65's tokens", () => {
    const texts = programsIn("mac65").map(({ main, files }) => files[main]);
    const tokensOf = (text) => tokenize(fileSource("main", Buffer.from(text, "latin1"))).file;
    const files = texts.flatMap((text) => (text.startsWith("\xfe\xfe") ? [] : (tokensOf(text) ?? [])));
    forDamagedInputs(400, 0.025, (random) => {
      const file = damagedBytes(random, random.pick(files));
      const listed = orRefused(() => detokenize(file));
      const isBuilt = buildInFull(
        { main: "main", files: { main: Buffer.from(file).toString("latin1") } },
        { listing: true },
        true,
      );
      const fresh = tokensOf(damagedText(random, random.pick(texts), texts));
      if (fresh) detokenize(fresh);
      return listed !== undefined && isBuilt && fresh !== undefined;
    });
  });
});

describe("binary files", () => {
  const outputsOf = (dialect, options) =>
    programsIn(dialect)
      .slice(0, 150)
      .map((program) => assembled(program, options).output)
      .filter(({ length }) => length > 8 && length < 400);

  test.each([
    ["xex", "xasm"],
    ["prg", "atasm"],
    ["o65", "xa"],
  ])("%s", (format, dialect) => {
    const files = outputsOf(dialect, { format });
    forDamagedInputs(200, 0.15, (random) => {
      const file = damagedBytes(random, random.pick(files));
      orRefused(() => readProgramFile(file, detectFormat(file, `file.${format}`)));
      const to = random.pick(DIALECT_NAMES);
      const text = orRefused(() => disassemble(file, { format, dialect: to }));
      if (text === undefined) return false;
      const cpu = /-w\b|65816/.test(text.slice(0, 200)) ? "65816" : undefined;
      const again = assemble(text, { dialect: to, cpu, dialectOptions: to === "xa" ? { allowUndefined: true } : {} });
      // A damaged module can export a name that no source can spell.
      if (format === "o65") return again.ok;
      expect(allCellsOf(again)).toEqual(expect.arrayContaining(allCellsOf(readProgramFile(file, format))));
      return true;
    });
  });

  test("o65, linked and moved", () => {
    const source =
      "+go lda #>data\n jsr other\n .data\ndata .word go, other+1\n .byt <go\n .bss\n .dsb 9\n .zero\nz .byt 0\n";
    const { output } = assemble(source, { dialect: "xa", format: "o65", dialectOptions: { allowUndefined: true } });
    expect(link([{ name: "good", bytes: output }], { allowUndefined: true }).ok).toBe(true);
    forDamagedInputs(600, 0.1, (random) => {
      const inputs = random.several(1, 2, () => ({ name: "bad", bytes: damagedBytes(random, output) }));
      const results = [link(inputs, { allowUndefined: true }), relocate(inputs[0].bytes, { bases: { text: 0x3456 } })];
      for (const { ok, diagnostics, output: written } of results) {
        expect(diagnostics.some(({ severity }) => severity === "error")).toBe(!ok);
        if (ok) expect(readO65(written).modules).not.toEqual([]);
      }
      return results.every(({ ok }) => ok);
    });
  });

  const fixtures = (extension) =>
    fs.readdirSync(FIXTURES).flatMap((name) => (extension.test(name) ? [fixture(name.replace(/\.gz$/, ""))] : []));

  test("disks", () => {
    const withFolders = Dos2Disk.format({ sectorSize: 256, sectorCount: 1440 }, "atr", true);
    withFolders.makeFolder(["LIB"]);
    withFolders.write(["LIB", "IO.M65"], pattern(900));
    const images = [...fixtures(/\.(atr|xfd)\.gz$/), withFolders.image.bytes];
    forDamagedInputs(300, 0.3, (random) => {
      const disk = orRefused(() => openDisk(damagedBytes(random, random.pick(images))));
      const entries = orRefused(() => disk?.listAll(() => {})) ?? [];
      for (const entry of entries.filter(({ isFolder }) => !isFolder)) orRefused(() => disk.read(entry));
      if (entries.length > 0) orRefused(() => disk.remove(random.pick(entries)));
      const content = pattern(random.below(700));
      const isWritten = orRefused(() => {
        disk?.write(["NEW.OBJ"], content);
        return disk !== undefined;
      });
      if (isWritten) expect(Buffer.compare(disk.read(disk.find(["NEW.OBJ"])), content)).toBe(0);
      return isWritten;
    });
  });

  test("SpartaDOS, DOS 1 and DCM name the sector that is damaged", () => {
    const sparta = SpartaDisk.format({ sectorSize: 128, sectorCount: 720 }, "atr");
    sparta.makeFolder(["LIB"]);
    sparta.write(["LIB", "IO.M65"], pattern(200));
    sparta.write(["GAME"], pattern(9000));
    const images = [sparta.bytes, sparta.bytes, dos1Image(), kindOfDisk("two-files-sd.dcm")];
    forDamagedInputs(600, 0.2, (random) => {
      const image = Uint8Array.from(random.pick(images));
      // Most of an image is empty, so the damage is aimed at the bytes in use, behind the container's header.
      const used = [...image.subarray(0, 2000).keys()].filter((offset) => offset >= 16 && image[offset] !== 0);
      for (let count = 1 + random.below(8); count > 0; count--)
        image[random.pick(used) + random.below(2)] = random.below(256);
      const content = pattern(random.below(700));
      try {
        const disk = openDisk(image);
        for (const entry of disk.listAll(() => {})) if (!entry.isFolder) disk.read(entry);
        if (["DOS 1", "DOS 2 variant", "SpartaDOS 1"].includes(disk.dos)) return true;
        disk.write(["NEW.OBJ"], content);
        expect(Buffer.compare(disk.read(disk.find(["NEW.OBJ"])), content)).toBe(0);
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        expect(error.message).toMatch(/sector \d+|is full/);
        return false;
      }
      return true;
    });
  });

  test("emulator states", () => {
    const states = fixtures(/\.(a8s|state)\.gz$/);
    const packed = states.map((state) => gzipSync(state));
    forDamagedInputs(150, 0.1, (random) => {
      const state = damagedBytes(random, random.pick(random.pick([states, states, packed])));
      const withProgram = (template) =>
        withProgramInState(template, [segment(0x600, [1, 2, 3]), segment(0xfffe, [4, 5])]).bytes;
      const written = orRefused(() => withProgram(state));
      // What is written is a state again, and holds the program already.
      if (written) expect(Buffer.compare(withProgram(written), written)).toBe(0);
      return written !== undefined;
    });
  });
});

test("poly65.json", () => {
  const entry = {
    source: "b.s",
    output: "b.prg",
    format: "prg",
    symbols: { vice: "b.lab" },
    dialectOptions: { masm: true },
  };
  const good = { dialect: "xa", cpu: "6502", defines: { PAL: 1 }, includePaths: ["lib"], sources: ["a.s", entry] };
  const texts = [JSON.stringify(good, null, 1), '{ "drives": { "D1": "a.atr" }, "warnings": { "default": "error" } }'];
  const values = [
    "null",
    "[]",
    "{}",
    '""',
    "-1.5",
    "true",
    '{"__proto__":1}',
    '["constructor"]',
    '"\\u0000"',
    "[[{}]]",
  ];
  const projectOf = (text) => findProject(".", { read: (path) => ({ path, bytes: Buffer.from(text, "latin1") }) });
  expect(projectRecipes(projectOf(texts[0]), {})).toHaveLength(2);
  forDamagedInputs(600, 0.1, (random) => {
    const withOtherValue = (value) =>
      random.chance(0.08) ? random.pick([...values, '"toString"', '"__proto__"']) : value;
    const text = random.oneOf(
      () => damagedText(random, random.pick(texts), texts),
      () => random.pick(texts).replace(/"[^"]*"|\d+|true/g, withOtherValue),
    );
    const recipes = orRefused(() => projectRecipes(projectOf(text), {}), CommandError);
    if (recipes) expect(recipes).toHaveLength(JSON.parse(text).sources?.length ?? 0);
    return recipes !== undefined;
  });
});
