// Finds the poly65.json that holds for a folder, and reads it.

import path from "node:path";
import { type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { displayText } from "../../../base/text.js";
import type { Host } from "../../../engine/files.js";
import { sourceBytes } from "../../../source/encoding.js";
import { CommandError, tryingTo } from "../../system/command-error.js";
import { type ProjectFile, projectSchema } from "./schema.js";
import { mistakesIn } from "./schema-check.js";

export const PROJECT_FILE = "poly65.json";

export interface Project {
  /** The path starts from the working folder. */
  readonly path: string;
  readonly content: ProjectFile;
}

/** `JSON.parse` does not say where most mistakes are, so the text is read again to find the place. */
function syntaxError(file: string, text: string): CommandError {
  const errors: ParseError[] = [];
  parseTree(text, errors, { disallowComments: true });
  const [first] = errors;
  if (first === undefined) return new CommandError(`${file}: not valid JSON`);
  const lines = text.slice(0, first.offset).split(/\r\n?|\n/);
  const reason = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  return new CommandError(`${file}:${lines.length}:${lines.at(-1)!.length + 1}: not valid JSON: ${reason}`);
}

function parse(file: string, bytes: Uint8Array): ProjectFile {
  const text = displayText(sourceBytes(bytes));
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch {
    throw syntaxError(file, text);
  }
  const [mistake] = mistakesIn(content, projectSchema());
  if (mistake !== undefined) throw new CommandError(`${file}: ${mistake}`);
  return content as ProjectFile;
}

/** Finds the nearest project, in the folder or above it. `cache` is keyed by folder, so that each file is read once. */
export function findProject(
  folder: string,
  host: Host,
  cache = new Map<string, Project | undefined>(),
): Project | undefined {
  const at = path.resolve(folder);
  if (!cache.has(at)) {
    const file = path.relative("", path.join(at, PROJECT_FILE));
    const bytes = tryingTo(`read ${file}`, () => host.read(file))?.bytes;
    if (bytes) cache.set(at, { path: file, content: parse(file, bytes) });
    else cache.set(at, at === path.dirname(at) ? undefined : findProject(path.dirname(at), host, cache));
  }
  return cache.get(at);
}
