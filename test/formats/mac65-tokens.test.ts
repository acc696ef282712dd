import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { latin1Bytes, latin1Text } from "../../src/base/text.js";
import { typedLine } from "../../src/dialects/mac-family/mac65/lines.js";
import { Tokenizer } from "../../src/dialects/mac-family/mac65/tokenizer.js";
import { detokenize } from "../../src/formats/atari/mac65/list.js";
import { readSavedFile, writeSavedFile } from "../../src/formats/atari/mac65/saved-file.js";
import { assemble } from "../../src/index.js";
import { fileSource } from "../../src/source/source.js";
import { tokenize } from "../../src/tools/line-editor/tokenize.js";
import { hex } from "../support/assembling.js";

const tokensOf = (text) => new Tokenizer().tokenize(typedLine(`10 ${text}`)).tokens;
const fileOf = (text) => tokenize(fileSource("main", latin1Bytes(text))).file;
const savedFile = (...lines) => writeSavedFile(lines.map(([number, ...tokens]) => ({ number, tokens })));

test.each([
  [" ;", "1a"],
  ["L;x", "81 4c 1a 3b 78"],
  [" NOPE", "34 3b 45"],
  [" LDA 1 ,X", "51 08 01 39"],
  [" LDA 1 - - x", "51 08 01 13 1e 81 58"],
  [" LDA 1 < > 2", "51 08 01 1d 35 08 02"],
  [" LDA 1.AND 2", "51 08 01 3b 41 4e 44 20 32"],
  [" LDA #$ 1", "51 3e 06 01"],
  [" LDA %300", "51 0c 07 2c 01"],
  [" LDA .DEF [X]", "51 30 1f 81 58 20"],
  [" .BYTE +1", "0b 08 01"],
  [" .BYTE +1,+2", "0b 12 08 01 3d 08 02"],
  [" .FLOAT 1 , 2 two", "18 82 31 20 3d 85 32 20 54 57 4f"],
  [" .FLOAT #1", "18 82 23 31"],
  [" LDA x>>8", "51 81 58 3b 3e 3e 38"],
  [" .INCLUDE #D:A;c", "11 3e 85 44 3a 41 3b 43"],
  [" .OPT NO  LIST , OBJ c", "0f 45 49 3d 46 3b 63"],
  [" M 1,X", "07 82 4d 20 08 01 3d 81 58"],
  [" M *= 1", "07 82 4d 20 0d 18 08 01"],
  [" M A,1", "07 82 4d 20 3b 41 2c 31"],
  [" BRANCH 1", "07 87 42 52 41 4e 43 48 20 08 01"],
  [" LDA 1 + a", "00 20 4c 44 41 20 31 20 2b 20 c1"],
  [' M "A', "00 20 4d 20 22 41 a0"],
])("%j has the tokens that MAC/65 4.20 gave it", (text, tokens) => {
  expect(hex(tokensOf(text))).toBe(tokens);
});

test("LIST, then ENTER, gives the same tokens", () => {
  const word = (words) => fc.constantFrom(...words.split(" "));
  const joined = (...parts) =>
    fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(""));
  const optional = (part) => fc.oneof(fc.constant(""), part);
  const listOf = (item) => fc.array(item, { minLength: 1, maxLength: 3 }).map((items) => items.join(" ,"));
  const character = fc.nat(255).map((code) => (code === 0x22 || code === 0x9b ? "x" : String.fromCharCode(code)));
  const text = fc.string({ unit: character, minLength: 1, maxLength: 6 });
  const name = word("x Top ?L @A.B :L MY_CELL");
  const number = fc.nat(0xffff).chain((value) => fc.constantFrom(`${value}`, `$${value.toString(16)}`));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(name, number, word("* %1 %(N) 2.5"), joined("'", character), joined(".DEF ", name)),
      joined("[", tie("value"), "]"),
      joined(word("- < > .not"), " ", tie("value")),
      joined(tie("value"), " ", word("+ - * / \\ & ! ^ = <> < > <= >= .AND .or"), " ", tie("value")),
    ),
  }));
  const item = fc.oneof(value, joined('"', text, '"'), word("%$1"));
  const statement = fc.oneof(
    word("nop RTS PHX INA .LOCAL .END"),
    joined("lda #", value),
    joined(word("ADC STZ BIT"), " ", value, optional(word(",x"))),
    joined("CMP (", value, word(",X) ),Y )")),
    joined(word("*= .DS .ORG .IF"), " ", value),
    joined(word(".BYTE .SBYTE .CBYTE"), " ", optional(word("+1,")), listOf(item)),
    joined(word(".WORD .DBYTE"), " ", listOf(value)),
    joined("PUT ", listOf(item)),
    joined(".OPT ", listOf(word("NOLIST OBJ MLIST"))),
  );
  const line = fc.oneof(
    joined(optional(name), " ", statement, optional(joined(" ;", text))),
    joined(name, " ", word("= .= .EQU"), value),
    joined(";", text),
    fc.constantFrom(" .ENDIF", " .MACRO PUT", " .FLOAT 1.5,-2E3", " .INCLUDE #D:A.M65", ' .TITLE "T"', " ASL A"),
  );
  const property = fc.property(fc.array(line, { minLength: 1, maxLength: 8 }), (lines) => {
    const saved = fileOf(lines.map((each, index) => `${index * 4000 + 1} ${each}\x9b`).join(""));
    expect(hex(fileOf(latin1Text(detokenize(saved))))).toBe(hex(saved));
  });
  fc.assert(property, { seed: 65, numRuns: 500 });
});

describe("a tokenized source", () => {
  const ORIGIN = [10, 0x1d, 0x05, 0x00, 0x30];

  test("is told by its content, and keeps a zero at its end", () => {
    const { dialect, output } = assemble(savedFile(ORIGIN, [20, 0x51, 0x3e, 0x08, 0x00]), { fileName: "a.txt" });
    expect([dialect, hex(output)]).toEqual(["mac65", "ff ff 00 30 01 30 a9 00"]);
  });

  test("is assembled in the order of the file, without its text and its wrong lines", () => {
    const file = savedFile(ORIGIN, [30, 0x32], [20, 0x33], [40, 0x58, ...latin1Bytes(" NOP")], [50, 0x00, 0xa8]);
    const { segments, diagnostics } = assemble(file);
    expect(hex(segments[0].bytes)).toBe("e8 c8");
    expect(diagnostics).toMatchObject([{ severity: "warning", code: "skipped-line", line: 5 }]);
  });

  test("may have padding after its last line", () => {
    expect(readSavedFile(Uint8Array.of(...savedFile(ORIGIN), 0x1a, 0x1a))).toHaveLength(1);
  });

  test.each([
    [savedFile(ORIGIN, [20, 0x51, 0x08, 1]).subarray(0, -1), "cut off in line 20: it lacks 1 byte"],
    [savedFile(ORIGIN, [20, 0x34]).subarray(0, -4), "cut off after line 10"],
    [Uint8Array.of(0xfe, 0xfe, 3, 0, 10, 0, 0), "line 10, at offset 4: its length is wrong"],
    [savedFile([20, 0x7e]), "line 20: it has the unknown statement token $7E"],
    [savedFile([20, 0x51, 0x7e]), "line 20: it has the unknown operand token $7E"],
    [savedFile([20, 0x51, 0x85, 0x41]), "line 20: it has a token that runs past the end"],
  ])("that is damaged says where (%#)", (file, message) => {
    const expected = { file: "OLD.M65", code: "damaged-file", message: expect.stringContaining(message) };
    expect(assemble(file, { fileName: "OLD.M65" }).diagnostics).toMatchObject([expected]);
  });

  test("never throws, whatever byte is changed", () => {
    const whole = fileOf(' *= 1\nL LDA (L),Y ;c\n .MACRO M\n .BYTE %$1,\'a\n .ENDM\n M "A"\n .FLOAT 1\n');
    const property = fc.property(fc.nat(whole.length - 1), fc.nat(255), (offset, byte) => {
      const { ok, diagnostics } = assemble(whole.with(offset, byte), { dialect: "mac65", listing: true });
      return ok || diagnostics.length > 0;
    });
    fc.assert(property, { seed: 65, numRuns: 1000 });
  });
});
