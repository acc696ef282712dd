// Conditional assembly. A condition may read any name, and an unknown one counts as 0.

import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { BranchWord } from "../../../engine/conditionals.js";
import type { Feature, MadsAssembler } from "./assembler.js";
import type { LineParser } from "./parser.js";
import type { Directive } from "./syntax.js";

type Test = () => boolean;

export class Conditions implements Feature {
  readonly directives = {
    ".if ift": this.branch("if", "Assemble what follows if the value is not 0.", (parser) => this.value(parser)),
    ".ifdef": this.branch("if", "Assemble what follows if the name is defined.", (parser) =>
      this.defined(parser, true),
    ),
    ".ifndef": this.branch("if", "Assemble what follows unless the name is defined.", (parser) =>
      this.defined(parser, false),
    ),
    ".elseif .elif eli": this.branch(
      "elseIf",
      "Assemble what follows if no branch before was taken and the value is not 0.",
      (parser) => this.value(parser),
    ),
    ".else els": this.branch("else", "Assemble what follows if no branch before was taken."),
    ".endif .fi eif": this.branch("end", "End a condition."),
  };

  constructor(private readonly mads: MadsAssembler) {}

  /** A syntax error in the test counts only if the answer matters. */
  private branch(word: BranchWord, help: string, parseTest?: (parser: LineParser) => Test): Directive {
    const parse: Directive["parse"] = (parser, range) => {
      const { conditionals } = this.mads.engine;
      const span = { line: parser.line, ...range };
      const parsed = parser.attempt(() => {
        const test = parseTest?.(parser);
        if (test) parser.endStatement();
        else parser.rest();
        return test;
      });
      const test = (): boolean => {
        if (parsed instanceof Diagnostic) throw parsed;
        return parsed?.() ?? true;
      };
      return { run: () => conditionals.branch(word, span, test) };
    };
    return { help, parse, countsWhenSkipped: true };
  }

  private value(parser: LineParser): Test {
    const value = parser.expression();
    return () => this.mads.number(value) !== 0;
  }

  private defined(parser: LineParser, wanted: boolean): Test {
    const name = parser.functionOperand(() => parser.reference());
    parser.rest();
    return () => this.mads.labels.isDefined(name) === wanted;
  }
}
