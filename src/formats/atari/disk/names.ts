// File names on an Atari disk: up to eight characters, and up to three more after a dot.

import { baseName } from "../../../base/paths.js";
import { latin1Bytes, latin1Text, utf8Bytes } from "../../../base/text.js";
import { inCapitals } from "../../disk.js";

const STEM_LENGTH = 8;
const EXTENSION_LENGTH = 3;

/** Reads a name from a directory entry, where both of its parts are padded with blanks. */
export function nameIn(entry: Uint8Array, offset: number): string {
  const field = (start: number, length: number): string => latin1Text(entry, start, start + length).replace(/ +$/, "");
  const extension = field(offset + STEM_LENGTH, EXTENSION_LENGTH);
  return field(offset, STEM_LENGTH) + (extension === "" ? "" : `.${extension}`);
}

export function paddedName(name: string): Uint8Array {
  const [stem = "", extension = ""] = name.split(".");
  return latin1Bytes(stem.padEnd(STEM_LENGTH) + extension.padEnd(EXTENSION_LENGTH));
}

/** The name that a file of the host gets on a disk, by ATasm's rule: `out/longprogram.xexe` is `LONGPROG.XEX`. */
export function diskNameOf(hostPath: string): string {
  const [stem = "", extension = ""] = inCapitals(latin1Text(utf8Bytes(baseName(hostPath)))).split(".");
  return stem.slice(0, STEM_LENGTH) + (extension === "" ? "" : `.${extension.slice(0, EXTENSION_LENGTH)}`);
}

/** MyDOS separates folders with `>` or `:`. The slashes of other systems are taken too. */
export function parseDiskPath(text: string): string[] {
  return text.split(/[>:/\\]/).filter((name) => name !== "");
}

export function hasWildcard(name: string): boolean {
  return /[*?]/.test(name);
}

/**
 * DOS matches the parts before and after the dot each on their own, padded with blanks: `?` takes one character and `*`
 * the rest of its part. So `*.*` is every file, and `*` every file without an extension. Letter case does not count.
 */
export function matchesPattern(name: string, pattern: string): boolean {
  const parts = (text: string): string[] => /^([^.]*)\.?(.*)$/s.exec(inCapitals(text))!.slice(1);
  const names = parts(name);
  return parts(pattern).every((wanted, part) => {
    const found = names[part]!;
    for (let index = 0; index < Math.max(wanted.length, found.length) && wanted[index] !== "*"; index++) {
      if (wanted[index] !== "?" && wanted[index] !== found[index]) return false;
    }
    return true;
  });
}

/** As in a shell, a `*` in a pattern without a dot covers the extension too. `*.` is every file that has none. */
export function matchesHostPattern(name: string, pattern: string): boolean {
  return matchesPattern(name, pattern.includes("*") && !pattern.includes(".") ? `${pattern}.*` : pattern);
}
