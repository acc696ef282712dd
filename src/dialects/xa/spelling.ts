// How xa writes instructions, data and origins, for the tools that produce source.

import { instructionSet } from "../../cpu/instruction-set.js";
import type { Spelling } from "../../engine/spelling.js";
import { BIT_INSTRUCTIONS } from "./mnemonics.js";

export const XA_SPELLING: Spelling = {
  extension: ".a65",

  instruction({ code, mnemonic, mode }) {
    const stem = mnemonic.slice(0, 3);
    if (BIT_INSTRUCTIONS.includes(stem)) return `${stem} #${mnemonic.slice(3)},`;
    const known = instructionSet("65816").decode[code];
    return known?.mnemonic === mnemonic && known.mode === mode && mnemonic !== "wdm" ? `${mnemonic} ` : undefined;
  },
  optionalCpus: ["65816"],
  widthPrefixes: { 1: "`", 2: "!", 3: "@" },
  registerWidth: (register, bytes) => `.${register}${bytes === 1 ? "s" : "l"}`,

  brackets: ["(", ")"],
  reservedWords: () => [...instructionSet("65816").instructions.keys(), ...BIT_INSTRUCTIONS, "wdb"],
  equate: "=",

  bytes: (items) => `.byt ${items.join(",")}`,
  words: (items) => `.word ${items.join(",")}`,
  string: (text) => `"${text}"`,
  unquotable: '"\\^',
  fill: (count, value) => `.dsb ${count},${value}`,

  origin: (address) => `*= ${address}`,
  bareOutput: [],
};
