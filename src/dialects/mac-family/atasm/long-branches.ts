// `JEQ` and its kin: a plain branch if the target is defined above and near, else the opposite branch over a `JMP`.

import { BRANCH_LENGTH, JUMP_LENGTH, oppositeBranch } from "../../../cpu/instruction-set.js";
import type { Line } from "../../../source/source.js";
import type { AtasmAssembler } from "./assembler.js";
import type { LongBranch } from "./syntax.js";

const JMP = 0x4c;

/** A long branch that is a plain one, or could be. */
export interface NearBranch {
  readonly statement: LongBranch;
  readonly line: Line;
  /** The line that ATasm's reports name for it. */
  readonly reportedLine: Line;
  readonly isShort: boolean;
  /** Of a short one, its displacement; of a long one, the distance from its first byte. */
  readonly distance: number;
}

/** One less than a branch can do (long-branch-is-short-from-minus-128-to-126). */
function isNear(distance: number): boolean {
  return distance >= -128 && distance <= 126;
}

export function emitLongBranch(assembler: AtasmAssembler, statement: LongBranch): void {
  const { emitter, line, frame } = assembler;
  const { code } = statement.branch.opcodes[0]!;
  const target = assembler.word(statement.target);
  const displacement = target - emitter.address - BRANCH_LENGTH;
  const isShort = assembler.lateName === undefined && isNear(displacement);
  const distance = isShort ? displacement : target - emitter.address;
  if (isNear(distance)) {
    assembler.nearBranches.push({
      statement,
      line,
      reportedLine: assembler.reportedLine(line, frame),
      isShort,
      distance,
    });
  }
  assembler.opcode(isShort ? code : oppositeBranch(code));
  emitter.byte(isShort ? displacement : JUMP_LENGTH);
  if (isShort) return;
  assembler.opcode(JMP);
  emitter.word(target);
}
