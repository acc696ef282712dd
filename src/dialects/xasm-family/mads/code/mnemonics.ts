// The instructions of the two CPUs that `opt c` chooses between, under the names that MADS gives them.

import { Instruction, instructionSet, type Opcode } from "../../../../cpu/instruction-set.js";

export type Mnemonics = ReadonlyMap<string, Instruction>;

/** A name of MADS's own, with the mnemonic in the opcode table and the test for the opcodes that it stands for. */
type Alias = readonly [name: string, mnemonic: string, includes?: (opcode: Opcode) => boolean];

// biome-ignore format: a table
const UNDOCUMENTED_ALIASES: readonly Alias[] = [
  ["aso", "slo"], ["rln", "rla"], ["lse", "sre"], ["rrd", "rra"], ["alr", "asr"], ["anx", "lxa"], ["cim", "jam"],
  ..."sax lax dcp isb anc arr ane sbx las sha shs shx shy".split(" ").map((name): Alias => [name, name]),
  ["npo", "nop", ({ code }) => code === 0x1a],
  ["dop", "nop", ({ code }) => code === 0x80 || code === 0x44 || code === 0x54],
  ["top", "nop", ({ code }) => code === 0x0c || code === 0x1c],
];

// biome-ignore format: a table
const ALIASES_65816: readonly Alias[] = [
  ["ina", "inc", ({ mode }) => mode === "acc"], ["dea", "dec", ({ mode }) => mode === "acc"],
  ["jml", "jmp", ({ mode }) => mode === "lng"], ["jsl", "jsr", ({ mode }) => mode === "lng"],
];

/** These give results that differ from chip to chip. */
export const UNSTABLE = ["ane", "anx", "las", "sha", "shs"];

function aliased(cpu: "6502x" | "65816", aliases: readonly Alias[]): [string, Instruction][] {
  const { decode } = instructionSet(cpu);
  return aliases.map(([name, mnemonic, includes]) => {
    const instruction = new Instruction(name);
    for (const opcode of decode) {
      if (opcode?.mnemonic === mnemonic && (includes?.(opcode) ?? true)) instruction.add(opcode);
    }
    return [name, instruction];
  });
}

export function mnemonics6502(): Mnemonics {
  return new Map([...instructionSet("6502").instructions, ...aliased("6502x", UNDOCUMENTED_ALIASES)]);
}

export function mnemonics65816(): Mnemonics {
  return new Map([...instructionSet("65816").instructions, ...aliased("65816", ALIASES_65816)]);
}

/** Gives undefined if MADS cannot write this opcode for the 6502. */
export function nameOf6502(opcode: Opcode): string | undefined {
  const isIn = (cpu: "6502" | "6502x"): boolean => {
    const known = instructionSet(cpu).decode[opcode.code];
    return known?.mnemonic === opcode.mnemonic && known.mode === opcode.mode;
  };
  if (isIn("6502")) return opcode.mnemonic;
  const alias = UNDOCUMENTED_ALIASES.find(
    ([, mnemonic, includes]) => mnemonic === opcode.mnemonic && (includes?.(opcode) ?? true),
  );
  const isChosen =
    alias?.[2] !== undefined ||
    instructionSet("6502x")
      .instructions.get(opcode.mnemonic)
      ?.opcodes.find(({ mode }) => mode === opcode.mode)?.code === opcode.code;
  return isIn("6502x") && isChosen ? alias?.[0] : undefined;
}
