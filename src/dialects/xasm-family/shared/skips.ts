// Skips and repeats, such as `sne` and `rne`. They branch by units and not by labels, so this remembers where the last
// unit began, and which skip has to go over the next. A unit is one statement that emits bytes.

import { branchTooFar, reaches } from "../../../cpu/errors.js";
import { BRANCH_LENGTH } from "../../../cpu/instruction-set.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Engine } from "../../../engine/engine.js";
import { USUAL_FIELDS } from "../../../engine/fields.js";
import type { Range, Span } from "../../../source/source.js";
import { type Command, codeOf, Family } from "./commands.js";

export class Skips {
  /** Whether the last statement was more than one unit. */
  followsMany = false;
  private lastAddress: number | undefined = undefined;
  /** The skip that waits for a unit, with the offset of the byte that takes its distance, and its end. */
  private skip: { readonly span: Span; readonly offset: number; readonly address: number } | undefined = undefined;

  constructor(private readonly parts: Pick<Engine, "position" | "report" | "emitter" | "encoder">) {}

  /** Emits a skip or a repeat, as a unit of its own. */
  emitBranch({ family, instruction }: Command, range: Range): void {
    const { encoder, emitter, position } = this.parts;
    const start = emitter.address;
    // A skip goes over nothing, until the next unit ends.
    const target = family === Family.Skip ? start + BRANCH_LENGTH : this.repeatTarget(range);
    encoder.opcode(codeOf(instruction));
    encoder.put(USUAL_FIELDS.branch, target, range);
    this.endUnit(start);
    if (family === Family.Skip)
      this.skip = { span: position.span(range), offset: emitter.length - 1, address: emitter.address };
  }

  /** Takes the bytes from this address on as one unit. */
  endUnit(start: number): void {
    const { emitter, report } = this.parts;
    this.followsMany = false;
    if (emitter.address === start) return;
    if (this.skip) {
      const length = emitter.address - this.skip.address;
      emitter.data[this.skip.offset] = length;
      if (!reaches(length)) report.inLastPass("error", branchTooFar(this.skip.span, length, []));
    }
    this.skip = undefined;
    this.lastAddress = start;
  }

  /** Takes all that the work emits as one unit. */
  asOneUnit(work: () => void): void {
    const { skip } = this;
    const start = this.parts.emitter.address;
    this.skip = undefined;
    work();
    this.skip ??= skip;
    this.endUnit(start);
  }

  /** Call before a line of several units. */
  beforeMany(range: Range): void {
    const message = "the skip goes over only the first instruction of this line";
    if (this.skip) this.parts.report.warn(this.aboutSkip("partial-skip", message, range));
  }

  /** Call when the origin changes. A repeat may go back to `unitAddress`, if one is given. */
  interrupt(range: Range, unitAddress?: number): void {
    if (this.skip) this.parts.report.error(this.aboutSkip("nothing-to-skip", "a skip cannot go over this", range));
    this.skip = undefined;
    this.lastAddress = unitAddress;
  }

  finishPass(): void {
    const { skip, parts } = this;
    if (skip) parts.report.error(new Diagnostic("nothing-to-skip", "there is no instruction to skip", skip.span));
  }

  private aboutSkip(code: "partial-skip" | "nothing-to-skip", message: string, range: Range): Diagnostic {
    const notes = [{ message: "the skip is here", span: this.skip!.span }];
    return new Diagnostic(code, message, this.parts.position.span(range), notes);
  }

  private repeatTarget(range: Range): number {
    const span = this.parts.position.span(range);
    if (this.lastAddress === undefined) {
      throw new Diagnostic("nothing-to-repeat", "there is no instruction to repeat since the last org", span);
    }
    const message = "only the last instruction before this is repeated";
    if (this.followsMany) this.parts.report.inLastPass("warn", new Diagnostic("partial-repeat", message, span));
    return this.lastAddress;
  }
}
