// Our own OS for the 800XL, built from the files in rom/.

import { lazy } from "../../../base/memoized.js";
import { buildRom, GLYPH_SIZE, type Rom, readFont } from "../../hardware/rom-builder.js";
import cio from "./rom/cio.asx" with { type: "text" };
import draw from "./rom/draw.asx" with { type: "text" };
import editor from "./rom/editor.asx" with { type: "text" };
import entries from "./rom/entries.asx" with { type: "text" };
import floatingPoint from "./rom/floating-point.asx" with { type: "text" };
import international from "./rom/international.font" with { type: "text" };
import interrupts from "./rom/interrupts.asx" with { type: "text" };
import keyboard from "./rom/keyboard.asx" with { type: "text" };
import lines from "./rom/lines.asx" with { type: "text" };
import names from "./rom/names.asx" with { type: "text" };
import os from "./rom/os.asx" with { type: "text" };
import points from "./rom/points.asx" with { type: "text" };
import screen from "./rom/screen.asx" with { type: "text" };
import serial from "./rom/serial.asx" with { type: "text" };
import standard from "./rom/standard.font" with { type: "text" };
import start from "./rom/start.asx" with { type: "text" };

export const ROM_START = 0xc000;
export const ROM_SIZE = 0x4000;
export const STANDARD_FONT = 0xe000;
const INTERNATIONAL_FONT = 0xcc00;
const INTERNATIONAL_CODES = [...Array.from({ length: 27 }, (_, index) => 64 + index), 96, 123];

const FILES = {
  "os.asx": os,
  "names.asx": names,
  "interrupts.asx": interrupts,
  "start.asx": start,
  "serial.asx": serial,
  "cio.asx": cio,
  "screen.asx": screen,
  "points.asx": points,
  "draw.asx": draw,
  "editor.asx": editor,
  "lines.asx": lines,
  "keyboard.asx": keyboard,
  "floating-point.asx": floatingPoint,
  "entries.asx": entries,
};

function internationalFont(): Uint8Array {
  const font = readFont(standard);
  const letters = readFont(international);
  for (const [index, code] of INTERNATIONAL_CODES.entries()) {
    font.set(letters.subarray(index * GLYPH_SIZE, (index + 1) * GLYPH_SIZE), code * GLYPH_SIZE);
  }
  return font;
}

export const ownRom: () => Rom = lazy(() => {
  const data = new Map([
    [STANDARD_FONT, readFont(standard)],
    [INTERNATIONAL_FONT, internationalFont()],
  ]);
  return buildRom({ dialect: "xasm", origin: ROM_START, size: ROM_SIZE, files: FILES, data });
});
