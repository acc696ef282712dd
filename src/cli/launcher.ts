#!/usr/bin/env node
// The `poly65` of the npm package. Node's start is most of a small build, so this file stays tiny, loads the bundle of
// one command, and keeps V8's compiled form of that bundle beside it for the next run.

import fs from "node:fs";
import { Script } from "node:vm";
import type { CommandModule } from "./command-list.js";
import { main } from "./main.js";
import { quietly } from "./system/command-error.js";

/** The simulator is one long loop, which gains from all that the optimizer does. */
const SIMULATING = ["run", "test", "debug"];

/** The cache only saves time, so a missing one, or a package that is read-only, is no error. */
let saveCache: (() => void) | undefined;

/** Node 20 optimizes so early and so thoroughly that a small build spends half its time on code that it never runs. */
function optimizeLater(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  // Loading the module takes 2 ms, which only a start that uses it should pay.
  const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
  setFlagsFromString("--interrupt-budget=400000 --max-inlined-bytecode-size-cumulative=200");
}

/**
 * V8 checks only the length of the source, and crashes on damaged data. So a cache file holds the source and then the
 * data twice: to compare them takes far less time than to load a module that has a checksum.
 */
function cacheFileOf(source: Buffer, data: Buffer): Buffer {
  return Buffer.concat([source, data, data]);
}

/** Gives undefined unless the file is whole, and was made from this very source. */
function dataIn(cache: Buffer, source: Buffer): Buffer | undefined {
  const middle = (source.length + cache.length) >> 1;
  const data = cache.subarray(source.length, middle);
  return source.equals(cache.subarray(0, source.length)) && data.equals(cache.subarray(middle)) ? data : undefined;
}

function loadBundle(name: string): CommandModule {
  if (!SIMULATING.includes(name)) optimizeLater();
  const filename = `${__dirname}/commands/${name}.cjs`;
  const cacheFile = `${filename}.${process.version}.cache`;
  const source = fs.readFileSync(filename);
  const code = `(function (module, require, __dirname) {${source.toString()}\n})`;
  const cachedData = quietly(() => dataIn(fs.readFileSync(cacheFile), source));
  const script = new Script(code, { filename, cachedData });
  if (cachedData === undefined || script.cachedDataRejected) {
    saveCache = () => {
      const temporary = `${filename}.${process.pid}.cache`;
      fs.accessSync(`${__dirname}/commands`, fs.constants.W_OK);
      try {
        fs.writeFileSync(temporary, cacheFileOf(source, script.createCachedData()));
        fs.renameSync(temporary, cacheFile);
      } finally {
        fs.rmSync(temporary, { force: true });
      }
    };
  }
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, __dirname);
  return bundle.exports as CommandModule;
}

const args = process.argv.slice(2);
main(args, loadBundle).then((status) => {
  process.exitCode = status;
  // V8 caches only the functions that have run, so wait for a run that did real work.
  const didWork = status === 0 && !args.some((arg) => arg === "--help" || arg === "--version");
  if (didWork && saveCache) quietly(saveCache);
});
