// Builds a program that shows one still picture. It uses nothing of the KERNAL, so it looks the same on any C64. Its
// screen, font and sprites are seeded noise, in which a byte that is fetched from the wrong place cannot hide. Each
// frame begins at an exact cycle, so a colour that is changed within a line shows how long the code before it took.

import { createHash } from "node:crypto";
import { assemble } from "../../../src/driver/assemble.js";
import { segmentAt } from "../../../src/formats/addresses.js";
import { PICTURE, TIMINGS } from "../../../src/machines/c64/hardware/video/raster.js";

import { randomBytes } from "../../support/hardware.js";
import { bareC64 } from "./board.js";

// biome-ignore format: a table
const REGISTERS = {
  xy: 0xd000, highX: 0xd010, controlY: 0xd011, raster: 0xd012, enabled: 0xd015, controlX: 0xd016, tall: 0xd017,
  memory: 0xd018, acknowledge: 0xd019, mask: 0xd01a, behind: 0xd01b, multicolour: 0xd01c, wide: 0xd01d, border: 0xd020,
  backgrounds: 0xd021, spriteColours: 0xd025, bank: 0xdd00,
};

// biome-ignore format: a table
const DEFAULTS = {
  xy: Array(16).fill(0), highX: 0, controlY: 0x1b, enabled: 0, controlX: 8, tall: 0, memory: 0x18, behind: 0,
  multicolour: 0, wide: 0, border: 14, backgrounds: [6, 2, 5, 7], spriteColours: [4, 0, 1, 3, 8, 9, 10, 11, 13, 15], bank: 2,
};

const NOISE = { start: 0x2000, end: 0xd000 };
export const START = 0x810;
/** By then the program has filled the colour RAM, and has shown the collisions of a whole frame. */
const FRAMES = 5;
/** The rows of an NTSC picture that VICE shows too, up to the end of the frame. */
export const NTSC_ROWS = { first: 12, end: 247 };

export const set = (registers) =>
  Object.entries(registers)
    .flatMap(([name, values]) => [values].flat().map((value, index) => ` mva #${value} ${REGISTERS[name] + index}`))
    .join("\n");

export const at = (line, registers = {}) => ` lda #${line}\n cmp:rne $d012\n${set(registers)}`;

/** It takes at least two cycles. */
export const delay = (cycles) => `${cycles % 2 ? " bit $02\n" : ""}:${(cycles >> 1) - (cycles % 2)} nop`;

/** Shows a register as two bars in the border. */
export const show = (address) => ` lda ${address}\n sta $d020\n${delay(54)}\n:4 lsr @\n sta $d020\n${delay(58)}`;

/** `registers` are set in each frame, and `steps` then run from line 30 on. They must end before the frame does. */
export function buildScene({ registers = {}, steps = [], handler = "", tv = "pal" }) {
  const { cyclesPerLine } = TIMINGS[tv];
  const source = `
 opt h-f+
 org ${START}
 sei
 mva #$35 1
 mva #$2f 0
 mva #$7f $dc0d
 lda $dc0d
 mva #3 $dd02
 mwa #irq $fffe
 ldx #0
:4 mva $2000+#*256,x $d800+#*256,x
 inx
 bne *-25
frame bit:rpl $d011
 bit:rmi $d011
${set({ ...DEFAULTS, ...registers })}
 jmp align
 org $a00
align ldx #8
 cpx:rne $d012
 nop
; This loop is a cycle shorter than a line, and ends when it reads in a line's last cycle.
drift
${delay(cyclesPerLine - 10)}
 inx
 cpx $d012
 beq drift
hold
${delay(cyclesPerLine - 9)}
 lda #29
 cmp $d012
 bne hold
${steps.flat().join("\n")}
 jmp frame
irq
${handler}
 rti
`;
  const code = assemble(source, { dialect: "xasm" }).output;
  const noise = randomBytes(64, NOISE.end - NOISE.start);
  return { segments: [segmentAt(START, code), segmentAt(NOISE.start, noise)], start: START, inits: [] };
}

export function pixelsOf(scene) {
  const computer = bareC64(buildScene(scene), { tv: scene.tv, frames: FRAMES });
  const stop = computer.run();
  if (stop !== "frames") throw new Error(computer.explain(stop));
  const { pixels } = computer.hardware.picture();
  return scene.tv === "ntsc" ? pixels.subarray(NTSC_ROWS.first * PICTURE.width, NTSC_ROWS.end * PICTURE.width) : pixels;
}

export const digestOf = (pixels) => createHash("sha256").update(pixels).digest("hex").slice(0, 16);
