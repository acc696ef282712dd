// The opcode table, packed for the processor's loop: one number for each opcode.

import { instructionSet, type Opcode } from "../../cpu/instruction-set.js";

export const SIMULATED_CPUS = ["6502", "6502x", "65c02", "r65c02"] as const;
export type SimulatedCpu = (typeof SIMULATED_CPUS)[number];

/** The modes of cpu/modes.ts that these CPUs have, under the same names. */
// biome-ignore format: a table
export enum Addressing { imp, acc, imm, rel, zp, abs, abx, aby, izy, zpx, zpy, izx, izp, ind, iax, zpr }

/** The operations are named by mnemonic. Rockwell's bit instructions take the bit's number from the opcode. */
// biome-ignore format: a table
export enum Operation {
  lda, ldx, ldy, sta, stx, sty, stz, tax, tay, txa, tya, tsx, txs, pha, phx, phy, php, pla, plx, ply, plp,
  and, ora, eor, adc, sbc, cmp, cpx, cpy, bit, asl, lsr, rol, ror, inc, dec, inx, iny, dex, dey,
  clc, sec, cli, sei, cld, sed, clv, nop,
  bpl, bmi, bvc, bvs, bcc, bcs, bne, beq, bra, bbr, bbs, jmp, jsr, rts, rti, brk, jam,
  trb, tsb, rmb, smb,
  slo, rla, sre, rra, dcp, isb, lax, sax, las, anc, asr, arr, sbx, ane, lxa, sha, shs, shx, shy,
}

/** Where each field of a packed opcode starts. The operation is in the low byte. */
export enum Field {
  Addressing = 8,
  Cycles = 12,
  PagePenalty = 16,
}

export function isCmos(cpu: SimulatedCpu): boolean {
  return cpu === "65c02" || cpu === "r65c02";
}

/** The 65C02 passes over an opcode that it lacks, and over the operand that the opcode's column would have. */
function cmosNop(code: number): Opcode {
  const nop = { code, mnemonic: "nop", pagePenalty: false };
  if ((code & 0x0f) === 0x02) return { ...nop, mode: "imm", width: 1, cycles: 2 };
  if (code === 0x44) return { ...nop, mode: "zp", width: 1, cycles: 3 };
  if ((code & 0x0f) === 0x04) return { ...nop, mode: "zpx", width: 1, cycles: 4 };
  if ((code & 0x0f) === 0x0c) return { ...nop, mode: "abs", width: 2, cycles: code === 0x5c ? 8 : 4 };
  return { ...nop, mode: "imp", width: 0, cycles: 1 };
}

/** Finds the opcode that a byte executes. A 6502 runs the undocumented ones, whether or not they were assembled. */
export function executedOpcode(cpu: SimulatedCpu, code: number): Opcode {
  return instructionSet(cpu === "6502" ? "6502x" : cpu).decode[code] ?? cmosNop(code);
}

export function packedOpcodes(cpu: SimulatedCpu): Int32Array {
  return Int32Array.from({ length: 256 }, (_, code) => {
    const { mnemonic, mode, cycles, pagePenalty } = executedOpcode(cpu, code);
    return (
      Operation[mnemonic.slice(0, 3) as keyof typeof Operation] |
      (Addressing[mode as keyof typeof Addressing] << Field.Addressing) |
      (cycles << Field.Cycles) |
      (Number(pagePenalty) << Field.PagePenalty)
    );
  });
}
