// The C64's KERNAL, as programs call it.
import { describe, expect, test } from "vitest";
import { firstKernalCall } from "../../src/debug/kernal-calls.js";
import { assemble, createSimulator, parseInput } from "../../src/index.js";
import { ownRom } from "../../src/machines/c64/kernal/own-rom.js";
import { hardwareComputer } from "../../src/machines/hardware-machines.js";
import { targetOf } from "../support/simulation.js";

const CYCLES = 3_000_000;
const xa = (statements) => targetOf(` *= $c000\n${statements}\n`, { dialect: "xa" });

function run(statements, options = {}) {
  const c64 = hardwareComputer(xa(statements).program, { machine: "c64", ...options });
  return Object.assign(c64, { stop: c64.run(CYCLES) });
}

const printing = (bytes) => `lda #<text : ldy #>text : jmp $ab1e\ntext .byt ${bytes}, 0`;
const typing = (script) => ({ input: parseInput(script).events });
const bytesAt = ({ memory }, address, count) => [...memory.subarray(address, address + count)];
const cursorOf = ({ memory }) => [memory[0xd6], memory[0xd3]];

function rowOf(c64, row) {
  const codes = bytesAt(c64, 0x400 + 40 * row, 40).map((code) => (code < 32 ? code + 64 : code));
  return String.fromCharCode(...codes).trimEnd();
}

describe("the start", () => {
  test.each([
    ["pal", 1],
    ["ntsc", 0],
  ])("finds out that the machine is %s, and counts 60 ticks a second", (tv, flag) => {
    const c64 = run("lda #0 : tax : tay : jsr $ffdb : rts", { tv, frames: flag ? 100 : 120 });
    expect(c64.memory[0x2a6]).toBe(flag);
    expect(Math.abs(c64.memory[0xa2] - 120)).toBeLessThanOrEqual(1);
  });

  test("leaves the usual port, vectors and end of the program", () => {
    const c64 = run("rts");
    const vectors = [0x314, 0x316, 0x318, 0x324, 0x326, 0x328, 0x32a, 0x330, 0x332, 0x28f, 0xfffa, 0xfffe, 0x2d];
    expect(vectors.map((address) => c64.word(address).toString(16)).join(" ")).toBe(
      "ea31 fe66 fe47 f157 f1ca f6ed f13e f4a5 f5ed eb48 fe43 ff48 c001",
    );
    expect([c64.peek(1), c64.memory[0xba], c64.peek(0xd018)]).toEqual([0x37, 8, 0x15]);
  });

  test("puts the exits of the interrupts where programs jump to", () => {
    const c64 = run("rts");
    const exit = [0x68, 0xa8, 0x68, 0xaa, 0x68, 0x40];
    expect([bytesAt(c64, 0xea7e, 9), bytesAt(c64, 0xfebc, 6)]).toEqual([[0xad, 0x0d, 0xdc, ...exit], exit]);
  });

  test.each(["$a474", "$a7ae", "$e37b", "$fce2", "($a002)"])("a jump to %s ends the program", (address) => {
    expect(run(`jmp ${address}`).stop).toBe("return");
  });

  test("loads into the RAM under the chips", () => {
    const c64 = run("sei : lda #$34 : sta 1 : ldx $d020 : lda #$37 : sta 1 : lda $d020 : rts\n .dsb $d021-*, 7");
    expect([c64.x, c64.a & 15]).toEqual([7, 14]);
  });

  test.each([0x801, 0x800, 0x700])("finds the SYS line of a program that loads at %i", (address) => {
    const source = ` .word ${address}\n *= ${address}\n .dsb $801-*, 0\n .word $80b, 1\n .byt $9e, "2061", 0, 0, 0\n lda #7\n rts`;
    const c64 = createSimulator(assemble(source, { dialect: "xa" }), { machine: "c64", hardware: true });
    expect([c64.run(), c64.a, targetOf(source, { dialect: "xa" }).machine]).toEqual(["return", 7, "c64"]);
  });

  test("starts a cartridge, which may call the steps of the reset", () => {
    const source = ` *= 0\n .byt "C64 CARTRIDGE   ", 0, 0, 0, 64, 1, 0, 0, 0, 0, 1\n .dsb 64-*, 0
      .byt "CHIP", 0, 0, $20, $10, 0, 0, 0, 0, $80, 0, $20, 0\n *= $8000\n .word cold, cold\n .byt $c3, $c2, $cd, "80"
cold  jsr $fda3 : jsr $fd50 : jsr $fd15 : jsr $ff5b : lda #65 : jsr $ffd2\nwait jmp wait\n .dsb $a000-*, 0`;
    const c64 = run("rts", { cartridge: assemble(source, { dialect: "xa" }).output, frames: 10 });
    expect([c64.stop, c64.output, rowOf(c64, 0), c64.word(0x283)]).toEqual(["frames", "A", "A", 0x8000]);
  });

  test("a BRK stops the run, unless the program has set its vector", () => {
    expect(run("brk").stop).toBe("brk");
    const handled = run("lda #<own : sta $316 : lda #>own : sta $317 : brk : nop : rts\nown inc 2 : jmp $febc");
    expect([handled.stop, handled.memory[2]]).toEqual(["return", 1]);
  });

  test("a routine that is not served is named", () => {
    const c64 = run("jsr $bddd");
    expect(c64.explain(c64.stop)).toContain("$BDDD (FOUT)");
  });
});

describe("the screen editor", () => {
  test.each([
    ["cursor keys", '"AB", $11, "C", $91, "D", $9d, $9d, "E", $1d, $1d, "F"', ["ABED F", "  C"], [0, 6]],
    ["clear and home", '"OLD", 13, "OLD", $93, "AB", $13, "C"', ["CB", ""], [0, 1]],
    ["delete", '"ABCD", $9d, $14', ["ABD", ""], [0, 2]],
    ["insert", '"AD", $9d, $94, $94, "BC"', ["ABCD", ""], [0, 3]],
    ["left from the margin", '13, $9d, "AB"', [`${" ".repeat(39)}A`, "B"], [1, 41]],
    ["return in a long line", `"${"X".repeat(41)}", $13, 13`, ["X".repeat(40), "X"], [2, 0]],
    ["insert in a full row", `"${"X".repeat(39)}", 13, "B", $13, $94, $94`, [`  ${"X".repeat(38)}`, "X", "B"], [0, 0]],
  ])("%s", (_, bytes, rows, cursor) => {
    const c64 = run(printing(bytes));
    expect([rows.map((_, row) => rowOf(c64, row)), cursorOf(c64)]).toEqual([rows, cursor]);
  });

  test("turns PETSCII into screen codes, and shows control codes between quotes", () => {
    const c64 = run(printing("$41, $61, $a1, $c1, $e1, $ff, $12, $41, $92, $22, $05, $93, $22"));
    expect(bytesAt(c64, 0x400, 11)).toEqual([1, 0x41, 0x61, 0x41, 0x61, 0x5e, 0x81, 0x22, 0x85, 0xd3, 0x22]);
  });

  test("scrolls the text with its colours, by logical lines", () => {
    const c64 = run(printing(`"${"X".repeat(41)}", 13, $1c, "RED", ${Array(23).fill(13)}, "END"`));
    expect([rowOf(c64, 0), c64.peek(0xd800) & 15, rowOf(c64, 23)]).toEqual(["RED", 2, "END"]);
  });

  test("copies what it prints to the terminal, and keeps the registers", () => {
    const c64 = run("lda #14 : jsr $ffd2 : lda #$ff : tax : jsr $bdcd : ldx #1 : ldy #2 : lda #$41 : jmp $ffd2");
    expect([c64.output, c64.peek(0xd018), c64.a, c64.x, c64.y]).toEqual(["65535a", 0x17, 0x41, 1, 2]);
  });

  test.each([
    ["ldx #0 : jsr $e9ff", ["", "B"]],
    ["jsr $e8ea", ["B", ""]],
    ["lda #2 : jsr $e536", ["", ""]],
    ["jsr $e518", ["", ""]],
    ["ldx #0 : ldy #1 : jsr $e50c : lda #3 : jsr $ea13", ["AC", "B"]],
    ["lda #0 : sta $d6 : jsr $e56c : jsr $ab3f : lda #67 : jsr $ab47 : jsr $aad7 : lda #68 : jsr $e716", ["A C", "D"]],
  ])("%s", (statements, rows) => {
    const c64 = run(`jsr start : ${statements} : rts\nstart ${printing('"A", 13, "B"')}`);
    expect([rowOf(c64, 0), rowOf(c64, 1)]).toEqual(rows);
  });

  test("PLOT and the direct entries move the cursor", () => {
    const c64 = run("ldx #3 : ldy #5 : clc : jsr $fff0 : lda #0 : tax : jsr $bdcd : jsr $e566 : sec : jmp $fff0");
    expect([rowOf(c64, 3), c64.x, c64.y]).toEqual(["     0", 0, 0]);
  });
});

describe("the keyboard", () => {
  test("GETIN gives the keys with their modifiers", () => {
    const script = '1 type "a1A!"\n40 key f1\n50 key up\n60 key commodore down\n62 key 1\n70 key commodore up';
    const c64 = run(
      "next jsr $ffe4 : beq next : ldx 2 : sta $c100,x : inc 2 : cpx #6 : bne next : rts",
      typing(script),
    );
    expect(bytesAt(c64, 0xc100, 7)).toEqual([0x41, 0x31, 0xc1, 0x21, 0x85, 0x91, 0x81]);
  });

  test("CHRIN gives the edited line without its prompt", () => {
    const source = "jsr $ab45 : ldy #0\nnext jsr $ffcf : sta $c100,y : iny : cmp #13 : bne next : rts";
    const c64 = run(source, typing('1 type "abx"\n40 key delete\n50 key c\n60 key return'));
    expect([String.fromCharCode(...bytesAt(c64, 0xc100, c64.y)), rowOf(c64, 0)]).toEqual(["ABC\r", "?ABC"]);
  });

  test("BASIC's input routine fills its buffer, and begins a new line", () => {
    const c64 = run("jmp $a560", typing('1 type "ab"\n20 key return'));
    expect([bytesAt(c64, 0x200, 3), cursorOf(c64)]).toEqual([
      [0x41, 0x42, 0],
      [1, 0],
    ]);
  });

  test("RESTORE comes back, unless STOP is down", () => {
    expect(run("wait jmp wait", { ...typing("1 key restore"), frames: 8 }).pc).toBe(0xc000);
    expect(run("wait jmp wait", typing("1 key stop down\n3 key restore")).stop).toBe("return");
  });

  test("STOP sees its key", () => {
    const c64 = run("wait jsr $ffe1 : bne wait : rts", typing("5 key stop"));
    expect([c64.stop, c64.hardware.frame]).toEqual(["return", 5]);
  });
});

describe("files", () => {
  const naming = (name, secondary, device = 8) =>
    `lda #${name.length} : ldx #<name : ldy #>name : jsr $ffbd : lda #2 : ldx #${device} : ldy #${secondary} : jsr $ffba
     jmp go\nname .byt "${name}"\ngo `;
  function withFiles(statements) {
    const stored = new Map([["D:data.prg", Uint8Array.of(0xff, 0x3f, 1, 2, 3)]]);
    const files = { read: (name) => stored.get(name), write: (name, bytes) => stored.set(name, bytes) };
    return Object.assign(run(statements, { files }), { stored });
  }

  test.each([
    [1, 0x3fff],
    [0, 0x5000],
  ])("LOAD with the secondary address %i", (secondary, address) => {
    const c64 = withFiles(`${naming("DATA", secondary)} lda #0 : tax : ldy #$50 : jmp $ffd5`);
    expect([bytesAt(c64, address, 3), c64.x + 256 * c64.y, c64.carry]).toEqual([[1, 2, 3], address + 3, 0]);
  });

  test.each([
    ["NONE", 8, 4],
    ["DATA", 9, 5],
    ["DATA", 3, 9],
  ])("LOAD of %s from device %i gives error %i", (name, device, error) => {
    const c64 = withFiles(`${naming(name, 1, device)} lda #0 : jmp $ffd5`);
    expect([c64.carry, c64.a]).toEqual([1, error]);
  });

  test("a file is read up to its end", () => {
    const read = "ldy #0\nnext jsr $ffcf : sta $c100,y : iny : jsr $ffb7 : beq next : rts";
    const c64 = withFiles(`${naming("0:DATA,P,R", 2)} jsr $ffc0 : ldx #2 : jsr $ffc6 : ${read}`);
    expect([bytesAt(c64, 0xc100, c64.y), c64.a]).toEqual([[0xff, 0x3f, 1, 2, 3], 0x40]);
  });

  test("SAVE replaces a file only if its name begins with @", () => {
    const save = (name) =>
      withFiles(`${naming(name, 1)} lda #$c0 : sta $fc : lda #$fb : ldx #1 : ldy #$c0 : jmp $ffd8`).stored;
    expect([...save("NEW").get("D:new")]).toEqual([0, 0xc0, 0xa9]);
    expect([save("DATA"), save("@0:DATA")].map((files) => files.get("D:data.prg").length)).toEqual([5, 3]);
  });

  test("the command channel tells why a file was not opened", () => {
    const status = "lda #0 : jsr $ffbd : lda #15 : tay : ldx #8 : jsr $ffba : jsr $ffc0 : ldx #15 : jsr $ffc6";
    const copy = "next jsr $ffcf : jsr $ffd2 : jsr $ffb7 : beq next : rts";
    expect(withFiles(`${naming("NONE", 2)} jsr $ffc0 : ${status}\n${copy}`).output).toBe("62,FILE NOT FOUND,00,00\n");
  });

  test("code for the drive's own CPU stops the run", () => {
    const c64 = withFiles(`${naming("M-E", 15)} jmp $ffc0`);
    expect(c64.explain(c64.stop)).toContain("a real drive");
  });
});

describe("the user's ROMs", () => {
  const { image } = ownRom();
  const [basic, kernal] = [image.subarray(0, 0x2000), image.subarray(0x4000)];

  test("a font alone replaces ours", () => {
    const c64 = run("sei : lda #$33 : sta 1 : lda $d008 : rts", { rom: new Uint8Array(4096).fill(0x5a) });
    expect(c64.a).toBe(0x5a);
  });

  test("a KERNAL starts by itself, and still prints on the terminal", () => {
    const c64 = run("lda $e000 : jmp $ffd2", { rom: kernal.with(0, 0x41) });
    expect(c64.output).toBe("A");
  });

  test("with a BASIC, the program starts when that asks for a line", () => {
    const asking = Uint8Array.from([0x02, 0xa0, 0xa9, 0x07, 0x85, 0x02, 0x20, 0xcf, 0xff]);
    const c64 = run("lda 2 : rts", { rom: Uint8Array.from([...asking, ...basic.subarray(asking.length), ...kernal]) });
    expect([c64.stop, c64.a]).toEqual(["return", 7]);
  });

  test.each([
    [100, /has 100 bytes.*8192 \(kernal\)/],
    [8192, /no jump table/],
  ])("%i zeros are refused", (size, message) => {
    expect(() => run("rts", { rom: new Uint8Array(size) })).toThrow(message);
  });
});

test("a call shows that a source is for the C64, unless the routine is its own", () => {
  expect(firstKernalCall(xa("jsr $1234 : jmp $ffd2").map)).toBe("$FFD2 (CHROUT)");
  expect(firstKernalCall(xa("lda $ffd2 : jsr $e544\n *= $e544\n rts").map)).toBeUndefined();
});
