import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { Drives } from "../../src/cli/system/drives.js";
import { Dos2Disk } from "../../src/formats/atari/disk/dos2/disk.js";
import { DENSITIES } from "../../src/formats/atari/disk/image.js";
import { fixture } from "../formats/fixtures.js";
import { folderWith } from "../support/command.js";

const text = (bytes) => bytes && Buffer.from(bytes).toString();
const names = (drives, pattern) => drives.list(pattern).files.map((file) => file.name);
const failsWith = (status, message = "") =>
  expect.objectContaining({ status, message: expect.stringContaining(message) });

function myDosImage() {
  const disk = Dos2Disk.format(DENSITIES.double, "atr", true);
  disk.makeFolder(["LIB"]);
  disk.write(["LIB", "IO.M65"], Buffer.from("io"));
  disk.write(["MAIN.M65"], Buffer.from("main"));
  return disk.image.bytes;
}

describe.for(["disk.atr", "folder"])("a drive that holds %s", (mounted) => {
  const setUp = (context) => {
    const files = { "disk.atr": myDosImage(), "folder/LIB/io.m65": "io", "folder/MAIN.M65": "main" };
    return new Drives([`d2=${folderWith(context, files).path}/${mounted}`]);
  };

  test("reads names in any letter case", (context) => {
    const drives = setUp(context);
    const read = ["D2:main.m65", "#d2:Lib>IO.M65", "D2:LIB:IO.M65", "D2:M*.M6?", "D2:NONE", "D2:NO>IO.M65"];
    expect(read.map((name) => text(drives.read(name)))).toEqual(["main", "io", "io", "main", undefined, undefined]);
  });

  test("writes, replaces, lists and deletes", (context) => {
    const drives = setUp(context);
    drives.write("D2:main.m65", Buffer.from("new"));
    drives.write("D2:OUT.OBJ", Buffer.from("object"));
    expect(text(drives.read("D2:MAIN.M65"))).toBe("new");
    expect(names(drives, "D2:")).toEqual(["LIB", "MAIN.M65", "OUT.OBJ"]);
    drives.remove("D2:*.m65");
    expect(names(drives, "D2:*.*")).toEqual(["LIB", "OUT.OBJ"]);
    expect(() => drives.remove("D2:*.m65")).toThrow(failsWith(170));
    expect(() => drives.write("D2:*.X", Buffer.from(""))).toThrow(failsWith(165));
  });
});

test("D1 is the default folder, and other drives must be set", (context) => {
  const drives = new Drives([], folderWith(context, { a: "1" }).path);
  expect(["A", "D:A", "D1:A."].map((name) => text(drives.read(name)))).toEqual(["1", "1", "1"]);
  expect(() => drives.read("D3:A")).toThrow(failsWith(160, "--drive D3="));
  expect(() => new Drives(["E=."])).toThrow("write D1=IMAGE or D1=DIR");
  expect(() => new Drives(["D1=no/such"])).toThrow("no such file or folder");
});

test("nothing outside a drive's folder is reached", (context) => {
  const folder = folderWith(context, { outside: "kept", "drive/a": "" });
  fs.symlinkSync("../outside", `${folder.path}/drive/link`);
  fs.symlinkSync("..", `${folder.path}/drive/up`);
  const drives = new Drives([], `${folder.path}/drive`);
  for (const name of ["D:../outside", "D:..>outside", "D:LINK", "D:UP>outside", "D:UP>new", "D:NO>..>..>outside"]) {
    expect(() => drives.read(name)).toThrow(failsWith(165, "outside the drive's folder"));
    expect(() => drives.write(name, Buffer.from("x"))).toThrow(failsWith(165));
  }
  expect(drives.read(`D:${folder.path}/outside`)).toBeUndefined();
  expect(names(drives, "D:")).toEqual(["a"]);
  expect(folder.text("outside")).toBe("kept");
});

test.for([
  [162, "sd-two-free.atr", "OLD.65O"],
  [169, "sd-directory-full.atr", "NEW"],
  [167, "sd-three-files.atr", "LAST.DAT"],
  [165, "sd-blank.atr", "1 2"],
  [163, "sd-unformatted.atr", "NEW"],
])("error %i leaves the image as it was", ([status, image, name], context) => {
  const folder = folderWith(context, { "disk.atr": fixture(image) });
  const drives = new Drives([`D1=${folder.path}/disk.atr`]);
  expect(() => drives.write(`D:${name}`, new Uint8Array(1000))).toThrow(failsWith(status, "disk.atr: "));
  expect(folder.bytes("disk.atr").equals(fixture(image))).toBe(true);
});
