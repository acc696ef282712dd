// `blk`, which opens a block of the object file, or writes one that updates others. Only the first letter of each of
// its words counts.

import { Char, IS_LETTER } from "../../../../base/characters.js";
import { alternatives } from "../../../../base/text.js";
import type { Range } from "../../../../source/source.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { LineParser } from "../parser.js";
import type { Directive } from "../syntax.js";
import type { Layout } from "./layout.js";
import type { Modules } from "./modules.js";
import { parseSymbolName, type Sparta } from "./sparta.js";

const EXTENDED_MEMORY = 2;

function keyword<Word extends string>(parser: LineParser, words: readonly Word[]): Word {
  parser.skipBlanks();
  const start = parser.position;
  const word = words.find((each) => parser.sees(each[0]!));
  if (word === undefined) throw parser.expected(alternatives(words));
  parser.skip(IS_LETTER);
  parser.mark("directive", start);
  parser.skipBlanks();
  return word;
}

export class BlockDirective implements Feature {
  readonly directives: Record<string, Directive> = {
    blk: {
      help: "Open a block: none, dos, sparta, reloc or empty. Or update: address, symbols, external, public or new.",
      parse: (parser, word) => ({ run: this.parse(parser, word) }),
    },
  };

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
    private readonly sparta: Sparta,
    private readonly modules: Modules,
  ) {}

  // blk = ("none" | "dos" | "sparta") expression | "reloc" memory | "empty" expression memory | "update" update
  private parse(parser: LineParser, word: Range): () => void {
    const { layout, sparta } = this;
    const kind = keyword(parser, ["none", "dos", "sparta", "reloc", "empty", "update"]);
    const action = (): (() => void) => {
      if (kind === "update") return this.update(parser);
      if (kind === "reloc") {
        const memory = this.memory(parser);
        return () => sparta.openRelocatable(memory());
      }
      if (kind === "empty") {
        const size = parser.tightly(() => parser.expression());
        const memory = this.memory(parser);
        return () => sparta.openEmpty(layout.inRange(size, "a size", 0, 0xffff), memory());
      }
      const address = parser.expression();
      if (kind === "sparta") return () => sparta.openFixed(layout.address(address));
      return () => {
        layout.requireFixedAddresses(word);
        if (kind === "none") layout.switches.set("h", false);
        layout.moveTo(layout.address(address));
      };
    };
    const run = action();
    return () => {
      for (const listener of this.mads.beforeOrigin) listener();
      run();
    };
  }

  // memory = "main" | "extended" | expression
  private memory(parser: LineParser): () => number {
    const next = parser.peekPastBlanks();
    if (next === Char.End || IS_LETTER[next]) {
      const memory = keyword(parser, ["main", "extended"]) === "main" ? 0 : EXTENDED_MEMORY;
      return () => memory;
    }
    const type = parser.expression();
    return () => this.layout.inRange(type, "a type of memory", 0, 0xff);
  }

  // update = "address" | "symbols" | "external" | "public" | "new" expression string
  private update(parser: LineParser): () => void {
    const { mads, layout, sparta, modules } = this;
    switch (keyword(parser, ["address", "symbols", "external", "public", "new"])) {
      case "address":
        return () => (layout.kind === "sparta" ? sparta.updateAddresses() : modules.updateAddresses());
      case "symbols":
        return () => sparta.updateSymbols();
      case "external":
        return () => modules.updateExternals();
      case "public":
        return () => modules.updatePublics();
      case "new": {
        const address = parser.tightly(() => parser.expression());
        const name = parseSymbolName(parser);
        return () => layout.insert(sparta.symbolBlock(mads.evaluate(address), name, address));
      }
    }
  }
}
