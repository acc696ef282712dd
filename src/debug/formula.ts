// Expressions about a running program, as in `byte[score+1] = x`. They are the same for every dialect. Names are looked
// up when a formula is parsed, so what is left to evaluate reads only the machine.

import { Char, charSet, DIGITS, IS_DIGIT, LETTERS } from "../base/characters.js";
import { withNotes } from "../diagnostics/diagnostic.js";
import type { Step } from "../engine/analysis.js";
import { undefinedLabel } from "../engine/errors.js";
import { Flag } from "../machines/cpu/chip.js";
import { textOf } from "../source/source.js";
import { type Expression, Node } from "../syntax/expression.js";
import { Parser } from "../syntax/expression-parser.js";
import { Names } from "../syntax/names.js";
import { operatorTable, WRAPPING_32 } from "../syntax/operators.js";
import type { MachineView } from "./machine-view.js";
import type { SourceMap } from "./source-map.js";

type Probe = (cpu: MachineView) => number;
export type Formula = Expression<Probe>;

export const REGISTERS = ["a", "x", "y", "sp", "pc", "p"] as const;
// biome-ignore format: a table
export const FLAGS: ReadonlyMap<string, Flag> = new Map([
  ["n", Flag.Negative], ["v", Flag.Overflow], ["d", Flag.Decimal], ["i", Flag.Interrupt], ["z", Flag.Zero], ["c", Flag.Carry],
]);

const PROBES = new Map<string, Probe>([
  ...[...REGISTERS, "cycles" as const].map((name): [string, Probe] => [name, (cpu) => cpu[name]]),
  ...[...FLAGS].map(([name, flag]): [string, Probe] => [name, (cpu) => (cpu.p & flag ? 1 : 0)]),
]);
/** Other names for registers and flags. A symbol of the program takes precedence over them. */
// biome-ignore format: a table
const LONG_NAMES = new Map([
  ["s", "sp"], ["negative", "n"], ["overflow", "v"], ["decimal", "d"], ["interrupt", "i"], ["zero", "z"], ["carry", "c"],
]);

// biome-ignore format: a table
export const COMPARISONS = {
  "=": "equal", "==": "equal", "!=": "unequal", "<>": "unequal", "<": "less", "<=": "atMost", ">": "greater", ">=": "atLeast",
} as const;

const OPERATORS = operatorTable(WRAPPING_32, [
  { prefix: { "-": "negate", "~": "complement", "!": "not", "<": "lowByte", ">": "highByte" } },
  { infix: { "*": "multiply", "/": "divide", "%": "remainder" } },
  { infix: { "+": "add", "-": "subtract" } },
  { infix: { "<<": "shiftLeft", ">>": "shiftRight" } },
  { infix: { "&": "bitAnd" } },
  { infix: { "|": "bitOr", "^": "bitXor" } },
  { infix: COMPARISONS },
  { infix: { "&&": "and" } },
  { infix: { "||": "or" } },
]);

const IS_NAME = charSet(`${LETTERS}${DIGITS}_.?@:`);

/** Gives NaN after a division by zero. */
export function evaluate(formula: Formula, cpu: MachineView): number {
  switch (formula.kind) {
    case Node.Number:
      return formula.value;
    case Node.Special:
      return formula.special(cpu);
    case Node.Unary:
      return formula.operator.apply(evaluate(formula.operand, cpu), 0);
    case Node.Binary: {
      const [left, right] = [evaluate(formula.left, cpu), evaluate(formula.right, cpu)];
      return Number.isNaN(left + right) ? Number.NaN : formula.operator.apply(left, right);
    }
    default:
      return cpu.pc;
  }
}

export class FormulaParser extends Parser<Probe> {
  private isInAddress = false;

  constructor(
    private readonly map: SourceMap,
    /** The step in whose scope names are looked up. */
    private readonly step: Step | undefined,
    allowsBlanks = true,
  ) {
    super(new Names("matters"), OPERATORS, allowsBlanks);
  }

  /** Parses a formula in which symbols take precedence over registers, as they do between brackets. */
  address(): Formula {
    this.isInAddress = true;
    const formula = this.expression();
    this.isInAddress = false;
    return formula;
  }

  // primary = "(" formula ")" | "*" | number | "'" character "'" | ("byte" | "word") "[" formula "]" | name
  protected override primary(): Formula {
    const start = this.position;
    if (this.peek() === Char.OpenParen) return this.group(Char.CloseParen);
    if (this.accept(Char.Star)) return { kind: Node.Here, start, end: this.position };
    if (this.peek() === Char.Dollar) return this.literal(1, 16);
    if (this.sees("0x")) return this.literal(2, 16);
    if (this.peek() === Char.Percent) return this.literal(1, 2);
    if (IS_DIGIT[this.peek()]) return this.literal(0, 10);
    if (this.peek() === Char.Apostrophe && this.peek(1) !== Char.End) return this.character();
    if (this.sees("byte[") || this.sees("word[")) return this.contents();
    return this.named();
  }

  private literal(prefixLength: number, base: number): Formula {
    const start = this.position;
    this.position += prefixLength;
    const value = this.digits(base);
    if (this.position === start + prefixLength) throw this.expected("a digit");
    if (value > 0x7fffffff) throw this.diagnostic("overflow", "the number does not fit in 32 bits", start);
    return this.number(start, value);
  }

  private character(): Formula {
    const start = this.position;
    const code = this.peek(1);
    this.position += 2;
    this.accept(Char.Apostrophe);
    return this.number(start, code);
  }

  private contents(): Formula {
    const start = this.position;
    const isWord = this.sees("word");
    const wasInAddress = this.isInAddress;
    this.position += "byte".length;
    this.isInAddress = true;
    const address = this.group(Char.CloseBracket);
    this.isInAddress = wasInAddress;
    return this.probe(start, (cpu) => {
      const at = evaluate(address, cpu);
      return Number.isNaN(at) ? at : cpu.peek(at & 0xffff) | (isWord ? cpu.peek((at + 1) & 0xffff) << 8 : 0);
    });
  }

  /** A program may have a variable `x` or `n`. Between brackets the name means that, and elsewhere the register. */
  private named(): Formula {
    const start = this.position;
    this.skip(IS_NAME);
    if (this.position === start) throw this.expected("a value");
    const span = this.spanFrom(start);
    const name = textOf(span).toLowerCase();
    const value = PROBES.has(name) && !this.isInAddress ? undefined : this.map.lookUp(textOf(span), this.step);
    if (value !== undefined) return this.number(start, value);
    const probe = PROBES.get(LONG_NAMES.get(name) ?? name);
    if (probe) return this.probe(start, probe);
    const error = undefinedLabel(span, () => [...this.map.symbols.map((each) => each.name), "cycles"]);
    throw /^[0-9a-f]+$/.test(name)
      ? withNotes(error, [{ message: `a hexadecimal number is written $${name}` }])
      : error;
  }

  private probe(start: number, special: Probe): Formula {
    return { kind: Node.Special, start, end: this.position, special };
  }
}
