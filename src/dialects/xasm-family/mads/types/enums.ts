// Enums: constants that count up in a scope of their own. As a type, an enum is as wide as its largest member needs.

import { Char } from "../../../../base/characters.js";
import type { Range } from "../../../../source/source.js";
import type { NameNode } from "../../../../syntax/expression.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { Lister } from "../lister.js";
import type { Callee } from "../symbol.js";
import type { BodyGrammar, Directive, MadsExpression } from "../syntax.js";
import { atDirective, blockName, closer, openBody } from "./bodies.js";
import type { DataTypes } from "./data-types.js";
import type { Memory } from "./memory.js";

const ENUM = { opener: ".enum", closer: ".ende" };

interface Member {
  readonly name: NameNode;
  readonly value: MadsExpression | undefined;
}

export class Enums implements Feature {
  readonly directives: Record<string, Directive>;
  private next = 0;
  private largest = 0;

  constructor(
    private readonly mads: MadsAssembler,
    private readonly types: DataTypes,
    private readonly memory: Memory,
    private readonly lister: Lister | undefined,
  ) {
    this.directives = {
      ".enum": {
        help: "Declare constants that count up from 0, up to .ende.",
        ownsLabel: true,
        parse: (parser, word, label) => {
          const name = blockName(parser, label);
          return { run: () => this.begin(name, word) };
        },
      },
      ".ende .eend": closer(mads, ENUM, "End an enum."),
    };
  }

  // members = { reference ["=" expression] [","] }
  private readonly grammar: BodyGrammar = (parser) => {
    if (atDirective(parser)) return undefined;
    const members: Member[] = [];
    do {
      const name = parser.reference("label");
      parser.accept(Char.Colon);
      const hasValue =
        parser.acceptPastBlanks(Char.Equals) || (parser.skipBlanks() && parser.acceptWord("equ ", "directive"));
      members.push({ name, value: hasValue ? parser.expression() : undefined });
      parser.acceptPastBlanks(Char.Comma);
    } while (parser.peekPastBlanks() !== Char.End);
    return { run: () => this.addMembers(members) };
  };

  /** Unlike an instance of a struct, one of an enum is written, as zeros. */
  private readonly instance: Callee = {
    parseCall: ({ name }) => ({ run: () => this.memory.store(0, this.types.typeNamed(name)?.size ?? 1, name) }),
  };

  private begin(name: NameNode, word: Range): void {
    const { mads } = this;
    const symbol = mads.labels.define(name, 0, "constant");
    const members = mads.labels.scopeNamed(name);
    this.next = this.largest = 0;
    if (symbol) {
      symbol.role = "enum";
      symbol.callee = this.instance;
    }
    const onClose = (): void => {
      const size = 1 + [0xff, 0xffff, 0xffffff].filter((highest) => this.largest > highest).length;
      if (symbol) this.types.setType(symbol, { size, members });
    };
    openBody(mads, word, { kind: ENUM, grammar: this.grammar, scope: members, onClose });
  }

  private addMembers(members: readonly Member[]): void {
    const { mads, lister } = this;
    lister?.showNothing();
    for (const { name, value } of members) {
      const number = value ? mads.number(value) : this.next;
      mads.labels.define(name, number, "constant");
      this.next = number + 1;
      this.largest = Math.max(this.largest, Math.abs(number));
      if (members.length > 1) lister?.addRow(name.name.text, () => lister.showValue(number));
      else lister?.showValue(number);
    }
  }
}
