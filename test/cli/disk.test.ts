import fs from "node:fs";
import { expect, test } from "vitest";
import { FIXTURES, fixture, hexOf, pattern } from "../formats/fixtures.js";
import { folderWith } from "../support/command.js";

const DIRECTORY = 16 + 360 * 128;

function withNames(...names) {
  const image = fixture("sd-eight-files.atr");
  for (const [index, name] of names.entries()) image.write(name.padEnd(11), DIRECTORY + index * 16 + 5, "latin1");
  return image;
}

test("new, add, list and extract, with a folder", async (context) => {
  const folder = folderWith(context, { "game.xex": Buffer.from("ffff0006000660", "hex"), "io.m65": pattern(600) });
  await folder.run("poly65 disk new big.atr game.xex --density double --sectors 2000");
  await folder.run("poly65 disk add big.atr io.m65 --folder lib/old");
  expect((await folder.run("poly65 disk list big.atr")).stdout).toBe(
    [
      "Name            Sectors     Bytes  Kind",
      "GAME.XEX              1         7  executable",
      "LIB                   8            folder",
      "LIB>OLD               8            folder",
      "LIB>OLD>IO.M65        3       600  data",
      "2 files; MyDOS, 2000 sectors of 256 bytes, 1967 free sectors\n",
    ].join("\n"),
  );
  expect(await folder.run("poly65 disk extract big.atr '*.m65' -o out")).toMatchObject({
    status: 0,
    stdout: "out/LIB/OLD/IO.M65\n",
  });
  expect(hexOf(folder.bytes("out/LIB/OLD/IO.M65"))).toBe(hexOf(pattern(600)));
});

test("another reader finds an added file and no fault", async (context) => {
  const folder = folderWith(context, { data: pattern(100_000) });
  const reader = `sh "${FIXTURES}/dos2.sh" d.xfd`;
  await folder.run("poly65 disk new d.xfd --density enhanced && poly65 disk add d.xfd data --name big.dat");
  expect(await folder.run(`${reader} BIG.DAT data && ${reader}`)).toMatchObject({
    status: 0,
    stdout: "slot 0 flags 03 BIG.DAT sectors 800 bytes 100000\nfree 0 + 210\n",
  });
});

test("--text changes line ends and tabs, but not strings or programs", async (context) => {
  const folder = folderWith(context, {
    a: '\t.BYTE "\t"\r\n RTS\n',
    b: Buffer.from("\xff\xffa program\x9b", "latin1"),
  });
  await folder.run("poly65 disk new d.atr a --text && poly65 disk add d.atr b");
  await folder.run("poly65 disk extract d.atr -o raw && poly65 disk extract d.atr -o plain --text");
  expect(folder.bytes("raw/A").toString("latin1")).toBe('\x7f.BYTE "\t"\x9b RTS\x9b');
  expect(folder.text("plain/A")).toBe('\t.BYTE "\t"\n RTS\n');
  expect(folder.bytes("plain/B")).toEqual(folder.bytes("b"));
});

test("--text keeps the line ends of a text that has $0A as a character", async (context) => {
  const folder = folderWith(context, { a: Buffer.from(' .BYTE "\n"\x9b', "latin1") });
  const { stderr } = await folder.run("poly65 disk new d.atr a && poly65 disk extract d.atr --text -o out");
  expect(stderr).toContain("A keeps its ATASCII line ends");
  expect(folder.bytes("out/A")).toEqual(folder.bytes("a"));
});

test("odd names stay inside the folder, and apart", async (context) => {
  const image = withNames("../../X", "..", "/TMP/X", "", "NUL     TXT", "A\x1b[2J", "SAME", "same");
  const folder = folderWith(context, { "d.atr": image });
  const { stdout } = await folder.run("poly65 disk extract d.atr -o out && poly65 disk list d.atr");
  expect(fs.readdirSync(`${folder.path}/out`).sort()).toEqual(
    ["%2E.%2F..%2FX", "%2E%2E", "%2FTMP%2FX", "%20", "%4EUL.TXT", "A%1B%5B2J", "SAME", "same~2"].sort(),
  );
  expect(stdout).not.toContain("\x1b");
});

test("extract follows no symbolic link", async (context) => {
  const folder = folderWith(context, { a: "new", "elsewhere/A": "kept" });
  await folder.run("poly65 disk new d.atr a --mydos && poly65 disk add d.atr a --folder sub");
  for (const link of ["../elsewhere/A out/A", "../elsewhere out/SUB"]) {
    const result = await folder.run(`rm -rf out; mkdir out; ln -s ${link}; poly65 disk extract d.atr -o out --force`);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("it is a symbolic link") });
    expect(folder.text("elsewhere/A")).toBe("kept");
  }
});

test("extract replaces a file only with --force", async (context) => {
  const folder = folderWith(context, { "d.atr": fixture("sd-three-files.atr"), "LAST.DAT": "mine" });
  expect((await folder.run("poly65 disk extract d.atr")).stderr).toContain("LAST.DAT exists and differs");
  expect([folder.text("LAST.DAT"), folder.has("FIRST.DAT")]).toEqual(["mine", false]);
  await folder.run("poly65 disk extract d.atr --force");
  expect(folder.text("LAST.DAT")).toBe("L".repeat(125));
});

test("the other files are saved from a damaged disk", async (context) => {
  const image = fixture("sd-three-files.atr");
  image[16 + 4 * 128 + 126] = 4;
  expect(await folderWith(context, { "d.atr": image }).run("poly65 disk extract d.atr")).toMatchObject({
    status: 1,
    stdout: "MAIN.65O\nLAST.DAT\n",
    stderr: "poly65: error: d.atr: FIRST.DAT is damaged: sector 5 loops back to sector 4\n",
  });
});

test.for([
  ["add d.atr small big", 1, "d.atr: the disk is full: BIG needs 800 sectors"],
  ["add d.atr small --name last.dat", 1, "LAST.DAT is locked"],
  ["add d.atr small --name my-file", 1, "DOS cannot open my-file"],
  ["add d.atr small --folder sub", 1, "only MyDOS and SpartaDOS have folders"],
  ["add d.atr small ./small", 2, "would both be SMALL"],
  ["add d.atr missing", 2, "cannot read missing"],
  ["add small d.atr", 1, "small: not a disk image"],
  ["new d.atr", 1, "d.atr exists"],
  ["new d.atr --force --sectors 10", 1, "from 720 to 65535 sectors"],
  ["extract d.atr nothing", 2, "d.atr has no file nothing"],
  ["erase d.atr", 2, "unknown command"],
])("disk %s fails and changes nothing", async ([args, status, message], context) => {
  const image = fixture("sd-three-files.atr");
  const folder = folderWith(context, { "d.atr": image, small: "x", big: pattern(100_000) });
  expect(await folder.run(`poly65 disk ${args}`)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect([folder.bytes("d.atr").equals(image), folder.text("small")]).toEqual([true, "x"]);
});
