// How a command fails: its exit status, and a reason in plain words.

import { FormatError } from "../../formats/format-error.js";

/** The exit statuses of poly65's own commands. A drop-in has those of its original. */
export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

/** Ends a command with one line on standard error. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly exitStatus: number = EXIT.usage,
  ) {
    super(message);
  }
}

/** Runs a step that may fail without harm, and gives undefined if it does. */
export function quietly<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}

/** Hands a CommandError to `recover`, so that it does not end the command. */
export function recovering<T>(act: () => T, recover: (error: CommandError) => T): T {
  try {
    return act();
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    return recover(error);
  }
}

/** Turns a failure of the system into a CommandError. `action` is such as `write game.xex`. */
export function tryingTo<T>(action: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    if (error instanceof CommandError || error instanceof FormatError) throw error;
    throw new CommandError(`cannot ${action}: ${reasonOf(error)}`);
  }
}

/** Turns a FormatError into a CommandError that names the file. */
export function aboutFile<T>(path: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw error instanceof FormatError ? new CommandError(`${path}: ${error.message}`, EXIT.failed) : error;
  }
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "it is a folder",
  EEXIST: "a file of that name is in the way",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be too large",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its symbolic links form a loop",
  ERR_INVALID_ARG_VALUE: "the name holds a zero byte",
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Says in plain words why a system call failed. */
export function reasonOf(error: unknown): string {
  return REASONS[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}
