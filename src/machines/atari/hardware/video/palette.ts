// The colours of GTIA's 256 values on a television. The high four bits pick one of fifteen phases of the colour
// carrier, or none for grey, and the low four a luminance. Real sets differ, so this aims at a well-adjusted one.

import type { Tv } from "../../../hardware/types.js";

/** The angle of hue 1 in the plane of U and V, and the turn from each hue to the next, in degrees. */
const HUES = {
  ntsc: { first: 167, step: -25.7 },
  pal: { first: 146, step: -25.7 },
};
const SATURATION = 0.175;

/** Red, green and blue for each colour value. */
export function computePalette(tv: Tv): Uint8Array {
  const { first, step } = HUES[tv];
  const palette = new Uint8ClampedArray(256 * 3);
  for (let value = 0; value < 256; value++) {
    const hue = value >> 4;
    const angle = ((first + (hue - 1) * step) * Math.PI) / 180;
    const saturation = hue === 0 ? 0 : SATURATION;
    const y = (value & 15) / 15;
    const u = saturation * Math.cos(angle);
    const v = saturation * Math.sin(angle);
    palette.set([255 * (y + 1.14 * v), 255 * (y - 0.395 * u - 0.581 * v), 255 * (y + 2.032 * u)], value * 3);
  }
  return Uint8Array.from(palette);
}
