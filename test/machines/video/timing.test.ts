// What a still picture cannot show: the cycles in which ANTIC and GTIA act, and changes within a line.
import { describe, expect, test } from "vitest";
import { computePalette } from "../../../src/machines/atari/hardware/video/palette.js";
import { Snapshot } from "../../../src/machines/hardware/snapshot.js";
import { forSeeds } from "../../support/fuzzing.js";
import { Bench, SCREEN } from "./bench.js";
import { load } from "./scene.js";

const every = (step, first, last) => Array.from({ length: (last - first) / step + 1 }, (_, at) => first + at * step);
const sorted = (...cycles) => cycles.flat().sort((a, b) => a - b);
const REFRESH = every(4, 25, 57);

describe("DMA", () => {
  test("takes only the refresh cycles in the vertical blank", () => {
    expect(new Bench(load(2), { DMACTL: 0x3e }).stolenCycles(250)).toEqual(REFRESH);
  });

  test("fetches the missiles, the instruction, the players and the address at the start of a line", () => {
    expect(new Bench(load(15), { DMACTL: 0x28 }).stolenCycles(8)).toEqual([...every(1, 0, 7), ...REFRESH]);
    expect(new Bench([0], { DMACTL: 0x24 }).stolenCycles(8)).toEqual([0, 1, ...REFRESH]);
  });

  test("leaves the first row of a text line one refresh, after its last fetch", () => {
    expect(new Bench([2]).stolenCycles(8)).toEqual(sorted(1, every(2, 18, 96), every(2, 21, 99), 98));
  });

  test("fetches only the font on the later rows, and delays each refresh by a cycle", () => {
    expect(new Bench([2]).stolenCycles(9)).toEqual(sorted(every(2, 21, 99), every(4, 26, 58)));
  });

  test.each([
    [0x21, 28, 90],
    [0x22, 20, 98],
    [0x23, 12, 104],
  ])("with DMACTL %i fetches a bitmap from cycle %i to %i, on its first row only", (DMACTL, first, last) => {
    const bench = new Bench([13], { DMACTL });
    expect(bench.stolenCycles(8)).toEqual(sorted(1, every(2, first, last), REFRESH));
    expect(bench.stolenCycles(9)).toEqual(REFRESH);
  });

  test("fetches a wider line with horizontal scrolling, one cycle later for two colour clocks", () => {
    const bench = new Bench([0x18], { DMACTL: 0x21, HSCROL: 5 });
    expect(bench.stolenCycles(8)).toEqual(sorted(1, every(8, 22, 94), REFRESH));
  });

  test("runs on into the next line when HSCROL makes it miss the right edge", () => {
    const bench = new Bench([0x1e, 0x0e], { DMACTL: 0x21 });
    bench.at(8, 60).set({ HSCROL: 2 });
    expect(bench.stolenCycles(8).at(-1)).toBe(104);
    expect(bench.stolenCycles(9)).toContain(14);
  });

  test("reads each byte of the screen when the beam gets there", () => {
    const bench = new Bench(load(14, SCREEN), { COLPF2: 0x44 });
    bench.at(8, 61).memory.fill(0xff, SCREEN, SCREEN + 40);
    expect(bench.runs(8).flat()).toEqual([44, 0, 132, 0x44, 208, 0]);
  });
});

describe("interrupts and the beam", () => {
  test("NMIs come in cycle 8 of a mode line's last row, and of line 248", () => {
    expect(new Bench([0x82], { NMIEN: 0xc0 }).at(249).nmis.flat()).toEqual([15, 8, 248, 8]);
  });

  test("the vertical blank ends a mode line, and not a vertically scrolled region", () => {
    const bench = new Bench([...Array(29).fill(0x70), 0x22, 0xa2], { VSCROL: 12, NMIEN: 0x80 });
    expect(bench.at(249).at(30).nmis.flat()).toEqual([15, 8]);
  });

  test("NMIST changes in cycle 7, even with the interrupt disabled, until NMIRES", () => {
    const bench = new Bench([0x80]);
    expect([bench.at(8, 6).get("NMIST"), bench.at(8, 7).get("NMIST")]).toEqual([0x1f, 0x9f]);
    expect(bench.at(249).get("NMIST")).toBe(0x5f);
    expect(bench.set({ NMIRES: 0 }).get("NMIST")).toBe(0x1f);
    expect(bench.nmis).toEqual([]);
  });

  test.each([
    [6, [8, 8]],
    [7, [8, 9]],
    [8, []],
  ])("enabling an interrupt in cycle %i gives the NMI %j", (cycle, nmi) => {
    expect(new Bench([0x80]).at(8, cycle).set({ NMIEN: 0x80 }).at(9).nmis.flat()).toEqual(nmi);
  });

  test.each([
    ["pal", 311],
    ["ntsc", 261],
  ])("VCOUNT steps in cycle 111, and on %s overshoots for one cycle of line %i", (tv, last) => {
    const bench = new Bench([], {}, tv);
    expect([110, 111].map((cycle) => bench.at(1, cycle).get("VCOUNT"))).toEqual([0, 1]);
    expect([110, 111, 112].map((cycle) => bench.at(last, cycle).get("VCOUNT"))).toEqual([last >> 1, (last + 1) / 2, 0]);
  });
});

describe("within a line", () => {
  const player = { HPOSP0: 100, GRAFP0: 0xff, COLPM0: 0x88 };

  test("a colour changes where the beam is", () => {
    const bench = new Bench();
    bench.at(20, 40).set({ COLBK: 0x35 }).at(20, 60).set({ COLBK: 0x70 });
    expect(bench.runs(20).flat()).toEqual([44, 0, 81, 0x34, 121, 0x70]);
  });

  test("a player that is moved ahead of the beam shows twice", () => {
    const bench = new Bench([], player).at(20, 60).set({ HPOSP0: 150 });
    expect(bench.runs(20).flat()).toEqual([44, 0, 100, 0x88, 108, 0, 150, 0x88, 158, 0]);
  });

  test("a player that is moved behind the beam does not show", () => {
    const bench = new Bench([], player).at(20, 40).set({ HPOSP0: 60 });
    expect(bench.runs(20).flat()).toEqual([44, 0]);
  });

  test("a collision is there once the beam has passed it, until HITCLR", () => {
    const bench = new Bench([], { ...player, HPOSM1: 104, GRAFM: 0x0c });
    expect([48, 56].map((cycle) => bench.at(8, cycle).get("M1PL"))).toEqual([0, 1]);
    expect(bench.at(8, 60).set({ HITCLR: 0 }).at(8, 113).get("M1PL")).toBe(0);
  });

  test("turning a GTIA mode off leaves mode F in four colours", () => {
    const bench = new Bench(load(15, SCREEN), { PRIOR: 0x40, COLPF1: 0x26, COLPF2: 0x90 });
    bench.memory.fill(0x55, SCREEN, SCREEN + 40);
    bench.at(8, 59).set({ PRIOR: 0 });
    expect(bench.runs(8).flat()).toEqual([44, 0, 48, 5, 120, 0x26, 208, 0]);
  });

  test("a snapshot puts back the chips in the middle of a line", () => {
    const bench = new Bench(load(0x14, SCREEN), { ...player, COLPF0: 0x44 });
    bench.memory.fill(0x41);
    const snapshot = new Snapshot(bench.at(8, 52));
    const undisturbed = bench.runs(8);
    snapshot.restore();
    expect(bench.set({ DMACTL: 0x21, HSCROL: 3, SIZEP0: 3 }).runs(8)).not.toEqual(undisturbed);
    snapshot.restore();
    expect(bench.runs(8)).toEqual(undisturbed);
  });
});

test("random writes at random cycles leave every line some cycles for the CPU, and every register a byte", () => {
  forSeeds(4, (random) => {
    const bench = new Bench();
    for (let address = 0; address < 0x10000; address++) bench.memory[address] = random.below(256);
    for (let line = 1; line < 312; line++) {
      for (let cycle = random.below(30); cycle < 114; cycle += 1 + random.below(30)) {
        const address = random.below(2) ? 0xd000 + random.below(32) : 0xd400 + random.below(16);
        bench.at(line, cycle).video.write(address, random.below(256));
      }
      expect(bench.stolenCycles(line).length).toBeLessThan(108);
    }
    const values = bench.video.registers().flatMap(({ registers }) => registers.map(({ value }) => value));
    expect(values.filter((value) => value !== (value & 0xff))).toEqual([]);
  });
});

describe("GTIA's inputs", () => {
  test("a trigger stays pressed while GRACTL latches it", () => {
    const bench = new Bench([], { GRACTL: 4 });
    bench.triggers = 0b1101;
    bench.at(1).triggers = 0b1111;
    expect([bench.get("TRIG0"), bench.get("TRIG1")]).toEqual([1, 0]);
    expect(bench.set({ GRACTL: 0 }).get("TRIG1")).toBe(1);
  });

  test("CONSOL gives the keys, less the lines that the program pulls low, and moves the speaker", () => {
    const bench = new Bench();
    bench.consoleKeys = 0b110;
    expect([bench.set({ CONSOL: 8 }).get("CONSOL"), bench.isSpeakerOn]).toEqual([6, false]);
    expect([bench.set({ CONSOL: 4 }).get("CONSOL") & 7, bench.isSpeakerOn]).toEqual([2, true]);
  });

  test("PAL tells the television system", () => {
    expect(["pal", "ntsc"].map((tv) => new Bench([], {}, tv).get("PAL"))).toEqual([1, 15]);
  });
});

test.each(["pal", "ntsc"])("the %s palette runs from black to white, and has red, blue and green", (tv) => {
  const rgb = (value) => [...computePalette(tv).subarray(value * 3, value * 3 + 3)];
  const strongest = (value) => rgb(value).indexOf(Math.max(...rgb(value)));
  expect([rgb(0x00), rgb(0x0f)].flat()).toEqual([0, 0, 0, 255, 255, 255]);
  expect([0x34, 0xc4, 0x84].map(strongest)).toEqual([0, 1, 2]);
});
