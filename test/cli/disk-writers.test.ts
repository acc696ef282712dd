import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { changeDisk } from "../../src/cli/system/disk-file.js";
import { Dos2Disk } from "../../src/formats/atari/disk/dos2/disk.js";
import { DENSITIES } from "../../src/formats/atari/disk/image.js";
import { openDiskToChange } from "../../src/formats/atari/disk/open.js";
import { folderWith, POLY65, ROOT } from "../support/command.js";

function imageWith(files) {
  const disk = Dos2Disk.format(DENSITIES.single, "atr");
  for (const [name, text] of Object.entries(files)) disk.write([name], Buffer.from(text));
  return disk.image.bytes;
}

function filesIn(image) {
  const disk = new Dos2Disk(image);
  return Object.fromEntries(disk.list().map((entry) => [entry.name, Buffer.from(disk.read(entry)).toString()]));
}

const hiddenFiles = (folder) => fs.readdirSync(folder.path).filter((name) => name.startsWith(".d.atr"));
const NEARLY_FULL = { GAME: "o".repeat(5000), REST: "r".repeat(666 * 125) };

test("twelve writers of one image all keep their files, under any of its names", async (context) => {
  const folder = folderWith(context, { "d.atr": imageWith({}), "a.asm": " *=$600\n rts\n", data: "x" });
  await folder.run("mkdir far && ln d.atr far/hard.atr && ln -s ../d.atr far/soft.atr");
  const writers = ["d.atr", "far/hard.atr", "far/soft.atr"].flatMap((image, n) => [
    `poly65 disk add ${image} data --name A${n}`,
    `poly65 disk add ${image} data --name B${n}`,
    `atasm -x${image} -oc${n}.obj a.asm`,
    `printf '10 RTS\\nSAVE #D1:E${n}\\n' | poly65 mac65 --drive D1=${image}`,
  ]);
  const results = await Promise.all(writers.map((command) => folder.run(command)));
  expect(results.map(({ status }) => status)).toEqual(writers.map(() => 0));
  expect(Object.keys(filesIn(folder.bytes("d.atr")))).toHaveLength(12);
  expect(hiddenFiles(folder)).toEqual([]);
});

test("of several commands that make one new disk, one succeeds", async (context) => {
  const folder = folderWith(context, { A: "a", B: "b", C: "c", D: "d" });
  const results = await Promise.all([..."ABCD"].map((file) => folder.run(`poly65 disk new d.atr ${file}`)));
  const winners = [..."ABCD"].filter((_, index) => results[index].status === 0);
  expect(Object.keys(filesIn(folder.bytes("d.atr")))).toEqual(winners);
});

test.for([
  ["poly65 disk add d.atr NEW", {}],
  ["poly65 disk add d.atr NEW --name GAME", NEARLY_FULL],
  ["poly65 disk new d.atr --force --density enhanced", {}],
  ["poly65 build a.asm -o d.atr", {}],
  ["ln -s d.atr boot && poly65 build a.asm --format atr -o boot", {}],
  ["atasm -xd.atr a.asm", {}],
  ["printf '10 RTS\\nSAVE #D1:A\\n' | poly65 mac65 --drive D1=d.atr", {}],
])("whoever holds the image open sees the change of %s", async ([command, files], context) => {
  const folder = folderWith(context, { "d.atr": imageWith(files), "a.asm": " *=$600\n rts\n", NEW: "n".repeat(5000) });
  expect(await folder.run(`exec 3<d.atr; ${command} && cmp d.atr - <&3`)).toMatchObject({ status: 0 });
  expect(folder.bytes("d.atr").equals(imageWith(files))).toBe(false);
  expect(hiddenFiles(folder)).toEqual([]);
});

test("what an emulator saves while a change is being worked out is kept", (context) => {
  const folder = folderWith(context, { "d.atr": imageWith({}) });
  changeDisk(path.join(folder.path, "d.atr"), openDiskToChange, (disk) => {
    folder.write("d.atr", imageWith({ SCORE: "100" }));
    disk.write(["GAME"], Buffer.from("new"));
  });
  expect(filesIn(folder.bytes("d.atr"))).toEqual({ SCORE: "100", GAME: "new" });
});

test("a limit on the size of files, met halfway, leaves the image as it was", async (context) => {
  const folder = folderWith(context, { "d.atr": imageWith({ GAME: "old" }), GAME: "new" });
  const { status, stderr } = await folder.run("trap '' XFSZ; ulimit -f 20; poly65 disk add d.atr GAME");
  expect([status, stderr]).toEqual([2, "poly65: error: cannot write d.atr: the file would be too large\n"]);
  expect(folder.bytes("d.atr").equals(imageWith({ GAME: "old" }))).toBe(true);
});

const MOST_WRITES = 12;
// Only Node can be made to fail at a chosen call. The command that follows a kill is the one under test.
const FAILING = `"${process.execPath}" -r "${ROOT}/test/support/failing-writes.cjs" "${POLY65}"`;

test.for([
  ["kill", "roomy", { GAME: "old", REST: "r" }, "new"],
  ["full", "roomy", { GAME: "old", REST: "r" }, "new"],
  ["kill", "nearly full", NEARLY_FULL, "n".repeat(5000)],
  ["full", "nearly full", NEARLY_FULL, "n".repeat(5000)],
])("a failure (%s) at any write to a %s disk loses no file and blocks nobody", async ([by, , files, text], context) => {
  const folder = folderWith(context, { GAME: text });
  const wanted = { ...files, GAME: text };
  // The first start writes the launcher's cache, and those writes are not the ones to fail.
  await folder.run(`${FAILING} disk new other.atr`);
  let failures = 0;
  for (let call = 1; call <= MOST_WRITES; call++) {
    folder.write("d.atr", imageWith(files));
    const { status } = await folder.run(`${FAILING} disk add d.atr GAME`, { FAIL_AT: call, FAIL_BY: by });
    if (status === 0) {
      expect(filesIn(folder.bytes("d.atr"))).toEqual(wanted);
      continue;
    }
    expect(call).toBeLessThan(MOST_WRITES);
    failures++;
    if (by === "full") expect(folder.bytes("d.atr").equals(imageWith(files))).toBe(true);
    else {
      expect([files, wanted]).toContainEqual(filesIn(folder.bytes("d.atr")));
      expect(hiddenFiles(folder)).toContain(".d.atr.lock");
      expect(await folder.run("poly65 disk add d.atr GAME")).toMatchObject({ status: 0 });
      expect(filesIn(folder.bytes("d.atr"))).toEqual(wanted);
    }
    expect(hiddenFiles(folder)).not.toContain(".d.atr.lock");
  }
  expect(failures).toBeGreaterThan(1);
});
