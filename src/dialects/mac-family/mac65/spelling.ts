// How MAC/65 writes instructions, data and origins, for the tools that produce source.

import { instructionSet } from "../../../cpu/instruction-set.js";
import type { Spelling } from "../../../engine/spelling.js";

const ON_ACCUMULATOR: Readonly<Record<string, string>> = { inc: "INA", dec: "DEA" };

export const MAC65_SPELLING: Spelling = {
  extension: ".m65",

  instruction({ code, mnemonic, mode }) {
    const known = instructionSet("65c02").decode[code];
    if (known?.mnemonic !== mnemonic || known.mode !== mode || (mnemonic === "bit" && mode === "imm")) return undefined;
    const name = mnemonic.toUpperCase();
    return mode === "acc" ? (ON_ACCUMULATOR[mnemonic] ?? `${name} A`) : `${name} `;
  },
  optionalCpus: [],
  widthPrefixes: {},

  brackets: ["[", "]"],
  reservedWords: () => ["a"],
  equate: "=",

  bytes: (items) => `.BYTE ${items.join(",")}`,
  words: (items) => `.WORD ${items.join(",")}`,
  string: (text) => `"${text}"`,
  unquotable: '"',

  origin: (address) => `*= ${address}`,
  bareOutput: undefined,
  block: (address) => [`*= ${address}`],
};
