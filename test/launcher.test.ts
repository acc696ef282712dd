import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { folderWith, POLY65 } from "./support/command.js";

const CACHE = `commands/xasm.cjs.${process.version}.cache`;
const bundlePrinting = (word) => `module.exports={run(){console.log("${word}");return 0}}`;

/** A copy of the launcher, whose one command has been run once. */
async function launcherWithCache(context) {
  const folder = folderWith(context, {
    "poly65.cjs": fs.readFileSync(POLY65),
    "commands/xasm.cjs": bundlePrinting("old"),
  });
  const start = () => folder.run(`"${process.execPath}" poly65.cjs xasm a`);
  await start();
  return { folder, start, cacheFile: () => fs.statSync(path.join(folder.path, CACHE)).ino };
}

test("a good cache is used and not written again", async (context) => {
  const { start, cacheFile } = await launcherWithCache(context);
  const first = cacheFile();
  expect(await start()).toMatchObject({ status: 0, stdout: "old\n" });
  expect(cacheFile()).toBe(first);
});

test("a change that keeps the bundle's length runs the new code", async (context) => {
  const { folder, start } = await launcherWithCache(context);
  folder.write("commands/xasm.cjs", bundlePrinting("new"));
  expect(await start()).toMatchObject({ status: 0, stdout: "new\n" });
});

test.for([
  ["cut off", (cache) => cache.subarray(0, cache.length >> 1)],
  ["empty", () => ""],
  ["overwritten in the middle", (cache) => cache.fill(0xff, cache.length >> 2, cache.length >> 1)],
  ["changed in one word", (cache) => cache.fill("bad", cache.indexOf("old", 100), cache.indexOf("old", 100) + 3)],
])("a cache that is %s is replaced", async ([, damage], context) => {
  const { folder, start, cacheFile } = await launcherWithCache(context);
  folder.write(CACHE, damage(folder.bytes(CACHE)));
  const damaged = cacheFile();
  expect(await start()).toMatchObject({ status: 0, stdout: "old\n" });
  expect(cacheFile()).not.toBe(damaged);
});
