// Legalizes each statement for the target, in the order of assembly. Every expression is evaluated as the target will do
// it, and compared with what the source's assembler made of it. If they differ it is masked, and if that does not help
// it becomes a number. A statement that was not assembled is compared with what that assembler would have made of it.

import { extensionOf, withExtension } from "../../../base/paths.js";
import type { Cpu } from "../../../cpu/instruction-set.js";
import { Form } from "../../../cpu/modes.js";
import { calculation, constantOf, contains, FOREIGN, type IrExpression, number, symbolsIn } from "../ir/expressions.js";
import {
  type Branch,
  commentedOut,
  type IrProgram,
  isContent,
  replaced,
  type Statement,
  withLists,
  withValues,
} from "../ir/statements.js";
import { isUnwieldy } from "../printers/expression-writer.js";
import type { Target } from "../target.js";
import { byteRows, fallback, guardFor } from "./fallback.js";
import { atTop } from "./hoisting.js";
import { OpcodeSelector, type Operand, storedOperand } from "./instructions.js";
import { Questions } from "./questions.js";
import { TargetEvaluator, WORD } from "./target-evaluator.js";

/** Every dialect with floating-point numbers stores literals of this form alike. */
const PLAIN_REAL = /^-?(?=[\d.]{1,9}$)(?:0|[1-9]\d*(?:\.\d*[1-9])?)$/;
/** The size given to a value that is not stored, and so must match in all its bits. */
const EXACT = 4;

/** The statements that failed verification in an earlier attempt, by their `failureKey`. */
export type Failures = ReadonlyMap<object, unknown>;

export function failureKey({ assembled, sourceLine }: Statement): object {
  return assembled ?? sourceLine;
}

function exactly(value = Number.NaN): Operand | undefined {
  return Number.isNaN(value) ? undefined : { value, bytes: EXACT };
}

class Legalizer {
  private readonly evaluator: TargetEvaluator;
  private readonly selector: OpcodeSelector;
  readonly questions: Questions;
  /** The expressions of the current statement that have been replaced by numbers. */
  private frozen: IrExpression[] = [];
  private isInMacro = false;

  constructor(
    private readonly program: IrProgram,
    private readonly target: Target,
    private readonly cpu: Cpu,
    private readonly failures: Failures,
  ) {
    this.evaluator = new TargetEvaluator(target, program.body);
    this.selector = new OpcodeSelector(program, target, cpu, this.evaluator);
    this.questions = new Questions(target, this.evaluator, program.body);
  }

  list(statements: readonly Statement[]): Statement[] {
    return statements.flatMap((original) => {
      this.evaluator.address = original.assembled?.address ?? Number.NaN;
      this.frozen = [];
      const prepared = withValues(original, (value) => this.prepared(value, original));
      const statement = original.is === "condition" ? this.questions.withAnswersShown(original, prepared) : prepared;
      const legal = this.statement(statement);
      if (statement.is !== "condition") for (const value of statement.values) this.evaluator.use(value);
      return legal;
    });
  }

  private prepared(value: IrExpression, statement: Statement): IrExpression {
    if (isUnwieldy(value)) return FOREIGN;
    if (this.isInMacro) return this.questions.isAskable(value, statement) ? value : FOREIGN;
    return this.evaluator.withoutChains(this.questions.answered(value, statement));
  }

  private statement(statement: Statement): Statement[] {
    const { evaluator, target } = this;
    switch (statement.is) {
      case "label":
        evaluator.define(statement.symbol, evaluator.address, false);
        return [statement];
      case "include":
      case "call":
        return [withLists(statement, (list) => this.list(list))];
      case "macro":
        return [withLists(statement, (list) => this.template(list))];
      case "repeat": {
        const counted = this.withCount(statement, statement.rounds?.length) as Statement<"repeat">;
        const body = this.template(statement.body);
        return [{ ...counted, body, rounds: statement.rounds?.map((round) => this.list(round)) }];
      }
      case "condition":
        return [this.condition(statement)];
      case "registerWidth":
        return [this.cpu === "65816" ? statement : commentedOut(statement)];
      case "assertion": {
        const test = statement.values[0]!;
        const isTooEarly = !target.allowsForwardAssertions && !this.isInMacro && evaluator.hasForwardReference(test);
        const fails = statement.assembled !== undefined && !evaluator.valueOf(test);
        const isDropped = isTooEarly || fails || contains(test, "foreign") || this.hasFailed(statement);
        return [isDropped ? commentedOut(statement) : statement];
      }
      case "comment":
      case "output":
      case "error":
        return [statement];
      default:
        return this.withLegalValues(statement);
    }
  }

  /** Legalizes the body of a macro or a repeat as it is written, with its parameters unknown. */
  private template(body: readonly Statement[]): Statement[] {
    const outer = this.isInMacro;
    this.isInMacro = true;
    const legal = this.evaluator.tentatively(() => this.list(body));
    this.isInMacro = outer;
    return legal;
  }

  private hasFailed(statement: Statement): boolean {
    return this.failures.has(failureKey(statement));
  }

  private withLegalValues(statement: Statement): Statement[] {
    const { title } = this.target;
    const { assembled, values } = statement;
    const isForeign = statement.is === "foreign" || values.some((value) => contains(value, "foreign"));
    if (statement.is === "foreign" || (isForeign && assembled === undefined))
      return fallback(statement, `${title} has nothing like this`);
    if (this.hasFailed(statement) && (assembled === undefined || isContent(statement)) && statement.is !== "vector") {
      return fallback(statement, `${title} does not take its translation`);
    }
    switch (statement.is) {
      case "assignment":
        return [this.assignment(statement)];
      case "instruction":
        return this.instruction(statement);
      case "data":
        return [this.noteFrozen({ ...statement, values: this.items(statement) })];
      case "vector":
        return [this.noteFrozen({ ...statement, values: this.items({ ...statement, type: "word" }) })];
      case "reals": {
        const isPlain = this.target.hasReals && statement.literals.every((literal) => PLAIN_REAL.test(literal));
        return isPlain ? [statement] : fallback(statement, `${title} has no such floating-point numbers`);
      }
      case "fill": {
        const [stored] = assembled?.bytes ?? [];
        const wanted = stored === undefined ? this.predicted(values[1]!, 1) : { value: stored, bytes: 1 };
        const byte = this.legalValue(values[1]!, wanted);
        return [this.withCount({ ...statement, values: [values[0]!, byte] }, assembled?.bytes.length)];
      }
      case "binary":
        return this.binary(statement);
      case "reserve":
        return [this.withCount(statement, assembled && (assembled.result - assembled.address) & WORD)];
      case "offset":
        return [
          this.noteFrozen({ ...statement, values: [this.legalValue(values[0]!, this.predicted(values[0]!, 2))] }),
        ];
      default:
        return [this.withCount(statement, assembled?.result)];
    }
  }

  /** Returns what the source's assembler would make of an expression, or undefined if that is not known. */
  private predicted(value: IrExpression, bytes: number): Operand | undefined {
    const result =
      this.isInMacro && symbolsIn(value).length > 0
        ? Number.NaN
        : this.evaluator.valueIn(this.program.arithmetic, value);
    return Number.isNaN(result) ? undefined : { value: bytes < EXACT ? result & (0x100 ** bytes - 1) : result, bytes };
  }

  /** Returns the first that gives the wanted value: the expression itself, the expression masked, or a number. */
  private legalValue(
    value: IrExpression,
    wanted: Operand | undefined,
    isAcceptable: (value: IrExpression) => boolean = () => true,
  ): IrExpression {
    if (wanted === undefined) return value;
    const { evaluator, target } = this;
    const { bytes } = wanted;
    const isNarrow = target.symbolBits === 16;
    const expected = isNarrow && bytes > 1 ? wanted.value & WORD : wanted.value;
    const gives = (candidate: IrExpression): boolean => {
      const found = evaluator.valueOf(candidate);
      const signed = isNarrow && bytes === 1 && found > 0x7fff ? found - WORD - 1 : found;
      if (bytes === 1 && signed < 0) return signed >= target.lowestByte && (signed & 0xff) === expected;
      return (isNarrow && found < 0 ? found & WORD : found) === expected;
    };
    const cut = bytes === 1 ? calculation("lowByte", value) : calculation("bitAnd", value, WORD);
    const found = [value, cut].find((candidate) => gives(candidate) && isAcceptable(candidate));
    if (found === undefined) this.frozen.push(value);
    return found ?? number(expected);
  }

  private noteFrozen(statement: Statement): Statement {
    if (this.frozen.length === 0) return statement;
    // Nothing is lost if it was made of numbers alone, and still means the same.
    const isLoss = this.frozen.some((value) => Number.isNaN(constantOf(value)) || statement.is === "assignment");
    const fallbackReason = isLoss ? `${this.target.title} cannot work out this value` : undefined;
    return { ...statement, showsOriginal: true, fallbackReason };
  }

  /** The statement's first value decides where bytes go, so it cannot have a forward reference. */
  private withCount(statement: Statement, count: number | undefined): Statement {
    const [first, ...others] = statement.values;
    const isUsable = (value: IrExpression): boolean =>
      !this.evaluator.hasForwardReference(value) && (statement.is === "repeat" || !this.hasFailed(statement));
    return this.noteFrozen({ ...statement, values: [this.legalValue(first!, exactly(count), isUsable), ...others] });
  }

  private assignment(statement: Statement<"assignment">): Statement {
    const { evaluator } = this;
    const { symbol, assembled, values } = statement;
    const wanted = exactly(assembled?.result) ?? this.predicted(values[0]!, EXACT);
    const isUsable = (value: IrExpression): boolean =>
      !this.hasFailed(statement) && !(symbol.isVariable && assembled && evaluator.hasForwardReference(value));
    const value = this.legalValue(values[0]!, wanted, isUsable);
    evaluator.define(symbol, wanted?.value ?? Number.NaN, evaluator.hasForwardReference(value));
    return this.noteFrozen({ ...statement, values: [value] });
  }

  private instruction(statement: Statement<"instruction">): Statement[] {
    const { form, width, values } = statement;
    const [operand] = values;
    if (operand === undefined || values.length > 1) return this.selector.select(statement);
    const isByte = form === Form.Immediate && width !== 2;
    const stored = storedOperand(statement) ?? (isByte ? this.predicted(operand, 1) : undefined);
    // An address in page zero is a whole value, and cannot be negative.
    const value = this.legalValue(operand, stored, (each) => isByte || !(this.evaluator.valueOf(each) < 0));
    return this.selector.select(this.noteFrozen({ ...statement, values: [value] }) as Statement<"instruction">);
  }

  private items({ type, values, assembled }: Pick<Statement<"data">, "type" | "values" | "assembled">): IrExpression[] {
    const bytes = type === "byte" ? 1 : 2;
    let offset = 0;
    return values.map((item) => {
      const at = offset;
      offset += item.is === "text" ? item.codes.length : bytes;
      if (item.is === "text") return item;
      this.evaluator.address = (assembled?.address ?? Number.NaN) + at;
      const stored = [...(assembled?.bytes.subarray(at, at + bytes) ?? [])];
      const [low = 0, high = 0] = type === "dbyte" ? [stored[1], stored[0]] : stored;
      return this.legalValue(item, assembled ? { value: low + high * 0x100, bytes } : this.predicted(item, bytes));
    });
  }

  /** A target that cannot insert part of a file gets a file of that part. One that inserts none gets an include. */
  private binary(statement: Statement<"binary">): Statement[] {
    const { content, values, path, assembled } = statement;
    const { inserts, title } = this.target;
    const [from = 0, length] = values.map((value) => this.evaluator.valueIn(this.program.arithmetic, value));
    const isPlain = values.every(
      (value, index) =>
        this.evaluator.valueOf(value) === [from, length][index] && !this.evaluator.hasForwardReference(value),
    );
    const end = from + (length ?? Number.POSITIVE_INFINITY);
    const bytes = assembled?.bytes ?? (Number.isNaN(end) ? undefined : content?.subarray(from, end));
    if (bytes?.length === 0) return [commentedOut(statement)];
    if (inserts(values.length > 0 ? from : undefined) && (isPlain || !assembled)) return [statement];
    if (bytes === undefined) return fallback(statement, `${title} cannot insert this file`);
    const part = inserts()
      ? { ...statement, content: bytes, values: [], path: withExtension(path, `-${from}${extensionOf(path)}`) }
      : replaced(statement, { is: "include", path, body: byteRows(statement, bytes) });
    return [...this.guards(statement), { ...part, showsOriginal: true }];
  }

  private guards(statement: Statement): Statement[] {
    return statement.values.flatMap((value) => {
      const found = this.evaluator.valueOf(value);
      return this.evaluator.hasForwardReference(value) || Number.isNaN(found) ? [] : guardFor(statement, value, found);
    });
  }

  private condition(statement: Statement<"condition">): Statement {
    const { evaluator } = this;
    let isDecided = statement.assembled === undefined;
    const tested = statement.branches.map((branch): Branch => {
      const { test, isTaken } = branch;
      const matters = !isDecided;
      isDecided ||= isTaken === true;
      if (test === undefined) return branch;
      const found =
        evaluator.hasForwardReference(test) || this.hasFailed(statement) ? Number.NaN : evaluator.valueOf(test);
      const isWrong = matters
        ? Number.isNaN(found) || (found !== 0) !== isTaken
        : contains(test, "foreign") || this.hasFailed(statement);
      if (!isWrong) return branch;
      const fallbackReason = `${this.target.title} cannot work out this test`;
      return { ...branch, test: number(Number(isTaken === true)), showsOriginal: true, fallbackReason };
    });
    // The branch that is taken comes last, so that the others see only what is defined above them all.
    const others = tested.map(({ isTaken, body }) =>
      isTaken ? undefined : evaluator.tentatively(() => this.list(body)),
    );
    const branches = tested.map((branch, index) => ({ ...branch, body: others[index] ?? this.list(branch.body) }));
    return {
      ...statement,
      branches,
      fallbackReason: tested.find(({ fallbackReason }) => fallbackReason)?.fallbackReason,
    };
  }
}

export function legalize(program: IrProgram, target: Target, cpu: Cpu, failures: Failures): Statement[] {
  const legalizer = new Legalizer(program, target, cpu, failures);
  const statements = legalizer.list(program.body);
  return atTop(statements, [...legalizer.questions.switchesOff.values()]);
}
