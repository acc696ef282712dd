// Drives the simulator. The worker runs for a few milliseconds at a time and the page asks again, so an endless program
// keeps neither of them busy, and to pause is to stop asking.

import { batch, computed, signal } from "@preact/signals";
import type { FoundFile } from "../../../src/engine/files.js";
import { engine } from "../engine/client.js";
import type { Motion, Snapshot } from "../engine/run.js";
import type { Project } from "../project/project.js";
import { assembled } from "./assembly.js";
import { reportFailure } from "./notices.js";
import { openPath, project, view } from "./workspace.js";

interface Run {
  readonly of: Project;
  /** The snapshot from before the first instruction. */
  readonly first: Snapshot;
  readonly now: Snapshot;
  readonly before: Snapshot;
}

const lastRun = signal<Run | undefined>(undefined);
/** Identifies the request that is under way. A loop that finds another one here has been overtaken. */
const ticket = signal<{ readonly of: Project; readonly motion: Motion } | undefined>(undefined);

/** The numbers of the marked lines. The editor keeps them, as they move with the text. */
export const breakpoints = new WeakMap<FoundFile, readonly number[]>();
/** An edit ends a run. */
export const run = computed(() => (lastRun.value?.of === project.value ? lastRun.value : undefined));
export const isRunning = computed(() => ticket.value?.of === project.value && run.value?.now.status === "running");
/** The line that runs next, while the program stands still. */
export const currentPlace = computed(() => (isRunning.value ? undefined : run.value?.now.place));

function markedLines({ files }: Project): { file: string; line: number }[] {
  return files.flatMap((file) => (breakpoints.get(file) ?? []).map((line) => ({ file: file.path, line })));
}

function record(of: Project, now: Snapshot, earlier: Run | undefined): void {
  batch(() => {
    lastRun.value = { of, now, first: earlier?.first ?? now, before: earlier?.now ?? now };
    if (now.status === "paused" && now.place) openPath.value = now.place.file;
  });
}

export async function move(motion: Motion): Promise<void> {
  const mine = { of: project.value, motion };
  const isWanted = (): boolean => ticket.value === mine && mine.of === project.value;
  ticket.value = mine;
  try {
    if (run.value === undefined || (run.value.now.status === "ended" && motion !== "back" && motion !== "backLine")) {
      await assembled();
      if (!isWanted()) return;
      const first = await engine.start();
      if (!isWanted()) return;
      record(mine.of, first, undefined);
      // The first step is onto the first instruction.
      if (motion !== "run") return;
    }
    for (let next: Motion = motion; isWanted(); next = "onward") {
      const now: Snapshot = await engine.move(next, markedLines(mine.of));
      if (run.value === undefined) return;
      record(mine.of, now, run.value);
      if (now.status !== "running") return;
    }
  } catch (error) {
    reportFailure("Cannot run the program", error);
  }
}

export function runOrPause(): void {
  const motion = isRunning.value ? "pause" : "run";
  if (run.value === undefined || run.value.now.status === "ended") view.value = "Run";
  move(motion);
}

export function stop(): void {
  batch(() => {
    ticket.value = undefined;
    lastRun.value = undefined;
  });
}

/** Sends a line to a program that waits for the keyboard. */
export async function typeLine(text: string): Promise<void> {
  await engine.type(`${text}\n`);
  await move("onward");
}
