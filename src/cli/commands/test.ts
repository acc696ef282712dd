// poly65 test: assembles each source, runs each of its tests on a fresh machine, and reports them.

import { LIMITS } from "../../base/limits.js";
import { printable } from "../../base/text.js";
import type { Site } from "../../debug/source-map.js";
import { locationOf } from "../../diagnostics/presentation.js";
import { Coverage } from "../../tools/test-runner/coverage.js";
import { runTest } from "../../tools/test-runner/run-test.js";
import { readSuite, type Test } from "../../tools/test-runner/suite.js";
import { printDiagnostics } from "../messages.js";
import { aboutFile, EXIT } from "../system/command-error.js";
import { readSource } from "../system/drive-host.js";
import { print, printError } from "../system/streams.js";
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
  readonly list?: boolean;
  readonly json?: boolean;
}

function isChosen({ label }: Test, { filter = "" }: TestOptions): boolean {
  return label.fullName.toLowerCase().includes(filter.toLowerCase());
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
      if (!isChosen(test, options)) continue;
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

/** A source with errors has no tests. */
function listTests(paths: readonly string[], options: TestOptions): number {
  const findRecipes = recipeFinder(options);
  const builds = paths.map((path) =>
    assembleTarget(readSource(path, settingsFrom(options).host), options, findRecipes),
  );
  for (const [{ diagnostics, mainFile }] of builds) printDiagnostics(diagnostics, mainFile);
  const tests = builds
    .flatMap(([, target]) => (target ? readSuite(target.map).tests : []))
    .filter((test) => isChosen(test, options))
    .map(({ label }) => ({ name: label.fullName, file: locationOf(label).file, line: locationOf(label).line }));
  const ok = builds.every(([build]) => build.ok);
  if (options.json) print(JSON.stringify({ ok, tests }));
  else for (const { name, file, line } of tests) print(printable(`${file}:${line}: ${name}`));
  return ok ? EXIT.done : EXIT.failed;
}

export function run(args: string[]): number | Promise<number> {
  const examples = ["poly65 test math.asx", "poly65 test tests/*.asm --filter divide --coverage"];
  const command = addMachineOptions(defineCommand("test", ...examples), LIMITS.cyclesInTest)
    .argument("<source...>", "each is a program of its own")
    .option("--filter <text>", "run only the tests that have this in their name")
    .option("--coverage", "show which lines of code the tests did not run")
    .option("--accept", "store each screen that differs from its picture, and let the test go on")
    .option("--list", "name the tests with their places, and run none")
    .option("--json", "print the results as one line of JSON");
  return runCommand(command, args, () => {
    const options = command.opts<TestOptions>();
    return (options.list ? listTests : testFiles)(command.args, options);
  });
}
