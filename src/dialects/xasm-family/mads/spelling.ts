// How MADS writes instructions, data and origins, for the tools that produce source.

import type { Spelling } from "../../../engine/spelling.js";
import { nameOf6502 } from "./code/mnemonics.js";

export const MADS_SPELLING: Spelling = {
  extension: ".asm",

  instruction(opcode) {
    const name = nameOf6502(opcode);
    return name && (opcode.mode === "acc" ? `${name} @` : `${name} `);
  },
  optionalCpus: [],
  widthPrefixes: { 1: "z:", 2: "a:" },

  brackets: ["[", "]"],
  reservedWords: () => [],
  equate: "=",

  bytes: (items) => `.byte ${items.join(",")}`,
  words: (items) => `.word ${items.join(",")}`,
  string: (text) => `'${text}'`,
  unquotable: "'",
  fill: (count, value) => `:${count} .byte ${value}`,

  origin: (address) => `org ${address}`,
  bareOutput: ["opt h-"],
  // Only an origin somewhere else ends a block.
  block: (address, isAdjacent) => [...(isAdjacent ? [`org ${address}^1`] : []), `org ${address}`],
};
