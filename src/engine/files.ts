// Finds the files that a source names. They come through a host, so that the command, the editor and the browser share
// one path, and each is read once.

import { LIMITS, TOO_LARGE } from "../base/limits.js";
import { folderOf, joinPath } from "../base/paths.js";
import { Diagnostic } from "../diagnostics/diagnostic.js";
import { lookalikeIn } from "../diagnostics/lookalikes.js";
import { sourceBytes } from "../source/encoding.js";
import { fileSource, type Source, type Span } from "../source/source.js";

export interface FoundFile {
  /** The path may differ from the one asked for, such as in letter case. */
  readonly path: string;
  readonly bytes: Uint8Array;
  /** The disk image that holds it, if it is no file of the host's own. */
  readonly image?: string | undefined;
}

export interface Host {
  /** Gives undefined if there is no such file. Throws an `Error` with the reason if the file cannot be read. */
  read(path: string): FoundFile | undefined;
  /** This is tried last, when no folder has a file of exactly this name. */
  readSimilar?(path: string): FoundFile | undefined;
  /** Takes a name such as `D2:GAME.M65`. Also gives undefined if nothing is in that drive. */
  readFromDrive?(name: string): FoundFile | undefined;
}

/** How an Atari source names a file: `#D2:LIB>IO.M65`. */
const ON_A_DRIVE = /^#(D\d?:(.*))$/is;
const IN_AN_IMAGE = /^D\d?:/;

export interface SearchRules {
  /** This folder is searched first. The default is the host's own. */
  readonly workingFolder?: string | undefined;
  /** These folders are searched in order, after the working folder. */
  readonly includePaths: readonly string[];
  /** Whether the folder of the file that asks comes last. No original looks there. */
  readonly looksBesideIncluder: boolean;
}

export class Files {
  private readonly found = new Map<string, FoundFile>();
  private readonly byRequest = new Map<string, FoundFile | undefined>();
  private readonly sources = new Map<string, Source>();
  private readonly binaries = new Set<FoundFile>();
  /** The files in the order of first use. One that is read both as text and as data is here twice. */
  readonly uses: { readonly path: string; readonly isSource: boolean }[] = [];
  /** A dialect may name folders that are searched before all others, for the place that asks. */
  firstFolders: ((span: Span) => readonly string[]) | undefined = undefined;

  constructor(
    private readonly host: Host,
    private readonly rules: SearchRules,
  ) {}

  get all(): FoundFile[] {
    return [...this.found.values()];
  }

  /** Every file read, in the order of first use. An image stands for the files in it. */
  get paths(): string[] {
    return [...new Set(this.all.map(({ path, image }) => image ?? path))];
  }

  get allSources(): Source[] {
    return [...this.sources.values()];
  }

  /** Gives undefined unless a file has been read as text by exactly this path. */
  sourceAt(path: string): Source | undefined {
    return this.sources.get(path);
  }

  /** Takes a file that the caller has read, such as the main source. */
  add(file: FoundFile): Source {
    const known = this.sources.get(file.path);
    if (known) return known;
    const source = fileSource(file.path, sourceBytes(file.bytes));
    this.found.set(file.path, file);
    this.sources.set(file.path, source);
    this.uses.push({ path: file.path, isSource: true });
    return source;
  }

  /** Reads a source by its own path, with no search. */
  sourceNamed(path: string): Source {
    const file = this.ask("read", path, undefined);
    if (file === undefined) throw new Diagnostic("file-not-found", `cannot find the file "${path}"`, undefined);
    return this.add(file);
  }

  /** Gives the bytes of a source before any decoding, for a tokenized file. */
  contentOf(source: Source): Uint8Array {
    return this.found.get(source.name)?.bytes ?? source.bytes;
  }

  /** The span is where the source names the file. */
  source(name: string, span: Span | undefined): Source {
    return this.add(this.find(name, span));
  }

  binary(name: string, span: Span | undefined): FoundFile {
    const file = this.find(name, span);
    if (!this.binaries.has(file)) this.uses.push({ path: file.path, isSource: false });
    this.binaries.add(file);
    return file;
  }

  /** A file that its drive does not hold is sought like any other. */
  private find(name: string, span: Span | undefined): FoundFile {
    const [, withDrive, atariPath] = ON_A_DRIVE.exec(name) ?? [];
    const onDrive = withDrive && this.ask("readFromDrive", withDrive, span);
    if (onDrive) return onDrive;
    const paths = this.candidates((atariPath?.replaceAll(">", "/") ?? name).replaceAll("\\", "/"), span);
    // An archive from Windows may have been unpacked with the backslashes in its names.
    const pathsToTry = name.includes("\\") ? [...paths, ...this.candidates(name, span)] : paths;
    for (const method of ["read", "readSimilar"] as const) {
      for (const path of pathsToTry) {
        const file = this.ask(method, path, span);
        if (file) return file;
      }
    }
    // Sources were often copied to a RAM disk first, and so name another drive than the one that they are on.
    const includersDrive = this.rules.looksBesideIncluder && span && IN_AN_IMAGE.exec(span.line.source.name)?.[0];
    const beside = atariPath && includersDrive && this.ask("readFromDrive", includersDrive + atariPath, span);
    if (beside) return beside;
    const notes = paths.length > 1 ? [{ message: `looked for ${paths.join(", ")}` }] : [];
    throw new Diagnostic("file-not-found", `cannot find the file "${withDrive ?? name}"`, span, [
      ...(span ? lookalikeIn(span) : []),
      ...notes,
    ]);
  }

  private candidates(path: string, span: Span | undefined): string[] {
    const first = (span && this.firstFolders?.(span)) ?? [];
    const folders = [...first, this.rules.workingFolder ?? "", ...this.rules.includePaths];
    if (this.rules.looksBesideIncluder && span) folders.push(folderOf(span.line.source.name));
    const paths = folders.map((folder) => joinPath(folder, path));
    // MADS puts the source's folder even before a leading separator (leading-slash-is-below-the-source).
    const below = first.map((folder) => joinPath(folder, path.replace(/^[/\\]/, "")));
    return [...new Set([...paths, ...below])];
  }

  private ask(method: keyof Host, path: string, span: Span | undefined): FoundFile | undefined {
    const request = `${method} ${path}`;
    if (this.byRequest.has(request)) return this.byRequest.get(request);
    const unreadable = (reason: string) => new Diagnostic("file-unreadable", `cannot read "${path}": ${reason}`, span);
    let file: FoundFile | undefined;
    try {
      file = this.found.get(path) ?? this.host[method]?.(path);
    } catch (error) {
      throw unreadable(error instanceof Error ? error.message : String(error));
    }
    if (file && file.bytes.length > LIMITS.fileBytes) throw unreadable(TOO_LARGE);
    if (file) this.found.set(file.path, file);
    this.byRequest.set(request, file);
    return file;
  }
}
