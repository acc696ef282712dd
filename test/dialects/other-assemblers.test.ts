import { expect, test } from "vitest";
import { assemble } from "../../src/index.js";

const SOURCES = [
  ["ca65", 2, '; demo\n.segment "CODE"\n.proc main\n@loop: dex\n bne @loop\n rts\n.endproc\n.bss\nbuf: .res 8\n'],
  ["ca65", 3, '.import main\n.include "c64.inc"\n.segment "STARTUP"\n'],
  ["ca65", 1, ".export _clear\n_clear: lda #0\n rts\n"],
  ["ca65", 3, " .org $8000\nreset: jmp reset\n .res 10\n .addr reset\n"],
  ["ACME", 1, '!to "a.prg", cbm\n*= $c000\nstart lda #0\n rts\n !byte 1, 2\n'],
  ["ACME", 3, '*= $c000\n rts\ntext !pet "hello", 0\n'],
  ["DASM", 1, " processor 6502\n seg code\n org $f000\nstart sei\n jmp start\n .word start\n"],
  ["DASM", 1, " seg.u vars\n org $80\ncount ds 1\n"],
  ["ACME", 1, "!zone\n bne +\n bne +\n bne +\n bne +\n+ rts\n"],
  ["ca65", 3, ".macro one\n nop\n.endmacro\n.macro two\n nop\n.endmacro\n two\n"],
  ["64tass", 2, '* = $1000\n .enc "screen"\n .text "hi"\n- dex\n bne -\n'],
  ["64tass", 4, "* = $1000\nclear .proc\n rts\n .pend\n"],
  ["Kick Assembler", 1, "BasicUpstart2(start)\nstart: inc $d020 // flash\n jmp start\n"],
  ["Kick Assembler", 1, ".const BORDER = $d020\n* = $1000\n!loop: inc BORDER\n jmp !loop-\n"],
];

test.each(SOURCES)("source for %s gets one error, at line %i", (name, line, source) => {
  expect(assemble(source, { fileName: "main.asm" }).diagnostics).toMatchObject([
    { code: "other-assembler", line, message: `this looks like source for ${name}, which poly65 does not assemble` },
  ]);
});

test("the marks may be in an included file", () => {
  const readFile = (path) => ({ "lib.asx": " nop\n rts\n .export util\n" })[path];
  const { diagnostics } = assemble(" org $2000\n icl 'lib'\n", { readFile });
  expect(diagnostics).toMatchObject([{ code: "other-assembler", file: "lib.asx", line: 3 }]);
});

test("one slip into another assembler's spelling is an ordinary error", () => {
  const { diagnostics } = assemble(" org $2000\n .byte 1\n lda nowhere\n", { fileName: "a.asx" });
  expect(diagnostics.map(({ line }) => line)).toEqual([2, 3]);
});

test("a label that is another assembler's directive is no mark", () => {
  const { diagnostics } = assemble("#define A 1\nsubroutine lda nowhere\n");
  expect(diagnostics).toMatchObject([{ code: "undefined-label" }]);
});

test("what the dialect has itself is no mark", () => {
  const { diagnostics } = assemble(" org $600\n asl @\n lsr @\n rol @\n mva x 0\n mva y 0\n dta z\n");
  expect(diagnostics.map(({ code }) => code)).toEqual(Array(3).fill("undefined-label"));
});

test("a named dialect shows its own errors", () => {
  const { diagnostics } = assemble(" processor 6502\n seg code\n", { dialect: "xasm" });
  expect(diagnostics.map(({ line }) => line)).toEqual([1, 2]);
});
