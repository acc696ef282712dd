import { expect, test } from "vitest";
import { assemble, createSimulator } from "../../src/index.js";
import { folderWith } from "../support/command.js";
import { hexOf } from "./fixtures.js";

const xa = (source, options) => assemble(source, { dialect: "xa", ...options });
const withLayout = (layout, format) => ({ format, dialectOptions: { layout } });
const placesOf = ({ segments }) =>
  segments.map(({ loadAddress, runAddress }) => `${loadAddress.toString(16)} ${runAddress.toString(16)}`).join(", ");
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

const TWO_ORIGINS = " *= $600\n nop\n *= $603\n rts";
const COPIES_ITSELF = ` *= $600
 ldx #2
copy lda payload,x
 sta $c000,x
 dex
 bpl copy
 jmp $c000
payload
 *= $c000
 lda #7
 rts`;

test.each([
  ["bare bytes", "xa", TWO_ORIGINS, "600 600, 601 603"],
  ["a load address", "xa", " .word $801\n *= $801\n nop\n *= $c000\n rts", "801 801, 802 c000"],
  ["a load address and no origin", "xa", " .word $801\n nop\n *= $802\n rts", "801 1002, 802 802"],
  ["an executable's headers", "xa", " .word $ffff,$2000,$2001\n *= $2000\n nop\n *= $80\n rts", "2000 2000, 2001 80"],
  ["the header of the NES", "xa", ' .byt "NES",26\n *= $c000\n rts', "1000 1000, c000 c000"],
  ["banks", "xa", " *= $c000\n .dsb $4000\n *= $c000\n rts", "c000 c000, c000 c000"],
  ["no headers", "xasm", " opt h-\n org $600\n nop\n org $c000\n rts", "600 600, 601 c000"],
  ["headers as data", "xasm", " opt h-\n dta a($ffff,$2000,$2000)\n org $80\n rts", "2000 80"],
  ["blocks", "xasm", " org $600\n nop\n org r:$80\n rts\n org $c000\n rts", "600 600, 601 80, c000 c000"],
  ["more than one block's bytes", "mac65", `10  *= $600\n${"20  .WORD 1,2,3,4,5\n".repeat(30)}`, "600 600"],
])("a source with %s loads as its %s file does", (_, dialect, source, places) => {
  expect(placesOf(assemble(source, { dialect }))).toBe(places);
});

test("the library's simulator runs code that copies itself", () => {
  const simulator = createSimulator(xa(COPIES_ITSELF));
  expect([simulator.run(), simulator.a]).toEqual(["return", 7]);
});

test.each([
  [undefined, "prg", "0006ea000060", "600 600, 603 603", ["padded-origin"]],
  ["xa", "prg", "0006ea60", "600 600, 601 603", []],
  ["origins", "prg", "0006ea000060", "600 600, 603 603", []],
  ["origins", undefined, "ea000060", "600 600, 603 603", []],
])("the layout %s in the format %s", (layout, format, bytes, places, codes) => {
  const result = xa(TWO_ORIGINS, layout ? withLayout(layout, format) : { format });
  expect([hexOf(result.output), placesOf(result), codesOf(result)]).toEqual([bytes, places, codes]);
});

test("a tape is padded with a warning, unless the source has filled the gap", () => {
  expect(codesOf(xa(` .word $600\n${TWO_ORIGINS}`, { format: "tap" }))).toEqual(["padded-origin"]);
  expect(codesOf(xa(" .word $600\n *= $600\n .dsb 3\n *= $603\n rts", { format: "tap" }))).toEqual([]);
});

test("a trace names the source of copied code, and the map its two addresses", async (context) => {
  const folder = folderWith(context, { "main.a65": COPIES_ITSELF });
  expect((await folder.run("poly65 run main.a65 --trace")).stdout).toMatch(/C000.*main\.a65:10/);
  expect((await folder.run("poly65 build main.a65 --map")).stdout).toMatch(/\$060E-\$0610 +3 +runs at \$C000/);
});

test("a jump to code that was not copied says where that code is", async (context) => {
  const source = ' .word $801\n *= $801\n .byt $b,8,10,0,$9e,"2061",0,0,0\n jmp far\n *= $c000\nfar rts';
  const { stderr } = await folderWith(context, { "main.a65": source }).run("poly65 run main.a65");
  expect(stderr).toContain("BRK at $C000; the code for this address loads at $0810");
});

test("a symbol file does not credit the line of a load address with code", async (context) => {
  const folder = folderWith(context, { "main.a65": " .word $1000\n *= $1000\n nop\n rts" });
  await folder.run("poly65 build main.a65 --symbols altirra");
  expect(String(folder.bytes("main.lab")).match(/^\d+ \w+ \w+/gm)).toEqual(["3 1000 EA", "4 1001 60"]);
});

test("run executes the output that poly65.json names", async (context) => {
  const folder = folderWith(context, {
    "main.a65": " *= $600\n jmp far\n *= $700\nfar lda #7\n rts",
    "poly65.json": '{"sources": [{"source": "main.a65", "output": "main.prg"}]}',
  });
  expect(JSON.parse((await folder.run("poly65 run main.a65 --json")).stdout).a).toBe(7);
});

test.for([
  ["main.a65 -o game.nes", false],
  ["main.a65 -o game.sfc", false],
  ["main.a65 -o game.t64", true],
  ["main.asx -o game.SFC", true],
  ["main.asx -o game.nes --format xex", false],
  ["main.asx -o game.com", false],
])("build %s warns of the extension: %s", async ([args, warns], context) => {
  const folder = folderWith(context, { "main.a65": ' .byt "NES",26', "main.asx": " org $600\n rts" });
  const { status, stderr } = await folder.run(`poly65 build ${args}`);
  expect([status, stderr.includes("[foreign-extension]")]).toEqual([0, warns]);
});
