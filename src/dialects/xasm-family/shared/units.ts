// Emits xasm's units. A unit is one instruction, pseudo command, `dta` or `ins` that emits bytes.

import { Family } from "./commands.js";
import { DataEmitter, type EngineParts } from "./data.js";
import { InstructionEmitter, type InstructionRules } from "./instructions.js";
import { Skips } from "./skips.js";
import { type Instruction, Kind, type Pair, type Unit } from "./syntax.js";
import type { XexBlocks } from "./xex-blocks.js";

export class Units<S> extends Skips {
  readonly instructions: InstructionEmitter<S>;
  readonly data: DataEmitter<S>;
  /** The value of `*`, which is the address of the current statement, unit or item of data. */
  here = 0;

  constructor(
    private readonly engine: EngineParts<S>,
    private readonly blocks: Pick<XexBlocks, "beforeBytes" | "requireOrigin">,
    rules: InstructionRules<S>,
  ) {
    super(engine);
    this.instructions = new InstructionEmitter(engine, rules);
    this.data = new DataEmitter(engine, blocks);
  }

  /** Gives the length of the unit. */
  emit(unit: Unit<S>): number {
    const { emitter } = this.engine;
    const start = emitter.address;
    this.here = start;
    if (unit.kind === Kind.Instruction) this.emitInstruction(unit);
    else {
      if (unit.kind === Kind.Insert) this.data.emitBytes(this.data.insertedBytes(unit));
      else {
        for (const item of unit.items) {
          this.here = emitter.address;
          this.data.emitItem(item);
        }
      }
      this.endUnit(start);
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

  private emitInstruction(statement: Instruction<S>): void {
    const { command } = statement;
    const start = this.here;
    this.blocks.beforeBytes();
    if (command.family === Family.Branch) this.blocks.requireOrigin(statement);
    if (command.family === Family.Skip || command.family === Family.Repeat) return this.emitBranch(command, statement);
    this.instructions.emit(statement);
    this.endUnit(start);
  }
}
