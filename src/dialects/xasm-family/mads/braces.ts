// Braces at the start of a line, which may stand around the lines of a block. The closing one ends the block.

import { Char } from "../../../base/characters.js";
import { strayEnd } from "../../../engine/errors.js";
import type { Range } from "../../../source/source.js";
import type { Feature, MadsAssembler } from "./assembler.js";
import type { Directive } from "./parser.js";
import { NOTHING, type Statement } from "./statements.js";

export class Braces implements Feature {
  readonly directives: Record<string, Directive> = {
    "{": { parse: (parser, word) => (parser.acceptPastBlanks(Char.CloseBrace) ? this.closer(word) : NOTHING) },
    "}": { parse: (_, word) => this.closer(word) },
  };

  constructor(private readonly mads: MadsAssembler) {}

  private closer(word: Range): Statement {
    const { blocks, engine } = this.mads;
    return {
      run() {
        const block = blocks.stack.at(-1);
        if (block === undefined) throw strayEnd(engine.position.span(word), "}", "block");
        blocks.close(block.kind, word);
      },
    };
  }
}
