// One assembly of a main file and all that it includes, with the views of it that the editor's questions need.

import { grouped } from "../../base/groups.js";
import { lazy } from "../../base/memoized.js";
import type { Build } from "../../driver/build.js";
import { dialectNamed } from "../../driver/registry.js";
import type { Settings } from "../../driver/settings.js";
import { Analysis } from "../../engine/analysis.js";
import type { Dialect } from "../../engine/dialect.js";
import { type Span, writtenSpan } from "../../source/source.js";
import { timedInstructions } from "../timing.js";
import { NameIndex } from "./name-index.js";
import { AnalysisBySource, SourceFile } from "./source-file.js";

/** A main file, and how to assemble it. */
export interface Target {
  readonly main: string;
  readonly settings: Omit<Settings, "host">;
  readonly drives?: readonly string[] | undefined;
  /** The error that kept the project's settings from being used. */
  readonly settingsError?: string | undefined;
}

export class Program {
  readonly dialect: Dialect;
  /** The analysis is empty if the settings were refused. */
  readonly analysis: Analysis;
  /** The files that were read as text, by path. The main file is first. */
  readonly files = new Map<string, SourceFile>();
  private readonly byUri: ReadonlyMap<string, SourceFile[]>;
  readonly names = lazy(() => {
    const symbols = this.build.outcome?.symbols ?? [];
    return new NameIndex([...this.files.values()], this.analysis, symbols, this.dialect.outline.letterCase);
  });

  readonly instructions = lazy(() => timedInstructions(this.build, this.target.settings.cpu));

  constructor(
    readonly target: Target,
    readonly build: Build,
    /** Gives undefined for a path that no editor can open, such as a file in a disk image. */
    readonly uriOf: (path: string) => string | undefined,
    /** For an editor that knows other line ends: gives as many bytes, with LF where it starts a line. */
    shownAs = (bytes: Uint8Array) => bytes,
  ) {
    this.dialect = dialectNamed(build.dialect);
    this.analysis = build.outcome?.analysis ?? new Analysis();
    const bySource = new AnalysisBySource(this.analysis);
    for (const source of build.sources) {
      const uri = uriOf(source.name);
      if (uri !== undefined) this.files.set(source.name, new SourceFile(source, uri, bySource, shownAs));
    }
    this.byUri = grouped(this.files.values(), ({ uri }) => uri);
  }

  /** A URI has several files if the program includes it by several paths. */
  filesAt(uri: string): readonly SourceFile[] {
    return this.byUri.get(uri) ?? [];
  }

  get main(): SourceFile {
    return this.files.get(this.build.mainFile)!;
  }

  /** Finds where a span was written. A define from the settings, or a line of a tokenized source, is in no file. */
  whereWritten(span: Span | undefined): { file: SourceFile; span: Span } | undefined {
    const written = span && writtenSpan(span);
    const file = written && this.files.get(written.line.source.name);
    return file && file.source === written.line.source ? { file, span: written } : undefined;
  }
}

/** A file, seen as part of one program. */
export interface View {
  readonly program: Program;
  readonly file: SourceFile;
}

export interface Cursor extends View {
  readonly offset: number;
}
