// The parts of the Atari's raster, and the signal that ANTIC sends to GTIA. A CPU cycle lasts two colour clocks, and a
// colour clock is two pixels of the picture.

import { CYCLES_PER_LINE, PICTURE } from "../video-bus.js";

export const CLOCKS_PER_LINE = 2 * CYCLES_PER_LINE;
export const VERTICAL_BLANK_LINE = PICTURE.firstLine + PICTURE.height;

/** The colour clocks between the horizontal blanks. Collisions count there, though the picture is a little narrower. */
export const VISIBLE_CLOCKS = { first: 34, end: 222 } as const;

/**
 * For each colour clock ANTIC sends either 0, for the background, or this bit with two more. They are the number of a
 * playfield colour or, on a high-resolution line, two pixels.
 */
export const PLAYFIELD = 4;

/** Tells whether the display list fills a scan line. All other lines are the vertical blank. */
export function isDisplayLine(line: number): boolean {
  return line >= PICTURE.firstLine && line < VERTICAL_BLANK_LINE;
}
