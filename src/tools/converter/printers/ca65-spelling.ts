// How ca65 writes instructions and data. The other targets have this table in their dialects' folders.

import { CPUS, instructionSet } from "../../../cpu/instruction-set.js";
import type { Spelling } from "../../../engine/spelling.js";

/** The undocumented instructions that ca65 calls by other names. */
const OWN_NAMES: Readonly<Record<string, string>> = { asr: "alr", isb: "isc", lxa: "lax", sbx: "axs", shs: "tas" };
const ALIASES = "cpa dea ina swa tad tas tda tsa".split(" ");
/** Registers, and the letters that give an address its size. */
const LETTERS = "a x y s z f".split(" ");

export const CA65_SPELLING: Spelling = {
  extension: ".s",

  instruction({ code, mnemonic, mode }) {
    if (mnemonic === "wdm" || (mnemonic === "nop" && instructionSet("6502").decode[code] === undefined))
      return undefined;
    return mode === "acc" ? `${mnemonic} a` : `${OWN_NAMES[mnemonic] ?? mnemonic} `;
  },
  optionalCpus: [],
  widthPrefixes: { 1: "z:", 2: "a:", 3: "f:" },
  registerWidth: (register, bytes) => `.${register === "a" ? "a" : "i"}${bytes * 8}`,

  brackets: ["(", ")"],
  reservedWords: () => [
    ...CPUS.flatMap((each) => [...instructionSet(each).instructions.keys()]),
    ...Object.values(OWN_NAMES),
    ...ALIASES,
    ...LETTERS,
  ],
  equate: "=",

  bytes: (items) => `.byte ${items.join(",")}`,
  words: (items) => `.word ${items.join(",")}`,
  string: (text) => `"${text}"`,
  unquotable: '"',
  fill: (count, value) => `.res ${count},${value}`,

  origin: (address) => `.org ${address}`,
  bareOutput: [],
};
