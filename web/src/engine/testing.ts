// A program's tests, run as `poly65 test` runs them, with results as plain data.

import { LIMITS } from "../../../src/base/limits.js";
import type { Site } from "../../../src/debug/source-map.js";
import type { Target } from "../../../src/debug/target.js";
import { withSeverity } from "../../../src/diagnostics/diagnostic.js";
import { located } from "../../../src/diagnostics/presentation.js";
import { Coverage, type FileCoverage } from "../../../src/tools/test-runner/coverage.js";
import { runTest } from "../../../src/tools/test-runner/run-test.js";
import type { Suite } from "../../../src/tools/test-runner/suite.js";
import type { ShownDiagnostic } from "./report.js";
import { boot } from "./run.js";

export interface TestOutcome {
  readonly failure: ShownDiagnostic | undefined;
  readonly cycles: number;
  readonly trace: readonly string[];
  /** The coverage of all the tests that have run so far. */
  readonly coverage: readonly FileCoverage[];
}

export class Tester {
  private readonly covered = new Set<Site>();

  constructor(
    private readonly target: Target,
    private readonly suite: Suite,
  ) {}

  run(index: number): TestOutcome {
    const { target, suite, covered } = this;
    const { map } = target;
    const bench = { suite, map, covered, maxCycles: LIMITS.cyclesInTest, boot: () => boot(target) };
    const { test, failure, cycles, trace } = runTest(suite.tests[index]!, bench);
    const coverage = new Coverage();
    coverage.add(map.sites, covered);
    const diagnostic = failure && located(withSeverity(failure, "error"), test.label.line.source.name);
    return { failure: diagnostic, cycles, trace, coverage: coverage.byFile() };
  }
}
