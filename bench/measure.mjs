// Times whole processes. Rivals take turns, so that a busy moment hits them alike, and the fastest run of each counts.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const USUAL_MS = 3000;
const GNU_TIME = "/usr/bin/time";
// These add to every start of Node, and to no other program.
const { NODE_EXTRA_CA_CERTS, NODE_OPTIONS, ...ENVIRONMENT } = process.env;

/** Looks in $ORIGINALS, then on the PATH. */
export function findProgram(name) {
  const folders = [process.env.ORIGINALS, ...process.env.PATH.split(path.delimiter)].filter(Boolean);
  return folders.map((folder) => path.resolve(folder, name)).find((file) => fs.existsSync(file));
}

export function run([program, ...args], folder) {
  return spawnSync(program, args, { cwd: folder, env: ENVIRONMENT, encoding: "latin1", maxBuffer: 1 << 28 });
}

/** Milliseconds for each command. There are as many rounds as begin within `duration` milliseconds. */
export function fastestTimes(commands, folder, duration = USUAL_MS) {
  const fastest = commands.map(() => Number.POSITIVE_INFINITY);
  const end = performance.now() + duration;
  do {
    commands.forEach((command, index) => {
      const start = performance.now();
      run(command, folder);
      fastest[index] = Math.min(fastest[index], performance.now() - start);
    });
  } while (performance.now() < end);
  return fastest;
}

/** How a run ended, its processor time and its peak memory. Undefined without GNU time. */
export function usageOf(command, folder) {
  const { status, stderr } = run([GNU_TIME, "-f", "used %U %S %M", ...command], folder);
  const [user, system, kibibytes] =
    stderr
      ?.match(/used (\S+) (\S+) (\d+)\s*$/)
      ?.slice(1)
      .map(Number) ?? [];
  return kibibytes && { status, stderr, seconds: user + system, megabytes: (kibibytes * 1024) / 1e6 };
}
