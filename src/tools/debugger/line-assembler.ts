// One instruction as text goes in, and its bytes come out. It reads what the debugger shows, whatever the program's
// dialect, by matching the operand against the pattern of each mode that the instruction has.

import { alternatives, dollarHex } from "../../base/text.js";
import { isRelative } from "../../cpu/decode.js";
import { type Cpu, instructionSet, type Opcode } from "../../cpu/instruction-set.js";
import { MODES } from "../../cpu/modes.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import { mistake } from "./command-line.js";

/** The texts that stand where the mode's pattern has its values. */
function match({ mode }: Opcode, operand: string): string[] | undefined {
  if (mode === "acc") return /^[a@]?$/i.test(operand) ? [] : undefined;
  const pattern = MODES[mode].pattern.replace(/[()]/g, "\\$&").replaceAll("%", "([^,#]+)");
  return new RegExp(`^${pattern}$`, "i").exec(operand)?.slice(1);
}

function checked(value: number, lowest: number, highest: number): number {
  if (value >= lowest && value <= highest) return value;
  throw mistake(`${dollarHex(value)} is out of range: the operand takes up to ${dollarHex(highest)}`);
}

function operandBytes(opcode: Opcode, values: readonly number[], address: number): number[] {
  const value = values.at(-1);
  if (value === undefined) return [];
  if (opcode.width === 1 && opcode.mode !== "rel") return [checked(value, opcode.mode === "imm" ? -0x80 : 0, 0xff)];
  if (!isRelative(opcode)) return [checked(value, 0, 0xffff), value >> 8];
  const distance = value - (address + 1 + opcode.width);
  if (distance < -0x80 || distance > 0x7f) throw mistake(`a branch cannot reach ${dollarHex(value)} from here`);
  return [...values.slice(0, -1).map((tested) => checked(tested, 0, 0xff)), distance];
}

export function assembleLine(text: string, cpu: Cpu, address: number, evaluate: (text: string) => number): Uint8Array {
  const [word = "", ...parts] = text.replace(/(?<!');.*/, "").split(/(?<!')\s+/);
  const { instructions } = instructionSet(cpu === "6502" ? "6502x" : cpu);
  const instruction = instructions.get(word.toLowerCase());
  if (instruction === undefined) {
    throw new Diagnostic(
      "usage",
      `the ${cpu} has no instruction "${word}"`,
      undefined,
      didYouMean(word, instructions.keys()),
    );
  }
  // A value wholly in brackets is an indirect operand, so `lda (p),y` never reads as `lda p,y`.
  const readings = instruction.opcodes.flatMap((opcode) => {
    const texts = match(opcode, parts.join(""));
    return texts && !/^\(.*\)$/.test(texts[0] ?? "") ? [{ opcode, texts }] : [];
  });
  readings.sort((one, other) => one.texts.length - other.texts.length || one.opcode.width - other.opcode.width);
  if (readings.length === 0) {
    const forms = new Set(
      instruction.opcodes.map(({ mode }) => MODES[mode].pattern.replaceAll("%", "n") || "no operand"),
    );
    throw mistake(`${instruction.mnemonic} takes ${alternatives([...forms].map((form) => `"${form}"`))}`);
  }
  const values = readings[0]!.texts.map(evaluate);
  const { opcode } = values.every((value) => value <= 0xff) ? readings[0]! : readings.at(-1)!;
  return Uint8Array.of(opcode.code, ...operandBytes(opcode, values, address));
}
