// A picture for each mode and feature of the VIC-II.

import { at, delay, set, show } from "./scene.js";

const MODES = {
  text: [0x00, 0x00],
  "multicolour text": [0x00, 0x10],
  bitmap: [0x20, 0x00],
  "multicolour bitmap": [0x20, 0x10],
  "extended colour": [0x40, 0x00],
  "invalid text": [0x40, 0x10],
  "invalid bitmap": [0x60, 0x00],
  "invalid multicolour bitmap": [0x60, 0x10],
};

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function sprites(places) {
  const highX = places.reduce((bits, [x], index) => bits | ((x >> 8) << index), 0);
  return { xy: places.flatMap(([x, y]) => [x & 0xff, y]), highX, enabled: (1 << places.length) - 1 };
}

// biome-ignore format: a table
const CROWD = {
  ...sprites([[60, 70], [70, 78], [75, 66], [180, 120], [190, 130], [255, 170], [325, 200], [10, 225]]),
  multicolour: 0x96, behind: 0x55, wide: 0x4c, tall: 0x18,
};
// biome-ignore format: a table
const EDGES = {
  ...sprites([[0, 60], [340, 90], [490, 120], [500, 150], [506, 180], [370, 200], [100, 40], [200, 245]]),
  multicolour: 0x0c, wide: 0x14,
};
const STAIRS = sprites(times(8, (index) => [30 + 36 * index, 60 + ((index * 37) % 90)]));

const COLLISIONS = [at(252), show(0xd01e), show(0xd01f)];
/** The stripes slip by each cycle that the CPU loses. */
const STRIPES = " ldy #3\n ldx #0\n inc $d020\n inx\n bne *-4\n dey\n bne *-7";
const openBorders = [at(249, { controlY: 0x13 })];

/** The cycle of the change differs from line to line, so some lines hit the one that keeps the border open. */
const NARROWING = times(90, (index) => [
  at(60 + 2 * index),
  delay(36 + (index % 13)),
  set({ controlX: 0 }),
  set({ controlX: 8 }),
]).flat();

const TIMED = {
  "bad lines take cycles": { steps: [STRIPES] },
  "sprites take cycles": { registers: { ...STAIRS, tall: 0x21 }, steps: [STRIPES] },
  "raster interrupts": {
    steps: [set({ mask: 1, raster: 40, acknowledge: 1 }), " cli\n ldx #80\n:20 nop\n inc $02\n inx\n bne *-23\n sei"],
    handler: ` inc $d020\n lda $d012\n clc\n adc #5\n sta $d012\n${set({ acknowledge: 1 })}`,
  },
  "open side borders": {
    registers: EDGES,
    steps: NARROWING,
  },
  "sprites at the edges": { registers: EDGES, steps: [openBorders, COLLISIONS] },
};

export const SCENES = {
  ...Object.fromEntries(
    Object.entries(MODES).map(([name, [vertical, horizontal]], index) => [
      `${name}, scrolled by ${index}, with sprites`,
      {
        registers: { ...CROWD, controlY: 0x18 | vertical | ((index + 3) & 7), controlX: 8 | horizontal | index },
        steps: COLLISIONS,
      },
    ]),
  ),
  "38 columns and 24 rows": { registers: { ...EDGES, controlY: 0x17, controlX: 0x03 } },
  "display off": { registers: { ...CROWD, controlY: 0x0b }, steps: COLLISIONS },
  "banks and addresses": {
    registers: { bank: 3, memory: 0x8c },
    steps: [
      at(100, { bank: 1, memory: 0xf2 }),
      at(150, { bank: 0, memory: 0x30 }),
      at(200, { bank: 2, memory: 0x7e }),
    ].map((step) => step.replace("$d012", `$d012\n${delay(42)}`)),
  },
  "a sprite used three times": {
    registers: STAIRS,
    steps: [at(110, { xy: [90, 115] }), at(180, { xy: [200, 190], tall: 1, wide: 1 })],
  },
  "a new bad line in each line": {
    registers: { controlY: 0x3b, controlX: 0x18 },
    steps: [
      at(98),
      times(40, (index) => [set({ memory: 8 + 16 * (index & 7), controlY: 0x38 | ((index + 3) & 7) }), delay(11)]),
    ].flat(),
  },
  "stretched sprites": {
    registers: { ...STAIRS, tall: 0xff },
    steps: times(60, (index) => `${at(62 + 2 * index, { tall: 0 })}\n${set({ tall: 0xff })}`),
  },
  "rows pushed down": {
    steps: times(20, (index) => at(76 + 2 * index, { controlY: 0x18 | ((76 + 2 * index + 5) & 7) })),
  },
  "a collision interrupt": {
    registers: { ...CROWD, mask: 4, acknowledge: 15 },
    steps: [" bit $d01e\n cli", at(200), " sei", show(0xd019)],
    handler: ` pha\n${set({ acknowledge: 4 })}\n lda $d012\n cmp:req $d012\n sta $d028\n pla`,
  },
  "the light pen": {
    steps: [" mva #$10 $dc03", at(252), " mva #0 $dc01\n mva #$10 $dc01", show(0xd013), show(0xd014)],
  },
  ...TIMED,
  ...Object.fromEntries(Object.entries(TIMED).map(([name, scene]) => [`${name} on NTSC`, { ...scene, tv: "ntsc" }])),
};
