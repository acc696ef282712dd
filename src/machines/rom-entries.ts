// The documented ways into the ROMs of the Atari and the Commodore 64, under their makers' names.

/** Each entry of a jump table is one JMP. */
function jumpTable(first: number, names: string): [number, string][] {
  return names.split(/\s+/).map((name, index) => [first + 3 * index, name]);
}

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
    `DISKIV DSKINV CIOV SIOV SETVBV SYSVBV XITVBV SIOINV SENDEV INTINV CIOINV BLKBDV WARMSV COLDSV RBLOKV CSOPIV`,
  ),
]);

export const COMMODORE_ENTRIES: ReadonlyMap<number, string> = new Map(
  jumpTable(
    0xff81,
    `CINT IOINIT RAMTAS RESTOR VECTOR SETMSG SECOND TKSA MEMTOP MEMBOT SCNKEY SETTMO ACPTR CIOUT UNTLK UNLSN LISTEN TALK
     READST SETLFS SETNAM OPEN CLOSE CHKIN CHKOUT CLRCHN CHRIN CHROUT LOAD SAVE SETTIM RDTIM STOP GETIN CLALL UDTIM
     SCREEN PLOT IOBASE`,
  ),
);
