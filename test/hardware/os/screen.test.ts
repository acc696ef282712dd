import { describe, expect, test } from "vitest";
import { bytesAt, cio, graphics, print, rowsOf, run, typing, wordAt } from "./support.js";

const at = (column, row) => ` mwa #${column} COLCRS\n mva #${row} ROWCRS\n`;
const plot = (column, row, colour) => at(column, row) + cio(6, 11, { text: String.fromCharCode(colour) });
const line = (column, row, command = 17) => at(column, row) + cio(6, command);

describe("S:", () => {
  // biome-ignore format: the bytes that each mode takes, without and with a text window, as the manuals list them
  const SIZES = [
    [992, 992], [672, 674], [420, 424], [432, 434], [696, 694], [1176, 1174], [2184, 2174], [4200, 4190], [8138, 8112],
    [8138, 8138], [8138, 8138], [8138, 8138], [1152, 1154], [660, 664], [4296, 4270], [8138, 8112],
  ];
  const LINES_OF_MODE = [0, 0, 8, 10, 8, 16, 8, 16, 8, 4, 4, 2, 1, 2, 1, 1];

  test.each(SIZES.map((sizes, mode) => [mode, sizes]))("mode %i has its size and 192 lines", (mode, sizes) => {
    for (const [index, aux1] of [12, 28].entries()) {
      const machine = run(graphics(mode, aux1));
      const list = wordAt(machine, 0x230);
      expect([0xc000 - list, wordAt(machine, 0x2e5)]).toEqual([sizes[index], list - 1]);
      let [address, lines] = [list + 3, 0];
      for (; address < 0xc000 && machine.memory[address] !== 0x41; address += machine.memory[address] & 0x40 ? 3 : 1) {
        lines += LINES_OF_MODE[machine.memory[address] & 15];
      }
      expect([lines, wordAt(machine, address + 1)]).toEqual([192, list]);
    }
  });

  test.each([
    [3, 5, 2, 2, 21, 0x20],
    [8, 319, 191, 1, 7679, 0x01],
    [9, 3, 1, 12, 41, 0x0c],
    [1, 2, 1, 0x61, 22, 0x61],
    [12, 1, 0, 0x41, 1, 0x21],
  ])("mode %i plots at %i, %i and reads it back", (mode, column, row, colour, offset, byte) => {
    const machine = run(graphics(mode) + plot(column, row, colour) + at(column, row) + cio(6, 7, { length: 0 }));
    expect([machine.memory[wordAt(machine, 0x58) + offset], machine.a]).toEqual([byte, colour]);
  });

  test("a line is drawn, and a fill ends at it", () => {
    const fill = ` mva #1 FILDAT\n${line(0, 3, 18)}`;
    const machine = run(graphics(4) + plot(7, 0, 1) + line(4, 3) + plot(0, 0, 1) + fill);
    expect([0, 1, 2, 3].map((row) => machine.memory[0xbd80 + 10 * row])).toEqual([0x81, 0xfe, 0xfc, 0xf8]);
  });

  test("a point off the screen and a mode that would reach the program are errors", () => {
    expect(run(graphics(7) + plot(160, 0, 1)).y).toBe(141);
    expect(run(` mwa #$b000 APPMHI\n${graphics(8)}`).y).toBe(147);
  });
});

describe("E:", () => {
  test.each([
    ["abc\x1e\x1e\xfe", ["ac"]],
    ["abc\x1e\x1e\xff", ["a bc"]],
    ["abc\x7e\x7eX", ["aX"]],
    ["a\x7fb\x7fc", ["a    b       c"]],
    ["one\ntwo\n\x1c\x1c\x9c", ["two"]],
    ["one\n\x1c\x9dtwo", ["two", "one"]],
    ["old\x7dnew", ["new"]],
    ["\x1b\x7d", ["}"]],
    [`\nnext\n\x1c\x1c${"x".repeat(39)}`, ["x".repeat(38), "x", "next"]],
  ])("edits %j", (text, rows) => {
    expect(rowsOf(run(print(text)))).toEqual(rows);
  });

  test("scrolls a whole logical line away, and tells the terminal", () => {
    const text = `${"x".repeat(40)}\n${"a\n".repeat(22)}`;
    const machine = run(print(text));
    expect([rowsOf(machine), machine.memory[0x54], machine.output]).toEqual([Array(22).fill("a"), 22, text]);
  });

  test("writes in the text window, and brings back mode 0 if there is none", () => {
    const split = run(graphics(7, 28) + print("1\n2\n3\n4\n5"));
    expect([rowsOf(split, 0xbf60, 4), split.memory[0x57]]).toEqual([["2", "3", "4", "5"], 7]);
    expect(rowsOf(run(graphics(7) + print("text")))).toEqual(["text"]);
  });

  test("reads an edited line without its prompt", () => {
    const input = typing(["a", "x", "backspace", "caps", "b", "?", "return"]);
    const machine = run(print("Name: ") + cio(0, 5), { input });
    expect(bytesAt(machine, 0x600, wordAt(machine, 0x348))).toEqual([0x41, 0x62, 0x3f, 0x9b]);
    expect(rowsOf(machine)).toEqual(["Name: Ab?"]);
  });
});

describe("K:", () => {
  const open = cio(1, 3, { text: "K:", aux1: 4 });

  test("a held key repeats after 40 frames, and then in every fifth", () => {
    const input = [{ frame: 0, kind: "key", key: "q", isDown: true }];
    const machine = run(` mva #0 RTCLOK+2\n${open}${cio(1, 7, { length: 3 })} lda RTCLOK+2`, { input });
    expect([bytesAt(machine, 0x600, 3), machine.a]).toEqual([[0x51, 0x51, 0x51], 45]);
  });

  test("BREAK ends the wait", () => {
    expect(run(open + cio(1, 7), { input: typing(["break"]) }).y).toBe(128);
  });
});
