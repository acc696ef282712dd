// The files of one build: their names and their contents.

import path from "node:path";
import { withExtension } from "../../../base/paths.js";
import { alternatives } from "../../../base/text.js";
import { assemblyOf } from "../../../driver/assembly.js";
import { type Build, outputExtension } from "../../../driver/build.js";
import { writeDependencies } from "../../../formats/generic/dependencies.js";
import type { FormatName } from "../../../formats/output-formats.js";
import { SYMBOL_FORMATS, type SymbolFormat, type SymbolKind } from "../../../formats/symbols/symbol-formats.js";
import { listingOf } from "../../../tools/listing.js";
import { aboutFile, CommandError } from "../../system/command-error.js";
import { withoutDrive } from "../../system/drive-host.js";
import { STANDARD_OUTPUT } from "../../system/streams.js";
import type { Output } from "../../system/writer.js";
import type { Recipe } from "../project/recipes.js";

/** Takes `KIND` or `KIND:FILE`. */
export function symbolRequest(text: string): [SymbolFormat, file: string | undefined] {
  const [, kind = "", file] = /^([^:]*)(?::(.+))?/s.exec(text)!;
  if (Object.hasOwn(SYMBOL_FORMATS, kind)) return [SYMBOL_FORMATS[kind as SymbolKind], file];
  const kinds = alternatives(Object.keys(SYMBOL_FORMATS));
  throw new CommandError(`--symbols ${text}: write KIND or KIND:FILE, where KIND is ${kinds}`);
}

function programPath({ source, output, format }: Recipe, result: Build): string {
  return output ?? withExtension(withoutDrive(source), outputExtension(result, format as FormatName | undefined));
}

/** The program comes first. */
export function outputsOf(recipe: Recipe, result: Build): Output[] {
  const program = { path: programPath(recipe, result), bytes: result.output };
  const files: Output[] = [{ path: program.path, content: program.bytes }];
  const info = assemblyOf(result);
  for (const [format, file] of (recipe.symbols ?? []).map(symbolRequest)) {
    const beside = program.path === STANDARD_OUTPUT ? recipe.source : program.path;
    files.push({ path: file ?? withExtension(beside, format.extension), content: format.write(info, program) });
  }
  if (recipe.listing !== undefined) files.push({ path: recipe.listing, content: listingOf(result, recipe.cpu) });
  if (recipe.deps !== undefined) {
    const prerequisites = result.files.concat(recipe.projectFile ?? []);
    const content = aboutFile(recipe.deps, () => writeDependencies(program.path, prerequisites));
    files.push({ path: recipe.deps, content });
  }
  for (const file of result.outcome?.sideFiles ?? []) {
    // A source from somebody else must not write just anywhere.
    if (path.relative(path.dirname(recipe.source), file.path).split(path.sep)[0] === "..") {
      throw new CommandError(`cannot write ${file.path}: a source may save files only in its own folder or below it`);
    }
    files.push(file);
  }
  return files;
}
