import { describe, expect, test } from "vitest";
import { Snapshot } from "../../../src/machines/hardware/snapshot.js";
import { bareBoard, FILL } from "./board.js";

/** A board whose screen is off, so that each access takes one cycle. */
function boardWith(writes, options = {}) {
  const board = bareBoard(options);
  write(board, writes);
  return board;
}

function write(board, writes) {
  for (let index = 0; index < writes.length; index += 2) board.write(writes[index], writes[index + 1]);
}

function pass(board, cycles) {
  for (let count = 0; count < cycles; count++) board.read(2);
}

const reads = (board, address, count) => Array.from({ length: count }, () => board.read(address));

/** Each chip is an address, a size and the byte that fills it. */
function crt(exrom, game, chips, type = 0) {
  const text = (mark) => [...mark].map((letter) => letter.charCodeAt(0));
  const word = (value) => [value >> 8, value & 0xff];
  const header = [...text("C64 CARTRIDGE   "), 0, 0, 0, 64, 1, 0, 0, type, exrom, game, ...Array(38).fill(0)];
  const packets = chips.flatMap(([address, size, byte]) =>
    [text("CHIP"), 0, 0, word(size + 16), 0, 0, 0, 0, word(address), word(size), Array(size).fill(byte)].flat(),
  );
  return Uint8Array.from([...header, ...packets]);
}

describe("banks", () => {
  const { basic, kernal, characters } = FILL;
  const [RAM, LOW, HIGH, CHIPS, OPEN] = [0x11, 0x22, 0x33, 0xf0, 0xff];
  const PLACES = [0x8000, 0xa000, 0xd020, 0xe000];
  const CARTRIDGES = {
    none: undefined,
    "8k": crt(0, 1, [[0x8000, 0x2000, LOW]]),
    "16k": crt(0, 0, [
      [0x8000, 0x2000, LOW],
      [0xa000, 0x2000, HIGH],
    ]),
    ultimax: crt(1, 0, [
      [0x8000, 0x2000, LOW],
      [0xf000, 0x1000, HIGH],
    ]),
  };

  test.each([
    ["none", 7, [RAM, basic, CHIPS, kernal]],
    ["none", 6, [RAM, RAM, CHIPS, kernal]],
    ["none", 5, [RAM, RAM, CHIPS, RAM]],
    ["none", 4, [RAM, RAM, RAM, RAM]],
    ["none", 3, [RAM, basic, characters, kernal]],
    ["none", 1, [RAM, RAM, characters, RAM]],
    ["8k", 7, [LOW, basic, CHIPS, kernal]],
    ["8k", 6, [RAM, RAM, CHIPS, kernal]],
    ["16k", 7, [LOW, HIGH, CHIPS, kernal]],
    ["16k", 2, [RAM, HIGH, characters, kernal]],
    ["16k", 1, [RAM, RAM, RAM, RAM]],
    ["ultimax", 0, [LOW, OPEN, CHIPS, HIGH]],
  ])("cartridge %s, port %i", (name, port, expected) => {
    const board = boardWith([0, 7, 1, 3], { cartridge: CARTRIDGES[name] });
    write(board, [...PLACES.flatMap((address) => [address, name === "ultimax" ? 0 : RAM]), 1, port]);
    expect(PLACES.map((address) => board.read(address))).toEqual(expected);
  });

  test("the VIC-II sees the characters in two banks, and RAM under the KERNAL", () => {
    const board = boardWith([0x5000, RAM, 0xf000, LOW, 0xdd02, 3]);
    const seen = [
      [3, 0x1000],
      [2, 0x1000],
      [1, 0x1000],
      [0, 0x3000],
    ].map(([bank, address]) => {
      board.write(0xdd00, bank);
      return board.fetch(address);
    });
    expect(seen).toEqual([characters, RAM, characters, LOW]);
  });

  test("the port's inputs are pulled up, or keep their level", () => {
    expect(boardWith([0, 0xff, 1, 0xe0, 0, 0]).read(1)).toBe(0xd7);
  });

  test.each([
    [new Uint8Array(100), "no header of a C64 cartridge"],
    [crt(0, 1, []), "no chip at offset 64"],
    [CARTRIDGES["8k"].subarray(0, 200), "ends within the chip of 8192 bytes at $8000"],
    [crt(0, 1, [[0xa000, 16, 0]]), "at $A000 does not fit"],
    [crt(0, 1, [], 32), "of type 32"],
  ])("a bad cartridge is refused: %#", (cartridge, message) => {
    expect(() => bareBoard({ cartridge })).toThrow(message);
  });
});

describe("the CIAs", () => {
  const timerA = (cia, latch) => [cia + 4, latch & 0xff, cia + 5, latch >> 8, 2, 0, 2, 0];

  test("a timer starts after two cycles, and shows its latch twice in place of 0", () => {
    expect(reads(boardWith([...timerA(0xdc00, 3), 0xdc0e, 1]), 0xdc04, 9)).toEqual([3, 3, 2, 1, 3, 3, 2, 1, 3]);
  });

  test("a timer that runs once stops, and a read clears its flag", () => {
    const board = boardWith([...timerA(0xdc00, 3), 0xdc0e, 9]);
    pass(board, 20);
    expect([board.read(0xdc0e), board.peek(0xdc0d), ...reads(board, 0xdc0d, 2)]).toEqual([8, 1, 1, 0]);
  });

  test("timer B counts how often timer A runs out", () => {
    const board = boardWith([...timerA(0xdc00, 99), 0xdc0f, 0x41, 0xdc0e, 1]);
    pass(board, 5050);
    expect(board.read(0xdc06)).toBe(255 - 50);
  });

  test.each([
    [0xdc00, "irq"],
    [0xdd00, "nmi"],
  ])("the timer at %i interrupts a cycle after it runs out", (cia, kind) => {
    const board = boardWith([...timerA(cia, 1000), cia + 13, 0x81, cia + 14, 1]);
    const start = board.cycles - 1;
    pass(board, 1100);
    const seen = [1002, 1003].map((cycle) => {
      board.lines.poll(start + cycle, 0);
      return board.lines.pending;
    });
    expect(seen).toEqual([undefined, kind]);
  });

  test("the clock carries into the afternoon, and rings its alarm", () => {
    const setAlarm = [0xdc0f, 0x80, 0xdc0b, 0x92, 0xdc0f, 0];
    const board = boardWith([0xdc0e, 0x80, ...setAlarm, 0xdc0b, 0x11, 0xdc0a, 0x59, 0xdc09, 0x59, 0xdc08, 9]);
    pass(board, 110_000);
    expect([0xdc0b, 0xdc0a, 0xdc09, 0xdc08, 0xdc0d].map((address) => board.read(address))).toEqual([0x92, 0, 0, 0, 4]);
  });

  test("a byte is sent when timer A has run out 16 times", () => {
    const board = boardWith([...timerA(0xdc00, 9), 0xdc0e, 0x41, 0xdc0c, 0]);
    const flags = [150, 20].map((cycles) => {
      pass(board, cycles);
      return board.read(0xdc0d);
    });
    expect(flags).toEqual([1, 9]);
  });
});

describe("controls", () => {
  test.each([
    [["space"], 0x7f, 0xef],
    [["space"], 0xfd, 0xff],
    [["A"], 0xfd, 0x7b],
    [["a", "d", "r"], 0xfd, 0xf9],
  ])("the keys %j in the rows %i", (keys, rows, columns) => {
    const board = boardWith([0xdc02, 0xff, 0xdc00, rows]);
    for (const key of keys) board.input({ kind: "key", key, isDown: true });
    expect(board.read(0xdc01)).toBe(columns);
  });

  test("the first stick is in control port 2", () => {
    const board = bareBoard();
    board.input({ kind: "stick", port: 0, directions: ["up", "left"] });
    board.input({ kind: "button", port: 1, isDown: true });
    board.input({ kind: "paddle", port: 1, position: 77 });
    expect([0xdc00, 0xdc01, 0xd41a].map((address) => board.read(address))).toEqual([0xfa, 0xef, 77]);
  });

  test("RESTORE pulls NMI", () => {
    const board = bareBoard();
    board.input({ kind: "key", key: "restore", isDown: true });
    board.lines.poll(board.cycles, 1);
    expect(board.lines.pending).toBe("nmi");
  });
});

describe("the SID's third voice", () => {
  test("a sawtooth rises with its frequency", () => {
    expect(reads(boardWith([0xd412, 0x20, 0xd40f, 0x80]), 0xd41b, 6)).toEqual([0, 1, 1, 2, 2, 3]);
  });

  test("noise takes every value, and comes again after a restore", () => {
    const board = boardWith([0xd40f, 0xff, 0xd412, 0x80]);
    const state = new Snapshot(board);
    const noise = reads(board, 0xd41b, 60_000);
    expect(new Set(noise).size).toBe(256);
    state.restore();
    expect(reads(board, 0xd41b, 1000)).toEqual(noise.slice(0, 1000));
  });

  test("the envelope rises, falls to its sustain, and dies away", () => {
    const board = boardWith([0xd414, 0xa0, 0xd412, 1]);
    const levels = [900, 5000].map((cycles) => {
      pass(board, cycles);
      return board.read(0xd41c);
    });
    board.write(0xd412, 0);
    pass(board, 8000);
    expect([...levels, board.read(0xd41c)]).toEqual([100, 0xaa, 0]);
  });
});

test("the registers have their usual names", () => {
  const registers = boardWith([0xd020, 2, 0xd418, 15])
    .chips()
    .flatMap((chip) => chip.registers);
  expect(registers).toContainEqual({ name: "EXTCOL", address: 0xd020, value: 0xf2 });
  expect(registers).toContainEqual({ name: "SIGVOL", address: 0xd418, value: 15 });
  expect(registers).toContainEqual({ name: "CRB", address: 0xdd0f, value: 0 });
});
