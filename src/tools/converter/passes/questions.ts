// Answers the conditions that ask whether a name is defined or used, where the target cannot ask that itself.
// A switch, which is a name that is only ever asked about, becomes a constant of 1 or 0 so that it can still be flipped.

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
import { type Branch, expanded, isDefinition, partsIn, printed, type Statement, sibling } from "../ir/statements.js";
import type { Target } from "../target.js";
import type { TargetEvaluator } from "./target-evaluator.js";

function simplified(test: IrExpression): IrExpression {
  return Number.isNaN(constantOf(test)) ? test : number(constantOf(test));
}

export class Questions {
  /** The definitions to add for the switches that are off. */
  readonly switchesOff = new Map<Identifier, Statement>();
  private readonly defined = new Set<Identifier>();
  private readonly usedAsValue = new Set<Identifier>();

  constructor(
    private readonly target: Target,
    private readonly evaluator: TargetEvaluator,
    program: readonly Statement[],
  ) {
    for (const statement of expanded(program)) {
      if (statement.assembled && isDefinition(statement)) this.defined.add(statement.symbol);
      for (const part of statement.assembled ? partsIn(statement) : [])
        if (part.is === "name") this.usedAsValue.add(part.symbol);
    }
  }

  /** Replaces each question that the target cannot ask in one of the statement's expressions. */
  answered(value: IrExpression, statement: Statement): IrExpression {
    return rewritten(value, (part) => {
      if (part.is !== "question" || this.canAsk(part, value, statement)) return part;
      return this.asSwitch(part, statement) ?? number(this.evaluator.valueOf(part));
    });
  }

  /** Marks each branch whose question has become a number, so that its comment shows the original. */
  withAnswersShown(original: Statement<"condition">, answered: Statement): Statement {
    if (answered.is !== "condition") return answered;
    const count = ({ test }: Branch): number => (test ? symbolsIn(test).length : 0);
    const fallbackReason = `${this.target.title} cannot ask this here`;
    const branches = answered.branches.map((branch, index) =>
      count(branch) < count(original.branches[index]!)
        ? { ...branch, test: simplified(branch.test!), showsOriginal: true, fallbackReason }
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
      this.target.asksTwice && asks === "defined" && !this.evaluator.isDefined(symbol) && this.defined.has(symbol);
    return !changes || [...printed([statement])].every(({ is }) => ["condition", "assignment", "comment"].includes(is));
  }

  private asSwitch({ asks, symbol }: Question, statement: Statement): IrExpression | undefined {
    if (asks !== "defined" || symbol.isVariable) return undefined;
    if (this.evaluator.isDefined(symbol) && !this.switchesOff.has(symbol))
      return symbol.isFlag ? nameOf(symbol) : undefined;
    if (this.defined.has(symbol) || this.usedAsValue.has(symbol) || this.target.questions.defined) return undefined;
    const definition = sibling(statement, { is: "assignment", symbol, values: [number(0)] });
    this.switchesOff.set(symbol, { ...definition, comment: " not defined in the source" });
    this.evaluator.defineAtTop(symbol, 0);
    return nameOf(symbol);
  }
}
