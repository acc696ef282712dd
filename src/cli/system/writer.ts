// The one way in which a command writes or removes a file. A `Writer` is told the inputs of the command, and touches
// none of them under any name. It writes a set of files all or not at all.

import fs from "node:fs";
import { dirname } from "node:path";
import { CommandError, quietly, tryingTo } from "./command-error.js";
import { identityOf, namesAStream, readInput, statusOf } from "./files.js";
import { METHODS, type Replacement, stage } from "./replacement.js";
import { type Content, STANDARD_OUTPUT, STDOUT, show } from "./streams.js";

export interface Output {
  /** `-` is standard output. */
  readonly path: string;
  readonly content: Content;
  readonly mode?: number;
  /**
   * Guards a file that the user did not name. The check gets the content that is already there, and throws a
   * `CommandError` unless that is ours to replace.
   */
  readonly checkEarlier?: (earlier: Uint8Array) => void;
}

export interface WriteOptions {
  readonly makesFolders?: boolean;
  /** A write elsewhere, such as into a disk image, that belongs to the set. If it throws, no file is replaced. */
  readonly alongWith?: () => void;
}

/** No assembler's output has such a name, so the arguments were swapped, as in `xa -o game.a65 game.bin`. */
const SOURCE_NAME = /\.(?:a65|asm|asx|equ|h|i65|inc|m65|mac|s|src|xa)$/i;

function replacementFor({ path, content, mode }: Output): Replacement {
  if (path === STANDARD_OUTPUT) return { method: "stream", commit: () => show(STDOUT, content) };
  return tryingTo(`write ${path}`, () => stage(path, content, mode));
}

function commitAll(staged: ReadonlyMap<Replacement, string>): void {
  const begun: Replacement[] = [];
  try {
    for (const method of METHODS) {
      for (const [replacement, path] of staged) {
        if (replacement.method !== method) continue;
        begun.push(replacement);
        tryingTo(`write ${path}`, replacement.commit);
      }
    }
  } catch (error) {
    for (const { undo } of begun) if (undo) quietly(undo);
    throw error;
  }
}

export class Writer {
  private readonly unexamined: string[] = [];
  private readonly inputsByIdentity = new Map<string, string>();

  /** The inputs are all files that the command reads, and the disk images that it has mounted. */
  constructor(inputs: Iterable<string>) {
    this.protect(inputs);
  }

  protect(inputs: Iterable<string>): void {
    for (const input of inputs) this.unexamined.push(input);
  }

  /** Throws if the path is an input. `write` makes this check by itself. */
  refuseInput(path: string): void {
    const input = this.inputAt(path);
    if (input !== undefined) throw new CommandError(`cannot write ${path}: it would overwrite the input ${input}`);
  }

  /** The files are replaced in this order, and only when every one of them is ready. */
  write(outputs: readonly Output[], { makesFolders = false, alongWith }: WriteOptions = {}): void {
    const files = outputs.filter(({ path }) => path !== STANDARD_OUTPUT);
    for (const { path, checkEarlier } of files) {
      this.refuseInput(path);
      if (checkEarlier && statusOf(path)?.isFile()) checkEarlier(readInput(path));
    }
    for (const folder of new Set(makesFolders ? files.map(({ path }) => dirname(path)) : [])) {
      tryingTo(`make the folder ${folder}`, () => fs.mkdirSync(folder, { recursive: true }));
    }
    const staged = new Map<Replacement, string>();
    try {
      for (const output of outputs) staged.set(replacementFor(output), output.path);
      alongWith?.();
      commitAll(staged);
    } finally {
      for (const { discard } of staged.keys()) discard?.();
    }
  }

  /** Removes files that the user has asked to have removed, or none if one of them is an input. */
  remove(paths: readonly string[]): void {
    for (const path of paths) this.refuseInput(path);
    for (const path of paths) tryingTo(`remove ${path}`, () => fs.unlinkSync(path));
  }

  /**
   * Removes an old output after an error, as some originals do. An input, a source, a device and a file that may not
   * be written all stay.
   */
  removeStale(path: string): void {
    if (path === STANDARD_OUTPUT || SOURCE_NAME.test(path) || namesAStream(path) || !statusOf(path)?.isFile()) return;
    quietly(() => {
      fs.accessSync(path, fs.constants.W_OK);
      this.remove([path]);
    });
  }

  /** The inputs are looked at only when an output exists already, so a first build pays nothing for them. */
  private inputAt(path: string): string | undefined {
    const identity = identityOf(path);
    if (identity === undefined) return undefined;
    for (const input of this.unexamined.splice(0)) {
      const key = identityOf(input);
      if (key !== undefined && !this.inputsByIdentity.has(key)) this.inputsByIdentity.set(key, input);
    }
    return this.inputsByIdentity.get(identity);
  }
}
