// ANTIC's display modes, by the low four bits of a display list instruction.

export interface Mode {
  /** Where the graphics come from: the screen memory itself, or a font of 128 or 64 characters that it indexes. */
  readonly source: "none" | "bitmap" | "font" | "smallFont";
  /** The scan lines of one mode line. */
  readonly rows: number;
  readonly cyclesPerByte: number;
  readonly bitsPerPixel: 1 | 2;
  /** A pixel is half a colour clock wide, and GTIA gives it only a luminance. */
  readonly isHighResolution: boolean;
}

function mode(source: Mode["source"], rows: number, cyclesPerByte: number, bitsPerPixel: 1 | 2): Mode {
  const isHighResolution = cyclesPerByte === 2 && bitsPerPixel === 1;
  return Object.freeze({ source, rows, cyclesPerByte, bitsPerPixel, isHighResolution });
}

export const BLANK = 0;
export const JUMP = 1;
/** This text mode has ten rows, and moves the top of the last 32 characters to the bottom. */
export const DESCENDER_TEXT = 3;

export const MODES: readonly Mode[] = [
  mode("none", 1, 8, 1), // 0
  mode("none", 1, 8, 1), // 1
  mode("font", 8, 2, 1), // 2
  mode("font", 10, 2, 1), // 3
  mode("font", 8, 2, 2), // 4
  mode("font", 16, 2, 2), // 5
  mode("smallFont", 8, 4, 1), // 6
  mode("smallFont", 16, 4, 1), // 7
  mode("bitmap", 8, 8, 2), // 8
  mode("bitmap", 4, 8, 1), // 9
  mode("bitmap", 4, 4, 2), // A
  mode("bitmap", 2, 4, 1), // B
  mode("bitmap", 1, 4, 1), // C
  mode("bitmap", 2, 2, 2), // D
  mode("bitmap", 1, 2, 2), // E
  mode("bitmap", 1, 2, 1), // F
];
