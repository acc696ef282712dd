// What structs, enums, arrays and variables share: the types that names stand for, the shapes of what can be indexed,
// and the memory that they take. Types and shapes outlive a pass, so a line may use one that is declared further on.

import { Char } from "../../../../base/characters.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { outOfRange } from "../../../../engine/errors.js";
import { derivedValue, isKnown, numberOf, relocationOf, type Value } from "../../../../engine/value.js";
import { textOf } from "../../../../source/source.js";
import type { NameNode } from "../../../../syntax/expression.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { MadsScope } from "../labels.js";
import type { MadsSymbol } from "../symbol.js";
import type { Leaf, MadsExpression, MadsLine } from "../syntax.js";

export interface DataType {
  readonly size: number;
  /** Only a struct has fields. */
  readonly fields?: readonly Field[];
  /** The scope that holds the fields of a struct, or the members of an enum. */
  readonly members?: MadsScope;
}

export interface Field {
  readonly line: MadsLine;
  readonly name: NameNode;
  readonly offset: number;
  readonly type: DataType;
  readonly count: number;
}

export interface Shape {
  /** The number of elements in each dimension. */
  readonly counts: readonly number[];
  readonly element: DataType;
}

export function offsetFrom(base: Value, offset: number): Value {
  return derivedValue(numberOf(base) + offset, base, 0, relocationOf(base));
}

export function product(counts: readonly number[]): number {
  return counts.reduce((total, count) => total * count, 1);
}

export class DataTypes implements Feature {
  private readonly types = new Map<MadsSymbol, DataType>();
  private readonly shapes = new Map<MadsSymbol, Shape>();
  /** MADS numbers structs, their fields and records in one row, and shows those numbers in the label table. */
  serial = 0;

  constructor(private readonly mads: MadsAssembler) {
    mads.parser.nameSuffix = (name) => this.suffix(name);
  }

  startPass(): void {
    this.serial = 0;
  }

  typeNamed(name: NameNode): DataType | undefined {
    const symbol = this.mads.labels.find(name);
    const type = symbol && this.types.get(symbol);
    if (type) this.mads.labels.use(symbol, name);
    return type;
  }

  typeOf(symbol: MadsSymbol): DataType | undefined {
    return this.types.get(symbol);
  }

  setType(symbol: MadsSymbol, type: DataType): void {
    this.types.set(symbol, type);
    this.mads.setSize(symbol, type.size);
  }

  shapeOf(symbol: MadsSymbol): Shape | undefined {
    return this.shapes.get(symbol);
  }

  setShape(symbol: MadsSymbol, shape: Shape): void {
    this.shapes.set(symbol, shape);
    this.mads.setSize(symbol, product(shape.counts) * shape.element.size);
  }

  /** Makes the symbol a row of instances of a struct. */
  setRecords(symbol: MadsSymbol, element: DataType, count: number): void {
    symbol.role = "records";
    symbol.serial = this.serial++;
    this.setShape(symbol, { counts: [count], element });
  }

  /** Gives each field, and each field of a field, a label in the scope. */
  defineFields(fields: readonly Field[], scope: MadsScope, base: Value, role?: "field"): void {
    const { mads } = this;
    for (const { line, name, offset, type } of fields) {
      const address = offsetFrom(base, offset);
      const symbol = mads.onLine(line, () => mads.labels.define(name, address, role ? "constant" : "label", scope));
      if (symbol) symbol.role = role;
      if (role) this.serial++;
      if (type.fields) this.defineFields(type.fields, mads.labels.scopeNamed(name, scope), address, role);
    }
  }

  /** The number of the first element that the indexes select. Indexes that are left out are 0. */
  elementAt({ counts }: Pick<Shape, "counts">, indexes: readonly MadsExpression[]): number {
    const { position, report } = this.mads.engine;
    const extra = indexes[counts.length];
    if (extra) throw new Diagnostic("syntax", "the array does not have so many dimensions", position.span(extra));
    return counts.reduce((element, count, dimension) => {
      const expression = indexes[dimension];
      const index = expression ? this.mads.number(expression) : 0;
      if (expression && (index < 0 || index >= count)) {
        report.inLastPass("error", outOfRange(position.span(expression), "the index", index, 0, count - 1));
      }
      return element * count + index;
    }, 0);
  }

  // indexes = { "[" expression "]" }
  parseIndexes(): MadsExpression[] {
    const { parser } = this.mads;
    const indexes: MadsExpression[] = [];
    for (let end = parser.position; ; end = parser.position) {
      if (parser.next() !== Char.OpenBracket) {
        parser.position = end;
        return indexes;
      }
      indexes.push(parser.bracketed(() => parser.expression()));
    }
  }

  // suffix = "(" expression ")" | indexes ["." reference]
  private suffix(name: NameNode): Leaf | undefined {
    const { parser } = this.mads;
    const { position } = parser;
    const next = parser.next();
    if (next !== Char.OpenParen && next !== Char.OpenBracket) {
      parser.position = position;
      return undefined;
    }
    const indexes = next === Char.OpenParen ? [parser.bracketed(() => parser.expression())] : this.parseIndexes();
    const field = next === Char.OpenBracket && parser.accept(Char.Dot) ? parser.reference() : undefined;
    return { evaluate: () => this.select(name, indexes, field) };
  }

  private select(name: NameNode, indexes: readonly MadsExpression[], field: NameNode | undefined): Value {
    const { labels, engine } = this.mads;
    const symbol = labels.find(name);
    if (symbol === undefined) return engine.symbols.missing(name);
    const base = labels.use(symbol, name);
    const members = symbol.role === "enum" ? this.types.get(symbol)?.members : undefined;
    if (members) return this.evaluateAmong(members, indexes[0]!);
    const shape = this.shapes.get(symbol);
    if (shape === undefined) {
      const span = engine.position.span(name);
      return engine.evaluator.fail(new Diagnostic("syntax", `"${textOf(span)}" is no array and no enum`, span));
    }
    const element = offsetFrom(base, this.elementAt(shape, indexes) * shape.element.size);
    if (field === undefined || !isKnown(element)) return element;
    const member = shape.element.members && labels.findIn(shape.element.members, field);
    return member ? offsetFrom(element, numberOf(labels.use(member, field))) : engine.symbols.missing(field);
  }

  private evaluateAmong(members: MadsScope, expression: MadsExpression): Value {
    const { labels } = this.mads;
    const { scope } = labels;
    labels.scope = members;
    try {
      return this.mads.evaluate(expression);
    } finally {
      labels.scope = scope;
    }
  }
}
