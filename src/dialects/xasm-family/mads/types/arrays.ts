// Arrays. The lines of an `.array` block set elements in any order, and `.enda` writes them all. After `=` or `.ds`,
// `.array` only gives a shape to memory that is not written.

import { Char, isQuote } from "../../../../base/characters.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { outOfRange } from "../../../../engine/errors.js";
import { numberOf, type Value } from "../../../../engine/value.js";
import { screenCode } from "../../../../formats/atari/atascii.js";
import type { Range } from "../../../../source/source.js";
import type { NameNode } from "../../../../syntax/expression.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { Equates } from "../equates.js";
import type { Lister } from "../lister.js";
import type { LineParser } from "../parser.js";
import type { MadsSymbol } from "../symbol.js";
import type { BodyGrammar, Directive, MadsExpression, MadsLine } from "../syntax.js";
import { atDirective, blockName, closer, extended, openBody } from "./bodies.js";
import { type DataType, type DataTypes, product, type Shape } from "./data-types.js";
import { BYTE, plainType } from "./declarations.js";
import type { Memory } from "./memory.js";
import { STRUCT } from "./structs.js";

const ARRAY = { opener: ".array", closer: ".enda" };
const MOST_ELEMENTS = 0x1000000;

interface WrittenShape {
  readonly counts: readonly MadsExpression[];
  readonly element: DataType;
}

/** A value with the place where it was written, since it is checked only when the array is stored. */
interface Element {
  readonly value: Value;
  readonly line: MadsLine;
  readonly range: Range;
}

/** A string gives one element for each character. */
type Item = MadsExpression | (Range & { readonly codes: readonly number[] });

export class Arrays implements Feature {
  readonly directives: Record<string, Directive>;
  private serial = 0;
  /** The shape of the open array. It has no counts if its content decides its size. */
  private shape: Shape = { counts: [], element: BYTE };
  private elements: Element[] = [];
  private next = 0;

  constructor(
    private readonly mads: MadsAssembler,
    private readonly types: DataTypes,
    private readonly memory: Memory,
    equates: Equates,
    private readonly lister: Lister | undefined,
  ) {
    equates.afterValue = (parser, label, address) => {
      if (!this.acceptArray(parser)) return undefined;
      const shape = this.parseShape(parser);
      return {
        run: () => this.declare(mads.labels.define(label, mads.evaluate(address), "constant"), this.shapeOf(shape)),
      };
    };
    this.directives = {
      ".array": {
        help: "Declare an array, whose elements the lines up to .enda set.",
        ownsLabel: true,
        parse: (parser, word, label) => {
          const name = blockName(parser, label);
          const shape = this.parseShape(parser);
          const fill = parser.acceptPastBlanks(Char.Equals) ? parser.expression() : undefined;
          return { run: () => this.begin(name, word, shape, fill) };
        },
      },
      ".enda .aend": closer(mads, ARRAY, "End an array, and write its elements."),
      ".ds": extended(mads, ".ds", (usual) => (parser, word, label) => {
        if (label === undefined || !this.acceptArray(parser)) return usual.parse(parser, word, label);
        const shape = this.parseShape(parser);
        return { run: () => this.reserve(label, this.shapeOf(shape)) };
      }),
    };
  }

  startPass(): void {
    this.serial = 0;
  }

  // line = [indexes { ":" indexes } "="] item { "," item }
  private readonly grammar: BodyGrammar = (parser) => {
    if (atDirective(parser) && parser.current.directive) return undefined;
    const starts: MadsExpression[][] = [];
    if (parser.peek() === Char.OpenBracket) {
      do starts.push(this.types.parseIndexes());
      while (parser.acceptPastBlanks(Char.Colon));
      parser.skipBlanks();
      parser.expect(Char.Equals);
    }
    const items = parser.commaList(() => this.parseItem(parser));
    return {
      run: () => {
        if (starts.length === 0) this.set(this.next, items);
        const counts = this.shape.counts.length > 0 ? this.shape.counts : [MOST_ELEMENTS];
        for (const indexes of starts) this.set(this.types.elementAt({ counts }, indexes), items);
      },
    };
  };

  // item = expression | STRING ["*"]
  private parseItem(parser: LineParser): Item {
    const quote = parser.peekPastBlanks();
    const start = parser.position;
    if (!isQuote(quote) || (parser.peek(2) === quote && parser.peek(3) !== quote)) return parser.expression();
    const bytes = [...parser.string()].map((byte) => (quote === Char.Quote ? screenCode(byte) : byte));
    const inverse = parser.acceptPastBlanks(Char.Star) ? 0x80 : 0;
    return { start, end: parser.position, codes: bytes.map((byte) => byte ^ inverse) };
  }

  private acceptArray(parser: LineParser): boolean {
    const { position } = parser;
    if (parser.peekPastBlanks() === Char.Dot && parser.acceptWord(".array", "directive")) return true;
    parser.position = position;
    return false;
  }

  // shape = indexes [type]
  private parseShape(parser: LineParser): WrittenShape {
    return { counts: this.types.parseIndexes(), element: plainType(parser) ?? BYTE };
  }

  private shapeOf({ counts, element }: WrittenShape): Shape {
    const { evaluator, position } = this.mads.engine;
    const numbers = counts.map((count) => evaluator.requireInRange(count, "a number of elements", 0, MOST_ELEMENTS));
    const total = product(numbers);
    if (total > MOST_ELEMENTS) throw outOfRange(position.span(), "a number of elements", total, 0, MOST_ELEMENTS);
    return { counts: numbers, element };
  }

  private declare(symbol: MadsSymbol | undefined, shape: Shape): void {
    if (symbol === undefined) return;
    symbol.role = "array";
    symbol.serial = ++this.serial;
    this.types.setShape(symbol, shape);
  }

  private reserve(label: NameNode, shape: Shape): void {
    this.declare(this.mads.labels.find(label), shape);
    this.memory.reserve(product(shape.counts) * shape.element.size);
    this.lister?.showAddress();
  }

  private begin(name: NameNode, word: Range, written: WrittenShape, fill: MadsExpression | undefined): void {
    const { mads } = this;
    const { line } = mads.engine.position;
    const symbol = mads.labels.define(name, mads.hereValue());
    const blank = { value: fill ? mads.evaluate(fill) : 0, line, range: fill ?? word };
    this.elements = [];
    this.next = 0;
    this.shape = { counts: [], element: written.element };
    openBody(mads, word, { kind: ARRAY, grammar: this.grammar, onClose: () => this.store(symbol, blank) });
    this.shape = this.shapeOf(written);
  }

  /** As in MADS, values that start inside the array may run past its end, and are lost. */
  private set(first: number, items: readonly Item[]): void {
    const { position } = this.mads.engine;
    const { line } = position;
    const { counts } = this.shape;
    if (first < 0 || first >= (counts.length > 0 ? product(counts) : MOST_ELEMENTS)) {
      throw new Diagnostic("out-of-range", "the array has no room for these values", position.span(items[0]));
    }
    this.next = first;
    for (const range of items) {
      const values = "codes" in range ? range.codes : [this.mads.evaluate(range)];
      for (const value of values) this.elements[this.next++] = { value, line, range };
    }
    this.lister?.showElements(
      first * this.shape.element.size,
      this.elements.slice(first, this.next).map(({ value }) => numberOf(value)),
    );
  }

  private store(symbol: MadsSymbol | undefined, blank: Element): void {
    const { mads, elements } = this;
    const { element, counts: written } = this.shape;
    const counts = written.length > 0 ? written : [elements.length];
    this.declare(symbol, { counts, element });
    // In a struct an array has no bytes and no row in the label table (array-in-a-struct).
    if (mads.blocks.stack.at(-1)?.kind === STRUCT) {
      if (symbol) symbol.role = "field";
      return;
    }
    const total = product(counts);
    mads.engine.budget.spend(total >> 4);
    for (let index = 0; index < total; index++) {
      const { value, line, range } = elements[index] ?? blank;
      mads.onLine(line, () => this.memory.store(value, element.size, range));
    }
  }
}
