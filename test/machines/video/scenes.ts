// The still pictures that cover each mode and feature of ANTIC and GTIA, by name.

import { COLLISIONS, load } from "./scene.js";

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const repeat = (count, item) => Array(count).fill(item);
const hex = (value) => value.toString(16).toUpperCase();

const MODES = range(2, 15);
const WIDTHS = { narrow: 0x21, normal: 0x22, wide: 0x23 };
const [HSCROL, VSCROL] = [0x10, 0x20];
const EACH_MODE = [load(2), MODES.map((mode) => [mode, mode])];

const SPRITES = { dmactl: 0x3e, gractl: 3, hposp: [60, 90, 120, 150], hposm: [170, 180, 190, 200] };
/** Every sprite lies over others here, and the noise in them brings up each combination. */
const PILE = { ...SPRITES, hposp: [80, 83, 86, 89], hposm: [92, 95, 108, 118], sizep: [3, 3, 3, 3], sizem: 0xff };
const BACKDROP = [load(4), repeat(5, 4), repeat(4, 2), repeat(4, 6), repeat(24, 14), repeat(24, 15), 0x70, 8, 9, 10];

export const SCENES = {};

for (const mode of MODES) {
  const scrolled = (values) => values.map((hscrol) => [{ hscrol }, mode | HSCROL]);
  // Beyond 12, a wide line starts inside the picture, and Atari800 fills the gap with bytes that ANTIC never fetches.
  const widths = Object.values(WIDTHS).map((dmactl) => [{ dmactl }, mode, scrolled([1, 6, 12])]);
  SCENES[`mode ${hex(mode)}, each width`] = { list: [load(mode), widths] };
  const values = mode === 5 || mode === 7 ? [0, 1, 2, 3, 5, 6, 8, 11, 13, 14, 15] : range(0, 15);
  SCENES[`mode ${hex(mode)}, HSCROL`] = { list: [load(mode), scrolled(values)] };
  const steps = [0, 1, 3, 7, 9, 15].map((vscrol) => [{ vscrol }, mode | VSCROL, mode]);
  SCENES[`mode ${hex(mode)}, VSCROL`] = { list: [load(mode), steps] };
}

for (const chactl of range(0, 7)) {
  SCENES[`CHACTL ${chactl}`] = { registers: { chactl }, list: [load(2), range(2, 7), range(2, 7)] };
}

for (const prior of [...range(0, 15), 0x10, 0x11, 0x12, 0x14, 0x18, 0x20, 0x21, 0x22, 0x24, 0x28, 0x31, 0x34]) {
  SCENES[`PRIOR $${hex(prior)}`] = { registers: { ...PILE, prior }, list: BACKDROP };
}

for (const [mode, prior] of [
  [9, 0x40],
  [10, 0x80],
  [11, 0xc0],
]) {
  const list = [0x70, load(15), repeat(60, 15), repeat(4, 2), 3, 0x70];
  for (const [width, dmactl] of Object.entries(WIDTHS)) {
    SCENES[`GTIA mode ${mode}, ${width}`] = { registers: { prior, dmactl, colbk: 0x46 }, list };
  }
  const steps = [0, 2, 4, 6, 14].map((hscrol) => [{ hscrol }, repeat(4, 15 | HSCROL)]);
  SCENES[`GTIA mode ${mode}, HSCROL`] = { registers: { prior }, list: [load(15), steps] };
  SCENES[`GTIA mode ${mode}, other modes of ANTIC`] = { registers: { prior }, list: EACH_MODE };
  for (const order of [0x01, 0x04, 0x11]) {
    SCENES[`GTIA mode ${mode}, PRIOR $${hex(order)}`] = { registers: { ...PILE, prior: prior | order }, list };
  }
}

for (const mode of [2, 4, 6, 8, 14, 15]) {
  const hposp = [40, 44, 140, 216];
  SCENES[`collisions in mode ${hex(mode)}`] = {
    registers: { hposp, hposm: [45, 100, 142, 20], grafp: [0xff, 0x81, 0x80, 0xff], grafm: 0xe7 },
    list: [load(mode), { hposp: [0, 0, 0, 0], hposm: [0, 0, 0, 0] }, load(9, COLLISIONS), 9],
  };
}

Object.assign(SCENES, {
  "no playfield": { registers: { dmactl: 0x20 }, list: EACH_MODE },
  "no display list": { registers: { dmactl: 0 }, list: EACH_MODE },
  "blank lines": { list: [load(15), range(0, 7).map((count) => [count << 4, 15])] },
  "a jump": { list: [load(2), [1, 0x08, 0x30], 4, 4, 6, 2] },
  "a display list that is too long": { list: [0x20, load(2), repeat(40, 4)] },
  "a screen that wraps at 4 KiB": { list: [load(14, 0x4f9d), repeat(8, 14), load(2, 0x4ff1), 2] },
  "both kinds of scrolling": {
    registers: { hscrol: 5, vscrol: 3 },
    list: [0x70, load(4 | HSCROL | VSCROL), repeat(20, 4 | HSCROL | VSCROL), 4 | HSCROL, 2],
  },
  "a scrolled region that ends in a blank line": { registers: { vscrol: 5 }, list: [load(2 | VSCROL), 0x00, 2] },
  "fonts at each page": { list: [load(2), range(0x50, 0x57).map((chbase) => [{ chbase }, 2, 6])] },
  "colours from interrupts": {
    list: [load(4), range(0, 15).map((hue) => [{ colbk: hue * 17, colpf: 255 - hue * 15 }, 4])],
  },
  "widths from interrupts": { list: [load(2), [0x21, 0x23, 0x20, 0x22].map((dmactl) => [{ dmactl }, 2, 13])] },
  "sprites of one-line resolution": { registers: SPRITES, list: BACKDROP },
  "sprites of two-line resolution": { registers: { ...SPRITES, dmactl: 0x2e, pmbase: 0x5c }, list: BACKDROP },
  "missiles alone": { registers: { ...SPRITES, dmactl: 0x36, gractl: 1 }, list: BACKDROP },
  "players alone": { registers: { ...SPRITES, dmactl: 0x3a, gractl: 2 }, list: BACKDROP },
  "sprites without DMA": {
    registers: { ...SPRITES, gractl: 0, grafp: [1, 0x81, 0xa5, 0xff], grafm: 0x6d },
    list: BACKDROP,
  },
  "sizes of sprites": { registers: { ...SPRITES, sizep: [0, 1, 2, 3], sizem: 0xe4 }, list: BACKDROP },
  "sprites at the edges": {
    registers: { ...SPRITES, hposp: [20, 41, 207, 190], hposm: [43, 211, 0, 255], sizep: [3, 0, 0, 3] },
    list: BACKDROP,
  },
  "VDELAY $5A": { registers: { ...SPRITES, dmactl: 0x2e, vdelay: 0x5a }, list: BACKDROP },
  "VDELAY $A5": { registers: { ...SPRITES, dmactl: 0x2e, vdelay: 0xa5 }, list: BACKDROP },
});
