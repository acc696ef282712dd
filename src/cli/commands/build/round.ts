// One round of `poly65 build`: every program once, with its messages and its files.

import { plural, printable } from "../../../base/text.js";
import { assemblyOf } from "../../../driver/assembly.js";
import type { Build } from "../../../driver/build.js";
import type { Host } from "../../../engine/files.js";
import { drawMemoryMap } from "../../../formats/generic/memory-map.js";
import { coloursFor, printDiagnostics } from "../../messages.js";
import { CommandError, EXIT, recovering } from "../../system/command-error.js";
import {
  isTerminal,
  printError,
  STANDARD_OUTPUT,
  STDERR,
  STDOUT,
  type Stream,
  show,
  write,
} from "../../system/streams.js";
import type { Output } from "../../system/writer.js";
import { findProject, PROJECT_FILE } from "../project/project-file.js";
import { formatOfRecipe, type OutputOptions, projectRecipes, type Recipe, recipeFinder } from "../project/recipes.js";
import { buildFile, type SourceOptions, settingsFrom } from "../shared/source-options.js";
import { outputsOf, symbolRequest } from "./outputs.js";
import { RoundWriter } from "./round-writer.js";

export interface BuildOptions extends SourceOptions, OutputOptions {
  readonly join?: boolean;
  readonly map?: boolean;
  readonly watch?: boolean;
  readonly json?: boolean;
}

/** What a build will write and print. It leaves out the outcome, which is too large to keep for every program. */
interface Draft {
  readonly result: Build;
  readonly files: readonly Output[];
  readonly notices: readonly string[];
  readonly json: string | undefined;
  readonly map: string | undefined;
}

/** The files that the command line names, each with its option. */
function namedFiles({ output, listing, deps, symbols = [] }: BuildOptions): [option: string, file: string][] {
  const files = [
    ["-o", output],
    ["--listing", listing],
    ["--deps", deps],
  ] as const;
  const symbolFiles = symbols.map((text) => ["--symbols KIND:FILE", symbolRequest(text)[1]] as const);
  return [...files, ...symbolFiles].flatMap(([option, file]) => (file === undefined ? [] : [[option, file]]));
}

function usersOfStandardOutput(options: BuildOptions): string[] {
  const users = namedFiles(options).flatMap(([option, file]) => (file === STANDARD_OUTPUT ? option : []));
  return options.json ? [...users, "--json"] : users;
}

function recipesOfNearestProject(options: BuildOptions, host: Host): Recipe[] {
  const project = findProject(".", host);
  if (project === undefined) throw new CommandError(`name a source, or list the sources in a ${PROJECT_FILE}`);
  const recipes = projectRecipes(project, options);
  if (recipes.length === 0) throw new CommandError(`name a source: ${project.path} has no "sources"`);
  return recipes;
}

function recipesOfSources(sources: readonly string[], options: BuildOptions, host: Host): Recipe[] {
  if (!options.join) return sources.flatMap(recipeFinder(options, host));
  return recipeFinder({ ...options, moreSources: sources.slice(1) }, host)(sources[0]!);
}

export function recipesOf(sources: readonly string[], options: BuildOptions, host: Host): Recipe[] {
  const [first, second] = usersOfStandardOutput(options);
  if (second !== undefined) throw new CommandError(`${first} and ${second} cannot both write to standard output`);
  const recipes =
    sources.length > 0 ? recipesOfSources(sources, options, host) : recipesOfNearestProject(options, host);
  const [named] = namedFiles(options);
  if (named && recipes.length > 1) throw new CommandError(`${named[0]} takes one source only`);
  return recipes;
}

function jsonOf(result: Build): string {
  const { ok, dialect, diagnostics, symbols, segments } = assemblyOf(result);
  const sized = segments.map(({ bytes, ...segment }) => ({ ...segment, length: bytes.length }));
  return JSON.stringify({ ok, dialect, diagnostics, symbols, segments: sized });
}

function mapStream(options: BuildOptions): Stream {
  return usersOfStandardOutput(options).length > 0 ? STDERR : STDOUT;
}

function mapOf({ outcome }: Build, options: BuildOptions, title: string | undefined): string {
  const colours = coloursFor(mapStream(options));
  const heading = title === undefined ? "" : `${colours.bold(printable(title))}\n`;
  return heading + drawMemoryMap(outcome!.program, (text, colour) => colours[colour](text));
}

function summaryOf({ mainFile, dialect, diagnostics, output }: Build, program: Output | undefined): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  const result = program ? `wrote ${program.path}, ${plural(output.length, "byte")}` : plural(errors, "error");
  const warnings = diagnostics.length > errors ? `, ${plural(diagnostics.length - errors, "warning")}` : "";
  return printable(`${mainFile} (${dialect}): ${result}${warnings}`);
}

/** Gives the exit status. A program that fails does not stop the others. */
export function buildAll(recipes: readonly Recipe[], options: BuildOptions, watch?: (host: Host) => Host): number {
  const writer = new RoundWriter(recipes);
  const assemble = (recipe: Recipe): Draft => {
    const settings = settingsFrom(recipe);
    const result = buildFile(recipe.source, {
      ...settings,
      host: watch?.(settings.host) ?? settings.host,
      format: formatOfRecipe(recipe),
      outputPath: recipe.output,
      suggestsOptions: true,
      wantsAnalysis: recipe.listing !== undefined,
    });
    writer.protectInputs(result);
    const title = recipes.length > 1 ? recipe.source : undefined;
    return {
      result: { ...result, outcome: undefined },
      files: result.ok ? outputsOf(recipe, result) : [],
      notices: result.outcome?.notices ?? [],
      json: options.json ? jsonOf(result) : undefined,
      map: options.map && result.ok ? mapOf(result, options, title) : undefined,
    };
  };
  // Every program is assembled before any is written, because only that tells which files it reads.
  const drafts = recipes.map((recipe) => {
    // The program meets the error again in its turn, unless an earlier program has written what was missing.
    const noDraft = (): Draft | undefined => undefined;
    return recovering(() => assemble(recipe), noDraft);
  });
  const buildOne = (recipe: Recipe, draft: Draft | undefined): number => {
    const isCurrent = draft !== undefined && !writer.hasOutdated(draft.result);
    const { result, files, notices, json, map } = isCurrent ? draft : assemble(recipe);
    for (const notice of notices) printError(printable(notice));
    if (!options.json) printDiagnostics(result.diagnostics, recipe.source);
    writer.write(files, recipe, result);
    if (json !== undefined) show(STDOUT, `${json}\n`);
    if (map !== undefined) write(mapStream(options), map);
    // A script wants silence when all is well.
    if (!options.json && (options.watch || isTerminal(STDERR))) printError(summaryOf(result, files[0]));
    return result.ok ? EXIT.done : EXIT.failed;
  };
  return Math.max(...recipes.map((recipe, index) => reportingFailure(() => buildOne(recipe, drafts[index]))));
}

/** Prints a CommandError and gives its exit status, without ending the command. */
export function reportingFailure(act: () => number): number {
  return recovering(act, ({ message, exitStatus }) => {
    printError(`poly65: error: ${printable(message)}`);
    return exitStatus;
  });
}
