// Builds converted files with the ca65 and ld65 that are installed, in a temporary folder.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import { join } from "node:path";
import { withExtension } from "../../../base/paths.js";
import type { OutputFile } from "../../../tools/converter/output-files.js";
import type { TargetError } from "../../../tools/converter/verify.js";

/** Older releases write `file(12)`, newer ones `file:12`. */
const ERROR = /^(?:ld65: Error: )?(?:\.\/)?(.+?)(?:\((\d+)\)|:(\d+)): (?!Warning|Note)(?:Error: )?(.*)$/gm;

function errorsIn(messages: string): TargetError[] {
  const errors = [...messages.matchAll(ERROR)].map(([, file, old, line, message]) => ({
    file: file!,
    line: Number(old ?? line),
    message: message!,
  }));
  return errors.length > 0 ? errors : [{ file: "", line: 0, message: messages.trim() }];
}

/** Gives the file that ld65 writes, or the errors; undefined if either program cannot be started. */
export function buildWithCa65(files: readonly OutputFile[]): Uint8Array | TargetError[] | undefined {
  const folder = fs.mkdtempSync(join(os.tmpdir(), "poly65-"));
  const main = `./${files[0]!.name}`;
  try {
    for (const { name, bytes } of files) fs.writeFileSync(join(folder, name), bytes);
    fs.mkdirSync(join(folder, "=out"));
    const steps = [
      ["ca65", main, "-o", "=out/object"],
      ["ld65", "-C", withExtension(main, ".cfg"), "=out/object", "-o", "=out/program"],
    ];
    for (const [program, ...args] of steps) {
      const options = { cwd: folder, encoding: "utf8", maxBuffer: Infinity } as const;
      const { error, status, stderr } = spawnSync(program!, args, options);
      if (error) return undefined;
      if (status !== 0) return errorsIn(stderr);
    }
    return fs.readFileSync(join(folder, "=out/program"));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
