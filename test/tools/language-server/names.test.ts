// The corners of naming: macros, qualified names, shared files and lines that are not assembled.
import fc from "fast-check";
import { expect, test } from "vitest";
import { editorWith } from "../../support/editor.js";
import { SAMPLES } from "./samples.js";

const ATASM = "; poly65 dialect=atasm\n *= $600\n";
const MADS = "; poly65 dialect=mads\n org $600\n";
const XA = "; poly65 dialect=xa\n";

async function editorOn(context, name, text, capabilities) {
  return editorWith(context, { [name]: text }, { open: [name], capabilities });
}

test.for([
  ["both halves of a qualified name", "a.asx", " org 0\n@ nop\n?x nop\nnext jmp @?x\n"],
  ["a local in a qualified name", "a.asx", " org 0\nouter nop\n?@ nop\nnext jmp outer?@\n"],
  ["both branches of a condition", "a.asx", " ift 1\n@ equ 1\n els\n@ equ 2\n eif\n org @\n"],
  ["a label that is never assembled", "a.asx", " org 0\n ift 0\n jmp @\n@ rts\n eif\n"],
  ["a faulty line", "a.asx", " org 0\n@ nop\n lda @,z\n"],
  ["a label of each call of a macro", "a.m65", `${ATASM} .macro wait\n@ dex\n bne @\n .endm\n wait\n wait\n`],
  ["a macro that is never called", "a.m65", `${ATASM}@ = 1\n .macro unused\n lda @\n .endm\n`],
  ["an argument that the macro passes over", "a.m65", `${ATASM}@ = 1\n .macro skip\n nop\n .endm\n skip @+1\n`],
  ["a call that is not assembled", "a.m65", `${ATASM}@ = 1\n .macro get\n lda %1\n .endm\n .if 0\n get @\n .endif\n`],
  ["a question about a name", "a.m65", `${ATASM}@ = 1\n .ifdef @\n .byte .def @\n .endif\n`],
  ["a procedure in dotted names", "a.mads", `${MADS}.proc @\nx nop\n.endp\n jmp @.x\n jsr @\n @\n`],
  ["the end of a dotted name", "a.mads", `${MADS}.local p\n@ nop\n jmp @\n.endl\nold2 jmp p.@\n`],
  ["the middle of a dotted name", "a.mads", `${MADS}.local p\n.local @\nx nop\n.endl\n.endl\n jmp p.@.x\n`],
  ["a dotted name that starts in a scope", "a.mads", `${MADS}.local p\n jmp q.@\n.local q\n@ nop\n.endl\n.endl\n`],
  ["a global after a colon", "a.mads", `${MADS}@ nop\n.local p\n jmp :@\n.endl\n`],
  ["a field of a struct", "a.mads", `${MADS}.struct s\n@ .byte\n.ends\n lda #s.@\n`],
  ["a struct", "a.mads", `${MADS}.struct @\nx .byte\n.ends\n lda #@.x\n lda #.len @\n`],
  ["a macro of MADS", "a.mads", `${MADS}.macro @\n nop\n.endm\n @\n`],
  ["a label of each call in MADS", "a.mads", `${MADS}.macro wait\n@ dex\n bne @\n.endm\n wait\n wait\n`],
  ["an argument in MADS", "a.mads", `${MADS}@ = 1\n.macro get\n lda :1\n.endm\n get @+1\n.if 0\n get @\n.endif\n`],
  ["a macro in conditions", "a.a65", `${XA}#define @ 1\n#if 0\n#ifdef @\n lda #@\n#endif\n#endif\n#undef @\n`],
  ["both definitions of a macro", "a.a65", `${XA}#if 1\n#define @ 1\n#else\n#define @ $0 ; old\n#endif\n`],
  ["an argument that xa passes over", "a.a65", `${XA}@ = 1\n#define SKIP(v) nop\n SKIP(@)\n`],
  ["a label, but not its namesakes", "a.a65", `${XA}#define GET(old) lda old\n@ nop\nOLD GET(@)\n`],
])("a rename reaches %s", async ([, name, text], context) => {
  const editor = await editorOn(context, name, text.replaceAll("@", "old"));
  const before = text.slice(0, text.indexOf("@"));
  const newName = before.endsWith("?") ? "?new" : "new";
  expect(await editor.rename(name, `${before}o|ld`, newName)).toEqual({ [name]: text.replaceAll("@", "new") });
});

test.for([
  ["hide another name", "a.a65", `${XA} .(\nold nop\n jmp new\n .)\nnew = $1000\n`, "has a meaning already"],
  ["clash in another branch", "a.asx", "old equ 1\n ift 0\nnew equ 2\n eif\n", "has a meaning already"],
  [
    "change the bytes",
    "a.asm",
    "10 old = 1\n20  *= $600\n30  .macro say\n40  .byte %$1\n50  .endm\n60  say old\n",
    "bytes",
  ],
])("a rename is refused if it would %s", async ([, name, text, reason], context) => {
  const editor = await editorOn(context, name, text);
  await expect(editor.rename(name, "o|ld", "new")).rejects.toThrow(reason);
});

test("a name that a macro puts together can be followed, but not renamed", async (context) => {
  const editor = await editorOn(context, "a.m65", `${ATASM} .macro make\nitem%1: nop\n .endm\n make 1\n jmp item1\n`);
  expect(await editor.definitions("a.m65", "jmp i|tem1")).toEqual(["a.m65: «item»%1: nop"]);
  await expect(editor.rename("a.m65", "jmp i|tem1", "thing")).rejects.toThrow("not written out as a name, at a.m65:4");
});

test("with MAE's rule a local is known in its own region, and by its full name elsewhere", async (context) => {
  const text = " *= $600\none nop\n?loop nop\ntwo nop\n?next jmp one?loop\n";
  const files = { "poly65.json": '{ "dialect": "atasm", "dialectOptions": { "mae": true } }', "a.m65": text };
  const editor = await editorWith(context, files, { open: ["a.m65"] });
  expect(await editor.rename("a.m65", "o|ne", "uno")).toEqual({ "a.m65": text.replaceAll("one", "uno") });
  expect((await editor.completions("a.m65", "jmp |")).sort()).toEqual(["?next", "one", "one?loop", "two", "two?next"]);
});

test("a global label is renamed where it is written like a cheap one", async (context) => {
  const text = "old nop\nnext jmp @old\n";
  const files = { "poly65.json": '{ "dialect": "xa", "dialectOptions": { "ca65": true } }', "a.a65": text };
  const editor = await editorWith(context, files, { open: ["a.a65"] });
  expect(await editor.rename("a.a65", "o|ld", "new")).toEqual({ "a.a65": text.replaceAll("old", "new") });
});

test("a rename in a shared file reaches every program that includes it", async (context) => {
  const user = " icl 'shared'\n org $600\n sta border\n";
  const files = { "shared.asx": "border equ 712\n", "a.asx": user, "b.asx": user, "other.asx": "border equ 1\n" };
  const editor = await editorWith(context, files, { open: ["a.asx"] });
  expect(Object.keys(await editor.rename("a.asx", "b|order", "edge"))).toEqual(["a.asx", "b.asx", "shared.asx"]);
  editor.folder.write("b.asx", `${user}edge rts\n`);
  await expect(editor.rename("a.asx", "b|order", "edge")).rejects.toThrow('in b.asx: label "edge" is defined twice');
});

test("a file that is also included through a link is edited once, as its buffer has it", async (context) => {
  const user = (name) => ` icl 'shared'\n icl '${name}'\n`;
  const part = " org $600\n sta border\n";
  const files = { "shared.asx": "border equ 712\n", "a.asx": user("part"), "b.asx": user("link"), "part.asx": part };
  const editor = await editorWith(context, files, { open: ["shared.asx"] });
  await editor.folder.run("ln -s part.asx link.asx");
  const renamed = { "shared.asx": "edge equ 712\n", "part.asx": part.replace("border", "edge") };
  expect(await editor.rename("shared.asx", "b|order", "edge")).toEqual(renamed);
  await editor.open("part.asx", `; unsaved\n${part}`);
  expect((await editor.rename("shared.asx", "b|order", "edge"))["part.asx"]).toBe(`; unsaved\n${renamed["part.asx"]}`);
});

test("a variable shows the value that it has at that line", async (context) => {
  const editor = await editorOn(context, "a.m65", `${ATASM}n .= 1\n .byte n\nn .= 2\n .word n\n`);
  expect(await editor.hover("a.m65", ".byte |n")).toContain("variable n = $01");
  expect(await editor.hover("a.m65", ".word |n")).toContain("variable n = $02");
});

test("an error in a macro is marked at its call too", async (context) => {
  const editor = await editorOn(context, "a.m65", `${ATASM} .macro go\n jmp away\n .endm\n go\n`);
  expect(editor.diagnostics).toEqual(["undefined-label a.m65: jmp «away»", "undefined-label a.m65: «go»"]);
});

test("the fix for a misspelt instruction keeps its case", async (context) => {
  const editor = await editorOn(context, "a.asx", " ORG 0\n LAD #1\n");
  const [fix] = await editor.ask("codeAction", "a.asx", "L|AD", { context: { diagnostics: [] } });
  expect(fix.title).toBe("Change LAD to LDA");
});

test("markup in a source stays text in a hover", async (context) => {
  const capabilities = { textDocument: { hover: { contentFormat: ["markdown"] } } };
  const editor = await editorOn(context, "a.asx", "; 1. <b>![x](y)\nn equ '`'+'`' ```\x1b\n", capabilities);
  expect(await editor.hover("a.asx", "|n equ")).toBe(
    "```text\nconstant n = $C0 (192)\nn equ '`'+'`'\n```\n\n1\\. \\<b\\>\\!\\[x\\](y)  \n\\`\\`\\`␛\n\na.asx:2",
  );
});

test.for(Object.keys(SAMPLES))("every request is answered on damaged %s", async (dialect, context) => {
  const { main, files } = SAMPLES[dialect];
  const editor = await editorWith(context, files, { open: [main] });
  const source = files[main];
  const damage = fc.tuple(fc.nat(source.length), fc.nat(40), fc.stringMatching(/^[ -{\n\ré]{0,6}$/));
  for (const [at, length, text] of fc.sample(damage, { seed: 1, numRuns: 25 })) {
    const before = source.slice(0, at) + text;
    await editor.replace(main, editor.document(main).getText(), before + source.slice(at + length));
    const ask = (method, place) => editor.ask(method, main, place, { context: { diagnostics: [] } });
    for (const method of ["hover", "completion", "definition", "references", "codeAction"])
      await ask(method, `${before}|`);
    for (const method of ["documentSymbol", "foldingRange", "inlayHint"])
      expect(await ask(method)).toBeInstanceOf(Array);
    expect((await ask("semanticTokens/full")).data.every((number) => number >= 0)).toBe(true);
  }
});
