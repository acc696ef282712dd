// Prints the neutral form as ATasm. It sorts the bytes of a bank by address, so a block that goes back gets a new bank.

import { OPERATORS } from "../../../dialects/mac-family/atasm/expression-parser.js";
import { ATASM_CPUS } from "../../../dialects/mac-family/atasm/mnemonics.js";
import { ATASM_SPELLING } from "../../../dialects/mac-family/atasm/spelling.js";
import { RUN_VECTOR } from "../../../formats/atari/xex.js";
import { WRAPPING_32 } from "../../../syntax/operators.js";
import { calculation, contains, type IrExpression, movedOn, number, type Question } from "../ir/expressions.js";
import { printed, type Statement } from "../ir/statements.js";
import { character, FamilyPrinter, fitsInMacro } from "./mac-family.js";
import type { Parameter, Row } from "./printer.js";
import type { Target } from "./target.js";

/** A repeat has no counter, so this variable is one. */
const COUNTER = "rept_index";

/** ATasm 1.30 stores nothing for a larger count. */
const LONGEST_FILL = 0x7fff;

function opensBank(statement: Statement): boolean {
  return statement.is === "vector" || (statement.is === "origin" && statement.leads === "back");
}

class AtasmPrinter extends FamilyPrinter {
  /** Bytes before the first `.bank` would go to the last bank. */
  override frame(): ReturnType<FamilyPrinter["frame"]> {
    const { cpu, statements } = this.context;
    return {
      head: [...(cpu === "6502x" ? ["\t.opt ill"] : []), ...(statements.some(opensBank) ? ["\t.bank"] : [])],
      tail: [],
    };
  }

  override refusesComment(text: string): boolean {
    return text === "\t.bank";
  }

  /** In a macro, ATasm takes a `%` for a parameter even in a comment. */
  override rows(statements: readonly Statement[]): Row[] {
    const rows = super.rows(statements);
    return this.macroAtHand ? rows.map((row) => ({ ...row, comment: row.comment?.replaceAll("%", "#") })) : rows;
  }

  protected word(directive: string): string {
    return directive;
  }

  protected override own(statement: Statement): string[] {
    const [first = "", second = ""] = statement.is === "call" ? [] : statement.values.map((value) => this.value(value));
    switch (statement.is) {
      case "fill": {
        if ((statement.assembled?.bytes.length ?? 0) <= LONGEST_FILL)
          return [`\t${this.spelling.fill!(first, second)}`];
        const rest = calculation("subtract", movedOn(statement.values[0]!, LONGEST_FILL), LONGEST_FILL);
        return [number(LONGEST_FILL), rest].map((count) => `\t${this.spelling.fill!(this.value(count), second)}`);
      }
      case "binary":
        return [`\t.incbin "${this.context.fileOf(statement)}"`];
      case "include":
        return [`\t.include "${this.context.fileOf(statement)}"`];
      case "origin": {
        // After `*= *`, ATasm takes nothing but a `+`.
        const address = /^\*(?!\+)/.test(first) ? this.writer.bracketed(statement.values[0]!) : first;
        if (!opensBank(statement)) return [`\t${this.spelling.origin(address)}`];
        const offset = statement.offset ? [`\t.set 6,${this.value(statement.offset)}`] : [];
        return [...this.spelling.block!(address).map((line) => `\t${line}`), ...offset];
      }
      case "reserve":
        return [`\t.ds ${first}`];
      case "vector":
        return [`\t${statement.address === RUN_VECTOR ? ".run" : ".init"} ${first}`];

      default:
        return super.own(statement);
    }
  }

  /** Elsewhere a blank would end the value. */
  protected override test(test: IrExpression): string {
    return this.writer.withBlanks().write(test);
  }

  /** ATasm does not paste parameters into an `.elseif`. */
  protected furtherBranch(test: IrExpression): string | undefined {
    return this.macroAtHand ? undefined : `\t.elseif ${this.test(test)}`;
  }

  protected override block(statement: Statement<"macro" | "repeat">, body: Row[]): Row[] {
    if (statement.is === "macro") return super.block(statement, body);
    const counts = [...printed(statement.body)].some(({ values }) => values.some((each) => contains(each, "counter")));
    const [start, step] = counts ? [[`${COUNTER}\t.= 0`], [`${COUNTER}\t.= ${COUNTER}+1`]] : [[], []];
    return this.around(statement, [...start, `\t.rept ${this.value(statement.values[0]!)}`], body, [
      ...step,
      "\t.endr",
    ]);
  }

  protected override operandOnly(value: Parameter | Question | { readonly is: "counter" }): string {
    return value.is === "counter" ? COUNTER : super.operandOnly(value);
  }
}

export const ATASM_TARGET: Target = {
  title: "ATasm",
  spelling: { ...ATASM_SPELLING, reservedWords: () => [...ATASM_SPELLING.reservedWords(), COUNTER] },
  cpus: ATASM_CPUS,
  printer: (context) =>
    new AtasmPrinter(context, {
      operators: OPERATORS,
      preferred: ["|", "%%", "<<", ">>", "<>", "<=", ">="],
      binary: "~",
      character,
      allowsBlanks: false,
    }),

  arithmetic: WRAPPING_32,
  largestNumber: 0x7fffffff,
  symbolBits: 16,
  lowestByte: 0,
  lateAddresses: "final",
  resolvesChains: false,
  checksLateAssertions: false,
  variables: "safe",
  questions: { defined: "part" },
  asksTwice: true,

  hasReals: true,
  inserts: (offset) => offset === undefined,
  macros: { measuresStrings: true, pastesText: true, expandsAtDefinition: false, holds: fitsInMacro },
  repeats: (body) => [...printed(body)].every(({ is }) => is !== "repeat"),

  relocation: "offset",
  headers: "always",
  hasVectors: true,
  dropsBytes: true,

  ignoresCase: true,
  locals: { reach: "region", mark: "?" },
  command: (file) => `atasm ${file}`,
};
