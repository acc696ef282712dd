// Structs. A struct's fields are offsets; an instance, `name STRUCT`, reserves memory and has a label for each field;
// and records, `name dta STRUCT [last] (values)`, are a row of instances that is indexed.

import { Char } from "../../../../base/characters.js";
import { LIMITS } from "../../../../base/limits.js";
import { plural } from "../../../../base/text.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import type { Range } from "../../../../source/source.js";
import type { NameNode } from "../../../../syntax/expression.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { Lister } from "../lister.js";
import type { LineParser } from "../parser.js";
import type { Callee, MadsSymbol } from "../symbol.js";
import type { BodyGrammar, Directive, MadsExpression, Statement } from "../syntax.js";
import { atDirective, blockName, closer, extended, openBody } from "./bodies.js";
import type { DataType, DataTypes, Field } from "./data-types.js";
import { declarationsOf, type Item, parseItems, plainType } from "./declarations.js";
import type { Memory } from "./memory.js";

export const STRUCT = { opener: ".struct", closer: ".ends" };

interface Records {
  readonly type: NameNode;
  readonly last: MadsExpression | undefined;
  readonly rows: readonly (readonly MadsExpression[])[];
}

/** The fields that take a value, which are those that are no structs themselves. */
function leavesOf(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => (field.type.fields ? leavesOf(field.type.fields) : field));
}

export class Structs implements Feature {
  readonly directives: Record<string, Directive>;
  /** The struct that is being declared. */
  private open: { readonly symbol: MadsSymbol | undefined; readonly fields: Field[]; size: number } | undefined;

  constructor(
    private readonly mads: MadsAssembler,
    private readonly types: DataTypes,
    private readonly memory: Memory,
    private readonly lister: Lister | undefined,
  ) {
    this.directives = {
      ".struct": {
        help: "Declare a type whose fields are offsets, up to .ends.",
        ownsLabel: true,
        parse: (parser, word, label) => {
          const name = blockName(parser, label);
          return { run: () => this.begin(name, word) };
        },
      },
      ".ends .send": closer(mads, STRUCT, "End a struct."),
      dta: extended(mads, "dta", (usual) => (parser, word, label) => {
        return this.parseData(parser, label, () => usual.parse(parser, word, label));
      }),
    };
  }

  private readonly grammar: BodyGrammar = (parser) => {
    const start = parser.position;
    if (atDirective(parser) && plainType(parser) === undefined) return undefined;
    parser.position = start;
    const items = parseItems(parser);
    return { run: () => this.addFields(items) };
  };

  /** Every struct has this one callee, which finds the struct again by the call's name. */
  private readonly instance: Callee = {
    parseCall: ({ name, label }) => ({
      run: () => {
        const { labels } = this.mads;
        const { fields = [], size = 0 } = this.types.typeNamed(name) ?? {};
        if (label) this.types.defineFields(fields, labels.scopeNamed(label), this.mads.hereValue());
        this.memory.reserve(size);
      },
    }),
  };

  private begin(name: NameNode, word: Range): void {
    const { mads, types } = this;
    const symbol = mads.labels.define(name, 0, "constant");
    const members = mads.labels.scopeNamed(name);
    const outer = this.open;
    const open = { symbol, fields: [], size: 0 };
    this.open = open;
    if (symbol) {
      symbol.role = "struct";
      symbol.serial = types.serial++;
      symbol.callee = this.instance;
    }
    const onClose = (): void => {
      this.open = outer;
      if (symbol) types.setType(symbol, { size: open.size, fields: open.fields, members });
    };
    openBody(mads, word, { kind: STRUCT, grammar: this.grammar, scope: members, onClose });
  }

  private addFields(items: readonly Item[]): void {
    const { mads, types } = this;
    const { position } = mads.engine;
    const open = this.open!;
    this.lister?.showNothing();
    for (const { name, type, count } of declarationsOf(items, mads, types)) {
      if (this.holds(type, mads.labels.scope)) {
        throw new Diagnostic("syntax", "a struct cannot hold itself", position.span(name));
      }
      const field = { line: position.line, name, offset: open.size, type, count };
      open.fields.push(field);
      open.size += type.size * count;
      mads.engine.budget.spend(1);
      types.defineFields([field], mads.labels.scope, 0, "field");
      if (!type.fields) this.lister?.showValue(field.offset);
    }
  }

  private holds(type: DataType, members: DataType["members"]): boolean {
    return type.members === members || (type.fields?.some((field) => this.holds(field.type, members)) ?? false);
  }

  /** `dta name [1]` may be records or one element of an array, which only the symbol table can tell. */
  private parseData(parser: LineParser, label: NameNode | undefined, parseUsual: () => Statement): Statement {
    if (label === undefined) return parseUsual();
    const start = parser.position;
    const marked = parser.tokens?.length;
    const records = this.parseRecords(parser);
    if (!records?.rows.length && parser.tokens) parser.tokens.length = marked!;
    const end = parser.position;
    parser.position = start;
    if (records === undefined) return parseUsual();
    const usual = records.rows.length > 0 ? undefined : parseUsual();
    parser.position = end;
    return {
      run: () => {
        const type = this.types.typeNamed(records.type);
        if (type?.fields) this.addRecords(label, type, records);
        else if (usual) usual.run();
        else
          throw new Diagnostic(
            "syntax",
            "only a struct takes lists of values",
            this.mads.engine.position.span(records.type),
          );
      },
    };
  }

  // records = reference ["[" expression "]" { "(" expression { "," expression } ")" [","] }]
  private parseRecords(parser: LineParser): Records | undefined {
    parser.skipBlanks();
    if (!parser.atName) return undefined;
    const type = parser.reference();
    const last = parser.peekPastBlanks() === Char.OpenBracket ? parser.bracketed(() => parser.expression()) : undefined;
    const rows: MadsExpression[][] = [];
    while (last && parser.peekPastBlanks() === Char.OpenParen) {
      rows.push(parser.bracketed(() => parser.commaList(() => parser.expression())));
      parser.acceptPastBlanks(Char.Comma);
    }
    return parser.peekPastBlanks() === Char.End ? { type, last, rows } : undefined;
  }

  private addRecords(label: NameNode, type: DataType, { last, rows }: Records): void {
    const { labels, engine } = this.mads;
    const count = last ? engine.evaluator.requireInRange(last, "the last index", 0, LIMITS.fileBytes) + 1 : 1;
    const symbol = labels.find(label);
    if (symbol) this.types.setRecords(symbol, type, count);
    if (rows.length === 0) return this.memory.reserve(count * type.size);
    const fields = leavesOf(type.fields!);
    const wrong = rows.find((row, index) => row.length !== fields.length || index >= count);
    if (wrong) {
      const message = `this takes up to ${plural(count, "list")} of ${plural(fields.length, "value")}`;
      throw new Diagnostic("argument-count", message, engine.position.span(wrong[0]));
    }
    engine.budget.spend(count * fields.length);
    for (let record = 0; record < count; record++) {
      const row = rows[record] ?? rows.at(-1)!;
      for (const [index, field] of fields.entries()) {
        // A field with a count takes one value, as wide as all of it.
        this.memory.store(this.mads.evaluate(row[index]!), field.type.size * field.count, row[index]!);
      }
    }
  }
}
