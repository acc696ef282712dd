// The entry points of the C64's ROMs, under Commodore's names.

import { jumpTable } from "../machine.js";

export const JUMP_TABLE: ReadonlyMap<number, string> = new Map(
  jumpTable(
    0xff81,
    `CINT IOINIT RAMTAS RESTOR VECTOR SETMSG SECOND TKSA MEMTOP MEMBOT SCNKEY SETTMO ACPTR CIOUT UNTLK UNLSN LISTEN TALK
     READST SETLFS SETNAM OPEN CLOSE CHKIN CHKOUT CLRCHN CHRIN CHROUT LOAD SAVE SETTIM RDTIM STOP GETIN CLALL UDTIM
     SCREEN PLOT IOBASE`,
  ),
);

/** Programs call these so often that a call shows which machine they are for. */
// biome-ignore format: a table
export const WELL_KNOWN_ENTRIES: ReadonlyMap<number, string> = new Map([
  ...JUMP_TABLE,
  [0xab1e, "STROUT"], [0xbdcd, "LINPRT"], [0xe544, "CLSR"], [0xe566, "NXTD"], [0xea31, "the default IRQ"],
  [0xea7e, "the end of the IRQ"], [0xea81, "the end of the IRQ"], [0xfebc, "the end of the NMI"],
]);

/** The further names are for the message about a routine that is not served. */
// biome-ignore format: a table
export const COMMODORE_ENTRIES: ReadonlyMap<number, string> = new Map([
  ...WELL_KNOWN_ENTRIES,
  [0xa437, "ERROR"], [0xa533, "LINKPRG"], [0xa560, "INLIN"], [0xa644, "SCRTCH"], [0xa659, "RUNC"], [0xa660, "CLR"],
  [0xa68e, "STXTPT"], [0xa871, "RUN"], [0xaad7, "CRDO"], [0xab47, "OUTDO"], [0xad8a, "FRMNUM"], [0xad9e, "FRMEVL"],
  [0xaefd, "CHKCOM"], [0xb08b, "PTRGET"], [0xb1aa, "FLPINT"], [0xb1bf, "AYINT"], [0xb391, "GIVAYF"],
  [0xb3a2, "SNGFLT"], [0xb79e, "GETBYT"], [0xb7f7, "GETADR"], [0xb850, "FSUB"], [0xb853, "FSUBT"], [0xb867, "FADD"],
  [0xb86a, "FADDT"], [0xb9ea, "LOG"], [0xba28, "FMULT"], [0xba2b, "FMULTT"], [0xba8c, "CONUPK"], [0xbb0f, "FDIV"],
  [0xbb12, "FDIVT"], [0xbba2, "MOVFM"], [0xbbd4, "MOVMF"], [0xbbfc, "MOVFA"], [0xbc0c, "MOVAF"], [0xbc3c, "FLOAT"],
  [0xbc5b, "FCOMP"], [0xbc9b, "QINT"], [0xbccc, "INT"], [0xbcf3, "FIN"], [0xbddd, "FOUT"], [0xbf71, "SQR"],
  [0xbf7b, "FPWRT"], [0xe097, "RND"], [0xe09a, "RND"], [0xe264, "COS"], [0xe26b, "SIN"], [0xe2b4, "TAN"],
  [0xe30e, "ATN"], [0xe716, "PRT"], [0xe8ea, "SCROL"], [0xe9ff, "CLRLN"], [0xea87, "SCNKEY"], [0xf69b, "UDTIM"],
  [0xedfe, "UNLSN, with a command for a real drive"],
]);
