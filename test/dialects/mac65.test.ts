import { describe, expect, test } from "vitest";
import { latin1Bytes } from "../../src/base/text.js";
import { createSimulator } from "../../src/index.js";
import { assemblerFor, hex } from "../support/assembling.js";

const { resultOf, problemsOf, hexOf } = assemblerFor("mac65");

/** A slash stands for a line end. */
const program = (text) => ` *= $3000\n${text.replaceAll("/", "\n")}\n`;

describe("gives the bytes that MAC/65 4.20 gave for", () => {
  test.each([
    ["a macro that is called above its definition", " M/ .MACRO M/ NOP/ .ENDM", "ea"],
    [
      "an equate that changes between the passes",
      " .BYTE X/P .= 1/ .IF .DEF Z/P .= 2/ .ENDIF/X = P/ .BYTE X/Z",
      "01 02",
    ],
    ["a variable that is set from a later label", "V .= LATER/ LDA V/L NOP/LATER", "ad 04 30 ea"],
    ["a label that becomes a variable", " .WORD L/L NOP/L .= 5/ .WORD L", "05 00 ea 05 00"],
    ["a label twice in one macro", " .MACRO M/ .WORD L/L NOP/L NOP/ .ENDM/ M", "03 30 ea ea"],
    [
      "a variable set from a later label of its macro",
      " .MACRO M/V .= L/ .WORD V/L NOP/ .ENDM/ M/ M",
      "05 30 ea 02 30 ea",
    ],
    ["a macro's label as its own argument", " .MACRO I/ .WORD %1/L NOP/ .ENDM/ I L/ I L", "05 30 ea 02 30 ea"],
    [
      "variables that an inner macro steps",
      "V .= 1/ .MACRO I/V .= V+1/ .BYTE V/ .ENDM/ .MACRO O/ I/ I/ .ENDM/ O/ O/ .BYTE V",
      "02 03 04 05 05",
    ],
    ["directives in the label's column", ".IF 1/.BYTE 1/.ENDIF", "01"],
    [".REF after .REF", " .IF .REF X/ .ENDIF/ .IF .REF X/ NOP/ .ENDIF/ INX", "ea e8"],
    [".DEF of what is no name", " .BYTE .DEF 1, .DEF 0", "01 01"],
    [".END in a macro", " .MACRO M/ .END/ NOP/ .ENDM/ INX/ M/ INY", "e8"],
    ["a branch across $FFFF", " *=$FFF0/ BNE 3", "d0 11"],
    ["a negative pointer", " LDA (-1),Y/ STX -1,Y", "b1 ff 96 ff"],
    ["a modifier above 255", " .BYTE +300,1", "2d"],
    ["an operator that begins a comment", " LDA #1 = A dog/ LDA #2 .AND", "a9 01 a9 02"],
    ["a shift, which is a comment", " LDA #16>>2/ LDA #1<<2/ LDA #1> >2", "a9 10 a9 01 a9 01"],
    ["labels of every kind of character", "@.A?1 JMP @.A?1", "4c 00 30"],
    ["an exponent of zero, which is a comment", " .BYTE 1.5E0,7", "02"],
    ["floats with more after them", " .FLOAT 1X,1.2.3", "40 01 00 00 00 00 40 01 20 00 00 00"],
    [
      "the wording of parameters that are passed on",
      ' .MACRO M/ .BYTE %$1,%$2/ .ENDM/ .MACRO N/ M %0,2/ M %1+1,%(V)/ .ENDM/V = 1/ N "AB"',
      "4e 20 4e 20 41 42 41 42",
    ],
  ])("%s", (_, text, bytes) => {
    expect(hexOf(program(text))).toBe(bytes);
  });

  test("errors under .OPT NO ERR, of which it warns", () => {
    const source = program(" .OPT NO ERR/ LDA UND/Z = 1/Z = 2/ .BYTE Z");
    expect(hexOf(source)).toBe("ad 00 00 02");
    expect(problemsOf(source)).toEqual(["3:6 hidden-error", "5:1 hidden-error"]);
  });
});

describe("errors", () => {
  test("one shift is one phase error, and its note shows the operand to blame", () => {
    const { diagnostics } = resultOf(program(" LDA CELL/ONE NOP/TWO NOP/CELL = $80"));
    expect(diagnostics).toMatchObject([{ code: "phase", line: 3, notes: [{ line: 2, column: 6 }] }]);
  });

  test("an equate without a value is reported once, and not at each use", () => {
    expect(problemsOf(program("E = UND/ LDA E/ .BYTE E"))).toEqual(["2:5 undefined-label"]);
  });

  test("a wrong line keeps its label and its condition", () => {
    expect(problemsOf(program("TOP LDA ((/ .IF 1+/ .ENDIF/ JMP TOP"))).toEqual(["2:10 syntax", "3:8 syntax"]);
  });

  test("a wrong line in a macro is reported once, even if nothing calls it", () => {
    expect(problemsOf(program(" .MACRO M/ LDA #/ .ENDM"))).toEqual(["3:7 syntax"]);
    expect(problemsOf(program(" .MACRO M/ LDA #/ .ENDM/ M/ M"))).toEqual(["3:7 syntax"]);
  });

  test("a wrong line counts in a file that only the first pass includes", () => {
    const source = "P .= P+1\n .IF P=1\n .INCLUDE #D:A\n .ENDIF\n";
    expect(resultOf(source, { files: { A: " LDA ((" } }).diagnostics).toMatchObject([{ file: "A", code: "syntax" }]);
  });

  test("a shift gets a warning", () => {
    expect(problemsOf(program(" LDA #16>>2"))).toEqual(["2:9 comment-or-operand"]);
  });

  test("half an argument is no comment", () => {
    expect(problemsOf(program(" .MACRO M/ .ENDM/ M 1+"))).toEqual(["4:6 syntax"]);
  });

  test("a numbered file cannot have statements without a number", () => {
    expect(problemsOf("; a note\n10  *= 1\n NOP\n")).toEqual(["3:2 syntax"]);
  });
});

describe("settings", () => {
  test("the disk version's CPU has no 65C02 instructions", () => {
    expect(hexOf(program(" PHX"))).toBe("da");
    expect(problemsOf(program(" PHX/ LDA (1)"), { cpu: "6502" })).toEqual([
      "2:2 undefined-macro",
      "3:6 addressing-mode",
    ]);
  });

  test("a macro wins over a 65C02 mnemonic in the body of an earlier macro", () => {
    expect(hexOf(program(" .MACRO ALL/ PHX/ .ENDM/ .MACRO PHX/ TXA/ .ENDM/ ALL"))).toBe("8a");
  });

  test("a define is an equate", () => {
    const source = program(" .IF .NOT .DEF N/N = 1/ .ENDIF/ .BYTE N");
    expect(hexOf(source, { defines: { n: "$10+1" } })).toBe("11");
  });

  test("the library finds an include in capitals or in lower case", () => {
    expect(hexOf(program(" .INCLUDE #D:PART.M65"), { files: { "part.m65": " INX" } })).toBe("e8");
  });

  test("a listing that was copied from a web page may have no-break spaces", () => {
    expect(hexOf("10  *= 1\n20 L JMP L\n".replaceAll(" ", "\u00a0"))).toBe("4c 01 00");
  });

  test("UTF-8 is not taken for inverse video or for the Atari's line end", () => {
    expect(hexOf(program(' .BYTE "ś" coś'))).toBe("c5 9b");
  });
});

describe("the listing, as MAC/65 4.20 printed it", () => {
  const rowsOf = (text, options) =>
    resultOf(program(text), { listing: true, ...options })
      .listing.split(/ *\n/)
      .slice(6);

  test("breaks a wide row at a blank near the edge, or else at the edge", () => {
    expect(rowsOf(`;${"x".repeat(50)} ${"y".repeat(20)}/;${"x".repeat(62)}`).slice(0, 4)).toEqual([
      `                02 ;${"x".repeat(50)}`,
      `${" ".repeat(37)}${"y".repeat(20)}`,
      `                03 ;${"x".repeat(59)}`,
      `${" ".repeat(37)}xxx`,
    ]);
  });

  test("indents the operand with its statement, and hides a false .ELSE under NO CLIST", () => {
    expect(rowsOf(" .OPT NO CLIST/ .IF 1/V .= 2/ .ELSE/ NOP/ .ENDIF").slice(1, 4)).toEqual([
      "    =0001       03       .IF 1",
      "    =0002       04 V       .=  2",
      "                07         .ENDIF",
    ]);
  });

  test("puts errors under their line", () => {
    expect(rowsOf(" LDA #300/ .BYTE 300,UND").slice(0, 4)).toEqual([
      "3000 A92C       02       LDA #300",
      "*** ERROR - 4,NOT Z PAGE/IMM",
      "3002 2C00       03       .BYTE 300,UND",
      "*** ERROR - 5,UNDEFINED LABEL 10,VAL >255",
    ]);
  });

  test("shows the first three errors of a line, last first", () => {
    expect(rowsOf("L/L .BYTE UND,300,%1")[2]).toBe("*** ERROR - 10,VAL >255 5,UNDEFINED LABEL 7,DUP LABEL");
  });

  test("puts three blanks before the title, however long it or the page's number is", () => {
    const title = "t".repeat(75);
    expect(rowsOf(` .TITLE "${title}"${"/ .PAGE".repeat(9)}`)).toContain(`\fPAGE 10   ${title}`);
  });

  test("fills a page with empty rows for a printer without form feeds", () => {
    expect(rowsOf(" .SET 3,0/ .SET 4,30/ .PAGE").indexOf("PAGE 2")).toBe(30 - 6);
  });

  test("counts a line feed in a string as a line of the page", () => {
    const source = latin1Bytes(` *= 1\x9b .BYTE "\n\n"\x9b${" NOP\x9b".repeat(60)}`);
    expect(resultOf(source, { listing: true }).listing).toMatch(/ 56 +NOP\W+PAGE 2/);
  });

  test("is as wide as .SET 2 says, and .SET 5 changes nothing", () => {
    const rows = rowsOf(` .SET 2,132/ .SET 5,9/ ;${"x".repeat(90)}`);
    expect(rows[2]).toBe(`                04       ;${" ".repeat(11)}${"x".repeat(90)}`);
  });

  test("has no reference from under .OPT NO XREF", () => {
    const rows = rowsOf("L NOP/ .OPT NO XREF/ JMP L/ .OPT XREF/ JMP L", { dialectOptions: { crossReference: true } });
    expect(rows.at(-2)).toBe(" 3000 L             #  1,2         1,6");
  });

  test("names an included file in the heading of a page that begins in it", () => {
    const rows = rowsOf(" .INCLUDE #D:A.M65", { files: { "A.M65": ' .PAGE "Sub"' } });
    expect(rows[3]).toBe(`${"Sub".padEnd(64)}D:A.M65\x1b`);
  });
});

describe("poly65's own SYSEQU.M65 and IOMAC.LIB", () => {
  const HEAD = " .INCLUDE #D:SYSEQU.M65/ .INCLUDE #D:IOMAC.LIB/ JMP GO/";

  test("come with a warning, and give way to the user's", () => {
    expect(problemsOf(program(" .INCLUDE #D:SYSEQU.M65/ JSR CIO"))).toEqual(["2:11 built-in-file"]);
    expect(hexOf(program(" .INCLUDE #D:SYSEQU.M65/ JSR CIO"))).toBe("20 56 e4");
    expect(hexOf(program(" .INCLUDE #D:SYSEQU.M65/ JSR CIO"), { files: { "SYSEQU.M65": "CIO = 1" } })).toBe("20 01 00");
  });

  test("print strings, buffers and empty lines", () => {
    const text =
      'TEXT .BYTE "ABCD",EOL/CHANNEL .BYTE 0/SIZE = 3/GO PRINT 0,"HI"/ PRINT 0/ PRINT CHANNEL,TEXT/ BPUT 0,TEXT,SIZE/ RTS';
    const machine = createSimulator(resultOf(program(HEAD + text)), { machine: "atari" });
    expect(machine.run()).toBe("return");
    expect(machine.output).toBe("HI\n\nABCD\nABC");
  });

  test("write a file, and read it back by the line and by the byte", () => {
    const disk = new Map();
    const files = { read: (name) => disk.get(name), write: (name, content) => disk.set(name, content) };
    const write = 'GO OPEN 1,OPOUT,0,"D:A"/ PRINT 1,"ONE"/ PRINT 1,"TWO"/ CLOSE 1';
    const read = ' OPEN 1,OPIN,0,"D:A"/ INPUT 1,$5000/ BGET 1,$5004,2/ BPUT 0,$5000,6/ RTS';
    const machine = createSimulator(resultOf(program(`${HEAD}${write}/${read}`)), { machine: "atari", files });
    expect([machine.run(), machine.output]).toEqual(["return", "ONE\nTW"]);
  });

  test("a length is a count, and a text above 127 is an address", () => {
    const call = (line) => hexOf(program(` .INCLUDE #D:IOMAC.LIB/ ${line}`));
    const block = (command, buffer, low, high) =>
      `a2 10 a9 ${command} 9d 42 03 a9 ${buffer} 9d 44 03 a9 00 9d 45 03 a9 ${low} 9d 48 03 a9 ${high} 9d 49 03 20 56 e4`;
    expect(call("BGET 1,$80,300")).toBe(block("07", "80", "2c", "01"));
    expect(call("INPUT 1,$80,300")).toBe(block("05", "80", "2c", "01"));
    expect(call("PRINT 1,$80,300")).toBe(block("09", "80", "2c", "01"));
  });

  test("XIO fills the control block", () => {
    const machine = createSimulator(resultOf(program(`${HEAD}GO XIO 18,2,5,6,"Q:"/ RTS`)), { machine: "atari" });
    machine.run();
    const block = machine.memory.subarray(0x360);
    expect([block[2], block[10], block[11]]).toEqual([18, 5, 6]);
    expect(hex(machine.memory.subarray(block[4] + block[5] * 256).subarray(0, 3))).toBe("51 3a 00");
  });
});
