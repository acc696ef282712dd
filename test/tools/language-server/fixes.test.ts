// A quick fix changes the misspelt word where it is written, whatever macros have made of it.
import { expect, test } from "vitest";
import { editorWith } from "../../support/editor.js";

const XA = "; poly65 dialect=xa\nscore = 1\n *= $600\n";
const ATASM = "; poly65 dialect=atasm\nscore = 1\n *= $600\n";
const MAC65 = "; poly65 dialect=mac65\nSCORE = 1\n *= $600\n";

async function fixedTexts(context, files, place) {
  const editor = await editorWith(context, files, { open: ["a.s"] });
  const fixes = await editor.ask("codeAction", "a.s", place, { context: { diagnostics: [] } });
  return fixes.map(({ edit }) => editor.edited(edit));
}

test.for([
  ["the body of a #define", `${XA}#define GET lda @\n GET\n GET\n`, "scroe", "score"],
  ["a #define with parameters", `${XA}#define GET(n) lda @+n\n GET(1)\n`, "scroe", "score"],
  ["a #define in another", `${XA}#define ONE @\n#define GET lda ONE\n GET\n`, "scroe", "score"],
  ["an argument of a #define", `${XA}#define GET(n) lda n\n GET(@)\n`, "scroe", "score"],
  ["an instruction in a #define", `${XA}#define GET @ #1\n GET\n`, "ldaa", "lda"],
  ["a directive in a #define", `${XA}#define PUT @ 1\n PUT\n`, ".wrod", ".word"],
  ["an instruction that xa reads as a label", `${XA} @ score\n`, "ldaa", "lda"],
  ["the body of ATasm's macro", `${ATASM} .macro get\n lda #%1+@\n .endm\n get 1\n`, "scroe", "score"],
  ["an argument of ATasm's macro", `${ATASM} .macro get\n lda %1\n .endm\n get @\n`, "scroe", "score"],
  ["the body of MAC/65's macro", `${MAC65} .MACRO GET\n LDA #%1+@\n .ENDM\n GET 1\n`, "SCROE", "SCORE"],
  ["an argument of MAC/65's macro", `${MAC65} .MACRO GET\n LDA %1\n .ENDM\n GET @\n`, "SCROE", "SCORE"],
  ["a line that xasm repeats", "; poly65 dialect=xasm\nscore equ 1\n org $600\n:2 lda @\n", "scroe", "score"],
])("a typo in %s is mended in its place", async ([, text, wrong, right], context) => {
  const fixed = await fixedTexts(context, { "a.s": text.replace("@", wrong) });
  expect(fixed).toEqual([{ "a.s": text.replace("@", right) }]);
});

test("the fix at a call changes the file that defines the macro", async (context) => {
  const files = { "a.s": `${XA}#include "get.h"\n GET\n`, "get.h": "#define GET lda scroe\n" };
  expect(await fixedTexts(context, files, " G|ET")).toEqual([{ "get.h": "#define GET lda score\n" }]);
});

test.for([`${ATASM}item1 nop\n .macro go\n jmp item%1\n .endm\n go 2\n`, `${XA}#define SAME(x) x\n lda SAME(scr)oe\n`])(
  "a name that is put together from parts has no fix: %#",
  async (text, context) => {
    expect(await fixedTexts(context, { "a.s": text })).toEqual([]);
  },
);

test.for([
  `${XA}#define GET lda score\n GET\n`,
  `${XA}#define ONE score\n#define GET(n) lda ONE+n\n GET(score)\n`,
  `${ATASM} .macro get\n lda score+%1\n .endm\n get score\n`,
  `${MAC65} .MACRO GET\n LDA score+%1\n .ENDM\n GET score\n`.replace("SCORE", "score"),
])("a rename changes a macro's body and arguments, and not its name: %#", async (text, context) => {
  const editor = await editorWith(context, { "a.s": text }, { open: ["a.s"] });
  expect(await editor.rename("a.s", "s|core", "total")).toEqual({ "a.s": text.replaceAll("score", "total") });
});
