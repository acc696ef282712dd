// Our own ROMs for the C64, built from the files in rom/.

import { lazy } from "../../../base/memoized.js";
import { MEMORY_SIZE } from "../../../formats/addresses.js";
import { buildRom, GLYPH_SIZE, type Rom, readFont } from "../../hardware/rom-builder.js";
import basic from "./rom/basic.a65" with { type: "text" };
import channels from "./rom/channels.a65" with { type: "text" };
import input from "./rom/input.a65" with { type: "text" };
import interrupts from "./rom/interrupts.a65" with { type: "text" };
import kernal from "./rom/kernal.a65" with { type: "text" };
import keyboard from "./rom/keyboard.a65" with { type: "text" };
import load from "./rom/load.a65" with { type: "text" };
import lowerCase from "./rom/lower-case.font" with { type: "text" };
import names from "./rom/names.a65" with { type: "text" };
import print from "./rom/print.a65" with { type: "text" };
import screen from "./rom/screen.a65" with { type: "text" };
import start from "./rom/start.a65" with { type: "text" };
import upperCase from "./rom/upper-case.font" with { type: "text" };

/** An image holds each ROM at its distance from the first. */
export const ROMS = {
  basic: { start: 0xa000, size: 0x2000 },
  font: { start: 0xd000, size: 0x1000 },
  kernal: { start: 0xe000, size: 0x2000 },
} as const;
export const IMAGE_START = ROMS.basic.start;

const LETTERS = 26;
const SHIFTED_A = 65;
/** The screen codes of the glyphs in lower-case.font. */
const LOWER_CASE_CODES = [...Array.from({ length: LETTERS }, (_, index) => 1 + index), 94, 95, 105, 122];

const FILES = {
  "kernal.a65": kernal,
  "names.a65": names,
  "basic.a65": basic,
  "screen.a65": screen,
  "print.a65": print,
  "input.a65": input,
  "interrupts.a65": interrupts,
  "keyboard.a65": keyboard,
  "channels.a65": channels,
  "load.a65": load,
  "start.a65": start,
};

function font(): Uint8Array {
  const upper = readFont(upperCase);
  const lower = upper.slice();
  lower.copyWithin(SHIFTED_A * GLYPH_SIZE, GLYPH_SIZE, (1 + LETTERS) * GLYPH_SIZE);
  const glyphs = readFont(lowerCase);
  for (const [index, code] of LOWER_CASE_CODES.entries()) {
    lower.set(glyphs.subarray(index * GLYPH_SIZE, (index + 1) * GLYPH_SIZE), code * GLYPH_SIZE);
  }
  return Uint8Array.from([upper, lower].flatMap((set) => [...set, ...set.map((row) => ~row)]));
}

export const ownRom: () => Rom = lazy(() => {
  const data = new Map([[ROMS.font.start, font()]]);
  return buildRom({ dialect: "xa", origin: IMAGE_START, size: MEMORY_SIZE - IMAGE_START, files: FILES, data });
});
