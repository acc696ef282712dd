import { expect, test } from "vitest";
import { utf8Bytes } from "../../src/base/text.js";
import { build } from "../../src/driver/build.js";
import { listingOf } from "../../src/tools/listing.js";

function rowsOf(dialect, source, { files = {}, cpu } = {}) {
  const host = { read: (path) => files[path] && { path, bytes: utf8Bytes(files[path]) } };
  const result = build({ path: "main", bytes: utf8Bytes(source) }, { host, dialect, cpu, wantsAnalysis: true });
  return listingOf(result, cpu).split("\n").slice(3, -1);
}

test("rows show addresses, bytes, values and cycles, through an include and a false condition", () => {
  const source = "to equ $80\n org $20fb\nloop mva $3001,y (to),y\n icl 'part'\n ift 0\n nop\n eif\ndone\n";
  expect(rowsOf("xasm", source, { files: { "part.asx": " bne loop\n lda $3000,x\n" } })).toMatchInlineSnapshot(`
    [
      "    1          = 0080            to equ $80",
      "    2                             org $20fb",
      "    3    20FB  B9 01 30     4+   loop mva $3001,y (to),y",
      "         20FE  91 80        6",
      "    4                             icl 'part'",
      "",
      "File part.asx",
      "    1    2100  D0 F9        2/4   bne loop",
      "    2    2102  BD 00 30     4     lda $3000,x",
      "",
      "File main",
      "    5                             ift 0",
      "    6-                            nop",
      "    7-                            eif",
      "    8    2105                    done",
      "",
      "Symbols",
      "         2105  done",
      "         20FB  loop",
      "         0080  to",
    ]
  `);
});

test("long data is cut, fill is left out, and addresses are where the code runs", () => {
  const source = " opt f+\n org $600\n dta sin(0,0,99)\n org $700\n org r:$80\n rts\n";
  expect(rowsOf("xasm", source).slice(8)).toMatchInlineSnapshot(`
    [
      "         0618  00 00 00 00",
      "         061C  ... 71 more bytes",
      "    4                             org $700",
      "    5                             org r:$80",
      "    6    0080  60           6     rts",
    ]
  `);
});

test.each([
  ["atasm", "*="],
  ["mac65", "*="],
  ["mads", "org"],
])("the lines of a macro are marked in %s", (dialect, origin) => {
  const rows = rowsOf(dialect, ` ${origin} $600\n .MACRO TWICE\n INX\n INX\n .ENDM\n TWICE\n`);
  expect(rows.filter((row) => row.includes("E8"))).toEqual([
    "    3+   0600  E8           2     INX",
    "    4+   0601  E8           2     INX",
  ]);
});

test.each([
  ["xa", "/* one\n two */\n#define NOTHING\n lda \\\n #1 // why\n rts ; done\n"],
  ["atasm", " *= $600\n .macro wait\n nop\n .endm\n/* one\n two */\n rts\n"],
  ["mads", " org $600\n .macro wait\n nop\n .endm\n/* one\n two */\n rts // done\n"],
  ["mac65", "10  *= $600\n20  .MACRO WAIT\n30  NOP\n40  .ENDM\n"],
])("every line is listed as it was written in %s", (dialect, source) => {
  expect(
    rowsOf(dialect, source)
      .map((row) => `${row.slice(33)}\n`)
      .join(""),
  ).toBe(source);
});

test("cycles are those of the CPU", () => {
  const cyclesOn = (cpu) => rowsOf("xasm", " org $600\n jmp ($2000)\n", { cpu })[1].slice(28, 29);
  expect([undefined, "65c02"].map(cyclesOn)).toEqual(["5", "6"]);
});
