// poly65 detokenize: a file that MAC/65's SAVE wrote goes in, and the text that its LIST would give comes out.

import { detokenize } from "../../formats/atari/mac65/list.js";
import { aboutFile, EXIT } from "../system/command-error.js";
import { STANDARD_OUTPUT } from "../system/streams.js";
import { defineCommand, runCommand } from "./shared/arguments.js";
import { addInput, inputOf, writeResult } from "./shared/tokenizing.js";

export function run(args: string[]): number | Promise<number> {
  const examples = ["poly65 detokenize GAME.M65 -o game.asm", "poly65 detokenize D1:GAME.M65 --drive D1=old.atr"];
  const command = addInput(defineCommand("detokenize", ...examples), "a file that MAC/65's SAVE wrote")
    .option("-o, --output <file>", "by default standard output")
    .option("--no-numbers", "leave out the line numbers, as PRINT does");
  return runCommand(command, args, () => {
    const { output = STANDARD_OUTPUT, numbers } = command.opts<{ output?: string; numbers: boolean }>();
    const input = inputOf(command);
    const text = aboutFile(input.path, () => detokenize(input.bytes, numbers ? "numbered" : "plain"));
    writeResult(command, input, { path: output, content: text });
    return EXIT.done;
  });
}
