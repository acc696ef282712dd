// The files that can be downloaded. They come from the code that writes them for the command, so the bytes are the same.

import { zipSync } from "fflate/browser";
import { baseName, withExtension } from "../../../src/base/paths.js";
import { utf8Bytes } from "../../../src/base/text.js";
import { assemblyOf } from "../../../src/driver/assembly.js";
import { type Build, outputExtension } from "../../../src/driver/build.js";
import type { Settings } from "../../../src/driver/settings.js";
import type { FoundFile } from "../../../src/engine/files.js";
import type { FormatName } from "../../../src/formats/output-formats.js";
import { SYMBOL_FORMATS, type SymbolKind } from "../../../src/formats/symbols/symbol-formats.js";
import { listingOf } from "../../../src/tools/listing.js";
import type { Project } from "../project/project.js";
import { buildProject } from "./building.js";

export type Product =
  /** Without a format, what the dialect's original writes. */
  | { readonly kind: "program"; readonly format?: FormatName }
  | { readonly kind: "symbols"; readonly format: SymbolKind }
  | { readonly kind: "listing" | "source" };

function successfulBuild(project: Project, settings: Partial<Settings> = {}): Build {
  const build = buildProject(project, settings);
  if (!build.ok) throw new Error(build.diagnostics.find(({ severity }) => severity === "error")?.message);
  return build;
}

export function outputName(build: Build, format?: FormatName): string {
  return withExtension(baseName(build.mainFile), outputExtension(build, format));
}

/** Throws an error that says why, if the program cannot be written so. */
export function produce(project: Project, product: Product): FoundFile {
  const named = (extension: string): string => withExtension(baseName(project.main), extension);
  switch (product.kind) {
    case "source": {
      const { files } = project;
      if (files.length === 1) return files[0]!;
      return { path: named(".zip"), bytes: zipSync(Object.fromEntries(files.map(({ path, bytes }) => [path, bytes]))) };
    }
    case "program": {
      const build = successfulBuild(project, { format: product.format });
      return { path: outputName(build, product.format), bytes: build.output };
    }
    case "listing":
      return {
        path: named(".lst"),
        bytes: utf8Bytes(listingOf(successfulBuild(project, { wantsAnalysis: true }), project.cpu)),
      };
    case "symbols": {
      const build = successfulBuild(project);
      const { extension, write } = SYMBOL_FORMATS[product.format];
      const text = write(assemblyOf(build), { path: outputName(build), bytes: build.output });
      return { path: named(extension), bytes: utf8Bytes(text) };
    }
  }
}
