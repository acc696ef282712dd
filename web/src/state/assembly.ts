// Keeps the engine's report in step with the project. Changes that come while it works are assembled together.

import { computed, effect, signal } from "@preact/signals";
import { engine } from "../engine/client.js";
import type { Report } from "../engine/report.js";
import type { Project } from "../project/project.js";
import { reportFailure } from "./notices.js";
import { project } from "./workspace.js";

/** Half a word is nearly always an error, so errors wait for a pause in the typing. */
const PAUSE_MS = 350;

/** A report that takes longer is large, and drawing one for each key would slow the typing. */
const QUICK_MS = 100;

const latest = signal<{ readonly of: Project; readonly report: Report } | undefined>(undefined);
const paused = signal<Project | undefined>(undefined);
let work: Promise<void> | undefined;
let isQuick = true;

/** The latest report, which may be a few keystrokes behind. */
export const report = computed(() => latest.value?.report);
/** The report if it is up to date, so that its positions are those of the current text. */
export const freshReport = computed(() => (latest.value?.of === project.value ? report.value : undefined));
/** The report whose diagnostics are shown. */
export const shownReport = signal<Report | undefined>(undefined);
/** The machine of the last program without errors, so that the screen does not change colour at each slip. */
export const machineName = signal<string | undefined>(undefined);

async function catchUp(): Promise<void> {
  try {
    for (let of = project.peek(); of !== latest.peek()?.of; of = project.peek()) {
      const began = performance.now();
      latest.value = { of, report: await engine.assemble(of) };
      isQuick = performance.now() - began < QUICK_MS;
    }
  } catch (error) {
    reportFailure("The assembler failed", error);
  }
}

/** When it resolves, the engine holds the build of the project as it is. */
export function assembled(): Promise<void> {
  work ??= catchUp().finally(() => {
    work = undefined;
  });
  return work;
}

export function keepAssembled(): void {
  effect(() => {
    const changed = project.value;
    const timer = setTimeout(() => {
      paused.value = changed;
      assembled();
    }, PAUSE_MS);
    if (isQuick) assembled();
    return () => clearTimeout(timer);
  });
  effect(() => {
    const fresh = freshReport.value;
    if (fresh && (fresh.diagnostics.length === 0 || paused.value === project.value)) shownReport.value = fresh;
    if (fresh?.ok) machineName.value = fresh.machine;
  });
}
