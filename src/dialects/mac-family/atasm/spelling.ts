// How ATasm writes instructions, data and origins, for the tools that produce source.

import { instructionSet } from "../../../cpu/instruction-set.js";
import type { Spelling } from "../../../engine/spelling.js";
import { mnemonics, OWN_NAMES } from "./mnemonics.js";

export const ATASM_SPELLING: Spelling = {
  extension: ".asm",

  instruction({ code, mnemonic, mode }, address) {
    const known = instructionSet("6502x").decode[code];
    if (known?.mnemonic !== mnemonic || known.mode !== mode) return undefined;
    const isDocumented = instructionSet("6502").decode[code] !== undefined;
    if (mnemonic === "nop" && !isDocumented) return undefined;
    // Below 256, a branch's operand is taken as its distance, and some undocumented `,y` forms are refused.
    if (address < 0x100 && (mode === "rel" || (mode === "aby" && !isDocumented))) return undefined;
    return mode === "acc" ? `${mnemonic} a` : `${OWN_NAMES[mnemonic] ?? mnemonic} `;
  },
  optionalCpus: ["6502x"],
  widthPrefixes: {},

  brackets: ["[", "]"],
  reservedWords: () => [...mnemonics().keys(), "a"],
  equate: "=",

  bytes: (items) => `.byte ${items.join(",")}`,
  words: (items) => `.word ${items.join(",")}`,
  string: (text) => `"${text}"`,
  unquotable: '";',
  fill: (count, value) => `.dc ${count} ${value}`,

  origin: (address) => `*= ${address}`,
  bareOutput: undefined,
  block: (address) => [".bank", `*= ${address}`],
};
