import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { buildWithCa65 } from "../../../src/cli/commands/shared/ca65.js";
import { mainFileOf, settingsOf } from "../../../src/driver/assemble.js";
import { build } from "../../../src/driver/build.js";
import { storedFragments } from "../../../src/engine/object-code.js";
import { readXex } from "../../../src/formats/atari/xex.js";
import { assemble, convert } from "../../../src/index.js";

export const DIALECTS = ["xa", "xasm", "atasm", "mac65", "mads"];
export const HAS_CA65 = spawnSync("ld65", ["--version"]).error === undefined;
export const TARGETS = HAS_CA65 ? [...DIALECTS, "ca65"] : DIALECTS;

/** Takes the options of `convert`, and `files` in place of `readFile`. */
export function converted(dialect, to, source, { files = {}, ...options } = {}) {
  return convert(source, { dialect, to, fileName: "main", readFile: (path) => files[path], ...options });
}

/** The lines after the heading, with single blanks. */
export function linesOf({ text, diagnostics }) {
  const lines = text.split("\n").map((line) => line.replace(/\s+/g, " ").trim());
  return text === "" ? diagnostics.map(({ message }) => message) : lines.slice(lines.indexOf("") + 1, -1);
}

/** Each byte with the address at which it runs, in the order of the addresses. */
export function cellsOf({ segments }) {
  const cells = segments.flatMap(({ runAddress, bytes }) => [...bytes].map((byte, at) => [runAddress + at, byte]));
  return [...new Map(cells)].sort(([first], [second]) => first - second);
}

/** The same for a program that may put several bytes at one address: all of them, in whatever order they load. */
export function allCellsOf({ segments }) {
  const cells = segments.flatMap(({ runAddress, bytes }) =>
    [...bytes].map((byte, at) => `${(runAddress + at) & 0xffff}: ${byte}`),
  );
  return [...new Set(cells)].sort();
}

/** Every byte in the order of assembly, with the address at which it runs. No file format has had a say in them. */
function emittedBy(source, options) {
  const { outcome } = build(mainFileOf(source, options), settingsOf(options));
  expect(outcome.errorCount).toBe(0);
  const cells = storedFragments(outcome.code).flatMap(({ start, end, runAddress }) =>
    [...outcome.code.bytes.subarray(start, end)].map((byte, at) => `${(runAddress + at) & 0xffff}: ${byte}`),
  );
  return { cells, hasLoadAddress: outcome.hasLoadAddress };
}

/** Assembles a source and its conversion, and compares them. Gives the number of bytes that were compared. */
export function expectSameBytes(source, options, { text, files }, to, message) {
  const readFile = (name) => files.find(({ path }) => path.toLowerCase() === name.toLowerCase())?.bytes;
  const cpu = to === "xa" && /-w|65816/.test(text.slice(0, 200)) ? "65816" : undefined;
  const found = emittedBy(files[0].bytes, { dialect: to, readFile, cpu }).cells;
  const { cells, hasLoadAddress } = emittedBy(source, options);
  // A target that always writes headers leaves a PRG's load address to the format.
  const isHeadless = hasLoadAddress && found.length === cells.length - 2;
  expect(found, message).toEqual(isHeadless ? cells.slice(2) : cells);
  return found.length;
}

/** Builds the files of a conversion, after an edit of the main one. A raw file of ld65 needs a `loadAddress`. */
export function rebuilt({ files }, to, edit = (text) => text, { loadAddress } = {}) {
  const main = Buffer.from(edit(Buffer.from(files[0].bytes).toString()));
  if (to === "ca65") {
    const output = buildWithCa65(files.map(({ path, bytes }, index) => ({ name: path, bytes: index ? bytes : main })));
    if (Array.isArray(output)) throw new Error(output[0].message);
    return loadAddress ? { segments: [{ runAddress: loadAddress, bytes: output }] } : readXex(output);
  }
  const readFile = (name) => files.find(({ path }) => path === name)?.bytes;
  const result = assemble(main, { dialect: to, readFile });
  if (!result.ok) throw new Error(result.diagnostics.find(({ severity }) => severity === "error").message);
  return result;
}
