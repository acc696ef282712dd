import { describe, expect, test } from "vitest";
import { build } from "../../src/driver/build.js";
import { DIALECT_NAMES, DIALECTS } from "../../src/driver/registry.js";
import { assemble } from "../../src/index.js";
import { fileSource } from "../../src/source/source.js";
import { directivesOf } from "../../src/syntax/clues.js";

const PLAIN = " *= $600\n lda #1\n rts\n";
const TWO_READINGS = " *= $600\n .macro double\n .byte %1*2\n .endm\n double 1+2\n";
const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));

function detected(source, options) {
  const { dialect, diagnostics } = assemble(source, options);
  return [dialect, ...diagnostics.map(({ code }) => code)];
}

describe("what the user says", () => {
  const dialectWith = (text, settings) => build({ path: "a", bytes: latin1(text) }, { host: {}, ...settings }).dialect;
  const named = `; demo\n; poly65 dialect=mac65\n${TWO_READINGS}`;

  test("--dialect comes first, then a comment, then poly65.json", () => {
    expect(dialectWith(named, { dialect: "xasm", projectDialect: "atasm" })).toBe("xasm");
    expect(dialectWith(named, { projectDialect: "atasm" })).toBe("mac65");
    expect(dialectWith(PLAIN, { projectDialect: "xasm" })).toBe("xasm");
  });

  test.each(["; poly65 dialect=mac65", "10 ;POLY65 DIALECT = MAC65", "* poly65: dialect=mac65, please"])(
    "%j names the dialect",
    (comment) => expect(dialectWith(`${comment}\r\n org 0\r\n`)).toBe("mac65"),
  );

  test.each([
    ["in a string", " dta c'; poly65 dialect=mac65'\n"],
    ["far down", `${"\n".repeat(10)}; poly65 dialect=mac65\n`],
  ])("those words %s do not", (_, text) => expect(dialectWith(`${text} org 0\n`)).toBe("xasm"));

  test("a named dialect ends all doubt", () => {
    expect(detected(named)).toEqual(["mac65"]);
    expect([...assemble(named).segments[0].bytes]).toEqual([6]);
  });
});

describe("the syntax", () => {
  test.each([
    ["xasm", " org $600\n rts\n"],
    ["xasm", `${"; a long licence\n".repeat(2000)} org $600\n rts\n`],
    ["xasm", " org $600\n ift 0\n adw $80 #1\n eif\n rts\n"],
    ["mads", " org $2000\n .local main\n mwa #1 $80\n rts\n .endl\n run main\n"],
    ["mads", " org $2000\n mva #3 $80\n@ dec $80\n bne @-\n run $2000\n"],
    ["mads", ` org $2000\n .local main\n${" lda #1 // a long program\n".repeat(400)} .endl\n`],
    ["xa", "#define ONE 1\n lda #ONE\n"],
    ["xa", " *= $600\n lda #1 : rts\n"],
    ["xa", " lda #1\n rts\n"],
    ["atasm", " *= $600\n .dc 2 0\n"],
    ["atasm", " *= $600\n jeq *\n"],
    ["atasm", "/*\n org $600\n dta 1\n*/\n *= $600\n .dc 2 0\n"],
    ["mac65", " *= $600\n LDA #1 LOAD ONE\n"],
    ["mac65", latin1("\xfe\xfe\x0b\x00\x0a\x00\x07\x1d\x05\x00\x06\x14\x00\x04\x3a")],
  ])("finds %s (%#)", (dialect, source) => {
    for (const fileName of ["a.asm", "a.s", "a.txt"]) expect(detected(source, { fileName })).toEqual([dialect]);
  });

  test("may mislead, and then the others are tried", () => {
    const source = " *= $600\n .if 0\n org 1\n dta 1\n dta 2\n dta 3\n .endif\n";
    expect(detected(source)).toEqual(["atasm", "ambiguous-dialect"]);
  });

  test("outweighs the extension", () => {
    expect(detected(" org $600\n rts\n", { fileName: "a.a65" })).toEqual(["xasm"]);
    expect(detected(" *= $600\n .byt 1\n", { fileName: "a.asx" })).toEqual(["xa"]);
  });

  test("decides by one directive far down, so that no other dialect has to run", () => {
    const source = ` *= $600\n lda nowhere\n${" nop ; not .dc\n".repeat(5000)} .dc 2 0\n`;
    const { lines } = directivesOf(fileSource("a", latin1(source)));
    expect(lines.map(({ statement }) => statement).join("")).toBe(".dc 2 0");
  });

  test("of the includes counts, and each is read once", () => {
    const asked = [];
    const readFile = (path) => asked.push(path) && " *= $600\n LDA #1 LOAD ONE\n";
    expect(detected(" .INCLUDE #D:PART.ASM\n", { readFile })).toEqual(["mac65"]);
    expect(asked).toEqual([...new Set(asked)]);
  });

  test.each(DIALECT_NAMES)("of every directive of %s is among its clues", (name) => {
    const { clues, help } = DIALECTS[name];
    const directives = [...help().keys()].filter((word) => /^[.#]/.test(word));
    const isKnown = (word) => [" 1", ' "a"', " #D:A"].some((operand) => clues.statement.test(word + operand));
    expect(directives.filter((word) => !isKnown(word))).toEqual([]);
  });
});

describe("where several dialects accept a source", () => {
  test.each([
    ["atasm", "an Atari program", `${PLAIN} *= $2e0\n .word $600\n`],
    ["xa", "a Commodore program", " *= $c000\n jmp $ffd2\n"],
    ["mac65", "numbered lines", "10  *= $600\n20  RTS\n"],
    ["mac65", "numbered lines with tabs", "10\tA1 = 1\n20\t\t*= $600\n30\t\tRTS\n"],
    ["mac65", "the Atari's line ends", latin1(" *= $600\x9b RTS\x9b")],
  ])("with the same code, %s is taken for %s without a word", (dialect, _, source) => {
    expect(detected(source)).toEqual([dialect]);
  });

  test("the extension is the last hint", () => {
    const names = ["a.a65", "a.s", "a.m65", "a.asm"];
    expect(names.flatMap((fileName) => detected(PLAIN, { fileName }))).toEqual(["xa", "xa", "atasm", "atasm"]);
  });

  test("a forward reference to page zero is different code in xa", () => {
    const source = " *= $600\n lda count\ncount = $80\n";
    expect(detected(source, { fileName: "a.a65" })).toEqual(["xa", "ambiguous-dialect", "missed-zero-page"]);
  });

  test("a warning tells if the dialect of the extension refuses it", () => {
    expect(detected(" *= $600\n@loop: jmp @loop\n", { fileName: "a.a65" })).toEqual(["atasm", "ambiguous-dialect"]);
  });

  test("with different code, a warning names both and the option", () => {
    const { ok, diagnostics } = assemble(TWO_READINGS, { fileName: "a.m65" });
    expect([ok, diagnostics.length]).toEqual([true, 1]);
    expect(diagnostics[0].message).toMatch(/as atasm, but mac65 .* --dialect/);
  });

  test("a mistake that only a less likely dialect lets pass is not passed over", () => {
    expect(detected(" *= $600\n .word 1/0\n", { fileName: "a.asm" })).toEqual(["mac65", "ambiguous-dialect"]);
  });

  test("a setting that only one of them has chooses it", () => {
    expect(detected(TWO_READINGS, { dialectOptions: { crossReference: true } })).toEqual(["mac65"]);
    expect(detected(PLAIN, { format: "o65" })).toEqual(["xa"]);
    expect(detected(PLAIN, { cpu: "65816" })).toEqual(["xa"]);
  });
});

test("where none accepts it, the first error says if its dialect is a guess", () => {
  const notesOf = (source) => assemble(source).diagnostics[0].notes.map(({ message }) => message);
  expect(notesOf(" *= $600\n lda nowhere\n")).toEqual([expect.stringMatching(/read as \w+; .*--dialect/)]);
  expect(notesOf(" org $600\n lda nowhere\n")).toEqual([]);
});
