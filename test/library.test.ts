import { describe, expect, test } from "vitest";
import { assemble, createSimulator, disassemble } from "../src/index.js";
import { assemblerFor, hex } from "./support/assembling.js";

const { resultOf, hexOf } = assemblerFor("xasm");

describe("the result", () => {
  const files = { "part.asx": "size equ 2\n:size nop\n" };
  const source = " org $600\nmain lda #size\n icl 'part'\n org r:$80\nfast rts\n ini fast\n run main\n";
  const result = resultOf(source, { files, listing: true });

  test("keeps load and run addresses apart", () => {
    const segments = result.segments.map(({ loadAddress, runAddress, bytes }) => [loadAddress, runAddress, hex(bytes)]);
    expect(segments.slice(0, 2)).toEqual([
      [0x600, 0x600, "a9 02 ea ea"],
      [0x604, 0x80, "60"],
    ]);
    expect(result).toMatchObject({ ok: true, dialect: "xasm", start: 0x600, inits: [0x80] });
  });

  test("says where each symbol and byte comes from", () => {
    expect(result.symbols).toEqual([
      { name: "main", value: 0x600, kind: "label", scope: "", file: "main", line: 2 },
      { name: "size", value: 2, kind: "constant", scope: "", file: "part.asx", line: 1 },
      { name: "fast", value: 0x80, kind: "label", scope: "", file: "main", line: 5 },
    ]);
    expect(result.lines.slice(0, 3)).toEqual([
      { file: "main", line: 2, address: 0x600, length: 2 },
      { file: "part.asx", line: 2, address: 0x602, length: 2 },
      { file: "main", line: 5, address: 0x80, length: 1 },
    ]);
    expect(result.files).toEqual(["main", "part.asx"]);
    expect(result.listing).toContain("    2 0600 A9 02");
  });

  test("is plain data", () => {
    expect(structuredClone(result)).toEqual(result);
  });
});

describe("diagnostics", () => {
  test("count columns in UTF-16 units, and leave no output", () => {
    const { ok, output, diagnostics } = resultOf(" org 1\nscore dta c'é😀',scroe");
    expect([ok, output.length]).toEqual([false, 0]);
    expect(diagnostics[0]).toMatchObject({ code: "undefined-label", file: "main", line: 2, column: 18, endColumn: 23 });
    expect(diagnostics[0].notes[0].message).toBe('did you mean "score"?');
  });

  test("report a wrong option, and a reader that throws", () => {
    expect(hexOf("", { cpu: "z80" })).toMatch(/^no such CPU/);
    expect(hexOf("", { dialectOptions: { warnUnsued: true } })).toMatch(/^no such option/);
    const readFile = () => {
      throw new Error("offline");
    };
    expect(hexOf(" icl 'part'", { readFile })).toBe('cannot read "part.asx": offline');
  });
});

describe("options", () => {
  test("defines are read as the dialect reads them", () => {
    expect(hexOf(" org 1\n dta a,b", { defines: { a: 7, b: "a+$10" } })).toBe("07 17");
  });

  test("files are sought in the working folder, the include paths, and beside the source", () => {
    const files = {
      "a.asx": " dta 1",
      "lib/a.asx": " dta 9",
      "lib/b.asx": " dta 2",
      "src/b.asx": "",
      "src/c.asx": " dta 3",
    };
    const options = { files, fileName: "src/main.asx", includePaths: ["lib"] };
    expect(hexOf(" org 1\n icl 'a'\n icl 'b'\n icl 'c'", options)).toBe("01 02 03");
  });

  test("without readFile no file is read", () => {
    expect(assemble(" ins 'package.json'", { dialect: "xasm" }).diagnostics).toMatchObject([
      { code: "file-not-found" },
    ]);
  });

  test("format chooses the output", () => {
    expect(hex(resultOf(" org $801\n rts", { format: "prg" }).output)).toBe("01 08 60");
  });
});

test("one program leaves nothing behind for the next", () => {
  expect(hexOf(" org 1\nx dta x")).toBe("01");
  expect(hexOf(" org 1\n dta x")).toBe('undefined label "x"');
});

describe("an option that no type has checked", () => {
  const program = resultOf(" org $600\n rts\n");

  test.for([
    [{ machine: "c128" }, 'the option machine takes bare, atari or c64, not "c128"'],
    [{ cpu: "65816" }, 'the option cpu takes 6502, 6502x, 65c02 or r65c02, not "65816"'],
    [{ start: 70000 }, "the option start takes a number from 0 to 65535, not 70000"],
  ])("is refused by the simulator: %o", ([options, message]) => {
    expect(() => createSimulator(program, options)).toThrow(new RangeError(message));
  });

  test.for([{ dialect: "ca65" }, { cpu: "z80" }, { format: "wav" }, { loadAddress: -1 }])(
    "is refused by the disassembler: %o",
    (options) => {
      expect(() => disassemble(program.output, options)).toThrow(`the option ${Object.keys(options)[0]} takes`);
    },
  );
});
