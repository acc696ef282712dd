// Prints the neutral form as xasm.

import { OPERATORS } from "../../../dialects/xasm-family/xasm/expression-parser.js";
import { XASM_SPELLING } from "../../../dialects/xasm-family/xasm/spelling.js";
import { RUN_VECTOR } from "../../../formats/atari/xex.js";
import { CHECKED_32 } from "../../../syntax/operators.js";
import { contains, type IrExpression, negated } from "../ir/expressions.js";
import type { Statement } from "../ir/statements.js";
import { INVERSE, Printer, type Row, type TextStyle } from "./printer.js";
import type { Target } from "./target.js";

const sign = (isOn: boolean): string => (isOn ? "+" : "-");

class XasmPrinter extends Printer {
  override frame(): ReturnType<Printer["frame"]> {
    return { head: this.context.hasHeaders ? [] : ["\topt h-"], tail: [] };
  }

  protected override takesLabel(statement: Statement): boolean {
    return super.takesLabel(statement) || statement.is === "repeat" || statement.is === "origin";
  }

  /** A `*` just after a character would flip its bit 7. */
  protected override value(value: IrExpression): string {
    return super.value(value).replace(/'.'\*?/g, (found) => (found.length > 3 ? `[${found.slice(0, 3)}]*` : found));
  }

  /** At the start of an operand, `<` and `>` would make it immediate. */
  protected override address(value: IrExpression): string {
    return /^[<>]/.test(this.value(value)) ? `[${this.value(value)}]` : this.value(value);
  }

  protected own(statement: Statement): string[] {
    const values = statement.values.map((value) => this.value(value));
    const [first = "", second = ""] = values;
    switch (statement.is) {
      case "reals":
        return [`\tdta r(${statement.literals.join(",")})`];
      case "fill":
        return [`\t${this.spelling.fill!(first, second)}`];
      case "binary":
        return [`\tins ${[`'${this.context.fileOf(statement)}'`, ...values].join(",")}`];
      case "include":
        return [`\ticl '${this.context.fileOf(statement)}'`];
      case "origin": {
        // Back at the end of its last block, xasm would write a wrong header unless it is told to start another.
        const prefix = !statement.hasHeader ? "" : statement.hasMarker ? "f:" : statement.leads === "on" ? "a:" : "";
        return [`\t${this.spelling.origin(prefix + first)}`];
      }
      case "phase":
        return [`\torg r:${first}`];
      case "vector":
        return [`\t${statement.address === RUN_VECTOR ? "run" : "ini"} ${first}`];
      case "output":
        return [`\topt o${sign(statement.isStored)}h${sign(statement.hasHeaders)}`];
      case "assertion":
        return [...this.explanation(statement.message), `\tert ${this.value(negated(statement.values[0]!))}`];
      case "error":
        return [...this.explanation(statement.message), "\tert 1"];
      default:
        throw this.unfitted(statement);
    }
  }

  protected branch(word: "if" | "else" | "end", test?: IrExpression): string[] {
    return [test ? `\tift ${this.value(test)}` : word === "else" ? "\tels" : "\teif"];
  }

  protected furtherBranch(test: IrExpression): string {
    return `\teli ${this.value(test)}`;
  }

  protected block(statement: Statement<"macro" | "repeat">, body: Row[]): Row[] {
    const { text, comment } = body.find((row) => row.statement.is !== "comment")!;
    const [row] = this.asRows(statement, [`\t:${this.value(statement.values[0]!)} ${text.trimStart()}`]);
    return [{ ...row!, comment: row!.comment ?? comment }];
  }

  protected styledText(text: string, { isScreen, addend }: TextStyle): string | undefined {
    return addend % INVERSE === 0 ? `dta ${isScreen ? "d" : "c"}"${text}"${addend ? "*" : ""}` : undefined;
  }

  protected operandOnly(): string {
    return "#";
  }

  /** `ert` takes no text. */
  private explanation(message: string): string[] {
    return message === "" ? [] : [`\t; ${message}`];
  }
}

/** One that is sure to stay on one line. */
function isOneLine({ is, values }: Statement): boolean {
  return (
    is === "instruction" ||
    (is === "data" && values.length <= 4 && !values.some((each) => contains(each, "text", "here")))
  );
}

export const XASM_TARGET: Target = {
  title: "xasm",
  spelling: XASM_SPELLING,
  cpus: ["6502"],
  printer: (context) =>
    new XasmPrinter(context, {
      operators: OPERATORS,
      preferred: ["=", "<>"],
      binary: "%",
      character: (text) => (text === "'" ? undefined : `'${text}'`),
      allowsBlanks: false,
    }),

  arithmetic: CHECKED_32,
  largestNumber: 0x7fffffff,
  symbolBits: 32,
  lowestByte: -0x80,
  lateAddresses: "absolute",
  resolvesChains: false,
  checksLateAssertions: true,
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
