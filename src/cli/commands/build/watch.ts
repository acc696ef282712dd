// `--watch`: builds, waits until a file that the build asked for changes, and builds again. Files that were not found
// count too. The files are polled by name. The system's notifications follow a folder and not its name, so they stop
// when a folder or a link on the way is swapped, and many network and container mounts send none.

import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { sameBytes } from "../../../base/text.js";
import type { Host } from "../../../engine/files.js";
import { EXIT, quietly } from "../../system/command-error.js";
import { mountedPath } from "../../system/drives.js";
import { statusOf } from "../../system/files.js";
import { FILE_SYSTEM, similarPath } from "../../system/host.js";
import { printError } from "../../system/streams.js";
import { type BuildOptions, buildAll, recipesOf, reportingFailure } from "./round.js";

/** One save can be several writes, so a build waits until there has been none for this long. */
const QUIET_MS = 40;
const POLL_MS = 80;
/** A large project is polled less often, so that looking takes at most this share of the time. */
const POLLING_SHARE = 0.03;
/** FAT has the coarsest clock: two saves within this time may leave the same time stamps. */
const CLOCK_STEP_MS = 2000;

function contentOf(file: string): Uint8Array | undefined {
  return quietly(() => FILE_SYSTEM.readSimilar?.(file)?.bytes);
}

/** The files that one round asked for, and what each held just before it was read. */
class Inputs {
  readonly contents = new Map<string, Uint8Array | undefined>();

  record(file: string): void {
    if (!this.contents.has(file)) this.contents.set(file, contentOf(file));
  }

  recordingHost(host: Host): Host {
    const read: Host["read"] = (file) => {
      this.record(file);
      return host.read(file);
    };
    const readFromDrive: Host["read"] = (name) => {
      const file = host.readFromDrive?.(name);
      if (file) this.record(file.image ?? file.path);
      return file;
    };
    return { ...host, read, readFromDrive };
  }

  haveChanged(): boolean {
    return [...this.contents].some(([file, before]) => {
      const now = contentOf(file);
      return before && now ? !sameBytes(before, now) : before !== now;
    });
  }
}

/** Gives text that changes with the file. It includes `ctime`, which unlike `mtime` no program can set. */
function stampOf(file: string): string {
  const found = statusOf(file) ? file : similarPath(file);
  const status = found === undefined ? undefined : statusOf(found);
  if (found === undefined || status === undefined) return "";
  if (status.isFile()) return [status.dev, status.ino, status.size, status.mtimeMs, status.ctimeMs].join();
  // A folder that serves as a drive may gain a file that was missing.
  return quietly(() => fs.readdirSync(found).join("/")) ?? "";
}

async function nextChange(inputs: Inputs): Promise<void> {
  const files = [...inputs.contents.keys()];
  const look = (): string => files.map(stampOf).join("\n");
  let stamps = look();
  // Only the contents show a change that came during the build, or within one step of the clock after the last.
  const stampsSufficeFrom = performance.now() + CLOCK_STEP_MS;
  for (let comparesContents = true; ; ) {
    const start = performance.now();
    if (look() !== stamps || (comparesContents && inputs.haveChanged())) break;
    comparesContents = start < stampsSufficeFrom;
    await setTimeout(Math.max(POLL_MS, (performance.now() - start) / POLLING_SHARE));
  }
  for (let earlier: string | undefined; earlier !== stamps; stamps = look()) {
    earlier = stamps;
    await setTimeout(QUIET_MS);
  }
}

/** Returns only if the first round is wrong usage, which no edit of a source would cure. */
export async function repeatOnChange(round: (inputs: Inputs) => number | Promise<number>): Promise<number> {
  for (let isFirst = true; ; isFirst = false) {
    const inputs = new Inputs();
    const status = await round(inputs);
    if (isFirst && status === EXIT.usage) return status;
    printError(`[${new Date().toTimeString().slice(0, 8)}] waiting for changes; Ctrl-C stops`);
    await nextChange(inputs);
  }
}

export function buildOnChange(sources: readonly string[], options: BuildOptions): Promise<number> {
  return repeatOnChange((inputs) =>
    reportingFailure(() => {
      const recipes = recipesOf(sources, options, inputs.recordingHost(FILE_SYSTEM));
      for (const { source, drive = [] } of recipes) {
        for (const file of [source, ...drive.map(mountedPath)]) inputs.record(file);
      }
      return buildAll(recipes, options, (host) => inputs.recordingHost(host));
    }),
  );
}
