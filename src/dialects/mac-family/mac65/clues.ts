// What tells a source for MAC/65 from others, when no dialect is named.

import { anyOf, type Clues } from "../../../syntax/clues.js";

export const MAC65_CLUES: Clues = {
  statement: anyOf(String.raw`
    \*?\.?=\s*[^\s=]
    \.(?:[scd]?byte|word|float|ds|org|equ|set|if|else|endif|macro|endm|local|opt|title|page|tab|end|error)\b
    \.include\s*#
  `),
  label: /^[\w?@.]+$/,
  // Line numbers, and the Atari's own line ends.
  habit: /^\d+[ \t]|\x9b/gm,
  signature: /^\xfe\xfe/,
};
