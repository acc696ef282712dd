// Reads the file that `--labels` names, for run, debug and disasm.

import { LIMITS } from "../../../base/limits.js";
import { displayText, printable } from "../../../base/text.js";
import { type Label, readLabels } from "../../../formats/symbols/read-labels.js";
import { sourceBytes } from "../../../source/encoding.js";
import { CommandError } from "../../system/command-error.js";
import { readInput } from "../../system/files.js";
import { printError } from "../../system/streams.js";

export function readLabelFile(path: string | undefined): Label[] {
  if (path === undefined) return [];
  const warnings: string[] = [];
  let count = 0;
  const labels = readLabels(displayText(sourceBytes(readInput(path))), (number, reason) => {
    if (++count <= LIMITS.errorsShown) warnings.push(`${path}:${number}: warning: the line is passed over: ${reason}`);
  });
  if (labels.length === 0) {
    throw new CommandError(`${path} has no labels; write a line such as "main = $2000" or "2000 main" for each`);
  }
  if (count > warnings.length) warnings.push(`${path}: warning: ${count} lines in all are passed over`);
  for (const warning of warnings) printError(printable(warning));
  return labels;
}
