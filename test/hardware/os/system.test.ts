import { describe, expect, test } from "vitest";
import { writeCartridge } from "../../../src/formats/atari/cartridge.js";
import { DENSITIES, DiskImage } from "../../../src/formats/atari/disk/image.js";
import { ownRom } from "../../../src/machines/atari/os/own-rom.js";
import { boot, bytesAt, cio, print, programOf, run, wordAt } from "./support.js";

const frames = (count) => ` lda RTCLOK+2\n add #${count}\n cmp:rne RTCLOK+2\n`;

test("a program starts with the variables of a boot", () => {
  const machine = run("");
  const words = [0x58, 0x230, 0x2e5, 0x2e7, 0x222, 0x224].map((address) => wordAt(machine, address));
  expect(words).toEqual([0xbc40, 0xbc20, 0xbc1f, 0x2000, 0xc0e2, 0xc28a]);
  expect([0x10, 0x6a, 0x22f, 0x2f4, 0x2fc, 0x62].map((at) => machine.memory[at])).toEqual([
    0xc0, 0xc0, 34, 0xe0, 255, 1,
  ]);
  expect(bytesAt(machine, 0x2c4, 5)).toEqual([0x28, 0xca, 0x94, 0x46, 0]);
  expect(String.fromCharCode(...[0, 3, 6, 9, 12].map((row) => machine.memory[0x31a + row]))).toBe("PCESK");
});

test("every character has a shape of its own, and the international set differs in 29", () => {
  const glyphs = (address) =>
    Array.from({ length: 128 }, (_, code) =>
      ownRom()
        .image.subarray(address - 0xc000 + 8 * code)
        .subarray(0, 8)
        .join(),
    );
  const [standard, international] = [glyphs(0xe000), glyphs(0xcc00)];
  expect([new Set(standard).size, new Set(international).size, standard[0]]).toEqual([128, 128, "0,0,0,0,0,0,0,0"]);
  expect(international.filter((glyph, code) => glyph !== standard[code])).toHaveLength(29);
});

describe("interrupts", () => {
  const setVblank = (number, value) => ` lda #${number}\n ldx >${value}\n ldy <${value}\n jsr $e45c\n`;
  const deferred = ` jmp go\ncount inc $80\n jmp $e462\ngo\n${frames(1)}${setVblank(7, "count")}`;

  test("the deferred routine runs in each frame, unless the code is critical", () => {
    expect(run(deferred + frames(5)).memory[0x80]).toBe(5);
    expect(run(`${deferred} inc CRITIC\n${frames(5)}`).memory[0x80]).toBe(0);
  });

  test("timers call their routines and clear their flags", () => {
    const routines =
      " jmp go\ntick inc $80\n rts\ngo mwa #tick CDTMA1\n mwa #tick CDTMA2\n lda #1\n sta $22a\n sta $22e\n";
    const machine = run(
      routines + [1, 2, 3].map((timer) => setVblank(timer, 3)).join("") + setVblank(5, 300) + frames(6),
    );
    expect([0x80, 0x22a, 0x22e].map((address) => machine.memory[address])).toEqual([2, 0, 255]);
  });

  test("sticks reach their shadows, and attract mode dims the colours", () => {
    const input = [
      { frame: 0, kind: "stick", port: 1, directions: ["left"] },
      { frame: 0, kind: "button", port: 0, isDown: true },
    ];
    const machine = run(` mva #128 ATRACT\n${frames(2)}`, { input });
    expect([0x278, 0x279, 0x284, 0x27e, 0x4e].map((address) => machine.memory[address])).toEqual([15, 11, 0, 0, 0xf6]);
  });

  test("a timer of POKEY and a BRK reach their vectors", () => {
    const handlers = " jmp go\ntimer mva #$c0 POKMSK\n sta IRQEN\nhit inc $80\n pla\n rti\n";
    const start = "go mwa #timer $210\n mwa #hit VBREAK\n mva #$c1 POKMSK\n sta IRQEN\n";
    expect(run(`${handlers}${start}${frames(2)} brk\n nop`).memory[0x80]).toBe(2);
    expect(boot(programOf(" brk")).run()).toBe("brk");
  });

  test("the OS works from a copy in RAM", () => {
    const copy = ` sei\n mva #0 NMIEN\n mwa #$c000 $80\n tay\n ldy #0
byte mvx #$ff PORTB\n lda ($80),y\n dec PORTB\n sta ($80),y+\n bne byte
page inc $81\n beq copied\n lda $81\n and #$f8\n cmp #$d0\n beq page\n bne byte
copied mva #$40 NMIEN\n cli\n`;
    const machine = run(`${copy}${frames(2)}${print("in RAM")} mwa #1234 FR0\n jsr $d9aa`);
    expect([machine.output, bytesAt(machine, 0xd4, 3)]).toEqual(["in RAM", [0x41, 0x12, 0x34]]);
  });
});

test.each([
  ["a missing device", cio(1, 3, { text: "Q:", aux1: 4 }), 130],
  ["a second OPEN", cio(0, 3, { text: "E:", aux1: 4 }), 129],
  ["a closed block", cio(2, 7), 133],
  ["a write to the keyboard", cio(1, 3, { text: "K:", aux1: 4 }) + cio(1, 11), 135],
  ["a wrong block", cio(8, 7), 134],
  ["the recorder", cio(1, 3, { text: "C:", aux1: 4 }), 138],
])("CIO refuses %s", (_, source, status) => {
  expect(run(source).y).toBe(status);
});

test("a call that is not served is named", () => {
  const machine = boot(programOf(" jsr $e47d"));
  expect(machine.explain(machine.run())).toMatch(/CSOPIV.*--rom/);
});

describe("floating point", () => {
  const read = (text) =>
    ` jmp *+${4 + text.length}\n dta c'${text};'\n lda <*-${text.length + 1}\n ldx >*-${text.length + 3}\n sta $f3\n stx $f4\n mva #0 $f2\n jsr $d800\n`;
  const calculate = (left, entry, right = "0") => {
    const machine = run(`${read(right)} jsr $ddb6\n${read(left)} jsr ${entry}\n scs\n jsr $d8e6`);
    const text = bytesAt(machine, 0x580, 20);
    const end = text.findIndex((byte) => byte > 127);
    return end < 0 ? "error" : String.fromCharCode(...text.slice(0, end + 1).map((byte) => byte & 127));
  };

  test.each([
    ["1.5", "$da66", "-.25", "1.25"],
    ["1", "$da60", "1.001", "-1.0E-03"],
    ["123456", "$dadb", "1E6", "1.23456E+11"],
    ["2", "$db28", "3", "0.6666666666"],
    ["2", "$db28", "0", "error"],
    ["1E90", "$dadb", "1E90", "error"],
    ["1E-90", "$dadb", "1E-90", "0"],
    ["3", "$ddcc", "0", "1000"],
    ["2", "$decd", "0", "0.6931471805"],
    ["-2", "$ded1", "0", "error"],
    ["41.5", "$d9d2\n jsr $d9aa", "0", "42"],
    ["65536", "$d9d2", "0", "error"],
    ["1", "$dc00\n ldx #$ae\n ldy #$df\n lda #11\n jsr $dd40", "0", "0.7853981"],
  ])("%s, %s, %s", (left, entry, right, result) => {
    expect(calculate(left, entry, right).slice(0, entry.includes("dd40") ? 9 : 20)).toBe(result);
  });
});

describe.each([
  ["our OS", {}],
  ["a user's ROM", { rom: ownRom().image }],
])("%s", (_, options) => {
  const sector = (command, number, unit = 2) =>
    ` mva #${unit} DUNIT\n mva #'${command}' DCOMND\n mwa #${number} DAUX1\n mwa #$600 DBUFLO\n jsr $e453\n`;

  test("reads and writes the sectors of an image", () => {
    const disk = DiskImage.blank(DENSITIES.single, "atr");
    disk.sector(720).fill(7);
    const files = {
      readImage: (drive) => (drive === 2 ? disk.bytes : undefined),
      writeImage: (_, offset, bytes) => disk.bytes.set(bytes, offset),
    };
    const statusOf = (source) => run(source, { ...options, files }).y;
    expect([statusOf(sector("R", 720) + sector("W", 5)), disk.sector(5)]).toEqual([1, disk.sector(720)]);
    expect([sector("S", 0), sector("R", 721), sector("R", 1, 3)].map(statusOf)).toEqual([1, 139, 138]);
  });

  test("has D:, and prints to the terminal", () => {
    const files = { read: (name) => (name === "D:A" ? Uint8Array.of(72, 105, 0x9b) : undefined) };
    const source = cio(1, 3, { text: "D:A", aux1: 4 }) + cio(1, 5) + cio(0, 9);
    expect(run(source, { ...options, files }).output).toBe("Hi\n");
  });

  test("runs INIT routines as they load, and ends at DOSVEC", () => {
    const source = "first inc $80\n rts\n ini first\n org $2000\nmain asl $80\n jmp (DOSVEC)\n run main";
    const machine = boot(programOf(source), options);
    expect([machine.run(), machine.memory[0x80]]).toEqual(["return", 2]);
  });
});

test.each([
  [new Uint8Array(100), /has 100 bytes/],
  [new Uint8Array(0x4000), /reset vector/],
  [new Uint8Array(0x4000).fill(0xee), /CIOV/],
])("a damaged ROM gets a message", (rom, message) => {
  expect(() => run("", { rom })).toThrow(message);
});

describe("starting", () => {
  const NOTHING = { segments: [], start: undefined, inits: [] };
  const diskOf = (loader) => {
    const source = ` dta 0,2,a($700,init)\n ${loader}\n rts\n:128 dta 0\ninit mwa #main DOSVEC\n rts\nmain\n${print("disk")} jmp *`;
    const disk = DiskImage.blank(DENSITIES.single, "atr");
    disk.bytes.set(programOf(source, "$700").segments[0].bytes, disk.offsetOf(1));
    return disk.bytes;
  };
  const outputOf = (options) => {
    const machine = boot(NOTHING, { ...options, frames: 5 });
    machine.run();
    return machine.output;
  };

  test("a disk's loader, DOSINI and DOSVEC run in turn, unless the loader fails", () => {
    expect(["clc", "sec"].map((loader) => outputOf({ disk: diskOf(loader) }))).toEqual(["disk", "BOOT ERROR\n"]);
    expect(() => outputOf({ disk: DiskImage.blank(DENSITIES.single, "atr").bytes })).toThrow(/cannot be booted/);
  });

  test("a cartridge is started, with the screen below it", () => {
    const source = `main\n${print("cartridge")} jmp *\ninit rts\n:$bffa-* dta 0\n dta a(main),0,4,a(init)`;
    const machine = boot(NOTHING, { cartridge: writeCartridge(programOf(source, "$a000")), frames: 5 });
    machine.run();
    expect([machine.output, wordAt(machine, 0x58)]).toEqual(["cartridge", 0x9c40]);
  });
});
