// Prints the IR as xasm.

import { OPERATORS } from "../../../dialects/xasm-family/xasm/expression-parser.js";
import { XASM_SPELLING } from "../../../dialects/xasm-family/xasm/spelling.js";
import { RUN_VECTOR } from "../../../formats/atari/xex.js";
import { CHECKED_32 } from "../../../syntax/operators.js";
import { contains, type IrExpression, negated } from "../ir/expressions.js";
import type { Statement } from "../ir/statements.js";
import { type Backend, type Directives, INVERSE, Printer, type Row, type TextStyle } from "./printer.js";

const sign = (isOn: boolean): string => (isOn ? "+" : "-");

/** `ert` takes no text, so the message goes into a comment above it. */
function errorIf(test: string, message: string): string[] {
  return [...(message === "" ? [] : [`\t; ${message}`]), `\tert ${test}`];
}

/** Brackets each character before a `*`, which would flip its bit 7. */
export function withoutInversions(expression: string): string {
  return expression.replace(/'.'\*?/g, (found) => (found.length > 3 ? `[${found.slice(0, 3)}]*` : found));
}

class XasmPrinter extends Printer {
  protected readonly directives: Directives = {
    reals: (_, { literals }) => `\tdta r(${literals.join(",")})`,
    binary: (range, statement) => `\tins ${[`'${this.context.fileOf(statement)}'`, ...range].join(",")}`,
    include: (_, statement) => `\ticl '${this.context.fileOf(statement)}'`,
    origin: ([address], { hasHeader, hasMarker, continuity }) => {
      // Back at the end of its last block, xasm would write a wrong header unless it is told to start another.
      const prefix = !hasHeader ? "" : hasMarker ? "f:" : continuity === "adjacent" ? "a:" : "";
      return `\t${this.spelling.origin(prefix + address)}`;
    },
    phase: ([address]) => `\torg r:${address}`,
    vector: ([routine], { address }) => `\t${address === RUN_VECTOR ? "run" : "ini"} ${routine}`,
    output: (_, { isStored, hasHeaders }) => `\topt o${sign(isStored)}h${sign(hasHeaders)}`,
    assertion: (_, { values, message }) => errorIf(this.value(negated(values[0]!)), message),
    error: (_, { message }) => errorIf("1", message),
  };

  override boilerplate(): ReturnType<Printer["boilerplate"]> {
    return { head: this.context.hasHeaders ? [] : ["\topt h-"] };
  }

  protected override takesLabel(statement: Statement): boolean {
    return super.takesLabel(statement) || statement.is === "repeat" || statement.is === "origin";
  }

  protected override value(value: IrExpression): string {
    return withoutInversions(super.value(value));
  }

  /** At the start of an operand, `<` and `>` would make it immediate. */
  protected override address(value: IrExpression): string {
    return /^[<>]/.test(this.value(value)) ? `[${this.value(value)}]` : this.value(value);
  }

  protected block(statement: Statement<"macro" | "repeat">, body: Row[]): Row[] {
    const { text, comment } = body.find((row) => row.statement.is !== "comment")!;
    const [row] = this.asRows(statement, [`\t:${this.value(statement.values[0]!)} ${text.trimStart()}`]);
    return [{ ...row!, comment: row!.comment ?? comment }];
  }

  protected styledText(text: string, { isScreen, addend }: TextStyle): string | undefined {
    return addend % INVERSE === 0 ? `dta ${isScreen ? "d" : "c"}"${text}"${addend ? "*" : ""}` : undefined;
  }

  protected specialOperand(): string {
    return "#";
  }
}

/** Whether the statement is sure to be printed on one line. */
function isOneLine({ is, values }: Statement): boolean {
  return (
    is === "instruction" ||
    (is === "data" && values.length <= 4 && !values.some((each) => contains(each, "text", "here")))
  );
}

export const XASM_TARGET: Backend = {
  title: "xasm",
  spelling: XASM_SPELLING,
  cpus: ["6502"],
  printer: XasmPrinter,
  notation: {
    operators: OPERATORS,
    preferred: ["=", "<>"],
    binary: "%",
    character: (text) => (text === "'" ? undefined : `'${text}'`),
    allowsBlanks: false,
  },
  comments: { mark: ";", longestLine: 200 },
  conditionals: { if: "\tift", elseIf: "\teli", else: "\tels", end: "\teif" },

  arithmetic: CHECKED_32,
  largestNumber: 0x7fffffff,
  symbolBits: 32,
  lowestByte: -0x80,
  forwardAddresses: "absolute",
  resolvesChains: false,
  allowsForwardAssertions: true,
  variables: "none",
  questions: {},
  asksTwice: false,

  hasReals: true,
  inserts: () => true,
  macros: undefined,
  repeats: (body) => body.length === 1 && isOneLine(body[0]!),

  relocation: "phase",
  headers: "optional",
  hasVectors: true,
  dropsBytes: true,

  ignoresCase: true,
  locals: { reach: "label", mark: "?" },
  command: (file) => `xasm ${file}`,
};
