// Scores how much a run of instructions looks like something that a person wrote. Over half of all bytes are valid opcodes,
// but programs lean on a few of them, and their jumps lead to sensible addresses.

import type { Decoded } from "../../cpu/decode.js";
import { type Flow, type Run, targetOf } from "./flow.js";
import { type Region, Use, useOf } from "./image.js";

const COMMON = new Set(
  "lda sta ldx ldy stx sty stz cmp cpx cpy inc dec inx iny dex dey bne beq bcc bcs bpl rts".split(" "),
);
const USUAL = new Set("jsr jmp clc sec tax tay txa tya pha pla bmi bra phx phy plx ply rti".split(" "));
const RARE = new Set("sed clv cli bvc bvs php plp tsx".split(" "));
/** The ROMs of most machines lie above this. */
const FIRST_ROM_ADDRESS = 0xa000;

const SCORE = { common: 2, usual: 1, rare: -2, odd: -5, knownCode: 3, impossible: -100 } as const;

function opcodeScore(flow: Flow, decoded: Decoded): number {
  const { mnemonic, mode } = decoded.opcode;
  if (flow.isUndocumented(decoded) || mnemonic === "brk") return SCORE.odd;
  if (mode === "izx" || RARE.has(mnemonic)) return SCORE.rare;
  if (COMMON.has(mnemonic)) return SCORE.common;
  return USUAL.has(mnemonic) || mode === "imm" || mode === "acc" ? SCORE.usual : 0;
}

function targetScore(flow: Flow, region: Region, decoded: Decoded): number {
  const target = targetOf(decoded);
  if (target === undefined) return 0;
  const cell = flow.image.locate(target, region);
  if (cell === undefined && decoded.opcode.mode === "rel") return SCORE.impossible;
  if (cell === undefined) return target >= FIRST_ROM_ADDRESS ? 0 : SCORE.rare;
  if (useOf(cell) === Use.Opcode) return SCORE.knownCode;
  return useOf(cell) === Use.Unknown ? 0 : SCORE.odd;
}

/** Scores the run from each of its instructions on. Tables repeat themselves, so a repeat gains nothing. */
export function codeScores(flow: Flow, region: Region, { instructions, end }: Run): number[] {
  if (end === "nonsense" || end === "edge") return instructions.map(() => SCORE.impossible);
  const starts = new Set(instructions.map(({ address }) => address));
  const last = instructions.at(-1)?.address ?? 0;
  const totals: number[] = [];
  let total = 0;
  for (let index = instructions.length - 1; index >= 0; index--) {
    const decoded = instructions[index]!;
    const before = instructions[index - 1];
    const target = targetOf(decoded) ?? -1;
    const splitsInstruction = target > decoded.address && target < last && !starts.has(target);
    const score = opcodeScore(flow, decoded) + (splitsInstruction ? SCORE.odd : targetScore(flow, region, decoded));
    total += before?.opcode === decoded.opcode && before.value === decoded.value ? Math.min(score, 0) : score;
    totals.push(total);
  }
  return totals.reverse();
}
