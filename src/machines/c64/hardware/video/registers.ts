// The VIC-II's registers, by their distance from $D000.

export enum Register {
  /** Each sprite has an X and a Y, and its ninth bit of X in `HighX`. */
  SpriteX = 0x00,
  SpriteY = 0x01,
  HighX = 0x10,
  ControlY = 0x11,
  Raster = 0x12,
  PenX = 0x13,
  PenY = 0x14,
  Enabled = 0x15,
  ControlX = 0x16,
  Tall = 0x17,
  Memory = 0x18,
  Interrupts = 0x19,
  InterruptMask = 0x1a,
  Behind = 0x1b,
  Multicolour = 0x1c,
  Wide = 0x1d,
  SpriteHits = 0x1e,
  GraphicsHits = 0x1f,
  Border = 0x20,
  Background = 0x21,
  SharedColour = 0x25,
  SpriteColour = 0x27,
  End = 0x2f,
}

export enum ControlY {
  Scroll = 0x07,
  AllRows = 0x08,
  Display = 0x10,
  Bitmap = 0x20,
  ExtendedColour = 0x40,
  HighRaster = 0x80,
}

export enum ControlX {
  Scroll = 0x07,
  AllColumns = 0x08,
  Multicolour = 0x10,
}

export enum Source {
  Raster = 0x01,
  GraphicsHit = 0x02,
  SpriteHit = 0x04,
  Pen = 0x08,
  Any = 0x80,
}

export const SPRITE_COUNT = 8;

const eachSprite = (names: (sprite: number) => string[]): string[] =>
  Array.from({ length: SPRITE_COUNT }, (_, sprite) => names(sprite)).flat();

export const VIC_REGISTERS = [
  ...eachSprite((sprite) => [`SP${sprite}X`, `SP${sprite}Y`]),
  ..."MSIGX SCROLY RASTER LPENX LPENY SPENA SCROLX YXPAND VMCSB VICIRQ IRQMASK SPBGPR SPMC XXPAND SPSPCL".split(" "),
  ..."SPBGCL EXTCOL BGCOL0 BGCOL1 BGCOL2 BGCOL3 SPMC0 SPMC1".split(" "),
  ...eachSprite((sprite) => [`SP${sprite}COL`]),
];

/** The bits that a register does not have. They read as 1. */
export function missingBits(register: number): number {
  if (register >= Register.Border) return register < Register.End ? 0xf0 : 0xff;
  if (register === Register.ControlX) return 0xc0;
  if (register === Register.Memory) return 0x01;
  if (register === Register.Interrupts) return 0x70;
  return register === Register.InterruptMask ? 0xf0 : 0;
}
