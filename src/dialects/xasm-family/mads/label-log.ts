// Notes each definition of a pass in order, from which the label table and the headers are written.

import type { Scope } from "../../../engine/symbols.js";
import type { Feature, MadsAssembler } from "./assembler.js";
import type { LabelRow } from "./label-files.js";
import type { MadsSymbol } from "./symbol.js";

interface Definition {
  readonly symbol: MadsSymbol;
  readonly value: number;
  readonly bank: number;
  readonly isInProcedure: boolean;
}

function isUnnamed(scope: Scope | undefined): boolean {
  return scope !== undefined && (scope.serial > 0 || isUnnamed(scope.parent));
}

export class LabelLog implements Feature {
  private definitions: Definition[] = [];

  constructor(private readonly mads: MadsAssembler) {
    mads.labels.onDefine.push((symbol) => {
      if (symbol.kind === "variable" || isUnnamed(symbol.scope)) return;
      const isInProcedure = mads.blocks.stack.some(({ kind }) => kind.opener === ".proc");
      const { line } = mads.engine.position;
      // The label of an operand comes before that of its line.
      const isSecond =
        line.directive?.isInstruction &&
        line.label &&
        this.definitions.at(-1)?.symbol.line === line &&
        symbol.end !== line.label.end;
      const definition = { symbol, value: symbol.value, bank: symbol.bank, isInProcedure };
      this.definitions.splice(this.definitions.length - (isSecond ? 1 : 0), 0, definition);
    });
  }

  startPass(): void {
    this.definitions = [];
  }

  /** A symbol gets its role after its value, so the rows are made at the end. */
  rows(): LabelRow[] {
    const { labels } = this.mads;
    let externalCount = 0;
    const listed = this.definitions.filter(({ symbol }) => symbol.role !== "field");
    return listed.map(({ symbol, value, bank, isInProcedure }) => {
      const isExternal = symbol.relocation?.section.isExternal === true && symbol.kind === "constant" && value === 0;
      if (isExternal)
        return { name: labels.spelling(symbol), value: externalCount++, bank, role: "external", isInProcedure };
      const role = symbol.role ?? (symbol.kind === "constant" ? "constant" : "label");
      return { name: labels.spelling(symbol), value: symbol.serial ?? value, bank, role, isInProcedure };
    });
  }
}
