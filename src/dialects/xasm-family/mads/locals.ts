// `.local` opens a scope, and `.use` makes the names of one visible in another.

import { Char } from "../../../base/characters.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { definedHere } from "../../../engine/errors.js";
import type { Range } from "../../../source/source.js";
import type { NameNode } from "../../../syntax/expression.js";
import type { Feature, MadsAssembler } from "./assembler.js";
import type { BlockKind } from "./open-blocks.js";
import type { LineParser } from "./parser.js";
import type { MadsSymbol } from "./symbol.js";
import type { MadsExpression, Statement } from "./syntax.js";

export const LOCAL: BlockKind = { opener: ".local", closer: ".endl" };

interface Local {
  readonly word: Range;
  readonly name: NameNode | undefined;
  /** Whether `+` reopens a scope by its full name. */
  readonly isElsewhere: boolean;
  readonly runAddress: MadsExpression | undefined;
}

export class Locals implements Feature {
  readonly directives: Feature["directives"] = {
    ".local": {
      help: "Open a scope, with an optional name and an optional address at which its code runs.",
      parse: (parser, word, label) => this.parseLocal(parser, word, label),
      ownsLabel: true,
    },
    ".endl .lend": {
      help: "Close a .local.",
      parse: (_, word) => ({ run: () => this.mads.blocks.close(LOCAL, word) }),
    },
    ".use .using": {
      help: "Seek names in these scopes too, up to the end of the current one.",
      parse: (parser) => this.parseUse(parser),
    },
  };
  private unnamedCount = 0;
  /** The size that the last pass left for each name. A reopened scope has that of its last part. */
  private readonly sizes = new Map<MadsSymbol, number | undefined>();

  constructor(private readonly mads: MadsAssembler) {
    mads.labels.onAmbiguousUse = (symbol, node) => {
      const { position, report } = mads.engine;
      const message = `"${symbol.fullName}" is ambiguous: it names several parts of a .local`;
      report.inLastPass("warn", new Diagnostic("ambiguous-label", message, position.span(node), [definedHere(symbol)]));
    };
  }

  startPass(): void {
    this.unnamedCount = 0;
  }

  finishPass(): void {
    for (const [symbol, size] of this.sizes) {
      if (size === symbol.size) continue;
      this.sizes.set(symbol, symbol.size);
      this.mads.requirePass();
    }
  }

  // local = [["+"] reference] ["," expression]
  private parseLocal(parser: LineParser, word: Range, label: NameNode | undefined): Statement {
    const isElsewhere = label === undefined && parser.acceptPastBlanks(Char.Plus);
    parser.skipBlanks();
    const name = label ?? (parser.atName || isElsewhere ? parser.reference("label") : undefined);
    const local = { word, name, isElsewhere, runAddress: parser.nextItem() ? parser.expression() : undefined };
    return { run: () => this.open(local) };
  }

  private open({ word, name, isElsewhere, runAddress }: Local): void {
    const { mads } = this;
    const { labels, blocks, engine } = mads;
    const { emitter } = engine;
    const restoreAddress = runAddress && mads.runAt(mads.number(runAddress));
    if (name && isElsewhere) labels.valueOf(name);
    const symbol = name && !isElsewhere ? labels.defineArea(name, mads.hereValue()) : undefined;
    if (symbol && !this.sizes.has(symbol)) this.sizes.set(symbol, undefined);
    const start = emitter.address;
    const outer = isElsewhere ? engine.scopes.global : labels.outside;
    const scope = name ? labels.scopeNamed(name, outer) : labels.unnamedScope(++this.unnamedCount);
    blocks.openLocal(LOCAL, word, scope, () => {
      if (symbol) symbol.size = emitter.address - start;
      restoreAddress?.();
    });
  }

  // use = reference { "," reference }
  private parseUse(parser: LineParser): Statement {
    const { labels } = this.mads;
    const names = parser.commaList(() => {
      parser.skipBlanks();
      return parser.reference();
    });
    return {
      run() {
        for (const name of names) labels.addSearchPath(name);
      },
    };
  }
}
