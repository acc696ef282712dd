// The documented entry points of the KERNAL, under Commodore's names.

import { jumpTable } from "../machine.js";

export const COMMODORE_ENTRIES: ReadonlyMap<number, string> = new Map(
  jumpTable(
    0xff81,
    `CINT IOINIT RAMTAS RESTOR VECTOR SETMSG SECOND TKSA MEMTOP MEMBOT SCNKEY SETTMO ACPTR CIOUT UNTLK UNLSN LISTEN TALK
     READST SETLFS SETNAM OPEN CLOSE CHKIN CHKOUT CLRCHN CHRIN CHROUT LOAD SAVE SETTIM RDTIM STOP GETIN CLALL UDTIM
     SCREEN PLOT IOBASE`,
  ),
);
