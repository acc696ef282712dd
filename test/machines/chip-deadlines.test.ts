// Cycles and cases of WSYNC, POKEY and the PIA in which Acid800, which was written against real machines, is the judge.
import { expect, test } from "vitest";
import { AtariBoard } from "../../src/machines/atari/hardware/atari-board.js";

const [AUDF1, AUDF2, AUDCTL, STIMER, RANDOM, SEROUT, IRQ, SKCTL] = [0, 2, 8, 9, 10, 13, 14, 15].map(
  (at) => 0xd200 + at,
);
const [PACTL, PBCTL, WSYNC] = [0xd302, 0xd303, 0xd40a];
const NO_VIDEO = { startLine() {}, endLine() {}, write() {} };

/** Makes each write, which is `[cycle, address, value]`, and then waits for the cycle `end`. No cycle is stolen. */
function boardAfter(writes, end = 0) {
  const board = new AtariBoard(() => NO_VIDEO, {});
  for (const [cycle, address, value] of [...writes, [end]]) {
    while (board.cycles < cycle) board.read(0);
    if (address !== undefined) board.write(address, value);
  }
  return board;
}

test("INC WSYNC across the deadline lets one more cycle pass, and then waits for the next line", () => {
  const board = boardAfter([103, 104].map((cycle) => [cycle, WSYNC, 0]));
  const ends = [board.read(0), board.cycles, board.read(0), board.cycles];
  expect(ends).toEqual([0, 106, 0, 114 + 106]);
});

test.each([
  [0x80, 0x95],
  [0x00, 0x08],
])("with AUDCTL %i, RANDOM is %i one line after POKEY's reset", (control, value) => {
  const writes = [
    [0, AUDCTL, control],
    [10, SKCTL, 3],
  ];
  expect(boardAfter(writes, 10 + 114).read(RANDOM)).toBe(value);
});

/** Timer 1 then fires in the cycles 26, 38 and so on. */
const TIMER = [
  [0, AUDCTL, 0x40],
  [1, AUDF1, 8],
  [10, STIMER, 0],
];
const hasFired = (board) => (board.read(IRQ) & 1) === 0;

test.each([
  [22, false],
  [23, true],
])("STIMER in cycle %i leaves a firing in cycle 26: %s", (cycle, fires) => {
  expect(hasFired(boardAfter([...TIMER, [15, IRQ, 1], [cycle, STIMER, 0]], 30))).toBe(fires);
});

test.each([
  [24, false],
  [25, true],
])("a longer AUDF in cycle %i leaves a firing in cycle 38: %s", (cycle, fires) => {
  expect(hasFired(boardAfter([...TIMER, [cycle, AUDF1, 50], [30, IRQ, 1]], 40))).toBe(fires);
});

test.each([
  [233, 0x00],
  [234, 0x08],
])("%i cycles after STIMER, the bit of IRQST for a byte on its way out is %i", (cycles, bit) => {
  const setUp = [AUDCTL, 0x78, AUDF1, 0xdd, AUDF2, 0, STIMER, 0, SKCTL, 0x63, SEROUT, 0];
  const writes = [0, 1, 2, 3, 4, 5].map((cycle) => [cycle, setUp[2 * cycle], setUp[2 * cycle + 1]]);
  expect(boardAfter(writes, 3 + cycles).read(IRQ) & 0x08).toBe(bit);
});

test.each([
  [PACTL, [0x34, 0x3c, 0x14], 0x54],
  [PBCTL, [0x34, 0x24, 0x3c, 0x04], 0x44],
  [PBCTL, [0x34, 0x28, 0x3c, 0x04], 0x04],
])("the PIA's control register %i, given %j, reads %i", (address, values, result) => {
  expect(boardAfter(values.map((value) => [0, address, value])).read(address)).toBe(result);
});
