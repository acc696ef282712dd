// A rule that tells make or ninja which files an output was built from. A source chooses those names, so none of them
// may mean anything to make but a file. Where the two tools share no escape, the character becomes the wildcard `?`:
// make still finds the file, and ninja finds none and builds every time, which is slow but never stale.

import { printable } from "../../base/text.js";
import { FormatError } from "../format-error.js";

/**
 * Control characters; a recipe, order-only files, a variable, a set, a pattern rule; a home folder; an archive member;
 * a grouped rule; the last letter of a setting such as `.IGNORE`.
 */
const HAS_NO_ESCAPE = /[^ -~\x80-\uffff]|[;|=[%]|^~|[)&]$|[A-Z_]$(?<=^(?:\.\/+)*\.[A-Z_]+)/g;

function escaped(path: string): string {
  return path
    .replaceAll("\\", "/")
    .replace(HAS_NO_ESCAPE, "?")
    .replace(/[ #]|(?<!^[a-z]):|:(?!\/)/gi, "\\$&")
    .replaceAll("$", "$$$$");
}

/** Each file after the first also gets an empty rule, so that make goes on when an include is no longer there. */
export function writeDependencies(target: string, files: readonly string[]): string {
  if (/[?*]/.test(escaped(target))) {
    throw new FormatError(`make cannot take ${printable(target)} as the name of a target`);
  }
  const names = [...new Set(files.map(escaped))];
  const emptyRules = names.slice(1).map((name) => `\n${name}:\n`);
  return `${[`${escaped(target)}:`, ...names].join(" \\\n  ")}\n${emptyRules.join("")}`;
}
