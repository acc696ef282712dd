import { expect, test } from "vitest";
import { latin1Bytes } from "../../src/base/text.js";
import { DosError } from "../../src/formats/atari/disk/dos-error.js";
import { textFileOf } from "../../src/formats/atari/mac65/list.js";
import { LineEditor } from "../../src/tools/line-editor/editor.js";

/** Gives a function that types lines, and returns what they put on the screen but for `EDIT` and blank lines. */
function editorWith(texts = {}) {
  const files = new Map(Object.entries(texts).map(([name, text]) => [name, latin1Bytes(text)]));
  const screen = [];
  const editor = new LineEditor({
    print: (text) => screen.push(text.trimEnd()),
    explain() {},
    report: (diagnostics) => screen.push(...diagnostics.map(({ code }) => code)),
    find(name) {
      if (!files.has(name)) throw new DosError("notFound", name);
      return { path: name, bytes: files.get(name) };
    },
    write: (name, content) => files.set(name, content),
    writeText: (name, lines) => files.set(name, textFileOf(lines)),
    protect() {},
    host: { read: () => undefined },
  });
  const type = (...lines) => {
    for (const line of lines) editor.type(line);
    return screen.splice(0).filter((text) => text !== "" && text !== "EDIT");
  };
  return { editor, type };
}

test("NUM prompts with each number, and ends before one that is in use", () => {
  const { editor, type } = editorWith();
  type("30  RTS", "NUM 10,10");
  expect(editor.prompt).toBe("10 ");
  type(" INX", " INY");
  expect(editor.isAsking).toBe(false);
  expect(type("LIST")).toEqual(["10       INX", "20       INY", "30       RTS"]);
});

test("NUM goes on from the last line, until BREAK, an empty line or 65535", () => {
  const { editor, type } = editorWith();
  type("30  RTS", "NUM 5");
  expect(editor.prompt).toBe("35 ");
  editor.interrupt();
  expect(type("NUM", "", "NUM 65535,1", " NOP", "LIST 40,65535")).toEqual([
    "*** ERROR - 20,NUM/REN O'FLOW",
    "065535   NOP",
  ]);
});

test("REP with Q asks about each place", () => {
  const { editor, type } = editorWith();
  expect(type("10  .BYTE 1,1,1", "REP/1/2/,Q")).toEqual(["10       .BYTE 1,1,1"]);
  expect(editor.prompt).toBe("?");
  type("y", "", "Y");
  expect(type("LIST")).toEqual(["10       .BYTE 2,1,2"]);
});

test("REP ends at a syntax error, and does not search what it has put in", () => {
  const { type } = editorWith();
  type("10  LDA #1", "20  LDA #2");
  expect(type("REP/1/11/,A")).toEqual(["10       LDA #11"]);
  expect(type("REP/#/##/,A")).toEqual(["10 ERROR -       LDA #\xa311"]);
  expect(type("LIST 20")).toEqual(["20       LDA #2"]);
});

test("REP shows a line as it has changed it, and LIST puts it in its columns again", () => {
  const { type } = editorWith();
  expect(type("10 L RTS", "REP/L/TOP/", "LIST")).toEqual(["10 TOP     RTS", "10 TOP   RTS"]);
});

test("FIND minds letter case, and does not look in line numbers", () => {
  const { type } = editorWith();
  expect(type("10  lda #2 load", "FIND/lda/", "FIND/10/", "find /load/ 10")).toEqual(["10       LDA #2      load"]);
});

test.each([
  ["70000  NOP", "*** ERROR - 17,LINE # >65535"],
  ["REN 65530,10", "*** ERROR - 20,NUM/REN O'FLOW"],
  ["DEL 20,10", "*** ERROR - 2,BAD DEL"],
  [`20  .BYTE "${"x".repeat(128)}"`, "*** ERROR - 8,BUFFER OVERFLOW"],
  ["LOAD #D:TEXT", "*** ERROR - 23,NOT SAVE FILE"],
  ["LOAD #D:BAD", "*** ERROR - 23,NOT SAVE FILE"],
  ["ENTER #D:TEXT", "*** ERROR - 17,LINE # >65535"],
  ["ENTER #D:LONG", "*** ERROR - 8,BUFFER OVERFLOW"],
  ["BLOAD #D:TEXT", "*** ERROR - 25,NOT BINARY FILE"],
  ["SAVE #Q:A", "*** ERROR - 130,NO DEV HANDLER"],
  ["C 5000<100", "*** ERROR - 10,VAL >255"],
  ["SAVE D:A", "WHAT?"],
  ["? 70000", "WHAT?"],
])("%s is refused, and the program stays", (command, answer) => {
  const { type } = editorWith({
    "D:TEXT": " NOP\n",
    "D:BAD": "\xfe\xfe\x04\x00\x0a\x00\x04\x7e",
    "D:LONG": `10  NOP\n20 ;${"x".repeat(300)}\n`,
  });
  type("10  INX", "20  INY");
  expect(type(command, "LIST")).toEqual([answer, "10       INX", "20       INY"]);
});

test("memory is full when the program would not fit in a file", () => {
  const { type } = editorWith();
  const lines = Array.from({ length: 258 }, (_, number) => `${number} ;${"x".repeat(250)}`);
  expect(type(...lines)).toEqual(["*** ERROR - 1,MEMORY FULL"]);
});

test("an assembly with errors stores nothing", () => {
  const { type } = editorWith();
  type("10  *= $5000", "20  .OPT OBJ", "30  JMP NOWHERE");
  expect(type("ASM ,#-", "D 5000,5001")).toEqual([
    "undefined-label",
    expect.stringMatching(/^\*\*\* ASSEMBLY ERRORS: 1 /),
    "5000 00 00",
  ]);
});

test("ASM takes #- for the object too, and a fourth file asks for the cross-reference", () => {
  const { type } = editorWith();
  expect(type("10 L = 1", "ASM ,#P:,#-,#D:TEMP").at(-1)).toBe("=0001 L             #  1,10");
});

test("decimal numbers are rounded, and line 0 has one digit", () => {
  const { type } = editorWith();
  expect(type("? 3.5", "10  NOP", "20  INX", "REN 0.4,6.6", "LIST")).toEqual([
    "=$0004",
    "0        NOP",
    "07       INX",
  ]);
});

test("a command can be typed in TEXT mode too, until NEW", () => {
  const { type } = editorWith();
  expect(type("TEXT", "10 lda ((", "REP/a/A/", "NEW", "LIST")).toEqual(["TEXTMODE", "10 ldA ((", "TEXTMODE"]);
});

test("LOAD refuses to append more than a file can hold", () => {
  const { type } = editorWith();
  type(...Array.from({ length: 130 }, (_, number) => `${number} ;${"x".repeat(250)}`), "SAVE #D:HALF");
  expect(type("LOAD #D:HALF,A")).toEqual(["*** ERROR - 24,LOAD TOO BIG"]);
});

test("LOMEM clears the program, and SIZE counts its tokens", () => {
  const { type } = editorWith();
  expect(type("10  INX", "LOMEM 4000", "20  INY", "SIZE")).toEqual(["4000   4004   9C1F"]);
});

test("DOS, CP and BYE leave", () => {
  const { editor } = editorWith();
  expect(["DOS", "cp", "BYE", "NEW"].map((line) => editor.type(line)?.to)).toEqual(["dos", "dos", "dos", undefined]);
});
