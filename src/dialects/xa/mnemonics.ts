// The words that xa takes for instructions. Those of the 65816 are reserved whatever the CPU.

import { threeLetterKey } from "../../base/characters.js";
import { latin1Bytes } from "../../base/text.js";
import { type Cpu, Instruction, instructionSet } from "../../cpu/instruction-set.js";
import { CMOS, NMOS, W65816 } from "../../cpu/opcode-table.js";

export const XA_CPUS: readonly Cpu[] = ["6502", "6502x", "65c02", "r65c02", "65816"];

/** Rockwell's bit instructions take the bit's number as an operand, and not as the end of the mnemonic. */
export const BIT_INSTRUCTIONS = ["rmb", "smb", "bbr", "bbs"];

export const MNEMONIC_LENGTH = 3;

const ACCUMULATOR_WIDE = ["adc", "and", "bit", "cmp", "eor", "lda", "ora", "sbc"];
const INDEX_WIDE = ["cpx", "cpy", "ldx", "ldy"];

export interface Mnemonic {
  readonly name: string;
  /** Undefined if the CPU lacks it. For a bit instruction it is that of bit 0. */
  readonly instruction: Instruction | undefined;
  readonly takesBit: boolean;
  readonly isBlockMove: boolean;
  /** The register whose width is that of its immediate operand. */
  readonly register: "a" | "x" | undefined;
}

/** xa calls the 65816's reserved opcode wdb, and gives it no operand. */
function reservedInstruction(): Instruction {
  const instruction = new Instruction("wdb");
  const opcode = instructionSet("65816").instructions.get("wdm")!.opcodes[0]!;
  instruction.add({ ...opcode, mnemonic: "wdb", mode: "imp", width: 0 });
  return instruction;
}

export function instructionOf(name: string, cpu: Cpu): Instruction | undefined {
  if (name === "wdb") return cpu === "65816" ? reservedInstruction() : undefined;
  if (!BIT_INSTRUCTIONS.includes(name)) return instructionSet(cpu).instructions.get(name);
  // xa lets them into 65816 code too, where they are other instructions.
  return instructionSet(cpu === "65816" ? "r65c02" : cpu).instructions.get(`${name}0`);
}

/** Tells how xa writes an instruction that other assemblers know by this word, if it has a way of its own. */
export function ownSpelling(word: string): string | undefined {
  const lower = word.toLowerCase();
  if (lower === "wdm") return "wdb";
  const [name, bit] = [lower.slice(0, MNEMONIC_LENGTH), lower.slice(MNEMONIC_LENGTH)];
  return BIT_INSTRUCTIONS.includes(name) && /^[0-7]$/.test(bit) ? `${name} #${bit},...` : undefined;
}

/** The mnemonics of one CPU. */
export class Mnemonics {
  private readonly all: Mnemonic[] = [];
  /** The place of each mnemonic in `all`, counted from 1, under the key of its three letters. */
  private readonly places = new Uint8Array(1 << 15);

  constructor(readonly cpu: Cpu) {
    const standard = [NMOS, CMOS, W65816].flatMap((rows) => Object.keys(rows));
    for (const name of new Set([...standard, ...instructionSet(cpu).instructions.keys(), ...BIT_INSTRUCTIONS, "wdb"])) {
      if (name === "wdm" || name.length > MNEMONIC_LENGTH) continue;
      this.places[threeLetterKey(latin1Bytes(name), 0)!] = this.all.push({
        name,
        instruction: instructionOf(name, cpu),
        takesBit: BIT_INSTRUCTIONS.includes(name),
        isBlockMove: name === "mvn" || name === "mvp",
        register: ACCUMULATOR_WIDE.includes(name) ? "a" : INDEX_WIDE.includes(name) ? "x" : undefined,
      });
    }
  }

  get names(): string[] {
    return this.all.map(({ name }) => name);
  }

  find(bytes: Uint8Array, start: number): Mnemonic | undefined {
    const place = this.places[threeLetterKey(bytes, start) ?? 0]!;
    return place > 0 ? this.all[place - 1] : undefined;
  }
}
