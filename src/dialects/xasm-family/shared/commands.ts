// The names that emit code: the instructions of a CPU, and the pseudo commands, which are rows made from them.

import { type Cpu, type Instruction, instructionSet } from "../../../cpu/instruction-set.js";
import { Form } from "../../../cpu/modes.js";

export enum Family {
  Implied,
  Plain,
  Branch,
  WithCarry,
  Repeat,
  Skip,
  Jump,
  IncrementWord,
  MoveByte,
  MoveWord,
}

export interface Command {
  readonly name: string;
  readonly family: Family;
  readonly operands: 0 | 1 | 2;
  /** The main instruction: the branch, the `adc`, the load. */
  readonly instruction: Instruction;
  /** The instruction that goes with it: the `jmp`, the `clc`, the store. */
  readonly partner: Instruction;
  /** Only a pseudo command has help. */
  readonly help: string | undefined;
}

const CONDITIONS = {
  cc: "the carry is clear",
  cs: "the carry is set",
  eq: "the zero flag is set",
  ne: "the zero flag is clear",
  mi: "the negative flag is set",
  pl: "the negative flag is clear",
  vc: "the overflow flag is clear",
  vs: "the overflow flag is set",
};

type Row = [name: string, family: Family, operands: 0 | 1 | 2, instruction: string, partner: string, help: string];

const PSEUDO_COMMANDS: readonly Row[] = [
  ["add", Family.WithCarry, 1, "adc", "clc", "Clear the carry, then add."],
  ["sub", Family.WithCarry, 1, "sbc", "sec", "Set the carry, then subtract."],
  ["inw", Family.IncrementWord, 1, "inc", "bne", "Add one to the word at the address."],
  ...Object.entries(CONDITIONS).flatMap(([code, when]): Row[] => [
    [`r${code}`, Family.Repeat, 0, `b${code}`, `b${code}`, `Branch back to the last instruction if ${when}.`],
    [`s${code}`, Family.Skip, 0, `b${code}`, `b${code}`, `Skip the next instruction if ${when}.`],
    [`j${code}`, Family.Jump, 1, `b${code}`, "jmp", `Jump any distance if ${when}.`],
  ]),
  ...["a", "x", "y"].flatMap((register): Row[] => {
    const through = `from the first operand to the second, through ${register.toUpperCase()}.`;
    return [
      [`mv${register}`, Family.MoveByte, 2, `ld${register}`, `st${register}`, `Move a byte ${through}`],
      [`mw${register}`, Family.MoveWord, 2, `ld${register}`, `st${register}`, `Move a word ${through}`],
    ];
  }),
];

export function commandsOf(cpu: Cpu): Command[] {
  const { instructions } = instructionSet(cpu);
  const real = [...instructions].map(([name, instruction]): Command => {
    // What follows a `nop` stays a comment, although undocumented ones take operands.
    const isImplied = instruction.exactly(Form.None, 0) !== undefined;
    const family = isImplied ? Family.Implied : instruction.isBranch ? Family.Branch : Family.Plain;
    return { name, family, operands: isImplied ? 0 : 1, instruction, partner: instruction, help: undefined };
  });
  return [...real, ...pseudoCommands()];
}

export function pseudoCommands(): Command[] {
  const { instructions } = instructionSet("6502");
  return PSEUDO_COMMANDS.map(([name, family, operands, first, second, help]): Command => {
    return { name, family, operands, instruction: instructions.get(first)!, partner: instructions.get(second)!, help };
  });
}

/** The opcode of an instruction that has only one, such as a branch or `clc`. */
export function codeOf(instruction: Instruction): number {
  return instruction.opcodes[0]!.code;
}
