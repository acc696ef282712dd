// Work that once grew faster than its input. It is measured by counts, or held under a cap on the heap.
import fs from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { run as convertCommand } from "../../src/cli/commands/convert.js";
import { FolderDrive } from "../../src/cli/system/folder-drive.js";
import { similarPath } from "../../src/cli/system/host.js";
import { Writer } from "../../src/cli/system/writer.js";
import { attemptUntilError } from "../../src/driver/attempt.js";
import { DIALECT_NAMES } from "../../src/driver/registry.js";
import { assemble, convert } from "../../src/index.js";
import { TARGETS } from "../../src/tools/converter/registry.js";
import { folderWith } from "../support/command.js";
import { longExpressions } from "../support/extremes.mjs";

vi.mock("../../src/cli/system/streams.js", async (original) => ({ ...(await original()), write() {} }));

const numbers = (count) => Array.from({ length: count }, (_, index) => index);
const times = (count, make) => numbers(count).map(make).join("");
const includes = (count) => Object.fromEntries(numbers(count).map((each) => [`include${each}.asx`, `l${each} nop\n`]));
const includer = (count) => ` org $600\n${times(count, (each) => ` icl 'include${each}.asx'\n`)}`;
const withHeap = (megabytes) => ({ NODE_OPTIONS: `--max-old-space-size=${megabytes}` });

afterEach(() => vi.restoreAllMocks());

describe("names in another letter case", () => {
  const later = (milliseconds, { path }) =>
    vi.spyOn(Date, "now").mockReturnValue(fs.statSync(path).ctimeMs + milliseconds);

  test("are found with one listing of their folder", (context) => {
    const folder = folderWith(context, includes(50));
    const drive = new FolderDrive(folder.path, new Writer([]));
    later(10_000, folder);
    const listing = vi.spyOn(fs, "readdirSync");
    for (const each of numbers(50)) {
      expect(similarPath(`${folder.path}/INCLUDE${each}.ASX`)?.toLowerCase()).toMatch(`/include${each}.asx`);
      expect(similarPath(`${folder.path}/NONE${each}.ASX`)).toBeUndefined();
      expect(drive.read([], `INCLUDE${each}.ASX`)).toBeDefined();
    }
    expect(listing.mock.calls.length).toBeLessThanOrEqual(2);
  });

  test.for([
    ["has an unchanged time stamp, just after another change", 0, 0],
    ["has a new time stamp", 10_000, 1],
  ])("are found once they exist, in a folder that %s", ([, age, step], context) => {
    const folder = folderWith(context);
    const { statSync } = fs;
    const status = statSync(folder.path);
    later(age, folder);
    vi.spyOn(fs, "statSync").mockImplementation((path, options) =>
      path === `${folder.path}/` ? status : statSync(path, options),
    );
    expect(similarPath(`${folder.path}/NEW.ASX`)).toBeUndefined();
    folder.write("new.asx", "");
    status.ctimeMs += step;
    expect(similarPath(`${folder.path}/NEW.ASX`)).toMatch(/new\.asx$/i);
  });
});

describe("convert", () => {
  test("looks at each include a few times", async (context) => {
    const folder = folderWith(context, { "main.asx": includer(200), ...includes(200) });
    const looking = vi.spyOn(fs, "statSync");
    const status = await convertCommand([`${folder.path}/main.asx`, "--to", "xa", "-o", `${folder.path}/new/main.a65`]);
    expect([status, folder.has("new/include199.a65")]).toEqual([0, true]);
    expect(looking.mock.calls.length).toBeLessThan(200 * 50);
  });

  test("tries a few names for each include, though all are cut to the same eight letters", () => {
    const naming = vi.spyOn(TARGETS.mac65, "fileName");
    const given = Object.fromEntries(Object.entries(includes(200)).map(([name, text]) => [`long${name}`, text]));
    const source = includer(200).replaceAll("'include", "'longinclude");
    const { files } = convert(source, { dialect: "xasm", to: "mac65", readFile: (path) => given[path] });
    expect(new Set(files.map(({ path }) => path)).size).toBe(201);
    expect(naming.mock.calls.length).toBeLessThan(200 * 5);
  });

  test.for([
    ["statements", "v .= v+1\n", 600_000],
    ["lines", ";\n", 1_100_000],
  ])("refuses too many %s before it has kept them all", async ([what, line, count], context) => {
    const folder = folderWith(context, { main: ` *=$2000\nv .= 0\n${line.repeat(count)}` });
    const { status, stderr } = await folder.run("poly65 convert main --dialect atasm --to xasm -o out", withHeap(640));
    expect([status, folder.has("out")]).toEqual([1, false]);
    expect(stderr).toMatch(`more ${what} than the converter's limit`);
  });

  test("moves a long chain of constants to the top", () => {
    const source = ` *=$600\n lda c6000\nc0 = 1\n${times(6000, (each) => `c${each + 1} = c${each}\n`)}`;
    expect(convert(source, { dialect: "atasm", to: "xasm" })).toMatchObject({ ok: true, rawStatements: 0 });
  });

  test("does not write out constants that each name the next thirty times", () => {
    const constants = times(6, (each) => `c${6 - each} = ${`c${5 - each}+`.repeat(30)}0\n`);
    const source = ` *=$600\n .word c6\n${constants}c0 = last-last\nlast\n`;
    expect(convert(source, { dialect: "atasm", to: "xasm" }).checked).toBe(true);
  });
});

describe.each(DIALECT_NAMES)("an expression at the limits, in %s", (dialect) => {
  test.for(longExpressions(dialect))("$name", async ({ files }, context) => {
    const to = DIALECT_NAMES.at(DIALECT_NAMES.indexOf(dialect) - 1);
    const folder = folderWith(context, files());
    const built = await folder.run(`poly65 build main --dialect ${dialect} --listing list -o out`);
    expect(built.status, built.stderr.slice(0, 200)).toBe(0);
    const { status, stdout, stderr } = await folder.run(`poly65 convert main --dialect ${dialect} --to ${to} -o new`);
    expect(status, stderr.slice(0, 200)).toBe(0);
    expect(stdout).toMatch("Checked");
  });
});

describe("detection", () => {
  test("of a huge source that no dialect accepts keeps one dialect's lines in memory", async (context) => {
    const folder = folderWith(context, { "main.s": " x y\n".repeat(1_500_000) });
    const { status, stderr } = await folder.run("poly65 build main.s -o out", withHeap(256));
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^main\.s:\d+:\d+: error/)]);
  });

  test.each([
    ["label", " .word last\n", "last\n"],
    ["macro", " last\n", " .macro last\n .endm\n"],
  ])("does not rule a dialect out for a %s that is defined far down", (_, use, definition) => {
    const file = { path: "main", bytes: Buffer.from(` *=$600\n nop\n${use}${"; text\n".repeat(50_000)}${definition}`) };
    expect(attemptUntilError("mac65", file, { host: { read() {} } }).output).toBeDefined();
  });
});

test.each([
  [1000, 100],
  [50_000, 19],
])("among %i names, %i of a hundred misspelt ones get a guess", (count, guessed) => {
  const labels = times(count + 1, (each) => `label_${each} equ 1\n`);
  const source = `${labels} org $600\n${times(100, (each) => ` lda lable_${each}\n`)}`;
  const guesses = assemble(source, { dialect: "xasm" }).diagnostics.flatMap(({ notes }) => notes);
  expect(guesses.map(({ message }) => message)).toEqual(
    numbers(guessed).map((each) => `did you mean "label_${each}"?`),
  );
});
