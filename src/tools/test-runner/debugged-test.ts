// One test as something to debug. It is checked, stubbed and played just as `poly65 test` does it, between the
// debugger's steps.

import { LIMITS } from "../../base/limits.js";
import type { Verdict } from "../../debug/events.js";
import type { Debuggee, Supervisor } from "../../debug/session.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import type { Computer } from "../../machines/computer.js";
import type { Stop } from "../../machines/simulator.js";
import type { Pictures } from "./expectations.js";
import { type Steps, TestRun, type TestSetup } from "./run-test.js";
import { isAction } from "./statements.js";
import { readSuite, type Test } from "./suite.js";

class TestSupervisor implements Supervisor {
  verdict: Verdict | undefined;
  /** What stubs and `play` do to the machine is not in its record. */
  readonly canReverse: boolean;
  private run!: TestRun;
  private steps!: Steps<Diagnostic | undefined>;

  constructor(private readonly test: Test) {
    this.canReverse = test.comments.every(({ statement }) => statement instanceof Diagnostic || !isAction(statement));
  }

  start(setup: TestSetup): Computer {
    this.run = new TestRun(this.test, setup, true);
    this.watch("start");
    return this.run.computer;
  }

  afterStep(stop: Stop | undefined): void {
    const progress = this.steps.next(stop);
    this.verdict = progress.done ? { kind: "verdict", failure: progress.value } : undefined;
  }

  afterGoingBack(): void {
    this.watch("here");
  }

  private watch(from: "start" | "here"): void {
    this.steps = this.run.watch(from);
    this.afterStep(undefined);
  }
}

/** Throws a Diagnostic if the program has no test of that name. */
export function debuggedTest(program: Debuggee, name: string, pictures: Pictures): Debuggee {
  const { map } = program;
  const suite = map.result && readSuite(map);
  const names = suite?.tests.map(({ label }) => label.fullName) ?? [];
  const index = names.includes(name)
    ? names.indexOf(name)
    : names.findIndex((each) => each.toLowerCase() === name.toLowerCase());
  const test = suite?.tests[index];
  if (!suite || !test)
    throw new Diagnostic("usage", `${program.name} has no test "${name}"`, undefined, didYouMean(name, names));
  const supervisor = new TestSupervisor(test);
  const setup = { suite, map, pictures, maxCycles: LIMITS.cyclesInTest };
  return {
    ...program,
    supervisor,
    // A test gets no input from the keyboard.
    boot: ({ onOutput }) => supervisor.start({ ...setup, covered: new Set(), boot: () => program.boot({ onOutput }) }),
  };
}
