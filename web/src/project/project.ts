// What the user works on: a few files and how to assemble them. It is plain data, and each change makes a new one.

import type { FoundFile } from "../../../src/engine/files.js";

export interface Project {
  /** The files keep the very bytes that they came with, until they are edited. */
  readonly files: readonly FoundFile[];
  /** The path of the file that is assembled. */
  readonly main: string;
  /** These three follow from the source unless they are given. The engine checks them. */
  readonly dialect?: string | undefined;
  readonly cpu?: string | undefined;
  readonly machine?: string | undefined;
}

export function fileAt({ files }: Project, path: string): FoundFile | undefined {
  return files.find((file) => file.path === path);
}

/** A file takes the place of the one with its path, if there is one. */
export function withFiles(project: Project, files: readonly FoundFile[]): Project {
  const byPath = new Map([...project.files, ...files].map((file) => [file.path, file]));
  return { ...project, files: [...byPath.values()] };
}

export function withoutFile(project: Project, path: string): Project {
  return { ...project, files: project.files.filter((file) => file.path !== path) };
}
