// The poly65 that is packed with the extension, and the folder and arguments with which it builds a source.

import { spawn } from "node:child_process";
import path from "node:path";
import * as vscode from "vscode";

/** The editor's own Node runs poly65, so none needs to be installed. */
export const AS_NODE = { ELECTRON_RUN_AS_NODE: "1" };

/** Gives the main file of the program that a file is part of, if the language server knows it. */
export type MainFinder = (file: vscode.Uri) => Promise<vscode.Uri | undefined>;

export interface Source {
  readonly cwd: string;
  /** The paths start from `cwd`. */
  readonly program: string;
  readonly includePaths: readonly string[];
}

/** As the server does, a build looks for included files in the main file's folder and in those above it. */
export function sourceOf(main: vscode.Uri): Source {
  const cwd = vscode.workspace.getWorkspaceFolder(main)?.uri.fsPath ?? path.dirname(main.fsPath);
  const program = path.relative(cwd, main.fsPath);
  const includePaths: string[] = [];
  for (let folder = path.dirname(program); folder !== "."; folder = path.dirname(folder)) includePaths.push(folder);
  return { cwd, program, includePaths };
}

export function argumentsOf({ program, includePaths }: Source): string[] {
  return [program.startsWith("-") ? `./${program}` : program, ...includePaths.flatMap((folder) => ["-I", folder])];
}

/** Runs a command with `--json`. If it prints none, the error has what it printed instead. */
export function answerOf<Answer>(
  poly65: string,
  args: readonly string[],
  cwd: string,
  signal?: AbortSignal,
): Promise<Answer> {
  const child = spawn(process.execPath, [poly65, ...args, "--json"], {
    cwd,
    signal,
    env: { ...process.env, ...AS_NODE },
  });
  const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
  child.stdin.end();
  child.stdout.on("data", (chunk) => stdout.push(chunk));
  child.stderr.on("data", (chunk) => stderr.push(chunk));
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", () => {
      try {
        resolve(JSON.parse(Buffer.concat(stdout).toString()));
      } catch {
        reject(new Error(Buffer.concat(stderr).toString().trim()));
      }
    });
  });
}
