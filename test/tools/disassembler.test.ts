import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CPUS } from "../../src/cpu/instruction-set.js";
import { readXex, writeXex } from "../../src/formats/atari/xex.js";
import { readLabels } from "../../src/formats/symbols/read-labels.js";
import { assemble, disassemble } from "../../src/index.js";
import { folderWith } from "../support/command.js";
import { bytesOf } from "../support/simulation.js";

const DIALECTS = ["xa", "xasm", "atasm", "mac65", "mads"];
const RUNS = { seed: 65, numRuns: 80 };

/** Builds a disassembly as its opening comments say. */
function rebuilt(source) {
  const flag = (name) => new RegExp(`^; To assemble.* --${name} (\\S+)`, "m").exec(source)?.[1];
  const { diagnostics, output } = assemble(source, { cpu: flag("cpu"), format: flag("format") });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return output;
}

/** Evenly random bytes seldom refer to themselves, so some are pages of the program, or opcodes with a short twin. */
const anyBytes = fc
  .array(fc.oneof(fc.nat(255), fc.nat(255), fc.constantFrom(0, 0, 6, 0xff, 0xad, 0xbd, 0xb9, 0xa5, 0xd0, 0xc2, 0x30)), {
    minLength: 1,
    maxLength: 200,
    size: "max",
  })
  .map((bytes) => Uint8Array.from(bytes));
const anyAddress = fc.constantFrom(0, 1, 0x80, 0xf0, 0x600, 0xff38);

describe.each(DIALECTS)("in %s", (dialect) => {
  test("any bytes assemble back to themselves", () => {
    const starts = fc.array(fc.nat(200), { size: "max", maxLength: 20 });
    const property = fc.property(anyBytes, anyAddress, fc.constantFrom(...CPUS), starts, (bytes, at, cpu, offsets) => {
      const entries = offsets.map((offset) => at + offset);
      expect(rebuilt(disassemble(bytes, { dialect, cpu, loadAddress: at, entries }))).toEqual(bytes);
    });
    fc.assert(property, RUNS);
  });

  test("so does any PRG", () => {
    const property = fc.property(anyBytes, anyAddress, (bytes, at) => {
      const file = Uint8Array.of(at, at >> 8, ...bytes);
      expect(rebuilt(disassemble(file, { dialect, format: "prg" }))).toEqual(file);
    });
    fc.assert(property, RUNS);
  });

  test("so does any XEX", () => {
    const segment = fc.record({ loadAddress: fc.oneof(anyAddress, fc.constant(0x2e0)), bytes: anyBytes });
    const property = fc.property(fc.array(segment, { minLength: 1, maxLength: 4 }), (segments) => {
      const file = writeXex(segments);
      expect(readXex(rebuilt(disassemble(file, { dialect })))).toEqual(readXex(file));
    });
    fc.assert(property, RUNS);
  });

  test.each([
    ["car", " org $a000\nmain inc $80\n jmp main\n run main"],
    ["car", " org $8000\nmain inc $80\n jmp main"],
    ["tap", " org $500\nmain inc $80\n jmp main"],
    ["hex", " org $500\nmain inc $80\n jmp main\n org $e000\n :40 dta #"],
    ["atr", " org $3000\nfirst rts\n ini first\n org $2000\nmain inc $80\n jmp main\n run main"],
  ])("so does a %s file, whose header is no code", (format, program) => {
    const { output } = assemble(program, { dialect: "xasm", format });
    const source = disassemble(output, { dialect });
    expect(source).toMatch(/^(L\w+) +inc \$80.*\n +jmp \1/im);
    expect(Buffer.compare(rebuilt(source), output)).toBe(0);
  });

  test("any names can be labels", () => {
    const labels = ["lda", "a", "X", "x", "9 lives", "", "?local", "L0606"].map((name, at) => ({
      name,
      value: 0x600 + at,
    }));
    const bytes = bytesOf("EA EA EA EA EA EA EA AD 06 06 4C 01 06");
    expect(rebuilt(disassemble(bytes, { dialect, loadAddress: 0x600, labels }))).toEqual(bytes);
  });
});

/** The statements of an xasm program's disassembly, parted by `|`. */
function statements(lines, options = {}) {
  const { output } = assemble(` org $600\n${lines.replaceAll("|", "\n")}`, { dialect: "xasm" });
  const rows = disassemble(output, options).split("\n");
  return rows
    .map((row) => row.replace(/;.*/, "").replace(/\s+/g, " ").trim())
    .filter(Boolean)
    .join("|");
}

test.each([
  ["text after code", " lda t| rts|t dta c'Hello there'", 'lda L0604|rts|L0604 dta c"Hello there"'],
  ["an absolute address below $100", " lda a:$80| rts", "lda a:$0080"],
  ["a change to an operand", " inc l+1|l lda #0| rts", "inc L0603+1|L0603 lda #$00"],
  ["data after a branch that is always taken", "l clc| bcc l| dta $a9,1,$60", "bcc L0600|dta $A9,$01,$60"],
  [
    "a handler whose address is stored",
    " mwa #h $200| rts|h pha| sta $d40a| pla| rti",
    "lda #>L060B|sta $0201|rts|L060B pha",
  ],
  [
    "a table of routines",
    " lda t+1,x| pha| lda t,x| pha| rts|t dta a(r-1)|r lda #1| sta $80| rts",
    "dta a(L060B-1)|L060B lda #$01",
  ],
  ["the run address", " dta 2|m jsr $e456| rts| run m", "L0601 jsr CIOV|rts|org a:$02E0|dta a(L0601)"],
  ["a run of one value", " rts|:100 dta $ff", "rts|:100 dta $FF"],
])("it makes out %s", (_, lines, wanted) => {
  expect(statements(lines)).toContain(wanted);
});

test("given labels name places inside the program and outside it", () => {
  const labels = readLabels("main = $600\nal C:d40a .WSYNC\n0123 unused\n");
  expect(statements("l sta $d40a| jmp l", { labels })).toBe("WSYNC equ $D40A|org a:$0600|main sta WSYNC|jmp main");
});

test("of Mesen's labels, those are read whose offset is an address", () => {
  const rows = [
    "NesInternalRam:0080:a",
    "NesMemory:2000:b",
    "SnesWorkRam:1FFF:c",
    "SnesWorkRam:2000:d",
    "NesPrgRom:0010:e",
  ];
  expect(readLabels(rows.join("\n"))).toEqual([
    { name: "a", value: 0x80 },
    { name: "b", value: 0x2000 },
    { name: "c", value: 0x1fff },
  ]);
});

test("the command writes a source that builds without options", async (context) => {
  const file = bytesOf("01 08 0B 08 0A 00 9E 32 30 36 31 00 00 00 A9 41 4C D2 FF");
  const folder = folderWith(context, { "a.prg": file, "names.txt": "start = 2061" });
  await folder.run("poly65 disasm a.prg --dialect xasm --labels names.txt -o a.s && poly65 build a.s -o b.bin");
  expect(folder.text("a.s")).toMatch(/start +lda #\$41.*\n +jmp CHROUT/);
  expect([...folder.bytes("b.bin")]).toEqual([...file]);
});

test.for([
  [
    "-c",
    "start lda #<text\n ldy #>text+1\n sta pointer\n jsr print\n bne start\n rts\n .data\ntext .word start, buffer+2, other\n .bss\nbuffer .dsb 9\n .zero\npointer .dsb 2\nsize = 9",
  ],
  ["-w -bt 1025", ' .fopt 1,"x",0\n .data\n .align 4\n .text\nwide rep #$20\n .al\n lda #$1234\n jmp wide'],
])("an o65 file made with %s comes back with its relocations", async ([flags, source], context) => {
  const folder = folderWith(context, { "a.s": `${source}\n` });
  await folder.run(`poly65 xa -R ${flags} -o a.o65 a.s && poly65 disasm a.o65 -o b.s`);
  await folder.run(`${/poly65 xa .*(?=FILE)/.exec(folder.text("b.s"))[0]} -o b.o65 b.s`);
  expect(folder.bytes("b.o65")).toEqual(folder.bytes("a.o65"));
});

test.for([
  ["empty", 1, "empty: the file is empty"],
  ["cut.xex", 1, "cut.xex: the block $0600-$0601 at offset 2 lacks 1 byte"],
  ["cut.xex --load 0xffff", 1, "would go past $FFFF"],
  ["cut.xex --labels empty", 2, "empty has no labels"],
  ["cut.xex --load 0 -o cut.xex", 2, "it would overwrite the input"],
])("the command refuses %s", async ([args, status, message], context) => {
  const folder = folderWith(context, { empty: "", "cut.xex": bytesOf("FF FF 00 06 01 06 60") });
  expect(await folder.run(`poly65 disasm ${args}`)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test.each([
  ["part of a header", [0x00, 0x30]],
  ["one $FF", [0xff]],
  ["four bytes of padding", Array(4).fill(0x1a)],
  ["a sector's padding", Array(113).fill(0x1a)],
  ["zeros", Array(20).fill(0)],
])("an XEX that ends in %s keeps those bytes as data", (_, tail) => {
  const file = Uint8Array.of(0xff, 0xff, 0, 0x20, 2, 0x20, 0xa9, 7, 0x60, ...tail);
  const source = disassemble(file);
  expect(source.match(/org .*/g)).toEqual(["org $2000"]);
  expect(rebuilt(source)).toEqual(file);
});

test("Intel HEX keeps its start address", () => {
  const { output } = assemble(" org $600\n dta 2\nmain rts\n run main", { dialect: "xasm", format: "hex" });
  expect(rebuilt(disassemble(output))).toEqual(output);
});

test("of a disk with another loader, the boot sectors are read", () => {
  const { output } = assemble(" org $600\n rts", { dialect: "xasm", format: "atr" });
  output.set([0, 1, 0, 0x30, 6, 0x30, 0xe6, 0x80, 0x60], 16);
  expect(disassemble(output)).toMatch(/inc \$80 +; 3006/);
});

test.each([
  ["car", (file) => file.subarray(0, 100), "a cartridge of type 1 holds 8192 bytes, but this has 84"],
  ["car", (file) => file.with(7, 12), "a cartridge of type 12"],
  ["tap", (file) => file.subarray(0, 9), "header at offset 4 is cut off"],
  ["tap", (file) => file.subarray(0, -1), "lacks 1 byte"],
  ["hex", (file) => file.with(9, 0x31), "line 1 has the wrong checksum"],
  ["atr", (file) => file.fill(0, 16 + 3 * 128), "its last block is missing"],
])("a damaged %s file is refused with the cause", (format, damage, cause) => {
  const { output } = assemble(" org $a000\n rts", { dialect: "xasm", format });
  expect(() => disassemble(damage(output))).toThrow(cause);
});
