// What the blocks that declare a type or an array have in common: a name, and lines with a grammar of their own.

import { Char } from "../../../../base/characters.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import type { Range } from "../../../../source/source.js";
import type { NameNode } from "../../../../syntax/expression.js";
import type { MadsAssembler } from "../assembler.js";
import type { MadsScope } from "../labels.js";
import type { BlockKind } from "../open-blocks.js";
import type { LineParser } from "../parser.js";
import type { BodyGrammar, Directive } from "../syntax.js";

/** A block's name is the line's label, or follows the directive. */
export function blockName(parser: LineParser, label: NameNode | undefined): NameNode {
  if (label) return label;
  parser.skipBlanks();
  const name = parser.reference("label");
  if (!parser.isReserved(name)) return name;
  throw new Diagnostic("reserved-name", "an instruction's name cannot name a block", parser.spanFrom(name.start));
}

export function closer(mads: MadsAssembler, kind: BlockKind, help: string): Directive {
  const parse: Directive["parse"] = (parser, word) => {
    parser.skipComment();
    return { run: () => mads.blocks.close(kind, word) };
  };
  return { help, parse };
}

/** Conditions and dotted directives keep their meaning in a body. The cursor is left at the line's first word. */
export function atDirective(parser: LineParser): boolean {
  return parser.peekPastBlanks() === Char.Dot || parser.current.directive?.countsWhenSkipped === true;
}

export interface Body {
  readonly kind: BlockKind;
  readonly grammar: BodyGrammar;
  readonly scope?: MadsScope;
  onClose(): void;
}

export function openBody(mads: MadsAssembler, word: Range, { kind, grammar, scope, onClose }: Body): void {
  const outer = mads.grammar;
  mads.blocks.open(kind, word, scope, () => {
    mads.grammar = outer;
    onClose();
  });
  mads.grammar = grammar;
}

/** Gives a row that reads more than the word's present row does, such as `dta` with the name of a struct. */
export function extended(
  mads: MadsAssembler,
  word: string,
  parse: (usual: Directive) => Directive["parse"],
): Directive {
  const usual = mads.parser.directives.get(word)!;
  return { ...usual, parse: parse(usual) };
}
