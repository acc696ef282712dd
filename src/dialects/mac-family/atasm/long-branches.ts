// `JEQ` and its kin: a plain branch if the target is defined above and near, else the opposite branch over a `JMP`.

import type { Engine } from "../../../engine/engine.js";
import { numberOf, type Value, waitsFor } from "../../../engine/value.js";
import type { Line } from "../../../source/source.js";
import type { LongBranch } from "./syntax.js";

const JMP = 0x4c;

/** A long branch that is a plain one, or could be. */
export interface NearBranch {
  readonly statement: LongBranch;
  readonly line: Line;
  /** The line that ATasm's reports name for the branch. */
  readonly reportedLine: Line;
  readonly isShort: boolean;
  /** The displacement of a short branch, or the distance from the first byte of a long one. */
  readonly distance: number;
}

/** ATasm's limit is one less than a branch can do (long-branch-is-short-from-minus-128-to-126). */
function isNear(distance: number): boolean {
  return distance >= -128 && distance <= 126;
}

/** Gives the facts for ATasm's report if the target is near. */
export function emitLongBranch(
  { emitter, encoder, position }: Pick<Engine, "emitter" | "encoder" | "position">,
  statement: LongBranch,
  target: Value,
  reportedLine: Line,
): NearBranch | undefined {
  const branch = statement.branch.opcodes[0]!;
  const displacement = encoder.branchDistance(numberOf(target));
  const isShort = waitsFor(target) === undefined && isNear(displacement);
  const distance = isShort ? displacement : numberOf(target) - emitter.address;
  if (isShort) {
    encoder.opcode(branch.code);
    emitter.byte(displacement);
  } else {
    encoder.branchOverJump(branch);
    encoder.opcode(JMP);
    emitter.word(numberOf(target));
  }
  return isNear(distance) ? { statement, line: position.line, reportedLine, isShort, distance } : undefined;
}
