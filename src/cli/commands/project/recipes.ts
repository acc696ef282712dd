// Lays the command line over poly65.json. Out comes a recipe for each program, in the shape of the command's options.

import path from "node:path";
import { append } from "../../../base/groups.js";
import type { Host } from "../../../engine/files.js";
import { formatOfFile } from "../../../formats/output-formats.js";
import { mountedImages } from "../../system/drives.js";
import { identityOf } from "../../system/files.js";
import { FILE_SYSTEM } from "../../system/host.js";
import type { EmulatorSetting } from "../emulator/emulators.js";
import type { SourceOptions } from "../shared/source-options.js";
import type { HardwareOptions } from "../simulation/hardware-options.js";
import { findProject, PROJECT_FILE, type Project } from "./project-file.js";
import type { ProjectSettings } from "./schema.js";

/** The options have the names that Commander gives them. */
export interface OutputOptions {
  readonly output?: string | undefined;
  readonly format?: string | undefined;
  readonly listing?: string | undefined;
  /** Each is `KIND` or `KIND:FILE`. */
  readonly symbols?: readonly string[] | undefined;
  readonly deps?: string | undefined;
}

export interface Recipe extends SourceOptions, OutputOptions, HardwareOptions {
  readonly source: string;
  /** The poly65.json that contributed to this recipe. */
  readonly projectFile?: string;
  readonly emulator?: EmulatorSetting | undefined;
}

/** The inputs that are known before the source is read. */
export function inputsOf({ source, moreSources = [], projectFile, drive }: Recipe): string[] {
  return [source, ...moreSources, ...mountedImages(drive)].concat(projectFile ?? []);
}

type CommandLineOptions = SourceOptions & OutputOptions & HardwareOptions;

/** Gives undefined for the file that the dialect's original writes. */
export function formatOfRecipe({ format, output = "" }: Recipe): string | undefined {
  return format ?? formatOfFile(output);
}

function inProject(project: Project, file: string): string {
  const portable = file.replaceAll("\\", "/");
  return path.isAbsolute(portable) ? portable : path.join(path.dirname(project.path), portable);
}

/** Lists and objects are joined, with the entry's members winning. */
function merged(shared: ProjectSettings, entry: ProjectSettings): ProjectSettings {
  return {
    ...shared,
    ...entry,
    defines: { ...shared.defines, ...entry.defines },
    includePaths: [...(entry.includePaths ?? []), ...(shared.includePaths ?? [])],
    drives: { ...shared.drives, ...entry.drives },
    dialectOptions: { ...shared.dialectOptions, ...entry.dialectOptions },
    warnings: { ...shared.warnings, ...entry.warnings },
    symbols: { ...shared.symbols, ...entry.symbols },
  };
}

/** Spells the project's values as `NAME=VALUE`, and lets those of the command line override them. */
function assignments(values: object = {}, given: readonly string[] = []): string[] {
  const names = new Set(given.map((text) => text.split("=")[0]));
  const kept = Object.entries(values).filter(([name]) => !names.has(name));
  return [...kept.map(([name, value]) => `${name}=${value}`), ...given];
}

function sourceOptions(project: Project, settings: ProjectSettings, given: SourceOptions): SourceOptions {
  const drives = Object.entries(settings.drives ?? {}).map(([drive, file]) => `${drive}=${inProject(project, file)}`);
  return {
    projectDialect: settings.dialect,
    cpu: given.cpu ?? settings.cpu,
    define: assignments(settings.defines, given.define),
    include: [...(given.include ?? []), ...(settings.includePaths ?? []).map((each) => inProject(project, each))],
    drive: [...drives, ...(given.drive ?? [])],
    option: assignments(settings.dialectOptions, given.option),
    warn: { ...settings.warnings, ...given.warn },
  };
}

function hardwareOptions(project: Project, settings: ProjectSettings, given: HardwareOptions): HardwareOptions {
  const file = (name: string | undefined): string | undefined => name && inProject(project, name);
  return {
    hardware: given.hardware ?? settings.hardware,
    tv: given.tv ?? settings.tv,
    frames: given.frames ?? settings.frames,
    screenshot: given.screenshot ?? file(settings.screenshot),
    audio: given.audio ?? file(settings.audio),
    input: given.input ?? file(settings.input),
    rom: given.rom ?? file(settings.rom),
  };
}

function outputOptions(project: Project, settings: ProjectSettings, given: OutputOptions): OutputOptions {
  const file = (name: string | undefined): string | undefined => name && inProject(project, name);
  const symbols = Object.entries(settings.symbols ?? {}).flatMap(([kind, name]) =>
    typeof name === "string" ? `${kind}:${file(name)}` : name ? kind : [],
  );
  return {
    output: given.output ?? file(settings.output),
    format: given.format ?? settings.format,
    listing: given.listing ?? file(settings.listing),
    symbols: given.symbols ?? symbols,
    deps: given.deps ?? file(settings.deps),
  };
}

/** Turns settings that do not come from a project into options, which override a project as a command line does. */
export function optionsOf(settings: ProjectSettings): CommandLineOptions {
  const here = { path: PROJECT_FILE, content: settings };
  const { dialect, output, format } = settings;
  return { ...sourceOptions(here, settings, {}), ...hardwareOptions(here, settings, {}), dialect, output, format };
}

/** Gives a recipe for each of the project's sources. They are built as if from its folder, wherever the command is typed. */
export function projectRecipes(project: Project, given: CommandLineOptions): Recipe[] {
  // Whoever names another output or format wants that file, and not the project's own replaced.
  const isRedirected = given.output !== undefined || given.format !== undefined;
  const folder = path.dirname(project.path);
  return (project.content.sources ?? []).map((item) => {
    const entry = typeof item === "string" ? { source: item } : item;
    const settings = merged(project.content, entry);
    const [source, ...moreSources] = [entry.source].flat().map((file) => inProject(project, file));
    return {
      moreSources,
      ...given,
      ...sourceOptions(project, settings, given),
      ...hardwareOptions(project, settings, given),
      ...(isRedirected ? {} : outputOptions(project, settings, given)),
      source: source!,
      workingFolder: folder === "." ? "" : folder,
      projectFile: project.path,
      emulator: settings.emulator,
    };
  });
}

/** Keys the recipes by the identity of the source's file, so that any of its names finds them. */
function recipesBySource(project: Project, given: CommandLineOptions): Map<string | undefined, Recipe[]> {
  const bySource = new Map<string | undefined, Recipe[]>();
  for (const recipe of projectRecipes(project, given)) {
    const identity = identityOf(recipe.source);
    if (identity !== undefined) append(bySource, identity, recipe);
  }
  return bySource;
}

/** A source that its project lists has a recipe for each entry. Any other gets the shared settings, but no outputs. */
export type RecipeFinder = (source: string) => Recipe[];

/** A finder reads each project once, however many sources it is asked about. */
export function recipeFinder(given: CommandLineOptions, host: Host = FILE_SYSTEM): RecipeFinder {
  const projects = new Map<string, Project | undefined>();
  const indexes = new Map<Project, ReturnType<typeof recipesBySource>>();
  return (source) => {
    const project = findProject(path.dirname(source), host, projects);
    if (project === undefined) return [{ ...given, source }];
    if (!indexes.has(project)) indexes.set(project, recipesBySource(project, given));
    const listed = indexes.get(project)!.get(identityOf(source));
    if (listed) return given.output === undefined ? listed : listed.slice(0, 1);
    const { content } = project;
    const shared = { ...sourceOptions(project, content, given), ...hardwareOptions(project, content, given) };
    return [{ ...given, ...shared, source, projectFile: project.path, emulator: content.emulator }];
  };
}
