// However a source was saved, it gives the bytes of the clean file.
import { describe, expect, test } from "vitest";
import { DIALECT_NAMES } from "../../src/driver/registry.js";
import { assemblerFor } from "../support/assembling.js";
import { cleanProgramsIn, outcomeOf, withEachFile } from "../support/programs.js";
import { WAYS_OF_SAVING } from "../support/saving.js";

/** Each way of saving gets another share of the programs, and all those that have includes. */
const SHARES = 8;
const STRING_LINES = {
  xa: '*=$600\n .byt "',
  xasm: ' org $600\n dta c"',
  mads: " org $600\n dta c'",
  atasm: ' *=$600\n .byte "',
  mac65: ' *=$600\n .byte "',
};

describe.each(DIALECT_NAMES)("%s", (dialect) => {
  const programs = cleanProgramsIn(dialect);
  const hasIncludes = ({ files }) => Object.keys(files).length > 1;
  const { hexOf, resultOf } = assemblerFor(dialect);
  const stringLine = STRING_LINES[dialect];

  test("has programs to try, some with includes", () => {
    expect(programs.length).toBeGreaterThan(50);
    expect(programs.filter(hasIncludes).length).toBeGreaterThan(1);
  });

  test.each(Object.entries(WAYS_OF_SAVING).map((way, index) => [...way, index % SHARES]))("%s", (_, save, share) => {
    for (const program of programs.filter((each, index) => index % SHARES === share || hasIncludes(each))) {
      expect(outcomeOf(withEachFile(program, save)), program.name).toBe(outcomeOf(program));
    }
  });

  test.each([
    ["Latin-1", "e9 a0 41", "\n"],
    ["UTF-8", "c5 9b c2 a0 e2 80 9c", "\r\n"],
    ["an Atari's line end", "41 9b 42", "\n"],
    ["Ctrl-Z", "41 1a 42", "\n"],
    ["a PC's line ends in an Atari's file", "41 0a 42", "\x9b"],
  ])("a string keeps its bytes: %s", (kind, bytes, lineEnd) => {
    const inside = Buffer.from(bytes.replaceAll(" ", ""), "hex").toString("latin1");
    const source = Buffer.from(`${stringLine.replace("\n", lineEnd)}${inside}${stringLine.at(-1)}${lineEnd}`, "latin1");
    // To xasm itself, each of the three line ends is one in any file.
    if (dialect === "xasm" && kind.includes("line end")) expect(resultOf(source).ok).toBe(false);
    else expect(hexOf(source)).toBe(bytes);
  });

  test.each([
    ["\u201cHI\u201d", '“ is typographic: type a plain "'],
    ["\u2018A\u2019", "‘ is typographic: type a plain '"],
    ["5\u20131", "– is typographic: type a plain -"],
    ["\u200b1", "U+200B cannot be seen, but is there: delete it"],
  ])("%s is named", (typed, note) => {
    const [{ notes }] = resultOf(`${stringLine.replace(/c?["']$/, "")}${typed}\n`).diagnostics;
    expect(notes.map(({ message }) => message)).toContain(note);
  });
});
