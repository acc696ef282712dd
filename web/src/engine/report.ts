// All that the page shows of a build, as plain data that can leave the worker.

import type { Cpu } from "../../../src/cpu/instruction-set.js";
import type { SourceMap } from "../../../src/debug/source-map.js";
import type { Target } from "../../../src/debug/target.js";
import type { LocatedDiagnostic, SourceLocation } from "../../../src/diagnostics/presentation.js";
import { locationOf } from "../../../src/diagnostics/presentation.js";
import { assemblyOf } from "../../../src/driver/assembly.js";
import { DIALECT_NAMES, DIALECTS } from "../../../src/driver/registry.js";
import type { DebugSymbol } from "../../../src/formats/symbols/debug-info.js";
import type { Program } from "../../../src/tools/language-server/program.js";
import type { Suite } from "../../../src/tools/test-runner/suite.js";
import { type Annotations, annotationsOf } from "./annotations.js";
import { type Fix, fixesIn, type Point } from "./assistance.js";
import { type Bank, layoutOf } from "./layout.js";
import { outputName } from "./products.js";

export interface ShownDiagnostic extends LocatedDiagnostic {
  readonly fix?: Fix | undefined;
}

export interface Report {
  readonly ok: boolean;
  /** The dialect that was chosen or detected. */
  readonly dialect: string;
  readonly machine: string | undefined;
  /** The choices for the menus are sent along, so that the page itself loads no dialect. */
  readonly dialects: readonly string[];
  readonly cpus: readonly Cpu[];
  readonly output: { readonly path: string; readonly length: number };
  /** The paths that the build read. */
  readonly files: readonly string[];
  readonly diagnostics: readonly ShownDiagnostic[];
  readonly annotations: ReadonlyMap<string, Annotations>;
  readonly symbols: readonly DebugSymbol[];
  readonly banks: readonly Bank[];
  readonly tests: readonly (SourceLocation & { readonly name: string })[];
}

/** A build, and what the tools make of it. */
export interface Study {
  readonly program: Program;
  readonly map: SourceMap;
  /** The target is undefined after an error. */
  readonly target: Target | undefined;
  readonly suite: Suite | undefined;
}

function withFix(diagnostic: LocatedDiagnostic, fixes: readonly Fix[]): ShownDiagnostic {
  const { file, line, column } = diagnostic;
  const isHere = (point: Point): boolean => point.file === file && point.line === line && point.column === column;
  return { ...diagnostic, fix: fixes.find(({ mends }) => mends.some(isHere)) };
}

export function reportOf({ program, map, target, suite }: Study): Report {
  const { build } = program;
  const views = [...program.files.values()].map((file) => ({ program, file }));
  const fixes = views.flatMap(fixesIn);
  const { ok, dialect, files, diagnostics } = assemblyOf(build);
  return {
    ok,
    dialect,
    machine: target?.machine,
    dialects: DIALECT_NAMES,
    cpus: DIALECTS[dialect].cpus,
    output: { path: outputName(build), length: build.output.length },
    files,
    diagnostics: diagnostics.map((diagnostic) => withFix(diagnostic, fixes)),
    annotations: new Map(views.map((view) => [view.file.path, annotationsOf(view)])),
    symbols: map.symbols,
    banks: layoutOf(build, map),
    tests: suite?.tests.map(({ label }) => ({ name: label.fullName, ...locationOf(label) })) ?? [],
  };
}
