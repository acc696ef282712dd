// poly65 test: assembles each source, runs each of its tests on a fresh machine, and reports them.

import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../debug/source-map.js";
import { Coverage } from "../../tools/test-runner/coverage.js";
import { runTest } from "../../tools/test-runner/run-test.js";
import { readSuite } from "../../tools/test-runner/suite.js";
import { aboutFile, EXIT } from "../system/command-error.js";
import { readSource } from "../system/drive-host.js";
import { printError } from "../system/streams.js";
import { recipeFinder } from "./project/recipes.js";
import { defineCommand, runCommand } from "./shared/arguments.js";
import { settingsFrom } from "./shared/source-options.js";
import { Machines } from "./simulation/machines.js";
import { StoredPictures } from "./simulation/stored-pictures.js";
import { addMachineOptions, assembleTarget, type MachineOptions } from "./simulation/targets.js";
import { JsonReport, type Report, TextReport } from "./simulation/test-reports.js";

interface TestOptions extends MachineOptions {
  readonly filter?: string;
  readonly coverage?: boolean;
  readonly accept?: boolean;
  readonly json?: boolean;
}

function testFiles(paths: readonly string[], options: TestOptions): number {
  const { filter = "", maxCycles } = options;
  const report: Report = options.json ? new JsonReport() : new TextReport();
  const coverage = new Coverage();
  const counts = { passed: 0, failed: 0 };
  let allAssembled = true;
  const findRecipes = recipeFinder(options);
  for (const path of paths) {
    const [build, target] = assembleTarget(readSource(path, settingsFrom(options).host), options, findRecipes);
    report.source(build);
    allAssembled &&= build.ok;
    if (target === undefined) continue;
    const { map } = target;
    const suite = readSuite(map);
    report.source({ diagnostics: suite.warnings, mainFile: build.mainFile });
    const machines = new Machines(path, target, options);
    const pictures = new StoredPictures(machines.writer, options.accept === true);
    const bench = { suite, map, maxCycles, pictures, boot: () => machines.boot(), covered: new Set<Site>() };
    for (const test of suite.tests) {
      if (!test.label.fullName.toLowerCase().includes(filter.toLowerCase())) continue;
      const result = aboutFile(path, () => runTest(test, bench));
      counts[result.failure ? "failed" : "passed"]++;
      report.test(result);
    }
    machines.recording.write();
    coverage.add(map.sites, bench.covered);
  }
  if (allAssembled && counts.passed + counts.failed === 0) {
    const cause = filter ? `no test has "${filter}" in its name` : 'no label starts with "test_" or "test."';
    printError(`poly65: error: there is nothing to test: ${cause}`);
  }
  const ok = allAssembled && counts.failed === 0 && counts.passed > 0;
  report.end({ ok, ...counts, coverage: options.coverage ? coverage.byFile() : undefined });
  return ok ? EXIT.done : EXIT.failed;
}

export function run(args: string[]): number | Promise<number> {
  const examples = ["poly65 test math.asx", "poly65 test tests/*.asm --filter divide --coverage"];
  const command = addMachineOptions(defineCommand("test", ...examples), LIMITS.cyclesInTest)
    .argument("<source...>", "each is a program of its own")
    .option("--filter <text>", "run only the tests that have this in their name")
    .option("--coverage", "show which lines of code the tests did not run")
    .option("--accept", "store each screen that differs from its picture, and let the test go on")
    .option("--json", "print the results as one line of JSON");
  return runCommand(command, args, () => testFiles(command.args, command.opts<TestOptions>()));
}
