// Prints the IR as ATasm. It sorts the bytes of a bank by address, so a block that goes back gets a new bank.

import { OPERATORS } from "../../../dialects/mac-family/atasm/expression-parser.js";
import { ATASM_CPUS } from "../../../dialects/mac-family/atasm/mnemonics.js";
import { ATASM_SPELLING } from "../../../dialects/mac-family/atasm/spelling.js";
import { RUN_VECTOR } from "../../../formats/atari/xex.js";
import { WRAPPING_32 } from "../../../syntax/operators.js";
import { calculation, type IrExpression, movedOn, number } from "../ir/expressions.js";
import { printed, type Statement, usesCounter } from "../ir/statements.js";
import { character, FamilyPrinter, fitsInMacro } from "./mac-family.js";
import type { Backend, Directives, Printer, Row, SpecialOperand } from "./printer.js";

/** A repeat has no counter, so this variable is one. */
const COUNTER = "rept_index";

/** ATasm 1.30 stores nothing for a larger count. */
const LONGEST_FILL = 0x7fff;

function opensBank(statement: Statement): boolean {
  return statement.is === "vector" || (statement.is === "origin" && statement.continuity === "backward");
}

class AtasmPrinter extends FamilyPrinter {
  protected readonly directives: Directives = {
    ...this.familyDirectives,
    fill: ([, byte], { values: [count], assembled }) => {
      const rest = calculation("subtract", movedOn(count!, LONGEST_FILL), LONGEST_FILL);
      const counts = (assembled?.bytes.length ?? 0) <= LONGEST_FILL ? [count!] : [number(LONGEST_FILL), rest];
      return counts.map((each) => `\t${this.spelling.fill!(this.value(each), byte!)}`);
    },
    binary: (_, statement) => `\t.incbin "${this.context.fileOf(statement)}"`,
    include: (_, statement) => `\t.include "${this.context.fileOf(statement)}"`,
    origin: ([text], statement) => {
      // After `*= *`, ATasm takes nothing but a `+`.
      const address = /^\*(?!\+)/.test(text!) ? this.writer.bracketed(statement.values[0]!) : text!;
      if (!opensBank(statement)) return `\t${this.spelling.origin(address)}`;
      const offset = statement.offset ? [`\t.set 6,${this.value(statement.offset)}`] : [];
      return [...this.spelling.block!(address).map((line) => `\t${line}`), ...offset];
    },
    reserve: ([count]) => `\t.ds ${count}`,
    vector: ([routine], { address }) => `\t${address === RUN_VECTOR ? ".run" : ".init"} ${routine}`,
  };

  /** Bytes before the first `.bank` would go to the last bank. */
  override boilerplate(): ReturnType<Printer["boilerplate"]> {
    const { cpu, statements } = this.context;
    return { head: [...(cpu === "6502x" ? ["\t.opt ill"] : []), ...(statements.some(opensBank) ? ["\t.bank"] : [])] };
  }

  /** In a macro, ATasm takes a `%` for a parameter even in a comment. */
  override rows(statements: readonly Statement[]): Row[] {
    const rows = super.rows(statements);
    return this.currentMacro ? rows.map((row) => ({ ...row, comment: row.comment?.replaceAll("%", "#") })) : rows;
  }

  /** Only a test may have blanks: anywhere else, one would end the value. */
  protected override test(test: IrExpression): string {
    return this.writer.withBlanks().write(test);
  }

  /** ATasm does not paste parameters into an `.elseif`. */
  protected override elseIfLine(test: IrExpression): string | undefined {
    return this.currentMacro ? undefined : super.elseIfLine(test);
  }

  protected override block(statement: Statement<"macro" | "repeat">, body: Row[]): Row[] {
    if (statement.is === "macro") return super.block(statement, body);
    const [start, step] = usesCounter(statement) ? [[`${COUNTER}\t.= 0`], [`${COUNTER}\t.= ${COUNTER}+1`]] : [[], []];
    const head = [...start, `\t.rept ${this.value(statement.values[0]!)}`];
    return this.around(statement, head, body, [...step, "\t.endr"]);
  }

  protected override specialOperand(value: SpecialOperand): string {
    return value.is === "counter" ? COUNTER : super.specialOperand(value);
  }
}

export const ATASM_TARGET: Backend = {
  title: "ATasm",
  spelling: { ...ATASM_SPELLING, reservedWords: () => [...ATASM_SPELLING.reservedWords(), COUNTER] },
  cpus: ATASM_CPUS,
  printer: AtasmPrinter,
  notation: {
    operators: OPERATORS,
    preferred: ["|", "%%", "<<", ">>", "<>", "<=", ">="],
    binary: "~",
    character,
    allowsBlanks: false,
  },
  comments: { mark: ";", longestLine: 200, notAfter: /^\t\.bank$/ },
  conditionals: { if: "\t.if", elseIf: "\t.elseif", else: "\t.else", end: "\t.endif" },
  variableEquate: ".=",
  dbyte: ".dbyte",

  arithmetic: WRAPPING_32,
  largestNumber: 0x7fffffff,
  symbolBits: 16,
  lowestByte: 0,
  forwardAddresses: "final",
  resolvesChains: false,
  allowsForwardAssertions: false,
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
