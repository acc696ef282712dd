// Writes the files of one round of builds: none over another, and none over an input of any program of the round.
// There is one exception, by which a project chains its programs: a program may be a binary that a later one inserts.

import type { Build } from "../../../driver/build.js";
import { CommandError } from "../../system/command-error.js";
import { destinationOf, identityOf, statusOf } from "../../system/files.js";
import { STANDARD_OUTPUT } from "../../system/streams.js";
import { type Output, Writer } from "../../system/writer.js";
import { inputsOf, type Recipe } from "../project/recipes.js";

/** Gives a key that all names of a file share, whether it exists yet or not. */
function keyOf(path: string): string {
  return identityOf(path) ?? destinationOf(path);
}

export class RoundWriter {
  private readonly writer: Writer;
  /** This writer also protects the binaries of the later programs, which a listing or a symbol file may not replace. */
  private readonly strictWriter = new Writer([]);
  private readonly written = new Set<string>();

  constructor(recipes: readonly Recipe[]) {
    this.writer = new Writer(recipes.flatMap(inputsOf));
  }

  /** Call this for every program before the first is written. */
  protectInputs({ sources, files }: Build): void {
    this.writer.protect(sources.map(({ name }) => name));
    this.strictWriter.protect(files);
  }

  /** Whether a build may come out differently, now that the programs before it have been written. */
  hasOutdated({ ok, files }: Build): boolean {
    return this.written.size > 0 && (!ok || files.some((file) => this.written.has(keyOf(file))));
  }

  /** The program comes first in `outputs`. */
  write(outputs: readonly Output[], recipe: Recipe, result: Build): void {
    this.writer.protect(result.files);
    const isFile = (path: string): boolean => path !== STANDARD_OUTPUT && statusOf(path)?.isFile() !== false;
    const paths = outputs.map(({ path }) => path).filter(isFile);
    const keys = new Set<string>();
    for (const path of paths) {
      const key = keyOf(path);
      if (this.written.has(key) || keys.has(key)) {
        throw new CommandError(`cannot write ${path}: two outputs have that name`);
      }
      keys.add(key);
      if (path !== outputs[0]!.path) this.strictWriter.refuseInput(path);
    }
    // The program goes last, so that after a kill make does not take it for done. A project names folders that a fresh
    // checkout lacks; on a command line a missing folder is more often a slip.
    this.writer.write(outputs.toReversed(), { makesFolders: recipe.workingFolder !== undefined });
    for (const path of paths) this.written.add(keyOf(path));
  }
}
