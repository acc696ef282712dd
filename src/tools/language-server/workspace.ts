// Which programs a file belongs to. A file that is included makes sense only as part of its main file, so that is what
// is assembled: one that poly65.json lists, else one that is found by looking, else the file itself.

import { memoized } from "../../base/memoized.js";
import { folderOf, isAbsolute } from "../../base/paths.js";
import { type Build, build } from "../../driver/build.js";
import type { FoundFile, Host } from "../../engine/files.js";
import { CachedResult } from "./cached-result.js";
import { type Contents, parentOf, readQuietly } from "./contents.js";
import { Includers } from "./includers.js";
import { Program, type Target, type View } from "./program.js";

/** What a poly65.json says. */
export interface Project {
  readonly targets: readonly Target[];
  /** The settings for a source that the project does not list. */
  readonly unlisted: Omit<Target, "main">;
}

export type FindProject = (folder: string, host: Host) => Project | undefined;

type ProjectFinder = (folder: string) => Project | undefined;

/** Detection assembles a source up to four times. Between saves it is repeated only if the size changes this much. */
const NEW_TEXT = 0.1;

interface Assembled {
  readonly program: Program;
  /** The last build whose dialect was not taken over from an earlier one, and the size of its main file. */
  readonly detection: Pick<Build, "dialect" | "diagnostics"> & { readonly size: number };
}

export class Workspace {
  private readonly includers: Includers;
  private readonly assembled = new Map<string, CachedResult<Assembled>>();
  /** For a file, the program through which it is shown. */
  private readonly choices = new Map<string, CachedResult<Target>>();
  private readonly keys: () => (target: Target) => string;
  private readonly projects: () => ProjectFinder;

  constructor(
    readonly contents: Contents,
    private readonly findProject: FindProject,
  ) {
    this.includers = new Includers(contents);
    this.keys = contents.perMessage(() => memoized((target: Target) => JSON.stringify(target)));
    this.projects = contents.perMessage(() => this.projectsOn(contents));
  }

  /** This must be called when files may have come or gone. */
  forget(): void {
    this.contents.forgetPaths();
    this.assembled.clear();
    this.choices.clear();
  }

  /** Gives undefined for a file that cannot be read. */
  viewOf(path: string): View | undefined {
    if (this.contents.stampOf(path) === undefined) return undefined;
    const known = this.choices.get(path);
    const isValid = known?.isFresh() && this.holds(this.programOf(known.value), path);
    const choice =
      known && isValid
        ? known
        : new CachedResult(this.contents, (host) => this.firstOwner(path, this.projectsOn(host)));
    const program = this.programOf(choice.value);
    this.choices.set(path, choice);
    const [file] = program.filesAt(this.contents.uriOf(path));
    return file && { program, file };
  }

  /** Gives a view of the file in each program that it is part of. */
  viewsOf(path: string): View[] {
    const uri = this.contents.uriOf(path);
    const programs = [...this.ownersOf(path, this.projects())];
    const views = programs.flatMap((program) => program.filesAt(uri).map((file) => ({ program, file })));
    return views.length > 0 ? views : [this.viewOf(path) ?? []].flat();
  }

  /** Gives the programs of the open files, and drops all others from the cache. */
  openPrograms(): Program[] {
    const programsNow = () => new Set(this.contents.openPaths.flatMap((path) => this.viewOf(path)?.program ?? []));
    // Assembling one of them may show that it now includes a file which stood alone.
    programsNow();
    const programs = programsNow();
    for (const [key, { value }] of this.assembled) if (!programs.has(value.program)) this.assembled.delete(key);
    return [...programs];
  }

  /** Gives the programs of the open files, and all that their projects list. */
  allPrograms(): Program[] {
    const open = this.openPrograms();
    const folders = new Set([...this.contents.roots, ...open.map(({ target }) => folderOf(target.main))]);
    const listed = [...folders].flatMap((folder) => this.projects()(folder)?.targets ?? []);
    return [...new Set([...open, ...listed.map((target) => this.programOf(target))])];
  }

  /** Assembles a program with other bytes in some of its files, which are given by URI. */
  variantOf({ target, build }: Program, changed: ReadonlyMap<string, Uint8Array>): Program {
    const swap = (file: FoundFile | undefined) =>
      file && { ...file, bytes: changed.get(this.contents.uriOf(file.path)) ?? file.bytes };
    const host: Host = {
      read: (path) => swap(this.contents.read(path)),
      readSimilar: (path) => swap(this.contents.readSimilar(path)),
    };
    return this.programFrom(target, this.build(target, mainFileOf(target, host), host, build.dialect));
  }

  private holds(program: Program, path: string): boolean {
    return program.filesAt(this.contents.uriOf(path)).length > 0;
  }

  private listedAs(main: string, project: Project | undefined): Target[] {
    const identity = this.contents.identityOf(main);
    return project?.targets.filter((target) => this.contents.identityOf(target.main) === identity) ?? [];
  }

  private firstOwner(path: string, projectAt: ProjectFinder): Target {
    for (const { target } of this.ownersOf(path, projectAt)) return target;
    return this.targetFor(path, projectAt);
  }

  /** Yields the programs that include the file, and assembles each only when it is asked for. */
  private *ownersOf(path: string, projectAt: ProjectFinder): Generator<Program> {
    const owners: Program[] = [];
    const project = projectAt(folderOf(path));
    for (const target of new Set([...this.listedAs(path, project), ...(project?.targets ?? [])])) {
      const program = this.programOf(target);
      if (!this.holds(program, path)) continue;
      owners.push(program);
      yield program;
    }
    for (const main of this.includers.candidates(path, this.rootOf(path))) {
      if (owners.some((owner) => this.holds(owner, main))) continue;
      const program = this.programOf(this.targetFor(main, projectAt));
      if (!this.holds(program, path)) continue;
      owners.push(program);
      yield program;
    }
  }

  private projectsOn(host: Host): ProjectFinder {
    return memoized((folder) => (isAbsolute(folder) ? this.findProject(folder, host) : undefined));
  }

  private rootOf(path: string): string | undefined {
    return this.contents.roots.find((root) => path.startsWith(root));
  }

  /** Nobody has said from which folder a source is built, so each from its own up to the workspace's is tried. */
  private targetFor(main: string, projectAt: ProjectFinder): Target {
    const project = projectAt(folderOf(main));
    const [listed] = this.listedAs(main, project);
    if (listed) return listed;
    const workingFolder = folderOf(main);
    const { unlisted } = project ?? {};
    const includePaths = [...(unlisted?.settings.includePaths ?? [])];
    const root = this.rootOf(main) ?? workingFolder;
    for (let folder = workingFolder; folder.length > root.length; includePaths.push(folder)) folder = parentOf(folder);
    return { ...unlisted, main, settings: { ...unlisted?.settings, workingFolder, includePaths } };
  }

  private programOf(target: Target): Program {
    const key = this.keys()(target);
    const known = this.assembled.get(key);
    if (known?.isFresh()) return known.value.program;
    const cached = new CachedResult(this.contents, (host) => this.assemble(target, host, known?.value.detection));
    this.assembled.set(key, cached);
    const { program } = cached.value;
    if (known && known.value.program.build.files.join() !== program.build.files.join()) this.choices.clear();
    return program;
  }

  private assemble(target: Target, host: Host, earlier: Assembled["detection"] | undefined): Assembled {
    const main = mainFileOf(target, host);
    const size = main.bytes.length;
    const kept = earlier && Math.abs(size - earlier.size) < NEW_TEXT * size ? earlier : undefined;
    const result = this.build(target, main, host, kept?.dialect);
    const ambiguities = kept?.diagnostics.filter(({ code }) => code === "ambiguous-dialect") ?? [];
    return {
      program: this.programFrom(target, { ...result, diagnostics: [...ambiguities, ...result.diagnostics] }),
      detection: kept ?? { dialect: result.dialect, diagnostics: result.diagnostics, size },
    };
  }

  private build({ settings, drives = [] }: Target, main: FoundFile, files: Host, dialect: string | undefined): Build {
    const readFromDrive = (name: string): FoundFile | undefined => {
      const found = this.contents.disk.readFromDrive(drives, name);
      // Asked for again, a file in a folder comes from its buffer, and an image is watched for changes.
      const own = found && files.read(found.image ?? found.path);
      return found?.image === undefined ? own : found;
    };
    const projectDialect = settings.projectDialect ?? dialect;
    return build(main, { ...settings, host: { ...files, readFromDrive }, projectDialect, wantsAnalysis: true });
  }

  private programFrom(target: Target, result: Build): Program {
    const { contents } = this;
    const exists = (path: string): boolean => path === target.main || contents.stampOf(path) !== undefined;
    return new Program(target, result, (path) => (exists(path) ? contents.uriOf(path) : undefined));
  }
}

/** A main file that cannot be read counts as empty: it has no errors to show and includes nothing. */
function mainFileOf({ main }: Target, host: Host): FoundFile {
  return readQuietly(host, main) ?? { path: main, bytes: new Uint8Array() };
}
