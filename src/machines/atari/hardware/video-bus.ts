// How ANTIC and GTIA meet the rest of the Atari. The board owns the clock, the beam and WSYNC. To keep a cycle cheap it
// does not call the video chips for each one: they mark in a schedule which cycles of the line they take from the CPU
// and at which they want a call, and they draw lazily, up to the beam, when a register is touched or the line ends.

import type { ChipRegisters, Tv } from "../../hardware/types.js";

export { Slot } from "../../hardware/board.js";

export const CYCLES_PER_LINE = 114;
export const LINES_PER_FRAME: Readonly<Record<Tv, number>> = { pal: 312, ntsc: 262 };
/** The picture shows scan lines 8-247 and colour clocks 44-211, with two pixels to a colour clock. */
export const PICTURE = { width: 336, height: 240, firstLine: 8, firstClock: 44 } as const;

/** What the board gives to the video chips. */
export interface VideoBus {
  readonly tv: Tv;
  readonly line: number;
  /** The cycle of the line, 0-113, in which the access or the event that is being served takes place. */
  readonly cycle: number;
  /** The `Slot` bits of the line's cycles. Those still to come may be changed at any time. */
  readonly schedule: Uint8Array;
  /** The frame that is being drawn. The board copies it after the last line. */
  readonly pixels: Uint8Array;
  /** The byte that the CPU last read or wrote. */
  readonly dataBus: number;
  /** TRIG0-3 in bits 0-3, as GTIA's pins see them: 0 is pressed. TRIG3 is 1 while a cartridge is in. */
  readonly triggers: number;
  /** START, SELECT and OPTION in bits 0-2: 0 is pressed. */
  readonly consoleKeys: number;
  /** Reads memory as ANTIC sees it, through its own choice of bank. It takes no time. */
  fetch(address: number): number;
  /** Pulls NMI in this cycle. The CPU can begin to enter the handler two cycles later. */
  raiseNmi(): void;
  /** Moves the console's speaker, which is bit 3 of CONSOL. */
  setSpeaker(isOn: boolean): void;
}

/** ANTIC and GTIA. Their state is saved by `Snapshot`, so it must lie in fields and not in closures. */
export interface Video {
  /** The red, green and blue of the 256 colour values. */
  readonly palette: Uint8Array;
  /** Is called before cycle 0 of each line, with the schedule cleared. */
  startLine(): void;
  event(): void;
  /** Is called after the line's last cycle, while `line` is still its number and `cycle` is 114. */
  endLine(): void;
  /** The address is $D000-$D01F for GTIA or $D400-$D40F for ANTIC. A debugger reads too, so it must change nothing. */
  read(address: number): number;
  write(address: number, value: number): void;
  registers(): ChipRegisters[];
}

export type BuildVideo = (bus: VideoBus) => Video;
