import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { test } from "vitest";
import { folderWith, POLY65 } from "../support/command.js";

/** `after` makes a change, and waits for a round whose messages hold the text. */
function watching(context, files, ...args) {
  const folder = folderWith(context, files);
  const child = spawn(process.execPath, [POLY65, "build", "--watch", ...args], { cwd: folder.path });
  context.onTestFinished(() => void child.kill());
  let messages = "";
  child.stderr.on("data", (chunk) => {
    messages += chunk;
  });
  const after = async (change, text) => {
    messages = "";
    change();
    while (!messages.split(text)[1]?.includes("waiting for changes")) await once(child.stderr, "data");
  };
  const rounds = () => messages.split("waiting for changes").length - 1;
  return { folder, after, rounds, at: (name) => path.join(folder.path, name) };
}

test.concurrent("--watch follows includes, survives errors and saves by rename, and keeps the last good file", async (context) => {
  const { expect } = context;
  const { folder, after, at } = watching(context, { "a.asx": " org 0\n dta 1\n" }, "a.asx", "-o", "a.bin");
  const output = () => [...folder.bytes("a.bin")];
  const saveByRename = (name, text) => {
    folder.write("new", text);
    fs.renameSync(at("new"), at(name));
  };
  await after(() => {}, "wrote a.bin, 1 byte");
  await after(() => folder.write("a.asx", " org 0\n dta 2\n icl 'lib/deep/part'\n"), "[file-not-found]");
  expect(output()).toEqual([1]);
  await after(() => folder.write("lib/deep/PART.asx", " dta 3\n"), "2 bytes");
  await after(() => saveByRename("lib/deep/PART.asx", " dta 4,4\n"), "3 bytes");
  await after(() => saveByRename("lib/deep/PART.asx", " dta 5,5,5\n"), "4 bytes");
  await after(() => fs.rmSync(at("lib"), { recursive: true }), "[file-not-found]");
  await after(() => fs.rmSync(at("a.asx")), "cannot read a.asx");
  expect(output()).toEqual([2, 5, 5, 5]);
  await after(() => saveByRename("a.asx", " org 0\n dta 6\n"), "1 byte");
  expect(output()).toEqual([6]);
});

test.concurrent("--watch reads poly65.json again, and sees through a link", async (context) => {
  const project = (count) => JSON.stringify({ sources: ["a.asx"], output: "a.bin", defines: { N: count } });
  const { folder, after, at } = watching(context, { "poly65.json": project(1), "a.asx": " org 0\n:N dta 7\n" });
  await after(() => {}, "1 byte");
  await after(() => folder.write("poly65.json", "{"), "not valid JSON");
  await after(() => folder.write("poly65.json", project(2)), "2 bytes");
  folder.write("far/real.asx", " org 0\n:N dta 8,8\n");
  fs.symlinkSync("far/real.asx", at("link"));
  await after(() => fs.renameSync(at("link"), at("a.asx")), "4 bytes");
  await after(() => folder.write("far/real.asx", " org 0\n:N dta 9,9,9\n"), "6 bytes");
  context.expect([...folder.bytes("a.bin")]).toEqual([9, 9, 9, 9, 9, 9]);
});

test.concurrent("--watch follows a folder that is swapped, and a link that is turned to another", async (context) => {
  const files = { "a.asx": " org 0\n icl 'lib/deep/i'\n", "lib/deep/i.asx": " dta 0\n" };
  const { folder, after, at } = watching(context, files, "a.asx", "-o", "a.bin");
  const fill = (name, count) => folder.write(`${name}/deep/i.asx`, `:${count} dta 0\n`);
  await after(() => {}, "1 byte");
  for (const count of [2, 3]) {
    fill("new", count);
    const swap = () => {
      fs.renameSync(at("lib"), at(`old${count}`));
      fs.renameSync(at("new"), at("lib"));
    };
    await after(swap, `${count} bytes`);
  }
  await after(() => fs.rmSync(at("lib"), { recursive: true }), "[file-not-found]");
  for (const count of [4, 5]) {
    fill(`v${count}`, count);
    fs.symlinkSync(`v${count}`, at("link"));
    await after(() => fs.renameSync(at("link"), at("lib")), `${count} bytes`);
  }
  await after(() => fill("v5", 6), "6 bytes");
  context.expect(folder.bytes("a.bin")).toHaveLength(6);
});

test.concurrent("--watch sees a change that keeps the size and the time stamp", async (context) => {
  const files = { "a.asx": " org 0\n:1 dta 0\n", new: " org 0\n:2 dta 0\n" };
  const { folder, after } = watching(context, files, "a.asx", "-o", "a.bin");
  await after(() => {}, "1 byte");
  // For its first two seconds the watcher also compares contents.
  await setTimeout(2500);
  await after(() => folder.run("touch -r a.asx new && cp -p new a.asx"), "2 bytes");
  context.expect(folder.bytes("a.bin")).toHaveLength(2);
});

test.concurrent("--watch rests while nothing changes", async (context) => {
  const { after, rounds } = watching(context, { "src/a.asx": " org 0\n dta 1\n" }, "src/a.asx", "-o", "a.bin");
  await after(() => {}, "1 byte");
  // A slow machine can only make this pass when it should not, and never fail.
  await setTimeout(1000);
  context.expect(rounds()).toBe(1);
});

test.concurrent("--watch ends at once if the source does not exist", async (context) => {
  context.expect(await folderWith(context).run("poly65 build a.asx --watch")).toMatchObject({ status: 2 });
});
