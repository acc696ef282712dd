// The bank counter, which every new label remembers. After `opt b+` a change of bank also calls the source's own macro
// @BANK_ADD, which emits the code that switches banks while the program loads.

import { Char } from "../../../../base/characters.js";
import { latin1Bytes } from "../../../../base/text.js";
import { type Range, SourceBuilder } from "../../../../source/source.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import { lineOf } from "../lines.js";
import type { LineParser } from "../parser.js";
import type { Directive, LeafSyntax, MadsLine, Statement } from "../syntax.js";
import type { Layout } from "./layout.js";

export class Banks implements Feature {
  readonly directives: Record<string, Directive> = {
    lmb: {
      help: "Set the bank counter to #value.",
      parse: (parser, word) => {
        parser.skipBlanks();
        parser.expect(Char.Hash);
        const bank = parser.expression();
        // MADS 2.1.8 passes no address to the macro here, whatever follows.
        if (parser.nextItem()) parser.expression();
        return this.change(parser, word, "L", () => this.layout.inRange(bank, "a bank", 0, 0xff));
      },
    },
    nmb: {
      help: "Add one to the bank counter.",
      parse: (parser, word) => this.change(parser, word, "N", () => this.mads.labels.bank + 1),
    },
    rmb: { help: "Set the bank counter to 0.", parse: (parser, word) => this.change(parser, word, "R", () => 0) },
  };
  readonly leaves: Record<string, LeafSyntax> = {
    "=": {
      parse: (parser) => {
        const { labels } = this.mads;
        if (parser.accept(Char.Star)) return { evaluate: () => labels.bank };
        const name = parser.functionOperand(() => parser.reference());
        return {
          evaluate: () => {
            const value = labels.valueOf(name);
            return labels.find(name)?.bank ?? value;
          },
        };
      },
    },
  };

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
  ) {}

  /** The rest of the line is an address for the macro. */
  private change(parser: LineParser, word: Range, letter: string, nextBank: () => number): Statement {
    const { mads, layout } = this;
    const { line } = parser;
    const address = parser.rest();
    let call: MadsLine | undefined;
    return {
      run: () => {
        layout.requireFixedAddresses(word);
        mads.labels.bank = nextBank();
        if (!layout.switches.on.b) return;
        if (call === undefined) {
          const text = new SourceBuilder();
          text.insert(latin1Bytes(` @BANK_ADD '${letter}' `), { line, ...word });
          text.copy(line, address.start, address.end);
          call = lineOf(text, line);
        }
        mads.executeInside(call);
      },
    };
  }
}
