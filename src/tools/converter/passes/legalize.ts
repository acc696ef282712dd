// Fits each statement to the target, in the order of assembly. Every value is worked out as the target will do it, and
// compared with what the source's assembler made of it. If they differ it is cut to size, and if that does not help it
// becomes a number. Statements that were not assembled are held against what that assembler would have made of them.

import { extensionOf, withExtension } from "../../../base/paths.js";
import type { Cpu } from "../../../cpu/instruction-set.js";
import { Form } from "../../../cpu/modes.js";
import {
  calculation,
  constantOf,
  contains,
  FOREIGN,
  type Identifier,
  type IrExpression,
  number,
  symbolsIn,
} from "../ir/expressions.js";
import {
  type Branch,
  commentedOut,
  expanded,
  type IrProgram,
  isContent,
  isDefinition,
  replaced,
  type Statement,
  valuesOf,
  withLists,
  withValues,
} from "../ir/statements.js";
import { isUnwieldy } from "../printers/notation.js";
import type { Target } from "../printers/target.js";
import { byteRows, guardOf, lastResort } from "./fallback.js";
import { atTop } from "./hoisting.js";
import { type Operand, Sizer, storedOperand } from "./instructions.js";
import { Knowledge, WORD } from "./knowledge.js";
import { Questions } from "./questions.js";

/** Every dialect with reals stores these alike. */
const PLAIN_REAL = /^-?(?=[\d.]{1,9}$)(?:0|[1-9]\d*(?:\.\d*[1-9])?)$/;
/** The size of a value that is not stored, and so has to be just right. */
const EXACT = 4;

/** The statements that an earlier attempt has shown not to work, each by its run, or by its line if it has none. */
export type Failures = ReadonlyMap<object, unknown>;

export function keyOf({ assembled, written }: Statement): object {
  return assembled ?? written;
}

function lateConstants(statements: readonly Statement[]): Map<Identifier, Statement<"assignment">> {
  const known = new Set<Identifier>();
  const late = new Map<Identifier, Statement<"assignment">>();
  for (const statement of expanded(statements)) {
    if (statement.assembled === undefined || !isDefinition(statement)) continue;
    const isLate = statement.values.flatMap(symbolsIn).some((symbol) => !known.has(symbol));
    if (isLate && statement.is === "assignment" && !statement.symbol.isVariable) late.set(statement.symbol, statement);
    else known.add(statement.symbol);
  }
  return late;
}

class Fitter {
  private readonly knowledge: Knowledge;
  private readonly sizer: Sizer;
  readonly questions: Questions;
  /** The values of the statement at hand that have become numbers. */
  private frozen: IrExpression[] = [];
  private isInMacro = false;

  constructor(
    private readonly program: IrProgram,
    private readonly target: Target,
    private readonly cpu: Cpu,
    private readonly failures: Failures,
  ) {
    this.knowledge = new Knowledge(target, lateConstants(program.body));
    this.sizer = new Sizer(program, target, cpu, this.knowledge);
    this.questions = new Questions(target, this.knowledge, program.body);
  }

  list(statements: readonly Statement[]): Statement[] {
    return statements.flatMap((written) => {
      const { knowledge } = this;
      knowledge.address = written.assembled?.address ?? Number.NaN;
      this.frozen = [];
      const prepared = withValues(written, (value) => this.prepared(value, written));
      const statement = written.is === "condition" ? this.questions.withAnswersShown(written, prepared) : prepared;
      const fitted = this.statement(statement);
      if (statement.is !== "condition") for (const value of valuesOf(statement)) knowledge.use(value);
      return fitted;
    });
  }

  private prepared(value: IrExpression, statement: Statement): IrExpression {
    if (isUnwieldy(value)) return FOREIGN;
    if (this.isInMacro) return this.questions.isAskable(value, statement) ? value : FOREIGN;
    return this.knowledge.withoutChains(this.questions.answered(value, statement));
  }

  private statement(statement: Statement): Statement[] {
    const { knowledge, target } = this;
    switch (statement.is) {
      case "label":
        knowledge.define(statement.symbol, knowledge.address, false);
        return [statement];
      case "include":
      case "call":
        return [withLists(statement, (list) => this.list(list))];
      case "macro":
        return [withLists(statement, (list) => this.template(list))];
      case "repeat": {
        const counted = this.withCount(statement, statement.rounds?.length) as Statement<"repeat">;
        return [
          {
            ...counted,
            body: this.template(statement.body),
            rounds: statement.rounds?.map((round) => this.list(round)),
          },
        ];
      }
      case "condition":
        return [this.condition(statement)];
      case "registerWidth":
        return [this.cpu === "65816" ? statement : commentedOut(statement)];
      case "assertion": {
        const test = statement.values[0]!;
        const isTooEarly = !target.checksLateAssertions && !this.isInMacro && knowledge.isLate(test);
        const fails = statement.assembled !== undefined && !knowledge.valueOf(test);
        return [
          isTooEarly || fails || contains(test, "foreign") || this.hasFailed(statement)
            ? commentedOut(statement)
            : statement,
        ];
      }
      case "comment":
      case "output":
      case "error":
        return [statement];
      default:
        return this.valued(statement);
    }
  }

  /** The body of a macro or a repeat, as it is written. */
  private template(body: readonly Statement[]): Statement[] {
    const outer = this.isInMacro;
    this.isInMacro = true;
    const fitted = this.knowledge.supposing(() => this.list(body));
    this.isInMacro = outer;
    return fitted;
  }

  private hasFailed(statement: Statement): boolean {
    return this.failures.has(keyOf(statement));
  }

  private valued(statement: Statement): Statement[] {
    const { title } = this.target;
    const { assembled, values } = statement;
    const isUnsaid = statement.is === "foreign" || values.some((value) => contains(value, "foreign"));
    if (statement.is === "foreign" || (isUnsaid && assembled === undefined))
      return lastResort(statement, `${title} has nothing like this`);
    if (this.hasFailed(statement) && (assembled === undefined || isContent(statement)) && statement.is !== "vector") {
      return lastResort(statement, `${title} does not take its translation`);
    }
    switch (statement.is) {
      case "assignment":
        return [this.assignment(statement)];
      case "instruction":
        return this.instruction(statement);
      case "data":
        return [this.marked({ ...statement, values: this.items(statement) })];
      case "vector":
        return [this.marked({ ...statement, values: this.items({ ...statement, type: "word" }) })];
      case "reals": {
        const isPlain = this.target.hasReals && statement.literals.every((literal) => PLAIN_REAL.test(literal));
        return isPlain ? [statement] : lastResort(statement, `${title} has no such floating-point numbers`);
      }
      case "fill": {
        const byte = this.fit(
          values[1]!,
          assembled?.bytes.length ? { value: assembled.bytes[0]!, bytes: 1 } : this.supposed(values[1]!, 1),
        );
        return [this.withCount({ ...statement, values: [values[0]!, byte] }, assembled?.bytes.length)];
      }
      case "binary":
        return this.binary(statement);
      case "reserve":
        return [this.withCount(statement, assembled && (assembled.result - assembled.address) & WORD)];
      case "offset":
        return [this.marked({ ...statement, values: [this.fit(values[0]!, this.supposed(values[0]!, 2))] })];
      default:
        return [this.withCount(statement, assembled?.result)];
    }
  }

  /** What the source's assembler would make of a value; undefined if that is not known. */
  private supposed(value: IrExpression, bytes: number): Operand | undefined {
    const result =
      this.isInMacro && symbolsIn(value).length > 0
        ? Number.NaN
        : this.knowledge.valueIn(this.program.arithmetic, value);
    return Number.isNaN(result) ? undefined : { value: bytes < EXACT ? result & (0x100 ** bytes - 1) : result, bytes };
  }

  /** The plainest form of the value that gives what is wanted. */
  private fit(
    value: IrExpression,
    wanted: Operand | undefined,
    isAcceptable: (value: IrExpression) => boolean = () => true,
  ): IrExpression {
    if (wanted === undefined) return value;
    const { knowledge, target } = this;
    const { bytes } = wanted;
    const isNarrow = target.symbolBits === 16;
    const expected = isNarrow && bytes > 1 ? wanted.value & WORD : wanted.value;
    const gives = (candidate: IrExpression): boolean => {
      const found = knowledge.valueOf(candidate);
      const signed = isNarrow && bytes === 1 && found > 0x7fff ? found - WORD - 1 : found;
      if (bytes === 1 && signed < 0) return signed >= target.lowestByte && (signed & 0xff) === expected;
      return (isNarrow && found < 0 ? found & WORD : found) === expected;
    };
    const cut = bytes === 1 ? calculation("lowByte", value) : calculation("bitAnd", value, WORD);
    const found = [value, cut].find((candidate) => gives(candidate) && isAcceptable(candidate));
    if (found === undefined) this.frozen.push(value);
    return found ?? number(expected);
  }

  private marked(statement: Statement): Statement {
    if (this.frozen.length === 0) return statement;
    // Nothing is lost if it was made of numbers alone, and still means the same.
    const isLoss = this.frozen.some((value) => Number.isNaN(constantOf(value)) || statement.is === "assignment");
    return {
      ...statement,
      showsOriginal: true,
      whyRaw: isLoss ? `${this.target.title} cannot work out this value` : undefined,
    };
  }

  /** Its first value decides where bytes go, so it has to be known at once. */
  private withCount(statement: Statement, count: number | undefined): Statement {
    const [first, ...others] = statement.values;
    const wanted = count === undefined || Number.isNaN(count) ? undefined : { value: count, bytes: EXACT };
    const isUsable = (value: IrExpression): boolean =>
      !this.knowledge.isLate(value) && (statement.is === "repeat" || !this.hasFailed(statement));
    return this.marked({ ...statement, values: [this.fit(first!, wanted, isUsable), ...others] });
  }

  private assignment(statement: Statement<"assignment">): Statement {
    const { knowledge } = this;
    const { symbol, assembled, values } = statement;
    const wanted =
      assembled && !Number.isNaN(assembled.result)
        ? { value: assembled.result, bytes: EXACT }
        : this.supposed(values[0]!, EXACT);
    const value = this.fit(
      values[0]!,
      wanted,
      (each) => !this.hasFailed(statement) && !(symbol.isVariable && assembled && knowledge.isLate(each)),
    );
    knowledge.define(symbol, wanted?.value ?? Number.NaN, knowledge.isLate(value));
    return this.marked({ ...statement, values: [value] });
  }

  private instruction(statement: Statement<"instruction">): Statement[] {
    const { form, width, values } = statement;
    const [operand] = values;
    if (operand === undefined || values.length > 1) return this.sizer.sized(statement);
    const isByte = form === Form.Immediate && width !== 2;
    const stored = storedOperand(statement) ?? (isByte ? this.supposed(operand, 1) : undefined);
    // An address in page zero is a whole value, and cannot be negative.
    const value = this.fit(operand, stored, (each) => isByte || !(this.knowledge.valueOf(each) < 0));
    return this.sizer.sized(this.marked({ ...statement, values: [value] }) as Statement<"instruction">);
  }

  private items({ type, values, assembled }: Pick<Statement<"data">, "type" | "values" | "assembled">): IrExpression[] {
    const bytes = type === "byte" ? 1 : 2;
    let offset = 0;
    return values.map((item) => {
      const at = offset;
      offset += item.is === "text" ? item.codes.length : bytes;
      if (item.is === "text") return item;
      this.knowledge.address = (assembled?.address ?? Number.NaN) + at;
      const [low = 0, high = 0] =
        type === "dbyte"
          ? [assembled?.bytes[at + 1], assembled?.bytes[at]]
          : (assembled?.bytes.subarray(at, at + bytes) ?? []);
      return this.fit(item, assembled ? { value: low + high * 0x100, bytes } : this.supposed(item, bytes));
    });
  }

  /** Where the target cannot take a part of a file, it gets a file of that part; where it takes none, a file of rows. */
  private binary(statement: Statement<"binary">): Statement[] {
    const { content, values, path, assembled } = statement;
    const { inserts, title } = this.target;
    const [from = 0, length] = values.map((value) => this.knowledge.valueIn(this.program.arithmetic, value));
    const isPlain = values.every(
      (value, index) => this.knowledge.valueOf(value) === [from, length][index] && !this.knowledge.isLate(value),
    );
    const bytes =
      assembled?.bytes ??
      (Number.isNaN(from + (length ?? 0))
        ? undefined
        : content?.subarray(from, length === undefined ? length : from + length));
    if (bytes?.length === 0) return [commentedOut(statement)];
    if (inserts(values.length > 0 ? from : undefined) && (isPlain || !assembled)) return [statement];
    if (bytes === undefined) return lastResort(statement, `${title} cannot insert this file`);
    const part = inserts()
      ? { ...statement, content: bytes, values: [], path: withExtension(path, `-${from}${extensionOf(path)}`) }
      : replaced(statement, { is: "include", path, body: byteRows(statement, bytes) });
    return [...this.guards(statement), { ...part, showsOriginal: true }];
  }

  private guards(statement: Statement): Statement[] {
    return statement.values.flatMap((value) => {
      const found = this.knowledge.valueOf(value);
      return this.knowledge.isLate(value) || Number.isNaN(found) ? [] : guardOf(statement, value, found);
    });
  }

  private condition(statement: Statement<"condition">): Statement {
    const { knowledge } = this;
    let isDecided = statement.assembled === undefined;
    const tested = statement.branches.map((branch): Branch => {
      const { test, isTaken } = branch;
      const matters = !isDecided;
      isDecided ||= isTaken === true;
      if (test === undefined) return branch;
      const found = knowledge.isLate(test) || this.hasFailed(statement) ? Number.NaN : knowledge.valueOf(test);
      const isWrong = matters
        ? Number.isNaN(found) || (found !== 0) !== isTaken
        : contains(test, "foreign") || this.hasFailed(statement);
      return isWrong
        ? {
            ...branch,
            test: number(Number(isTaken === true)),
            showsOriginal: true,
            whyRaw: `${this.target.title} cannot work out this test`,
          }
        : branch;
    });
    // The branch that is taken comes last, so that the others see only what is defined above them all.
    const others = tested.map(({ isTaken, body }) =>
      isTaken ? undefined : knowledge.supposing(() => this.list(body)),
    );
    const branches = tested.map((branch, index) => ({ ...branch, body: others[index] ?? this.list(branch.body) }));
    return { ...statement, branches, whyRaw: tested.find(({ whyRaw }) => whyRaw)?.whyRaw };
  }
}

export function fitted(program: IrProgram, target: Target, cpu: Cpu, failures: Failures): Statement[] {
  const fitter = new Fitter(program, target, cpu, failures);
  const statements = fitter.list(program.body);
  return atTop(statements, [...fitter.questions.switchesOff.values()]);
}
