// Finds the address that the next instruction will read. The loops have no hook for reads, which would slow them.

import type { Chip } from "./chip.js";
import { executedOpcode, type SimulatedCpu } from "./decoding.js";

const READS_NOTHING = /^(st.|sax|sh.|jmp|jsr|nop)$/;

// biome-ignore format: a table
export function operandRead(chip: Pick<Chip, "memory" | "pc" | "x" | "y" | "word">, cpu: SimulatedCpu): number | undefined {
  const { memory, pc, x, y } = chip;
  const { mnemonic, mode } = executedOpcode(cpu, memory[pc]!);
  if (READS_NOTHING.test(mnemonic)) return undefined;
  const operand = chip.word((pc + 1) & 0xffff);
  const pointer = (at: number): number => memory[at & 0xff]! | (memory[(at + 1) & 0xff]! << 8);
  switch (mode) {
    case "zp": case "zpr": return operand & 0xff;
    case "zpx": return (operand + x) & 0xff;
    case "zpy": return (operand + y) & 0xff;
    case "abs": return operand;
    case "abx": return (operand + x) & 0xffff;
    case "aby": return (operand + y) & 0xffff;
    case "izp": return pointer(operand);
    case "izx": return pointer(operand + x);
    case "izy": return (pointer(operand) + y) & 0xffff;
    default: return undefined;
  }
}

/** Calls the chip's `onRead`, if the next instruction reads an operand from memory. */
export function announceRead(chip: Chip, cpu: SimulatedCpu): void {
  const address = operandRead(chip, cpu);
  if (address !== undefined) chip.onRead?.(address);
}
