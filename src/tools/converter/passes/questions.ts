// Conditions that ask whether a name is defined or used, for a target that cannot ask that, or not in that place.
// A switch that is only ever asked about becomes a constant, 1 or 0, so that it can still be flipped.

import {
  constantOf,
  type Identifier,
  type IrExpression,
  nameOf,
  number,
  partsOf,
  type Question,
  rewritten,
  symbolsIn,
} from "../ir/expressions.js";
import { type Branch, expanded, isDefinition, printed, type Statement, sibling, valuesOf } from "../ir/statements.js";
import type { Target } from "../printers/target.js";
import type { Knowledge } from "./knowledge.js";

function simplified(test: IrExpression): IrExpression {
  return Number.isNaN(constantOf(test)) ? test : number(constantOf(test));
}

export class Questions {
  /** Definitions of the switches that are off. */
  readonly switchesOff = new Map<Identifier, Statement>();
  private readonly defined = new Set<Identifier>();
  private readonly valued = new Set<Identifier>();

  constructor(
    private readonly target: Target,
    private readonly knowledge: Knowledge,
    program: readonly Statement[],
  ) {
    for (const statement of expanded(program)) {
      if (statement.assembled && isDefinition(statement)) this.defined.add(statement.symbol);
      for (const part of statement.assembled ? valuesOf(statement).flatMap(partsOf) : [])
        if (part.is === "name") this.valued.add(part.symbol);
    }
  }

  /** `value` is one of the statement's own. */
  answered(value: IrExpression, statement: Statement): IrExpression {
    return rewritten(value, (part) => {
      if (part.is !== "question" || this.canAsk(part, value, statement)) return part;
      return this.asSwitch(part, statement) ?? number(this.knowledge.valueOf(part));
    });
  }

  /** A test whose question has become a number shows what it was. */
  withAnswersShown(written: Statement<"condition">, answered: Statement): Statement {
    if (answered.is !== "condition") return answered;
    const count = ({ test }: Branch): number => (test ? symbolsIn(test).length : 0);
    const whyRaw = `${this.target.title} cannot ask this here`;
    const branches = answered.branches.map((branch, index) =>
      count(branch) < count(written.branches[index]!)
        ? { ...branch, test: simplified(branch.test!), showsOriginal: true, whyRaw }
        : branch,
    );
    return { ...answered, branches };
  }

  isAskable(value: IrExpression, statement: Statement): boolean {
    return partsOf(value).every((part) => part.is !== "question" || this.canAsk(part, value, statement));
  }

  private canAsk(question: Question, test: IrExpression, statement: Statement): boolean {
    const { asks, symbol } = question;
    const reach = statement.is === "condition" ? this.target.questions[asks] : undefined;
    const isWhole =
      test === question || (test.is === "calculation" && test.operation === "not" && test.operands[0] === question);
    if (reach === undefined || (reach === "whole" && !isWhole)) return false;
    const changes =
      this.target.asksTwice && asks === "defined" && !this.knowledge.isDefined(symbol) && this.defined.has(symbol);
    return !changes || [...printed([statement])].every(({ is }) => ["condition", "assignment", "comment"].includes(is));
  }

  private asSwitch({ asks, symbol }: Question, statement: Statement): IrExpression | undefined {
    if (asks !== "defined" || symbol.isVariable) return undefined;
    if (this.knowledge.isDefined(symbol) && !this.switchesOff.has(symbol))
      return symbol.isFlag ? nameOf(symbol) : undefined;
    if (this.defined.has(symbol) || this.valued.has(symbol) || this.target.questions.defined) return undefined;
    const definition = sibling(statement, { is: "assignment", symbol, values: [number(0)] });
    this.switchesOff.set(symbol, { ...definition, comment: " not defined in the source" });
    this.knowledge.settle(symbol, 0);
    return nameOf(symbol);
  }
}
