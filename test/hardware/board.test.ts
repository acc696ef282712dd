import { describe, expect, test } from "vitest";
import { writeBootDisk } from "../../src/formats/atari/boot-disk.js";
import { writeCartridge } from "../../src/formats/atari/cartridge.js";
import { MemoryMap } from "../../src/machines/atari/hardware/memory-map.js";
import { hardwareComputer } from "../../src/machines/hardware-machines.js";
import { atariWith } from "../support/hardware.js";
import { targetOf } from "../support/simulation.js";

const QUIET = " sei\n mva #0 $d40e\n sta $d400\n";
const idle = (options) => atariWith(`${QUIET} jmp *`, options);

function resultsOf(statements, count, options) {
  const atari = atariWith(`${QUIET}${statements}\n rts`, options);
  expect(atari.run(1e6)).toBe("return");
  return [...atari.memory.subarray(0x80, 0x80 + count)];
}

test.each([
  ["pal", 312],
  ["ntsc", 262],
])("a %s frame has %i lines, and a jump to itself does not end the run", (tv, lines) => {
  const atari = idle({ tv, frames: 3 });
  expect([atari.run(), atari.hardware.frame]).toEqual(["frames", 3]);
  expect(Math.round(atari.cycles / 114)).toBe(3 * lines);
});

test("WSYNC holds the CPU until cycle 105, and the loss is counted", () => {
  const atari = atariWith(`${QUIET} sta $d40a\n nop`);
  while (atari.memory[atari.pc - 1] !== 0xea) atari.step();
  const { beam, haltedCycles, stolenCycles } = atari.hardware;
  expect(beam).toEqual({ line: 0, cycle: 106 });
  expect([stolenCycles, atari.cycles - haltedCycles - stolenCycles]).toEqual([9, 18]);
});

describe("memory", () => {
  test("there is RAM under the OS, which a write to the ROM does not reach", () => {
    const program =
      " mva #$fe $d301\n mva #1 $e000\n inc $d301\n mva #2 $e000\n mva $e000 $80\n dec $d301\n mva $e000 $81";
    expect(resultsOf(program, 2)).toEqual([0, 1]);
  });

  test("each of the four banks keeps its own bytes", () => {
    const each = (statement) =>
      [0xe3, 0xe7, 0xeb, 0xef, 0xff].map((bank, n) => ` mva #${bank} $d301\n ${statement(n)}\n`);
    const program = [...each((n) => `mva #${n + 1} $5000`), ...each((n) => `mva $5000 $80+${n}`)].join("");
    expect(resultsOf(program, 5)).toEqual([1, 2, 3, 4, 5]);
  });

  test("ANTIC and the CPU choose between the bank and the main memory apart", () => {
    const map = new MemoryMap(undefined);
    map.view[0x4000] = 1;
    map.select(0xe7);
    map.view[0x4000] = 2;
    const seen = [0xe7, 0xd7, 0xc7, 0xf7].map((portB) => {
      map.select(portB);
      return [map.view[0x4000], map.readForAntic(0x4000), map.bankAt(0x4000)];
    });
    expect(seen.join(" ")).toBe("2,1,2 1,2,0 2,2,2 1,1,0");
  });
});

describe("starting", () => {
  test("INIT routines run while the program loads, and can load it into a bank", () => {
    const atari = atariWith(
      "bank mva #$e3 $d301\n rts\nmain lda $4000\n rts\n ini bank\n org $4000\n dta 9\n run main",
    );
    expect([atari.run(), atari.a, atari.hardware.bankAt(0x4000)]).toEqual(["return", 9, 1]);
  });

  test.each(["$a000", "$8000"])("a cartridge at %s starts, and is ROM", (address) => {
    const { program } = targetOf(` org ${address}\nmain inc main\n mva main $80\n mva $d013 $81\n jmp *\n`);
    const atari = hardwareComputer(program, { cartridge: writeCartridge(program), frames: 2 });
    expect([atari.run(), ...atari.memory.subarray(0x80, 0x82)]).toEqual(["frames", 0xee, 1]);
  });

  test("a boot disk starts", () => {
    const { program } = targetOf(" org $2000\n mva #7 $80\n jmp *\n");
    const atari = hardwareComputer(program, { disk: writeBootDisk(program), frames: 20 });
    expect([atari.run(), atari.memory[0x80]]).toEqual(["frames", 7]);
  });

  test.each([
    [" brk", "brk", "BRK at $2000"],
    [" dta 2", "jam", "the CPU jammed at $2000"],
    [" rts", "frames", "after 2 frames"],
    [" mwa #loop $206\n brk\nloop jmp *", "frames", "after 2 frames"],
  ])("with frames, %j stops with %s", (statements, stop, words) => {
    const atari = atariWith(statements, { frames: 2 });
    expect(atari.run()).toBe(stop);
    expect(atari.explain(stop)).toContain(words);
  });
});

test("input arrives at its frame", () => {
  const input = [
    { frame: 2, kind: "stick", port: 1, directions: ["up", "right"] },
    { frame: 2, kind: "button", port: 0, isDown: true },
    { frame: 2, kind: "key", key: "select", isDown: true },
    { frame: 2, kind: "key", key: "?", isDown: true },
    { frame: 0, kind: "paddle", port: 1, position: 99 },
  ];
  const atari = idle({ input, frames: 1 });
  const controls = () => [0xd300, 0xd010, 0xd01f, 0xd209, 0xd20f, 0xd201].map((address) => atari.peek(address));
  atari.run();
  expect(controls()).toEqual([0xff, 1, 7, 0xff, 0xff, 99]);
  atari.hardware.frameLimit = 2;
  atari.run();
  expect(controls()).toEqual([0x6f, 0, 5, 0x66, 0xf3, 99]);
});

test("the PIA flags a rising edge of its own control line, until the port is read", () => {
  expect(resultsOf(" mva #$34 $d302\n mva #$14 $d302\n mva $d302 $80\n lda $d300\n mva $d302 $81", 2)).toEqual([
    0x54, 0x14,
  ]);
});

describe("POKEY", () => {
  test.each([
    ["the 64 kHz clock", 0x00, "mva #71 $d200\n mva #$af $d201", 28 * 72],
    ["the 15 kHz clock", 0x01, "mva #20 $d206\n mva #$af $d207", 114 * 21],
    ["the CPU's clock", 0x20, "mva #250 $d204\n mva #$af $d205", 254],
    ["a pair of counters", 0x50, "mva #<1000 $d200\n mva #>1000 $d202\n mva #$af $d203", 1007],
    ["a pair on the 64 kHz clock", 0x08, "mva #44 $d204\n mva #1 $d206\n mva #$af $d207", 28 * 301],
  ])("a tone from %s has the pitch that its registers say", (_, control, statements, cycles) => {
    const samples = [];
    const onAudio = (frame) => samples.push(...frame);
    atariWith(`${QUIET} mva #${control} $d208\n ${statements}\n jmp *`, { frames: 12, onAudio }).run();
    const fifth = samples.slice(-8820);
    const waves = fifth.filter((sample, index) => sample >= 0 && fifth[index - 1] < 0).length;
    expect(Math.abs(waves - 1773447 / cycles / 10)).toBeLessThan(1);
  });

  test("a timer interrupts at its rate", () => {
    const handler = "tick inc $80\n mva #0 $d20e\n mva #1 $d20e\n rti";
    const setUp = " mva #$fe $d301\n mwa #tick $fffe\n mva #99 $d200\n sta $d209\n mva #1 $d20e\n cli\n jmp *\n";
    const atari = atariWith(QUIET + setUp + handler, { frames: 4 });
    atari.run();
    expect(atari.memory[0x80]).toBe(Math.floor((4 * 312 * 114) / 2800));
  });

  test("RANDOM changes, but is $FF while the chip is reset", () => {
    const values = resultsOf(":8 mva $d20a $81+#\n mva #0 $d20f\n:4 nop\n mva $d20a $80", 9);
    expect([values[0], new Set(values).size > 6]).toEqual([0xff, true]);
  });

  test("a serial byte takes ten bits of its clock", () => {
    const setUp = " mva #$28 $d208\n mva #40 $d204\n mva #0 $d206\n sta $d209\n mva #$23 $d20f\n sta $d20d\n";
    const atari = atariWith(`${QUIET + setUp} jmp *`);
    const timeOf = (bit) => {
      while ((atari.peek(0xd20e) & 8) !== bit && atari.cycles < 9999) atari.step();
      return atari.cycles;
    };
    expect(Math.abs(-timeOf(8) + timeOf(0) - 20 * 47)).toBeLessThan(6);
  });
});
