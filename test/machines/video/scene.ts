// Builds a program that shows one still picture. It uses nothing of the OS, so it looks the same on any Atari. Its
// screen, font and sprites are seeded noise, in which a byte that is fetched from the wrong place cannot hide.

import { assemblerFor } from "../../support/assembling.js";

// biome-ignore format: a table
const REGISTERS = {
  hposp: 0xd000, hposm: 0xd004, sizep: 0xd008, sizem: 0xd00c, grafp: 0xd00d, grafm: 0xd011, colpm: 0xd012, colpf: 0xd016,
  colbk: 0xd01a, prior: 0xd01b, vdelay: 0xd01c, gractl: 0xd01d,
  chactl: 0xd401, hscrol: 0xd404, vscrol: 0xd405, pmbase: 0xd407, chbase: 0xd409, dmactl: 0xd400,
};

// biome-ignore format: a table
const DEFAULTS = {
  hposp: [0, 0, 0, 0], hposm: [0, 0, 0, 0], sizep: [0, 0, 0, 0], sizem: 0, grafp: [0, 0, 0, 0], grafm: 0,
  colpm: [0x12, 0x24, 0x48, 0x86], colpf: [0x38, 0xca, 0x94, 0x6e], colbk: 0x02, prior: 0, vdelay: 0, gractl: 0,
  chactl: 2, hscrol: 0, vscrol: 0, pmbase: 0x58, chbase: 0x50, dmactl: 0x22,
};

const NOISE = { start: 0x4000, size: 0x2000 };
/** The program copies the collision registers here, after a whole frame. */
export const COLLISIONS = 0x3f00;

/** A display list instruction that also loads the address of the screen. */
export const load = (instruction, address = NOISE.start) => [instruction | 0x40, address & 0xff, address >> 8];

function noise() {
  let state = 65;
  return Array.from({ length: NOISE.size }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state >>> 24;
  });
}

const writesOf = (registers) =>
  Object.entries(registers).flatMap(([name, values]) =>
    [values].flat().map((value, index) => ({ address: REGISTERS[name] + index, value })),
  );

const data = (bytes) => bytes.map((byte) => ` dta ${byte}`).join("\n");

/**
 * `registers` are set in each vertical blank. `list` holds the bytes of the display list, and objects with registers to
 * change there. Each change takes two blank lines, with an interrupt that writes at the end of the second.
 */
export function buildScene({ registers = {}, list }) {
  const items = list
    .flat(Number.POSITIVE_INFINITY)
    .flatMap((item) => (typeof item === "number" ? item : writesOf(item)));
  const changes = items.filter((item) => typeof item !== "number");
  const settings = writesOf({ ...DEFAULTS, ...registers });
  const source = `
next equ $80
frames equ $81
 org $2000
start sei
 mva #0 $d40e
 mva #$fe $d301
 mwa #nmi $fffa
 mva #0 frames
 mva #$c0 $d40e
 lda #2
 cmp:rne frames
 sta $d01e
 lda #3
 cmp:rne frames
 ldx #15
 mva:rpl $d000,x ${COLLISIONS},x-
 jmp *

nmi pha
 txa:pha
 bit $d40f
 bpl blank
 ldx next
 inc next
 mva lows,x store+1
 mva highs,x store+2
 lda values,x
 sta $d40a
store sta $ffff
 jmp done
blank mwa #list $d402
${settings.map(({ address, value }) => ` mva #${value} ${address}`).join("\n")}
 mva #0 next
 inc frames
done pla:tax
 pla
 rti

lows equ *
${data(changes.map(({ address }) => address & 0xff))}
highs equ *
${data(changes.map(({ address }) => address >> 8))}
values equ *
${data(changes.map(({ value }) => value))}
 org $3000
list equ *
${data(items.map((item) => (typeof item === "number" ? item : 0x90)))}
 dta $41,a(list)
 org ${NOISE.start}
 ins 'noise'
 run start
`;
  return assemblerFor("xasm").resultOf(source, { files: { noise: Uint8Array.from(noise()) } });
}
