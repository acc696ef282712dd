// Everything that the page can ask of the worker. Runs and tests are of the project that was assembled last.

import { SourceMap } from "../../../src/debug/source-map.js";
import { type Target, targetOfBuild } from "../../../src/debug/target.js";
import type { SourceLocation } from "../../../src/diagnostics/presentation.js";
import { assemblyOf } from "../../../src/driver/assembly.js";
import type { FoundFile } from "../../../src/engine/files.js";
import { SIMULATED_CPUS } from "../../../src/machines/cpu/decoding.js";
import { MACHINE_NAMES } from "../../../src/machines/machine.js";
import { Program } from "../../../src/tools/language-server/program.js";
import { readSuite } from "../../../src/tools/test-runner/suite.js";
import type { Project } from "../project/project.js";
import { shownBytes } from "../project/text.js";
import { type Completions, complete, cursorAt, define, type Explanation, explain, type Point } from "./assistance.js";
import { buildProject } from "./building.js";
import { type Opened, open } from "./opening.js";
import { type Product, produce } from "./products.js";
import { type Report, reportOf, type Study } from "./report.js";
import { type FileLine, type Motion, Run, type Snapshot } from "./run.js";
import { Tester, type TestOutcome } from "./testing.js";

function study(project: Project): Study {
  const build = buildProject(project, { wantsAnalysis: true });
  const machine = MACHINE_NAMES.find((name) => name === project.machine);
  const cpu = SIMULATED_CPUS.find((name) => name === project.cpu);
  const target = build.ok ? targetOfBuild(build, { machine, cpu }) : undefined;
  const map = target?.map ?? new SourceMap(assemblyOf(build).symbols, build.outcome);
  const program = new Program(
    { main: project.main, settings: { cpu: project.cpu } },
    build,
    (path) => path,
    shownBytes,
  );
  return { program, map, target, suite: map.result && readSuite(map) };
}

export class Engine {
  private study!: Study;
  private run!: Run;
  private tester: Tester | undefined;

  assemble(project: Project): Report {
    this.study = study(project);
    this.tester = undefined;
    return reportOf(this.study);
  }

  explain(point: Point): Explanation | undefined {
    const cursor = cursorAt(this.study.program, point);
    return cursor && explain(cursor);
  }

  complete(point: Point): Completions | undefined {
    const cursor = cursorAt(this.study.program, point);
    return cursor && complete(cursor);
  }

  define(point: Point): SourceLocation | undefined {
    const cursor = cursorAt(this.study.program, point);
    return cursor && define(cursor);
  }

  open(files: readonly FoundFile[], current: Project): Opened {
    return open(files, current);
  }

  produce(project: Project, product: Product): FoundFile {
    return produce(project, product);
  }

  start(): Snapshot {
    this.run = new Run(this.runnable());
    return this.run.snapshot();
  }

  move(motion: Motion, breakpoints: readonly FileLine[]): Snapshot {
    return this.run.move(motion, breakpoints);
  }

  type(text: string): void {
    this.run.type(text);
  }

  test(index: number): TestOutcome {
    this.tester ??= new Tester(this.runnable(), this.study.suite!);
    return this.tester.run(index);
  }

  private runnable(): Target {
    const { target, program } = this.study;
    const { cpu } = program.target.settings;
    if (target === undefined) throw new Error("the source has errors");
    if (cpu !== undefined && cpu !== target.cpu) throw new Error(`the simulator has no ${cpu}`);
    return target;
  }
}
