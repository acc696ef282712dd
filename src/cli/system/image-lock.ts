// Makes the writers of one disk image take turns. Node has no file locks, so the lock is a folder beside the image.
// A writer puts a claim there, an empty file that names its process, and has the lock if it then sees no other claim.
// No two claims have the same name, so removing that of a dead process can never remove that of a live one.

import fs from "node:fs";
import { hostname, tmpdir } from "node:os";
import path from "node:path";
import { errorCode, quietly, tryingTo } from "./command-error.js";
import { hiddenBeside, realPath } from "./files.js";
import { sleep } from "./streams.js";

/** A turn takes milliseconds. A claim that stands for this long is that of a dead or a suspended process. */
const PATIENCE_MS = 10_000;
const LONGEST_PAUSE_MS = 30;
const CLAIM = /^(?<pid>\d+)-(?<startTime>\d*)-\w+@(?<machine>.*)$/;
/** The place of the start time among the fields of /proc/PID/stat that follow the command's name. */
const START_TIME_FIELD = 19;

/** Containers may share a host name and still number their processes apart. */
function thisMachine(): string {
  return `${hostname()}${quietly(() => fs.readlinkSync("/proc/self/ns/pid")) ?? ""}`.replace(/\W/g, "");
}

/** Tells a process from a later one with its number, and from its own zombie. Only Linux has it. */
function startTimeOf(pid: number): string | undefined {
  const status = quietly(() => fs.readFileSync(`/proc/${pid}/stat`, "latin1"));
  const fields = status?.slice(status.lastIndexOf(")") + 2).split(" ");
  return fields?.[0] === "Z" ? "ended" : fields?.[START_TIME_FIELD];
}

function stateOfClaimant(claim: string): "alive" | "dead" | "unknown" {
  const { pid, startTime, machine } = CLAIM.exec(claim)!.groups!;
  if (machine !== thisMachine()) return "unknown";
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if (errorCode(error) === "ESRCH") return "dead";
  }
  const actual = startTimeOf(Number(pid));
  if (actual === undefined || startTime === "") return "unknown";
  return actual === startTime ? "alive" : "dead";
}

/** Gives false if the last holder removed the folder meanwhile. */
function putClaim(folder: string, claim: string): boolean {
  try {
    fs.mkdirSync(folder);
    // Another user who may write the image must be able to claim it too.
    quietly(() => fs.chmodSync(folder, 0o777));
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw error;
  }
  try {
    fs.writeFileSync(path.join(folder, claim), "", { flag: "wx" });
    return true;
  } catch (error) {
    if (errorCode(error) === "ENOENT" && !quietly(() => fs.lstatSync(folder).isSymbolicLink())) return false;
    quietly(() => fs.rmdirSync(folder));
    throw error;
  }
}

/** Waits for the lock, and gives the path of the claim that holds it. */
function acquire(folder: string): string {
  const firstSeen = new Map<string, number>();
  for (;;) {
    const unique = Math.random().toString(36).slice(2);
    const own = `${process.pid}-${startTimeOf(process.pid) ?? ""}-${unique}@${thisMachine()}`;
    if (!putClaim(folder, own)) continue;
    const others = fs.readdirSync(folder).filter((name) => name !== own && CLAIM.test(name));
    if (others.length === 0) return path.join(folder, own);
    fs.rmSync(path.join(folder, own), { force: true });
    for (const claim of others) {
      if (!firstSeen.has(claim)) firstSeen.set(claim, performance.now());
      const isOverdue = performance.now() - firstSeen.get(claim)! > PATIENCE_MS;
      const state = stateOfClaimant(claim);
      if (state === "alive" && isOverdue) throw new Error(`process ${Number.parseInt(claim, 10)} is still writing it`);
      if (state === "dead" || isOverdue) fs.rmSync(path.join(folder, claim), { force: true });
    }
    // The pause is random, so that two writers who have met do not meet again.
    sleep(Math.random() * LONGEST_PAUSE_MS);
  }
}

function withLock<T>(folder: string, act: () => T): T {
  const claim = acquire(folder);
  try {
    return act();
  } finally {
    quietly(() => fs.unlinkSync(claim));
    quietly(() => fs.rmdirSync(folder));
  }
}

/**
 * Runs `act` while no other command writes the image, which need not exist yet. `act` gets the path of the image
 * itself, whatever links lead to it. A failure of the system becomes a CommandError.
 */
export function withImageLock<T>(name: string, act: (image: string) => T): T {
  const image = realPath(name);
  const withFileLock = (): T => {
    const status = fs.statSync(image, { bigint: true, throwIfNoEntry: false });
    if (status === undefined || status.nlink === 1n) return act(image);
    // The names of a file with hard links have no folder in common.
    return withLock(path.join(tmpdir(), `poly65-${status.dev}-${status.ino}.lock`), () => act(image));
  };
  return tryingTo(`write ${name}`, () => withLock(hiddenBeside(image, "lock"), withFileLock));
}
