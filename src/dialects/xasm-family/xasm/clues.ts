// What tells a source for xasm from others, when no dialect is named.

import { anyOf, type Clues } from "../../../syntax/clues.js";

export const XASM_CLUES: Clues = {
  // Without an operand these words would be labels elsewhere, so only the forms that have one count.
  statement: anyOf(String.raw`
    (?::\S+\s+)?(?:org|equ|dta|icl|ins|opt|ift|eli|ert|run|ini|m[vw][axy]|inw)\s+[^\s=.]
  `),
  label: /^[\w?]+$/,
};
