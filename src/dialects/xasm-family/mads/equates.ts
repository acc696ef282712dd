// Gives names their values.

import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { SymbolKind } from "../../../engine/symbols.js";
import type { Feature, MadsAssembler } from "./assembler.js";
import type { Directive } from "./syntax.js";

export class Equates implements Feature {
  readonly directives = {
    "equ =": this.equate("constant", "Give the line's label a value."),
    set: this.equate("variable", "Give the line's label a value that a later set may change."),
  };

  constructor(private readonly mads: MadsAssembler) {}

  private equate(kind: SymbolKind, help: string): Directive {
    const parse: Directive["parse"] = (parser, word, label) => {
      if (label === undefined) throw new Diagnostic("syntax", "this needs a label", { line: parser.line, ...word });
      const { mads } = this;
      const value = parser.expression();
      return { run: () => void mads.labels.define(label, mads.evaluate(value), kind) };
    };
    return { help, parse, ownsLabel: true };
  }
}
