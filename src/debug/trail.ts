// The instruction and the calls at each of the latest positions of a run. A position is a count of steps. From these,
// a motion backwards finds its goal before the machine moves, and the call stack goes back with the machine.

import type { Call } from "./call-stack.js";
import type { SourceMap } from "./source-map.js";
import { isInSight, isSameStatement, type Statement, statementsOf } from "./statements.js";

export const TRAIL_LENGTH = 1 << 18;
const INDEX_MASK = TRAIL_LENGTH - 1;
/** This stands for the address at a step that entered an interrupt or waited. */
export const NO_INSTRUCTION = -1;

export interface Destination {
  readonly position: number;
  readonly statement?: Statement;
}

export class Trail {
  oldest = 0;
  private readonly addresses = new Int32Array(TRAIL_LENGTH);
  private readonly calls = new Array<Call>(TRAIL_LENGTH);

  /** Positions are recorded in order, from `oldest` or from one that was recorded before. */
  record(position: number, address: number, call: Call): void {
    this.addresses[position & INDEX_MASK] = address;
    this.calls[position & INDEX_MASK] = call;
    if (position - this.oldest >= TRAIL_LENGTH) this.oldest++;
  }

  callAt(position: number): Call {
    return this.calls[position & INDEX_MASK]!;
  }

  /** Before the trail, every step is taken for an instruction. */
  instructionsBefore(now: number, count: number): Destination {
    let [position, left] = [now, count];
    while (left > 0 && position > this.oldest) if (this.addresses[--position & INDEX_MASK] !== NO_INSTRUCTION) left--;
    return { position: position - left };
  }

  /** Finds the start of the statement that ran before `now`, leaving out deeper calls and code without source. */
  lineBefore(now: number, call: Call, from: Statement | undefined, map: SourceMap, memory: Uint8Array): Destination {
    let found: Destination = { position: this.oldest - 1 };
    let { depth } = call;
    for (let position = now - 1; position >= this.oldest; position--) {
      const depthThen = this.callAt(position).depth;
      if (depthThen > depth) continue;
      const statements = statementsOf(map.siteAt(this.addresses[position & INDEX_MASK]!, memory));
      if (statements.length === 0) continue;
      const { statement } = found;
      if (statement && (depthThen < depth || !statements.some((each) => isSameStatement(each, statement)))) break;
      found = { position, statement: statement ?? statements.find((each) => isInSight(each, from)) };
      depth = depthThen;
    }
    return found;
  }
}
