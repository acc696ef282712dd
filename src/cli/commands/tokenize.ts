// poly65 tokenize: text goes in, and the file that MAC/65's SAVE would write comes out.

import type { Command } from "commander";
import { withExtension } from "../../base/paths.js";
import { sameBytes } from "../../base/text.js";
import { withSeverity } from "../../diagnostics/diagnostic.js";
import type { FoundFile } from "../../engine/files.js";
import { isSavedFile } from "../../formats/atari/mac65/saved-file.js";
import { sourceBytes } from "../../source/encoding.js";
import { fileSource } from "../../source/source.js";
import { tokenize } from "../../tools/line-editor/tokenize.js";
import { printDiagnostics } from "../messages.js";
import { aboutFile, CommandError, EXIT } from "../system/command-error.js";
import { withoutDrive } from "../system/drive-host.js";
import { statusOf } from "../system/files.js";
import type { Output } from "../system/writer.js";
import { defineCommand, runCommand } from "./shared/arguments.js";
import { addInput, inputOf, writeResult } from "./shared/tokenizing.js";

/** The user has not named this file, so it may replace only what tokenizing an earlier state of the text gave. */
function defaultOutput(input: FoundFile, content: Uint8Array): Output {
  const path = withExtension(withoutDrive(input.path), ".m65");
  const changedAt = (file: string): number => statusOf(file)?.mtimeMs ?? 0;
  const checkEarlier = (earlier: Uint8Array): void => {
    if (earlier.length === 0 || sameBytes(earlier, content)) return;
    if (isSavedFile(earlier) && changedAt(path) <= changedAt(input.image ?? input.path)) return;
    const cause = isSavedFile(earlier) ? `it is newer than ${input.path}, and differs` : "it is not a tokenized file";
    throw new CommandError(`cannot write ${path}: ${cause}; name it with -o to replace it`);
  };
  return { path, content, checkEarlier };
}

function tokenizeFile(command: Command): number {
  const input = inputOf(command);
  const { output } = command.opts<{ output?: string }>();
  const { path, bytes } = input;
  if (isSavedFile(bytes)) throw new CommandError(`${path} is tokenized already`, EXIT.failed);
  const { file, diagnostics } = aboutFile(path, () => tokenize(fileSource(path, sourceBytes(bytes))));
  const errors = diagnostics.map((diagnostic) => withSeverity(diagnostic, "error"));
  printDiagnostics(errors, path);
  if (file === undefined) return EXIT.failed;
  writeResult(command, input, output === undefined ? defaultOutput(input, file) : { path: output, content: file });
  return EXIT.done;
}

export function run(args: string[]): number | Promise<number> {
  const command = addInput(defineCommand("tokenize", "poly65 tokenize game.asm -o GAME.M65"), "numbered or plain text");
  command.option("-o, --output <file>", "by default the name with .m65; - is standard output");
  return runCommand(command, args, () => tokenizeFile(command));
}
