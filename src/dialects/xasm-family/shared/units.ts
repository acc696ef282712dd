// Emits units. A unit is one instruction, pseudo command, `dta` or `ins` that emits bytes. Skips and repeats branch by
// units and not by labels, so this remembers where the last unit began, and which skip has to go over the next.

import { branchTooFar, reaches } from "../../../cpu/errors.js";
import { BRANCH_LENGTH } from "../../../cpu/instruction-set.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { USUAL_FIELDS } from "../../../engine/fields.js";
import type { Range, Span } from "../../../source/source.js";
import { codeOf, Family } from "./commands.js";
import { DataEmitter, type EngineParts } from "./data.js";
import { InstructionEmitter, type InstructionRules } from "./instructions.js";
import { type Instruction, Kind, type Pair, type Unit } from "./syntax.js";
import type { XexBlocks } from "./xex-blocks.js";

export class Units<S> {
  readonly instructions: InstructionEmitter<S>;
  readonly data: DataEmitter<S>;
  /** The value of `*`, which is the address of the current statement, unit or item of data. */
  here = 0;
  /** Whether the last statement was more than one unit. */
  followsMany = false;
  private lastAddress: number | undefined = undefined;
  /** The skip that waits for a unit, with the offset of the byte that takes its distance. */
  private skip: { readonly span: Span; readonly offset: number } | undefined = undefined;

  constructor(
    private readonly engine: EngineParts<S>,
    private readonly blocks: Pick<XexBlocks, "beforeBytes" | "requireOrigin">,
    rules: InstructionRules<S>,
  ) {
    this.instructions = new InstructionEmitter(engine, rules);
    this.data = new DataEmitter(engine, blocks);
  }

  /** Gives the length of the unit. */
  emit(unit: Unit<S>): number {
    const { emitter, position } = this.engine;
    const start = emitter.address;
    this.here = start;
    if (unit.kind === Kind.Instruction) this.emitInstruction(unit);
    else if (unit.kind === Kind.Insert) this.data.emitBytes(this.data.insertedBytes(unit));
    else {
      for (const item of unit.items) {
        this.here = emitter.address;
        this.data.emitItem(item);
      }
    }
    this.endUnit(start);
    if (unit.kind === Kind.Instruction && unit.command.family === Family.Skip) {
      this.skip = { span: position.span(unit), offset: emitter.length - 1 };
    }
    return emitter.address - start;
  }

  emitPair({ members }: Pair<S>): void {
    members.forEach((member, index) => {
      if (index > 1) this.followsMany = true;
      this.emit(member);
    });
    this.followsMany = true;
  }

  /** Takes the bytes from this address on as one unit. */
  endUnit(start: number): void {
    const { emitter, report } = this.engine;
    const length = emitter.address - start;
    this.followsMany = false;
    if (length === 0) return;
    if (this.skip) {
      emitter.data[this.skip.offset] = length;
      if (!reaches(length)) report.inLastPass("error", branchTooFar(this.skip.span, length, []));
    }
    this.skip = undefined;
    this.lastAddress = start;
  }

  /** Call before a line of several units. */
  beforeMany(range: Range): void {
    const message = "the skip goes over only the first instruction of this line";
    if (this.skip) this.engine.report.warn(this.aboutSkip("partial-skip", message, range));
  }

  /** Call when the origin changes. A repeat may go back to `unitAddress`, if one is given. */
  interrupt(range: Range, unitAddress?: number): void {
    if (this.skip) this.engine.report.error(this.aboutSkip("nothing-to-skip", "a skip cannot go over this", range));
    this.skip = undefined;
    this.lastAddress = unitAddress;
  }

  finishPass(): void {
    const { skip, engine } = this;
    if (skip) engine.report.error(new Diagnostic("nothing-to-skip", "there is no instruction to skip", skip.span));
  }

  private aboutSkip(code: "partial-skip" | "nothing-to-skip", message: string, range: Range): Diagnostic {
    const notes = [{ message: "the skip is here", span: this.skip!.span }];
    return new Diagnostic(code, message, this.engine.position.span(range), notes);
  }

  private emitInstruction(statement: Instruction<S>): void {
    const { encoder } = this.engine;
    const { family, instruction } = statement.command;
    this.blocks.beforeBytes();
    if (family === Family.Branch) this.blocks.requireOrigin(statement);
    if (family !== Family.Skip && family !== Family.Repeat) return this.instructions.emit(statement);
    // A skip goes over nothing, until the next unit ends.
    const target = family === Family.Skip ? this.here + BRANCH_LENGTH : this.repeatTarget(statement);
    encoder.opcode(codeOf(instruction));
    encoder.put(USUAL_FIELDS.branch, target, statement);
  }

  private repeatTarget(range: Range): number {
    const span = this.engine.position.span(range);
    if (this.lastAddress === undefined) {
      throw new Diagnostic("nothing-to-repeat", "there is no instruction to repeat since the last org", span);
    }
    const message = "only the last instruction before this is repeated";
    if (this.followsMany) this.engine.report.inLastPass("warn", new Diagnostic("partial-repeat", message, span));
    return this.lastAddress;
  }
}
