// Runs the program's tests one by one, so that each result shows when it is known and an edit cuts the rest short.

import { computed, signal } from "@preact/signals";
import { engine } from "../engine/client.js";
import type { TestOutcome } from "../engine/testing.js";
import type { Project } from "../project/project.js";
import { assembled, report } from "./assembly.js";
import { reportFailure } from "./notices.js";
import { project, show } from "./workspace.js";

const latest = signal<{ readonly of: Project; readonly outcomes: readonly TestOutcome[] } | undefined>(undefined);
let rounds = 0;

/** The outcomes are in the order of the report's tests. */
export const outcomes = computed(() => (latest.value?.of === project.value ? latest.value.outcomes : []));

export async function runTests(): Promise<void> {
  const [of, round] = [project.value, ++rounds];
  const isWanted = (): boolean => round === rounds && of === project.value;
  show("Tests");
  latest.value = { of, outcomes: [] };
  await assembled();
  try {
    for (let index = 0; isWanted() && index < (report.value?.tests.length ?? 0); index++) {
      const outcome = await engine.test(index);
      if (isWanted()) latest.value = { of, outcomes: [...outcomes.value, outcome] };
    }
  } catch (error) {
    reportFailure("Cannot run the tests", error);
  }
}
