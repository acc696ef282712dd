// What the recorded cases cannot show: bad files, what the originals refuse, and the behaviour of 2.3.
import { describe, expect, test } from "vitest";
import { MODE } from "../../src/formats/o65/module.js";
import { readO65 } from "../../src/formats/o65/read.js";
import { writeO65 } from "../../src/formats/o65/write.js";
import { folderWith } from "../support/command.js";
import { moduleWith } from "../support/o65-modules.js";

const XA_23 = { POLY65_XA: "2.3" };
const fileWith = (parts) => writeO65(moduleWith(parts));
const word = (offset, target) => ({ offset, kind: "word", target });
const PROGRAM = fileWith({
  mode: 2,
  text: { bytes: [0x00, 0x04, 0x00, 0x40, 0x60], relocations: [word(0, "data"), word(2, "bss")] },
  zero: { base: 4, length: 3 },
  options: [{ type: 3, bytes: Uint8Array.of(0x6d, 0x65, 0) }],
});

describe.concurrent.for(["file65", "ldo65", "reloc65"])("%s", (tool) => {
  test("names the place where a file is cut off, and keeps an earlier output", async (context) => {
    const folder = folderWith(context, { "cut.o": PROGRAM.subarray(0, 34), "a.o65": "earlier" });
    const stderr = `${tool}: cut.o: the file is cut off at offset 34, in the text segment\n`;
    expect(await folder.run(`${tool} cut.o`)).toMatchObject({ status: 1, stderr });
    expect(folder.text("a.o65")).toBe("earlier");
  });

  test("fails for a missing file", async (context) => {
    const stderr = `${tool}: cannot read gone.o: no such file or folder\n`;
    expect(await folderWith(context).run(`${tool} gone.o`)).toMatchObject({ status: 1, stderr });
  });
});

test("file65 describes each module of a chain, whatever its sizes", async (context) => {
  const first = fileWith({ mode: MODE.chained | MODE.wideSizes, text: { base: 0x20000, bytes: [1] } });
  const { stdout } = await folderWith(context, { c: Uint8Array.of(...first, ...PROGRAM) }).run("file65 c");
  expect(stdout.match(/\d+bit|text.*/g)).toEqual([
    "32bit",
    "text segment @ $20000 - $20001 [$0001 bytes]",
    "16bit",
    "text segment @ $1000 - $1005 [$0005 bytes]",
  ]);
});

test("ldo65 links the rest of a chain only if its first module lacks a label", async (context) => {
  const rest = fileWith({ text: { bytes: [2] }, globals: [{ name: "far", target: "absolute", value: 7 }] });
  const chain = (undefinedNames) =>
    Uint8Array.of(...fileWith({ mode: MODE.chained, text: { bytes: [1] }, undefinedNames }), ...rest);
  const folder = folderWith(context, { whole: chain([]), needy: chain(["far"]) });
  const linkedText = async (name) => {
    await folder.run(`ldo65 -o ${name}.o65 ${name}`);
    return [...readO65(folder.bytes(`${name}.o65`)).modules[0].text.bytes];
  };
  expect([await linkedText("whole"), await linkedText("needy")]).toEqual([[1], [1, 2]]);
});

describe("as 2.3", () => {
  test("file65 -V lists header options and labels, and no second CPU", async (context) => {
    const { stdout } = await folderWith(context, { p: PROGRAM }).run("file65 -V p", XA_23);
    expect(stdout).toContain("[CPU 6502][align 4]\n");
    expect(stdout).toContain("fopt: Author           : me\nUndefined Labels: 0\nGlobal Labels: 0\n");
  });

  test("reloc65 -X leaves bss where it is, and ignores -bd", async (context) => {
    const folder = folderWith(context, { p: PROGRAM });
    await folder.run("reloc65 -X -bt 512 -bd 9 p", XA_23);
    expect([...folder.bytes("a.o65")]).toEqual([0x05, 0x02, 0x00, 0x40, 0x60]);
  });

  test("ldo65 does not align, loses the zero segments' lengths and only warns of undefined labels", async (context) => {
    const user = fileWith({ text: { bytes: [0, 0], relocations: [word(0, "undefined")] }, undefinedNames: ["far"] });
    const folder = folderWith(context, { p: PROGRAM, u: user });
    const stderr = "Warning: undefined label 'far' in file u\n";
    expect(await folder.run("ldo65 u p", XA_23)).toMatchObject({ status: 0, stdout: "", stderr });
    const { mode, text, zero, undefinedNames } = readO65(folder.bytes("a.o65")).modules[0];
    expect([mode, text.bytes.length, zero.length, undefinedNames]).toEqual([0, 7, 0, ["far"]]);
  });
});
