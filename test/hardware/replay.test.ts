import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { assemble, createSimulator } from "../../src/index.js";
import { Timeline } from "../../src/machines/hardware/timeline.js";
import { hardwareComputer } from "../../src/machines/hardware-machines.js";
import { atariWith, randomBytes } from "../support/hardware.js";
import { programAt } from "../support/simulation.js";

/** It prints, switches banks, draws and sounds, all by RANDOM and the stick. */
const BUSY = `
loop lda $d20a
 eor $d300
 sta $d01a
 sta $d200
 sta $d201
 sta $4000,x
 ora #$e3
 sta $d301
 inx
 bne loop
 mva #11 $342
 mwa #0 $348
 lda #'*'
 jsr $e456
 ldx #0
 jmp loop`;
const input = [{ frame: 2, kind: "stick", port: 0, directions: ["left"] }];

function stateOf({ a, x, y, sp, p, pc, cycles, memory, hardware }) {
  const hash = createHash("sha1").update(memory).update(hardware.picture().pixels);
  hash.update(JSON.stringify([a, x, y, sp, p, cycles, hardware.chips(), hardware.beam]));
  return `${pc} ${hardware.frame} ${hash.digest("hex")}`;
}

function steps(atari, count) {
  for (let step = 0; step < count; step++) atari.step();
  return stateOf(atari);
}

test("the same run twice gives the same bytes, with or without sound", () => {
  const sounds = [[], []];
  const states = [...sounds, undefined].map((sound) => {
    const atari = atariWith(BUSY, { input, frames: 5, onAudio: sound && ((samples) => sound.push(samples.join())) });
    atari.run();
    return stateOf(atari);
  });
  expect([new Set(states).size, sounds[0].length]).toEqual([1, 5]);
  expect(sounds[0]).toEqual(sounds[1]);
});

test("a restored state goes on as it did before", () => {
  const atari = atariWith(BUSY, { input });
  const [before, saved] = [steps(atari, 5000), atari.hardware.save()];
  const after = steps(atari, 20000);
  saved.restore();
  expect([stateOf(atari), steps(atari, 20000)]).toEqual([before, after]);
});

test("steps back and forward give the same states, and print nothing twice", () => {
  const atari = atariWith(BUSY, { input });
  atari.hardware.record();
  const states = [stateOf(atari), ...Array.from({ length: 5 }, () => steps(atari, 7001))];
  const { output } = atari;
  expect(output).toMatch(/^\*+$/);
  for (const state of states.slice(0, -1).reverse()) {
    expect([atari.hardware.stepBack(7001), stateOf(atari)]).toEqual([true, state]);
  }
  expect(atari.hardware.stepBack()).toBe(false);
  expect([steps(atari, 5 * 7001), atari.output]).toEqual([states[5], output]);
});

test.each([
  ["a register", (atari) => (atari.x ^= 0x40)],
  ["memory", (atari) => atari.write(0x3000, 1)],
  ["a control", (atari) => atari.hardware.input({ kind: "button", port: 0, isDown: true })],
])("a change of %s is replayed, and undone by going further back", (_, change) => {
  const atari = atariWith(BUSY);
  atari.hardware.record();
  const before = steps(atari, 99);
  atari.step();
  change(atari);
  const after = steps(atari, 100);
  atari.hardware.stepBack(101);
  expect([stateOf(atari), steps(atari, 101)]).toEqual([before, after]);
});

test("a search backwards finds the latest match", () => {
  const atari = atariWith(" inc $80\n inc $80\n inc $81\n jmp *", { frames: 3 });
  atari.hardware.record();
  atari.run();
  expect([atari.hardware.searchBack(() => atari.memory[0x81] === 0), atari.hardware.position]).toEqual([true, 2]);
  expect([atari.hardware.searchBack(() => false), atari.hardware.position]).toEqual([false, 0]);
});

test("after a long run the start can still be reached, and a step back replays little", () => {
  let replayed = 0;
  const run = {
    position: 0,
    capture: (position = run.position) => ({ restore: () => (run.position = position) }),
    replayStep() {
      timeline.beforeStep();
      run.position++;
      replayed++;
      timeline.afterStep();
    },
  };
  const timeline = new Timeline(run);
  while (run.position < 3e6) run.replayStep();
  replayed = 0;
  expect([timeline.seek(3e6 - 1), replayed < 10_000, timeline.seek(0), run.position]).toEqual([true, true, true, 0]);
});

test("random bytes as a program give a stop, also when they are poured into the chips", () => {
  for (let seed = 1; seed <= 16; seed++) {
    const bytes = randomBytes(seed, 0x2000).map((byte) => ((byte & 0x0f) === 2 || byte === 0 ? 0xea : byte));
    // Every other program begins with many an `lda #byte` and a `sta` to a chip.
    for (let at = 0; at < 0x1000 * (seed & 1); at += 5) {
      bytes.set([0xa9, bytes[at], 0x8d, bytes[at + 1], 0xd0 + (bytes[at + 2] % 5)], at);
    }
    const atari = hardwareComputer(programAt(0x2000, bytes), { frames: 3, onAudio() {} });
    expect(["frames", "brk", "jam"]).toContain(atari.run());
  }
});

const program = assemble(" org $2000\n jmp *\n", { dialect: "xasm" });

test("in the library, each of the hardware's options implies it", () => {
  const simulator = createSimulator(program, { frames: 1, input: [{ ...input[0], frame: 0 }] });
  expect([simulator.run(), simulator.hardware.picture().width]).toEqual(["frames", 336]);
  expect(simulator.hardware.chips().at(-1).registers[0]).toEqual({ name: "PORTA", address: 0xd300, value: 0xfb });
  expect(createSimulator(program, { hardware: false, rom: null }).hardware).toBeUndefined();
  expect(() => simulator.hardware.input({ kind: "button" })).toThrow("input.port must be a number");
  expect(() => simulator.hardware.stepBack(-1)).toThrow(RangeError);
});

test.each([
  [{ hardware: 1 }, "options.hardware must be a boolean"],
  [{ tv: "secam" }, 'not "secam"'],
  [{ frames: 1.5 }, "options.frames must be a whole number"],
  [{ rom: "xl.rom" }, "options.rom must be a Uint8Array"],
  [{ rom: new Uint8Array(5) }, "the ROM has 5 bytes"],
  [{ cartridge: new Uint8Array(5) }, "not an Atari cartridge"],
  [{ input: [{ frame: 0, kind: "key", key: "hyper", isDown: true }] }, 'no key "hyper"'],
  [{ input: [{ ...input[0], directions: ["north"] }] }, 'not "north"'],
  [{ hardware: true, machine: "bare" }, "the machine bare has no chips"],
  [{ hardware: true, cpu: "65c02" }, "cannot run code for a 65c02"],
])("the library refuses %j", (options, message) => {
  expect(() => createSimulator(program, options)).toThrow(message);
});
