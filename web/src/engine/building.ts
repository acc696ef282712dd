// Assembles a project. Its files are all that a source can include.

import { baseName } from "../../../src/base/paths.js";
import { type Build, build } from "../../../src/driver/build.js";
import type { Settings } from "../../../src/driver/settings.js";
import type { FoundFile, Host } from "../../../src/engine/files.js";
import { fileAt, type Project } from "../project/project.js";

/** The analysis keeps every statement. A tab that ran out of memory would do so again on each visit. */
const STATEMENT_LIMIT = 500_000;

/** Files that are dropped on a page have lost their folders, and a disk has only capitals. */
export function plainName(path: string): string {
  return baseName(path).toLowerCase();
}

export function hostOf(project: Project): Required<Omit<Host, "readFromDrive">> {
  return {
    read: (path) => fileAt(project, path),
    readSimilar: (path): FoundFile | undefined =>
      project.files.find((file) => plainName(file.path) === plainName(path)),
  };
}

export function buildProject(project: Project, settings: Partial<Settings> = {}): Build {
  const { dialect, cpu, main } = project;
  return build(fileAt(project, main)!, {
    host: hostOf(project),
    dialect,
    cpu,
    statementLimit: STATEMENT_LIMIT,
    ...settings,
  });
}
