// What tells a source for ATasm from others, when no dialect is named.

import { anyOf, type Clues } from "../../../syntax/clues.js";

export const ATASM_CLUES: Clues = {
  statement: anyOf(String.raw`
    (?:\*|\w*)\s*\.?=\s*[^\s=]
    \.(?:[scd]?byte|word|float\w*|dc|ds|sin|cos|incbin|include|align|set|bank|run|init|name)\b
    \.(?:if|ifn?def|elseif|else|endif|macro|endm|rept|endr|local|proc|endp)\b
    \.(?:opt|title|page|tab|end|error|warn|guard|notify|region)\b
  `),
  label: /^[\w?@.]+:?$/,
  // The Atari's run and init vectors, its display list and colour shadows, ANTIC, POKEY and the calls of its OS.
  habit: /\$(?:0?2e[02]|0?23[01]|0?2c[4-8]|d40[ab]|d20a|e4[56][\da-f])\b/gi,
};
