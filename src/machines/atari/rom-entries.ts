// The documented entry points of the Atari's ROM, under Atari's names.

import { jumpTable } from "../machine.js";

export const ATARI_ENTRIES: ReadonlyMap<number, string> = new Map([
  [0xd800, "AFP"],
  [0xd8e6, "FASC"],
  [0xd9aa, "IFP"],
  [0xd9d2, "FPI"],
  [0xda60, "FSUB"],
  [0xda66, "FADD"],
  [0xdadb, "FMUL"],
  [0xdb28, "FDIV"],
  ...jumpTable(
    0xe450,
    `DISKIV DSKINV CIOV SIOV SETVBV SYSVBV XITVBV SIOINV SENDEV INTINV CIOINV BLKBDV WARMSV COLDSV RBLOKV CSOPIV
    PUPDIV SLFTSV PHENTV PHUNLV PHINIV`,
  ),
]);
