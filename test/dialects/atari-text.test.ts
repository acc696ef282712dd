import { describe, expect, test } from "vitest";
import { assemble, convert } from "../../src/index.js";
import { assemblerFor, hex } from "../support/assembling.js";

const ATASCII = { dialectOptions: { atascii: true } };
const SOURCES = {
  xasm: { string: (text) => ` org $600\n dta c'${text}'`, character: (text) => ` org $600\n dta '${text}',2` },
  atasm: { string: (text) => ` *=$600\n .byte "${text}"`, character: (text) => ` *=$600\n .byte '${text},2` },
  mac65: { string: (text) => ` *=$600\n .BYTE "${text}"`, character: (text) => ` *=$600\n .BYTE '${text},2` },
};

describe.each(Object.entries(SOURCES))("text outside ASCII in %s", (dialect, { string, character }) => {
  const { hexOf, resultOf } = assemblerFor(dialect);
  const codesOf = (source, options) => resultOf(source, options).diagnostics.map(({ code }) => code);

  test("keeps its bytes, with a warning", () => {
    expect(hexOf(string("a\ue001"))).toBe("61 ee 80 81");
    expect(codesOf(string("a\ue001"))).toEqual(["multibyte-character"]);
    expect(codesOf(character("\ue001"))).toContain("multibyte-character");
  });

  test("is ATASCII under the option, even the codes of quotes and line ends", () => {
    const source = string("\ue000\ue022\ue027\ue00a\ue09b\ue0ff");
    expect(hexOf(source, ATASCII)).toBe("00 22 27 0a 9b ff");
    expect(codesOf(source, ATASCII)).toEqual([]);
    expect(hexOf(character("\ue0c1"), { ...ATASCII, listing: true })).toBe("c1 02");
  });

  test("keeps its warning under the option if it is no ATASCII", () => {
    expect(hexOf(string("é\ue001"), ATASCII)).toBe("c3 a9 01");
    expect(codesOf(string("é\ue001"), ATASCII)).toEqual(["multibyte-character"]);
  });

  test("is inverse video in a file that is not UTF-8", () => {
    expect(codesOf(Buffer.from(`${string("\xc2\xa1")} ;\xc1`, "latin1"))).toEqual([]);
  });

  test.each(["xa", ...Object.keys(SOURCES).filter((other) => other !== dialect)])("converts to %s", (to) => {
    const { ok, text } = convert(string("a\ue001\ue0c1"), { dialect, to, ...ATASCII });
    expect(ok).toBe(true);
    expect(hex(assemble(text, { dialect: to }).segments[0].bytes)).toBe("61 01 c1");
  });
});

test.each(["atasm", "mac65"])("the length of a macro's string in %s counts ATASCII characters", (dialect) => {
  const source = ' *=$600\n .MACRO M\n .BYTE %1,%$1\n .ENDM\n M "\ue001\ue002"';
  expect(assemblerFor(dialect).hexOf(source, ATASCII)).toBe("02 01 02");
});
