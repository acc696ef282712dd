// Prints the neutral form as ca65, which poly65 does not read. Addresses come from `.org` and the headers of an Atari
// executable from a macro, so the source alone says where code goes, and ld65 only has to write the bytes in order.

import { withExtension } from "../../../base/paths.js";
import { CPUS, type Cpu } from "../../../cpu/instruction-set.js";
import { type Arithmetic, operatorTable, WRAPPING_32 } from "../../../syntax/operators.js";
import { contains, type Identifier, type IrExpression, movedOn, type Question } from "../ir/expressions.js";
import { isDefinition, printed, type Statement } from "../ir/statements.js";
import { BLOCK_MACROS, CONFIGURATION } from "./ca65-companions.js";
import { CA65_SPELLING } from "./ca65-spelling.js";
import { opcodeOf, type Parameter, Printer, type Row, type TextStyle } from "./printer.js";
import type { Target } from "./target.js";

/** Its `>>` does not keep the sign. */
const ARITHMETIC: Arithmetic = { ...WRAPPING_32, shiftRight: (left, right) => (left < 0 ? Number.NaN : left >> right) };

const OPERATORS = operatorTable(ARITHMETIC, [
  { prefix: { "-": "negate", "~": "complement", "<": "lowByte", ">": "highByte" } },
  {
    infix: {
      "*": "multiply",
      "/": "divide",
      ".mod": "remainder",
      "&": "bitAnd",
      "^": "bitXor",
      "<<": "shiftLeft",
      ">>": "shiftRight",
    },
  },
  { infix: { "+": "add", "-": "subtract", "|": "bitOr" } },
  { infix: { "=": "equal", "<>": "unequal", "<": "less", ">": "greater", "<=": "atMost", ">=": "atLeast" } },
  { infix: { "&&": "and" } },
  { infix: { "||": "or" } },
  { prefix: { "!": "not" } },
]);

const CPU_NAMES: Readonly<Record<Cpu, string>> = {
  6502: "6502",
  "6502x": "6502X",
  "65c02": "65SC02",
  r65c02: "65C02",
  65816: "65816",
};
const COUNTER = "index";
const OWN_NAMES = [COUNTER, "scrcode", ...new Set(BLOCK_MACROS.match(/xex_\w+/g))];

class Ca65Printer extends Printer {
  private readonly hasBlocks = this.context.statements.some((each) => each.is === "origin" && each.hasHeader);

  private readonly macroFile = withExtension(this.context.fileName, "-xex.inc");

  override frame(): ReturnType<Printer["frame"]> {
    const { cpu, statements } = this.context;
    const hasScreenText = statements.some(({ values }) => values.some((each) => each.is === "text" && each.isScreen));
    const head = [
      ...(cpu === "6502" ? [] : [`\t.setcpu "${CPU_NAMES[cpu]}"`]),
      ...(hasScreenText ? ["\t.macpack atari"] : []),
      ...(this.hasBlocks ? [`\t.include "${this.macroFile}"`] : []),
    ];
    return { head, tail: this.hasBlocks ? ["\txex_end"] : [] };
  }

  override companions(): Readonly<Record<string, string>> {
    const configuration = { [withExtension(this.context.fileName, ".cfg")]: CONFIGURATION };
    return this.hasBlocks ? { ...configuration, [this.macroFile]: BLOCK_MACROS } : configuration;
  }

  protected own(statement: Statement): string[] {
    const values =
      statement.is === "call" ? this.argumentsOf(statement) : statement.values.map((value) => this.value(value));
    const [first = "", second = ""] = values;
    switch (statement.is) {
      case "fill":
        return [`\t${this.spelling.fill!(first, second)}`];
      case "binary":
        return [`\t.incbin ${[`"${this.context.fileOf(statement)}"`, ...values].join(",")}`];
      case "include":
        return [`\t.include "${this.context.fileOf(statement)}"`];
      case "origin":
      case "phase":
        if (statement.is === "phase" || !statement.hasHeader) return [`\t${this.spelling.origin(first)}`];
        return [
          statement.leads === "within"
            ? `\txex_org ${first}`
            : `\txex_block ${first}${statement.hasMarker ? ",marked" : ""}`,
        ];
      case "output": {
        const end = this.hasBlocks && !statement.hasHeaders ? ["\txex_end"] : [];
        return [...end, statement.isStored ? "\t.code" : '\t.segment "DROPPED"'];
      }
      case "assertion":
        return [`\t.assert ${first},error,${this.quoted(statement.message)}`];
      case "error":
        return [`\t.error ${this.quoted(statement.message)}`];
      case "call":
        return [`\t${this.name(statement.macro)} ${values.join(",")}`.trimEnd()];
      default:
        throw this.unfitted(statement);
    }
  }

  protected override takesLabel(statement: Statement): boolean {
    return super.takesLabel(statement) || statement.is === "origin";
  }

  protected override instruction(statement: Statement<"instruction">): string {
    const { mnemonic, mode } = opcodeOf(statement)!;
    const { values } = statement;
    // Without `#`, ca65 takes the bank of an address.
    if (mode === "mov") return `${mnemonic} ${values.map((value) => `#${this.value(value)}`).join(",")}`;
    if (mnemonic === "cop") return `${mnemonic} ${this.address(values[0]!)}`;
    // In `bbr` and `bbs`, its `*` moves on with each byte.
    return super.instruction({
      ...statement,
      values: values.map((value, index) => (mode === "zpr" ? movedOn(value, index + 1) : value)),
    });
  }

  protected override label(symbol: Identifier): string {
    return `${this.name(symbol)}:`;
  }

  protected override assignment(symbol: Identifier, value: IrExpression): string {
    return `${this.name(symbol)}\t${symbol.isVariable ? ".set" : "="} ${this.value(value)}`;
  }

  protected override dbytes(items: readonly IrExpression[]): string[] {
    return this.lists(items, (texts) => `.dbyt ${texts.join(",")}`);
  }

  protected branch(word: "if" | "else" | "end", test?: IrExpression): string[] {
    return [test ? `\t.if ${this.value(test)}` : word === "else" ? "\t.else" : "\t.endif"];
  }

  protected furtherBranch(test: IrExpression): string {
    return `\t.elseif ${this.value(test)}`;
  }

  protected block(statement: Statement<"macro" | "repeat">, body: Row[]): Row[] {
    const inner = [...printed(statement.body)];
    if (statement.is === "repeat") {
      const counter = inner.some(({ values }) => values.some((each) => contains(each, "counter"))) ? `,${COUNTER}` : "";
      return this.around(statement, [`\t.repeat ${this.value(statement.values[0]!)}${counter}`], body, [
        "\t.endrepeat",
      ]);
    }
    const list = (symbols: Iterable<Identifier>): string => [...symbols].map((each) => this.name(each)).join(",");
    const locals = list(
      new Set(
        inner.flatMap((each) =>
          isDefinition(each) && each.symbol.group && !each.symbol.isVariable ? [each.symbol] : [],
        ),
      ),
    );
    const head = `\t.macro ${this.name(statement.symbol)} ${list(statement.parameters)}`.trimEnd();
    return this.around(statement, locals ? [head, `\t.local ${locals}`] : [head], body, ["\t.endmacro"]);
  }

  protected styledText(text: string, { addend }: TextStyle): string | undefined {
    return addend ? undefined : `scrcode "${text}"`;
  }

  protected operandOnly(value: Parameter | Question | { readonly is: "counter" }): string {
    if (value.is === "counter") return COUNTER;
    if (value.is === "question") {
      const name = this.name(value.symbol);
      // In the other dialects a definition counts as a use.
      return value.asks === "defined" ? `.defined(${name})` : `(.referenced(${name})||.defined(${name}))`;
    }
    return value.index === 0 ? ".paramcount" : this.name(this.macroAtHand!.parameters[value.index - 1]!);
  }
}

export const CA65_TARGET: Target = {
  title: "ca65",
  spelling: { ...CA65_SPELLING, reservedWords: () => [...CA65_SPELLING.reservedWords(), ...OWN_NAMES] },
  cpus: CPUS,
  printer: (context) =>
    new Ca65Printer(context, {
      operators: OPERATORS,
      preferred: [],
      binary: "%",
      character: (text) => (text === "'" ? undefined : `'${text}'`),
      allowsBlanks: true,
    }),

  arithmetic: ARITHMETIC,
  largestNumber: 0x7fffffff,
  symbolBits: 32,
  lowestByte: 0,
  lateAddresses: "misleads",
  resolvesChains: true,
  checksLateAssertions: true,
  variables: "safe",
  questions: { defined: "part", referenced: "part" },
  asksTwice: false,

  hasReals: false,
  inserts: () => true,
  macros: { measuresStrings: false, pastesText: true, expandsAtDefinition: false, holds: () => true },
  repeats: () => true,

  relocation: "phase",
  headers: "asData",
  hasVectors: false,
  dropsBytes: true,

  ignoresCase: false,
  locals: { reach: "label", mark: "@" },

  command: (file) => `ca65 ${file} && ld65 -C ${withExtension(file, ".cfg")} ${withExtension(file, ".o")}`,
};
