// pico's rules, and what its own statements do. Conditions, macros, scopes and includes are the engine's: pico only
// spells them.

import type { Job } from "../../../src/engine/dialect.js";
import { widthFor } from "../../../src/engine/encoder.js";
import { Engine, type Language, type Rules } from "../../../src/engine/engine.js";
import { USUAL_FIELDS } from "../../../src/engine/fields.js";
import { Common, type Named } from "../../../src/engine/statements.js";
import { ProgramSymbol, type SymbolKind } from "../../../src/engine/symbols.js";
import { textIn, type Value } from "../../../src/engine/value.js";
import type { Line, Source } from "../../../src/source/source.js";
import type { CallNode } from "../../../src/syntax/expression.js";
import { plainLine, splitLines } from "../../../src/syntax/lines.js";
import { type Action, Kind, PicoParser } from "./parser.js";

function rulesFor(parser: PicoParser): Rules<Line, ProgramSymbol> {
  return {
    symbolClass: ProgramSymbol,
    forwardInConstants: "none",
    hasFixedSizes: false,
    cpus: ["6502"],
    fields: USUAL_FIELDS,
    indirectJumpBug: "lint",
    conditionals: { spellings: { if: "~when", else: "~else", end: "~done" } },
    scopeCloser: "~endscope",
    macros: {
      noun: "macro",
      opener: "~macro",
      closer: "~endmacro",
      openerKind: Common.MacroStart,
      closerKind: Common.MacroEnd,
      statementsOf: (line) => [parser.statement(line).action],
      substitution: { placeholder: /\\(\d)/g, makeLine: plainLine },
    },
  };
}

export class PicoAssembler implements Language<Line, never> {
  readonly engine: Engine<Line, never>;
  private readonly parser = new PicoParser();

  constructor(private readonly job: Job) {
    this.engine = new Engine(job, rulesFor(this.parser), this);
    this.parser.tokens = this.engine.analysis?.tokens;
  }

  readProgram(): void {
    this.engine.reader.readSource(this.job.main);
  }

  splitLines(source: Source): Line[] {
    return splitLines(source, plainLine);
  }

  execute(line: Line): void {
    const { conditionals, emitter, evaluator } = this.engine;
    const { label, action } = this.parser.statement(line);
    if (!conditionals.isLive && action.kind !== Common.Conditional) return;
    if (label && action.kind === Kind.Equate) this.define(label, "constant", evaluator.evaluate(action.value));
    else if (label) this.define(label, "label", emitter.address);
    this.act(action);
  }

  /** The only function is `length`. */
  callValue(node: CallNode<never>): Value {
    return textIn(this.engine.evaluator.evaluateAny(node.arguments[0]!))?.length ?? 0;
  }

  private define(label: Named, kind: SymbolKind, value: Value): void {
    const symbol = this.engine.symbols.claim(label.name, kind, label);
    if (symbol) this.engine.symbols.define(symbol, value, label);
  }

  private act(action: Action): void {
    const { emitter, encoder, evaluator } = this.engine;
    switch (action.kind) {
      case Kind.Equate:
        return;
      case Kind.Instruction: {
        const operand = action.value ? evaluator.evaluate(action.value) : 0;
        const opcode = encoder.select(action.instruction, action.form, widthFor(operand), action);
        return encoder.instruction(opcode, operand, action.value ?? action);
      }
      case Kind.Bytes:
        for (const value of action.values) encoder.put(USUAL_FIELDS.immediate, evaluator.evaluate(value), value);
        return;
      case Kind.Origin: {
        const address = evaluator.requireConstant(action.value, "the address");
        return emitter.place({ loadAddress: address, runAddress: address });
      }
      default:
        return this.engine.execute(action);
    }
  }
}
