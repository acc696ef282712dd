// File names on an Atari disk: up to eight characters, and up to three more after a dot.

import { baseName } from "../../../base/paths.js";
import { latin1Text, utf8Bytes } from "../../../base/text.js";
import { EXTENSION_LENGTH, inCapitals, STEM_LENGTH } from "./directory.js";

/** The name that a file of the host gets on a disk, by ATasm's rule: `out/longprogram.xexe` is `LONGPROG.XEX`. */
export function diskNameOf(hostPath: string): string {
  const [stem = "", extension = ""] = inCapitals(latin1Text(utf8Bytes(baseName(hostPath)))).split(".");
  return stem.slice(0, STEM_LENGTH) + (extension === "" ? "" : `.${extension.slice(0, EXTENSION_LENGTH)}`);
}

/** Whether the name can be typed to a DOS. DOS 2 is stricter than MyDOS, and takes neither `_` nor `@`. */
export function isDosName(name: string): boolean {
  return /^[A-Z_@][\w@]*(?:\.[\w@]+)?$/.test(name);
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
