// The language server's way to this machine: its files, and the projects that poly65.json files describe.

import fs from "node:fs";
import path from "node:path";
import type { Host } from "../../../engine/files.js";
import { normalPath } from "../../../tools/language-server/contents.js";
import type { Disk, FileStatus } from "../../../tools/language-server/disk-view.js";
import type { Target } from "../../../tools/language-server/program.js";
import type { Project } from "../../../tools/language-server/workspace.js";
import { CommandError, quietly } from "../../system/command-error.js";
import { hostWith } from "../../system/drive-host.js";
import { Drives } from "../../system/drives.js";
import { realPath } from "../../system/files.js";
import { FILE_SYSTEM, similarPath } from "../../system/host.js";
import { findProject } from "../project/project-file.js";
import { projectRecipes, type Recipe } from "../project/recipes.js";
import { settingsFrom } from "../shared/source-options.js";

function statusOf(file: string): FileStatus | undefined {
  const status = quietly(() => fs.statSync(file, { bigint: true, throwIfNoEntry: false }));
  if (!status?.isFile()) return undefined;
  const { dev, ino, size, ctimeNs } = status;
  // Some network drives give every file the number 0.
  return { identity: ino === 0n ? realPath(file) : `${dev} ${ino}`, stamp: `${ino} ${size} ${ctimeNs}` };
}

export const DISK: Disk = {
  read: FILE_SYSTEM.read,
  similarPath,
  statusOf,
  realPath,
  readFromDrive: (mounts, name) => hostWith(new Drives(mounts)).readFromDrive?.(name),
  // A link to a folder is not followed, since it may lead in a circle.
  list(folder) {
    const entries = quietly(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
    return entries.map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name)).sort();
  },
};

function targetOf(recipe: Recipe): Target {
  const { host: _, ...settings } = settingsFrom(recipe);
  return { main: normalPath(recipe.source), settings, drives: recipe.drive };
}

/** The server's paths are absolute, so that the folder in which the editor started it does not matter. */
export function projectAt(folder: string, host: Host): Project | undefined {
  try {
    const found = findProject(folder, { read: (file) => host.read(path.resolve(file)) });
    if (found === undefined) return undefined;
    const project = { ...found, path: path.resolve(found.path) };
    const [unlisted] = projectRecipes({ ...project, content: { ...project.content, sources: [folder] } }, {});
    return { targets: projectRecipes(project, {}).map(targetOf), unlisted: targetOf(unlisted!) };
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    return { targets: [], unlisted: { settings: {}, settingsError: error.message } };
  }
}
