// The rows of the opcode table, arranged for one CPU: by mnemonic to encode, and by opcode to decode.

import { Form, MODES, type Mode } from "./modes.js";
import { CMOS, CMOS_TIMING, NMOS, type Rows, rockwellRows, UNDOCUMENTED, W65816 } from "./opcode-table.js";

export const CPUS = ["6502", "6502x", "65c02", "r65c02", "65816"] as const;
export type Cpu = (typeof CPUS)[number];

export interface Opcode {
  readonly code: number;
  readonly mnemonic: string;
  readonly mode: Mode;
  /** The number of bytes after the opcode. */
  readonly width: number;
  readonly cycles: number;
  /** Whether crossing a page costs one more cycle. */
  readonly pagePenalty: boolean;
}

const WIDTHS = 4;

/** One mnemonic on one CPU. */
export class Instruction {
  /** There is one opcode for each addressing mode. */
  readonly opcodes: Opcode[] = [];
  /** Whether its address operand is stored as a distance. */
  isBranch = false;
  /** Whether implied is its only mode. */
  isImplied = false;
  private readonly byOperand = new Array<Opcode | undefined>((Form.Pair + 1) * WIDTHS).fill(undefined);

  constructor(readonly mnemonic: string) {}

  exactly(form: Form, width: number): Opcode | undefined {
    return this.byOperand[form * WIDTHS + width];
  }

  /** The opcode for this form whose width is nearest to the one wanted: wider if there is one, else narrower. */
  nearest(form: Form, width: number): Opcode | undefined {
    let opcode = this.byOperand[form * WIDTHS + width];
    for (let wider = width + 1; wider < WIDTHS && opcode === undefined; wider++) opcode = this.exactly(form, wider);
    for (let less = width - 1; less >= 0 && opcode === undefined; less--) opcode = this.exactly(form, less);
    return opcode;
  }

  /** A second opcode for a mode is passed over, unless it is the first one again with other cycles. */
  add(opcode: Opcode): void {
    const index = MODES[opcode.mode].form * WIDTHS + opcode.width;
    const earlier = this.byOperand[index];
    if (earlier !== undefined && earlier.code !== opcode.code) return;
    this.byOperand[index] = opcode;
    this.opcodes[earlier ? this.opcodes.indexOf(earlier) : this.opcodes.length] = opcode;
    if (opcode.mode === "rel" || opcode.mode === "rll") this.isBranch = true;
    this.isImplied = this.opcodes.length === 1 && opcode.mode === "imp";
  }
}

export interface InstructionSet {
  readonly cpu: Cpu;
  /** The key is the mnemonic in lower case. */
  readonly instructions: ReadonlyMap<string, Instruction>;
  /** The index is the first byte. An entry is undefined where the CPU has no instruction. */
  readonly decode: readonly (Opcode | undefined)[];
}

const LAYERS: Readonly<Record<Cpu, () => Rows[]>> = {
  "6502": () => [NMOS],
  "6502x": () => [NMOS, UNDOCUMENTED],
  "65c02": () => [NMOS, CMOS, CMOS_TIMING],
  r65c02: () => [NMOS, CMOS, CMOS_TIMING, rockwellRows()],
  "65816": () => [NMOS, CMOS, W65816],
};

function arrange(cpu: Cpu): InstructionSet {
  const instructions = new Map<string, Instruction>();
  const decode = new Array<Opcode | undefined>(256).fill(undefined);
  for (const rows of LAYERS[cpu]()) {
    for (const mnemonic in rows) {
      const instruction = instructions.get(mnemonic) ?? new Instruction(mnemonic);
      instructions.set(mnemonic, instruction);
      for (const cell of rows[mnemonic]!.split(" ")) {
        const equals = cell.indexOf("=");
        const colon = cell.indexOf(":");
        const mode = cell.slice(0, equals) as Mode;
        const cycles = Number(cell[colon + 1]);
        for (let at = equals + 1; at < colon; at += 3) {
          const code = Number.parseInt(cell.slice(at, at + 2), 16);
          const opcode = { code, mnemonic, mode, width: MODES[mode].width, cycles, pagePenalty: cell.endsWith("+") };
          decode[code] = opcode;
          instruction.add(opcode);
        }
      }
    }
  }
  return { cpu, instructions, decode };
}

const arranged = new Map<Cpu, InstructionSet>();

/** A set is built on first use, and is read-only from then on. */
export function instructionSet(cpu: Cpu): InstructionSet {
  const set = arranged.get(cpu) ?? arrange(cpu);
  arranged.set(cpu, set);
  return set;
}

export function isCpu(name: string): name is Cpu {
  return (CPUS as readonly string[]).includes(name);
}

/** These are the lengths in bytes of a conditional branch and of a `jmp`. */
export const BRANCH_LENGTH = 2;
export const JUMP_LENGTH = 3;

/** The 6502's conditional branches differ from their opposites in one bit. */
export function oppositeBranch(code: number): number {
  return code ^ 0x20;
}
