// The instructions, under ATasm's names for them.

import { type Cpu, type Instruction, instructionSet } from "../../../cpu/instruction-set.js";

export const ATASM_CPUS: readonly Cpu[] = ["6502", "6502x"];

export interface Mnemonic {
  /** For a long branch, this is the plain branch on the same condition. */
  readonly instruction: Instruction;
  readonly type: "plain" | "undocumented" | "longBranch";
}

/** The undocumented instructions that ATasm calls by other names. */
// biome-ignore format: a table
export const OWN_NAMES: Readonly<Record<string, string>> = {
  ane: "axe", lxa: "atx", sbx: "axs", sha: "ax7", shs: "xas", shx: "sxa", shy: "sya",
};

/** ATasm does not widen an address in page zero for these, as it does for `lda $80,y`. */
export const WITHOUT_LOW_Y = ["dcp", "isb", "rla", "rra", "slo", "sre"];

const ALIASES = { bge: "bcs", blt: "bcc", xea: "atx" };
/** This instruction is undocumented, and yet allowed without `-u` (undocumented-immediates). */
const ALWAYS_ALLOWED = "asr";

/** Gives the mnemonics by their names in lower case. */
export function mnemonics(): Map<string, Mnemonic> {
  const documented = instructionSet("6502").instructions;
  const all = new Map<string, Mnemonic>();
  for (const [name, undocumented] of instructionSet("6502x").instructions) {
    const instruction = documented.get(name) ?? undocumented;
    const type = documented.has(name) || name === ALWAYS_ALLOWED ? "plain" : "undocumented";
    all.set(OWN_NAMES[name] ?? name, { instruction, type });
    if (instruction.isBranch) all.set(`j${name.slice(1)}`, { instruction, type: "longBranch" });
  }
  for (const [alias, name] of Object.entries(ALIASES)) all.set(alias, all.get(name)!);
  return all;
}
