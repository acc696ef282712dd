// The functions that ask about a name or a file: how long it is, and where it is loaded.

import { isQuote } from "../../../../base/characters.js";
import type { Value } from "../../../../engine/value.js";
import type { NameNode } from "../../../../syntax/expression.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { LineParser } from "../parser.js";
import type { Leaf, LeafSyntax } from "../syntax.js";
import { offsetFrom } from "./data-types.js";

export class Sizes implements Feature {
  readonly leaves: Record<string, LeafSyntax> = {
    ".len .sizeof .filesize": {
      help: "The length in bytes of a procedure, a .local, an array, a type or a file.",
      parse: (parser) => parser.functionOperand(() => this.parseLength(parser)),
    },
    ".adr": {
      help: "The address at which a label is loaded, if it runs at another.",
      parse: (parser) => {
        const name = parser.functionOperand(() => parser.reference());
        return { evaluate: () => this.loadAddressOf(name) };
      },
    },
  };

  constructor(private readonly mads: MadsAssembler) {}

  private parseLength(parser: LineParser): Leaf {
    const { reader, position } = this.mads.engine;
    if (isQuote(parser.peek())) {
      const file = parser.fileName();
      return { evaluate: () => reader.findBinary(file.text, position.span(file)).bytes.length };
    }
    const name = parser.reference();
    return { evaluate: () => this.lengthOf(name) };
  }

  /** This is no use of the name, so it does not keep a procedure that `-x` would leave out. */
  private lengthOf(name: NameNode): Value {
    const { symbols, analysis, position } = this.mads.engine;
    const symbol = this.mads.labels.find(name);
    if (symbol === undefined) return symbols.missing(name);
    analysis?.reference(symbol, position.span(name), false);
    return symbol.size ?? 0;
  }

  private loadAddressOf(name: NameNode): Value {
    const { labels } = this.mads;
    const symbol = labels.find(name);
    return offsetFrom(labels.valueOf(name), symbol && !symbol.relocation ? symbol.loadOffset : 0);
  }
}
