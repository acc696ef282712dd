// How xasm writes instructions, data and origins, for the tools that produce source.

import { instructionSet } from "../../../cpu/instruction-set.js";
import type { Spelling } from "../../../engine/spelling.js";

export const XASM_SPELLING: Spelling = {
  extension: ".asx",

  instruction({ code, mnemonic, mode }) {
    const documented = instructionSet("6502").decode[code];
    if (documented?.mnemonic !== mnemonic || documented.mode !== mode) return undefined;
    return mode === "acc" ? `${mnemonic} @` : `${mnemonic} `;
  },
  optionalCpus: [],
  widthPrefixes: { 1: "z:", 2: "a:" },

  brackets: ["[", "]"],
  reservedWords: () => [],
  equate: "equ",

  bytes: (items) => `dta ${items.join(",")}`,
  words: (items) => `dta a(${items.join(",")})`,
  string: (text) => `c"${text}"`,
  unquotable: '"',
  fill: (count, value) => `:${count} dta ${value}`,

  origin: (address) => `org ${address}`,
  bareOutput: ["opt h-"],
  block: (address) => [`org a:${address}`],
  markedBlock: (address) => [`org f:${address}`],
};
