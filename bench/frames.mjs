// The processor time of an Atari's frame, beside that of Atari800 without a window. That needs a C compiler, and
// libatari800.a with its header in $ORIGINALS. Then that of a C64's frame, beside the Atari's for the like of it.
import fs from "node:fs";
import path from "node:path";
import { assemble, createSimulator } from "../dist/index.mjs";
import { findProgram, run } from "./measure.mjs";
import { folder, printHead, printRow } from "./workspace.mjs";

const FRAMES = 300;
const ROUNDS = 5;

const WORK = "loop lda $d20a\n sta (88),y\n iny\n adc $80\n sta $80\n jmp loop";
const GAME = `
 ldx #0
fill txa
:4 sta $3400+#*256,x
 inx
 bne fill
:4 mva #70+#*30 $d000+#
 mva #$30 $d407
 mva #3 $d01d
 mva #$3e $22f
 mwa #list $230
 mwa #dli $200
 mva #$c0 $d40e
 mva #50 $d200
 mva #$a8 $d201
${WORK}
dli pha
 sta $d40a
 mva $d40b $d016
 pla
 rti
list dta $70,$70,$70,$c4,a($bc40)
:23 dta $84
 dta $41,a(list)`;
const PROGRAMS = { "text screen": WORK, "players and 24 interrupts": GAME };

const C64_WORK = "loop lda $d41b\n sta $400,y\n iny\n adc $80\n sta $80\n jmp loop";
const C64_NOISE = " mva #$ff $d40f\n mva #$80 $d412";
const C64_GAME = `
 sei
 ldx #63
fill txa
 sta $3400,x
 dex
 bpl fill
:8 mva #$d0 $7f8+#
:8 mva #40+#*28 $d000+#*2
:8 mva #50+#*21 $d001+#*2
 mva #$ff $d015
 sta $d017
 mva #$7f $dc0d
 lda $dc0d
 mwa #irq $fffe
 mva #$35 1
 mva #$1b $d011
 mva #56 $d012
 mva #1 $d01a
 cli
${C64_WORK}
irq pha
 lda $d012
 sta $d021
 add #8
 cmp #248
 scc:lda #56
 sta $d012
 lsr $d019
 pla
 rti`;
/** They are in the order of the Atari's programs. */
const C64_PROGRAMS = { "text screen": C64_WORK, "sprites and 24 interrupts": C64_GAME };

const DRIVER = `
#include <stdio.h>
#include <time.h>
#include "libatari800.h"
int main(int count, char **args) {
  input_template_t input;
  char *options[] = {"-config", "/dev/null", "-xl", "-pal", "-nobasic", args[1], NULL};
  libatari800_init(-1, options);
  libatari800_clear_input_array(&input);
  for (int round = 0; round < ${ROUNDS}; round++) {
    clock_t start = clock();
    for (int frame = 0; frame < ${FRAMES}; frame++) libatari800_next_frame(&input);
    if (round > 0) printf("took %f\\n", 1000.0 * (clock() - start) / CLOCKS_PER_SEC / ${FRAMES});
  }
}`;

function buildDriver() {
  const library = findProgram("libatari800.a");
  if (library === undefined) return undefined;
  fs.writeFileSync(path.join(folder, "frames.c"), DRIVER);
  const command = ["cc", "-O2", "-I", path.dirname(library), "frames.c", library, "-lm", "-o", "frames"];
  const { status, stderr } = run(command, folder);
  if (status !== 0) throw new Error(`the driver for Atari800 does not compile: ${stderr}`);
  return path.join(folder, "frames");
}

function theirTime(driver, { output }) {
  fs.writeFileSync(path.join(folder, "frames.xex"), output);
  const times = run([driver, "frames.xex"], folder).stdout.matchAll(/took (\S+)/g);
  return Math.min(...[...times].map(([, time]) => Number(time)));
}

function ourTime(program, machine) {
  const computer = createSimulator(program, { machine, frames: 0 });
  const times = Array.from({ length: ROUNDS }, () => {
    const start = process.cpuUsage();
    computer.hardware.frameLimit += FRAMES;
    if (computer.run() !== "frames") throw new Error("the program has stopped");
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000 / FRAMES;
  });
  return Math.min(...times);
}

export function compareFrames() {
  const driver = buildDriver();
  const atariTimes = [];
  printHead(["a frame of", "Atari800", "poly65"]);
  for (const [name, statements] of Object.entries(PROGRAMS)) {
    const program = assemble(` org $2000\n${statements}\n run $2000\n`, { dialect: "xasm" });
    const [ours, theirs] = [ourTime(program, "atari"), driver && theirTime(driver, program)];
    const ratio = theirs ? ` (${(ours / theirs).toFixed(1)})` : "";
    printRow([name, theirs ? `${theirs.toFixed(2)} ms` : "not found", `${ours.toFixed(2)} ms${ratio}`]);
    atariTimes.push(ours);
  }
  printHead(["a frame of", "the Atari", "the C64"]);
  for (const [index, [name, statements]] of Object.entries(C64_PROGRAMS).entries()) {
    const program = assemble(` org $2000\n${C64_NOISE}\n${statements}\n`, { dialect: "xasm" });
    const [atari, c64] = [atariTimes[index], ourTime(program, "c64")];
    printRow([name, `${atari.toFixed(2)} ms`, `${c64.toFixed(2)} ms (${(c64 / atari).toFixed(1)})`]);
  }
}
