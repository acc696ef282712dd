// The rows for instructions and pseudo commands: reads their operands, joins them with colons, and gives `{lda #}` its
// value. A word that the current CPU lacks is free to name a macro.

import { Char } from "../../../../base/characters.js";
import type { Instruction } from "../../../../cpu/instruction-set.js";
import { Form } from "../../../../cpu/modes.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import type { Range } from "../../../../source/source.js";
import { Node } from "../../../../syntax/expression.js";
import { BYTE, WORD } from "../../shared/values.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { Layout } from "../output/layout.js";
import type { LineParser } from "../parser.js";
import type { Directive, Leaf, MadsExpression, Statement } from "../syntax.js";
import type { InstructionEmitter } from "./instruction-emitter.js";
import { mnemonics6502, mnemonics65816, UNSTABLE } from "./mnemonics.js";
import { type Operand, parseOperand, plainOperand } from "./operand.js";
import type { PseudoCommand, PseudoCommands } from "./pseudo-commands.js";

const DIRECT_FORMS: readonly Form[] = [Form.Address, Form.AddressX, Form.AddressY];
const SUFFIX_WIDTHS: Readonly<Record<string, number>> = { b: 1, z: 1, a: 2, w: 2, q: 2, l: 3, t: 3 };

/** One word of a statement, of which there are several in `lda:sta`. */
interface Member {
  readonly row: Directive;
  readonly word: Range;
  readonly width: number | undefined;
}

export class Instructions implements Feature {
  readonly directives: Record<string, Directive> = {};
  readonly leaves = { "{": { parse: (parser: LineParser) => this.braces(parser) } };
  private readonly for6502 = mnemonics6502();
  private readonly for65816 = mnemonics65816();
  private readonly names = new Map<Directive, string>();

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
    private readonly code: InstructionEmitter,
    private readonly pseudo: PseudoCommands,
  ) {
    for (const name of new Set([...this.for6502.keys(), ...this.for65816.keys(), ...pseudo.byName.keys()])) {
      const help = pseudo.byName.get(name)?.help;
      const parse: Directive["parse"] = (parser, word) => this.parse(parser, row, word);
      const needsIndent = this.for6502.has(name) && !this.for65816.has(name);
      const isFree = () => !this.instructionNamed(name) && !pseudo.byName.has(name);
      const row: Directive = { ...(help ? { help } : {}), parse, isInstruction: true, needsIndent, isFree };
      this.directives[name] = row;
      this.names.set(row, name);
    }
  }

  private instructionNamed(name: string): Instruction | undefined {
    return (this.layout.switches.on.c ? this.for65816 : this.for6502).get(name);
  }

  // instruction = WORD [suffix] { ":" WORD [suffix] } operands
  private parse(parser: LineParser, row: Directive, word: Range): Statement {
    if (row.isFree?.()) {
      parser.position = word.start;
      parser.tokens?.pop();
      return parser.call(undefined);
    }
    const members = [{ row, word, width: suffixWidth(parser) }];
    while (parser.peek() === Char.Colon) {
      const start = ++parser.position;
      const next = parser.directive();
      if (next === undefined) {
        const call = parser.call(undefined);
        return this.joined(parser, members, word, { run: () => this.layout.skips.asOneUnit(() => call.run()) });
      }
      parser.mark(next.isInstruction ? "instruction" : "directive", start);
      members.push({ row: next, word: { start, end: parser.position }, width: suffixWidth(parser) });
    }
    return members.length === 1 ? this.member(parser, members[0]!) : this.joined(parser, members, word);
  }

  /** Every member reads the same operands. If none takes any, the rest of the line is a comment, or a call. */
  private joined(parser: LineParser, members: readonly Member[], word: Range, call?: Statement): Statement {
    const start = parser.position;
    const statements = members.map((member) => {
      parser.position = start;
      const statement = this.member(parser, member);
      if (parser.position > start) parser.endStatement();
      return statement;
    });
    if (call) statements.push(call);
    parser.position = parser.end;
    return {
      run: () => {
        const { skips } = this.layout;
        skips.beforeMany(word);
        for (const statement of statements) statement.run();
        skips.followsMany = true;
      },
    };
  }

  private member(parser: LineParser, { row, word, width }: Member): Statement {
    const name = this.names.get(row);
    if (name === undefined) return row.parse(parser, word, undefined);
    const instruction = this.instructionNamed(name);
    if (instruction) return this.instruction(parser, instruction, word, width);
    const command = this.pseudo.byName.get(name);
    const span = { line: parser.line, ...word };
    if (command === undefined) throw new Diagnostic("unknown-instruction", `this CPU has no ${name}`, span);
    if (width !== undefined) throw new Diagnostic("syntax", "a pseudo command takes no size", span);
    const operands = pseudoOperands(parser, command);
    // A command without operands may be a skip or a repeat, which depends on its neighbours.
    return { effect: operands.length > 0 ? "bytes" : undefined, run: () => command.run(operands, word) };
  }

  private instruction(parser: LineParser, instruction: Instruction, word: Range, width: number | undefined): Statement {
    const { mnemonic, opcodes } = instruction;
    if (opcodes[0]!.width === 0 && opcodes.length === 1) return this.statement(instruction, undefined, word);
    if (mnemonic === "wdm") return this.statement(instruction, undefined, word);
    if (opcodes[0]!.mode === "mov") return this.blockMove(parser, instruction, word);
    const isBare = instruction.exactly(Form.Accumulator, 0) !== undefined && parser.peekPastBlanks() === Char.End;
    const operand = isBare ? plainOperand(Form.Accumulator, 0, word) : parseOperand(parser, width);
    if (operand.form === Form.Accumulator && parser.atBlank) parser.skipComment();
    if (mnemonic === "pea") return this.push(operand, word);
    const statement = this.statement(instruction, operand, word);
    if (!UNSTABLE.includes(mnemonic)) return statement;
    const { report, position } = this.mads.engine;
    const message = `${mnemonic} is unstable: its result differs from chip to chip`;
    return {
      run() {
        report.inLastPass("warn", new Diagnostic("unstable-opcode", message, position.span(word)));
        statement.run();
      },
    };
  }

  private statement(instruction: Instruction, operand: Operand | undefined, word: Range): Statement {
    return new InstructionStatement(this.code, this.layout, instruction, operand, word);
  }

  /** `pea` stands for all three of the 65816's instructions that push an operand. */
  private push(operand: Operand, word: Range): Statement {
    const { form, value } = operand;
    if (form !== Form.Immediate) {
      return this.statement(this.for65816.get(form === Form.Indirect ? "pei" : "per")!, operand, word);
    }
    return this.withFields(this.for65816.get("pea")!, word, () =>
      this.mads.engine.encoder.put(WORD, this.mads.evaluate(value), operand),
    );
  }

  // blockMove = expression "," expression; the source bank comes first, and is stored last
  private blockMove(parser: LineParser, instruction: Instruction, word: Range): Statement {
    const source = parser.expression();
    if (!parser.nextItem()) throw parser.expected('"," and the bank to copy to');
    const banks = [parser.expression(), source];
    return this.withFields(instruction, word, () => {
      for (const bank of banks) this.mads.engine.encoder.put(BYTE, this.mads.evaluate(bank), bank);
    });
  }

  private withFields(instruction: Instruction, word: Range, putFields: () => void): Statement {
    return {
      run: () => {
        const start = this.code.begin(word);
        this.code.implied(instruction);
        putFields();
        this.layout.endUnit(start);
      },
    };
  }

  // braces = "{" WORD [suffix] ["a:" | "z:" | operand] "}"; without an operand the mode is absolute
  private braces(parser: LineParser): Leaf {
    const { end } = parser;
    const close = parser.bytes.subarray(0, end).indexOf(Char.CloseBrace, parser.position);
    parser.end = close < 0 ? end : close;
    try {
      parser.skipBlanks();
      const start = parser.position;
      const row = parser.directive();
      const instruction = this.instructionNamed((row && this.names.get(row)) ?? "");
      if (instruction === undefined) throw parser.diagnostic("syntax", "braces take an instruction of the CPU", start);
      parser.mark("instruction", start);
      const leaf = this.opcodeLeaf(parser, instruction, suffixWidth(parser));
      parser.skipBlanks();
      parser.end = end;
      parser.expect(Char.CloseBrace);
      return leaf;
    } finally {
      parser.end = end;
    }
  }

  private opcodeLeaf(parser: LineParser, instruction: Instruction, width: number | undefined): Leaf {
    parser.skipBlanks();
    const prefix = parser.peek(2) === Char.End ? parser.prefix(["a", "z"]) : undefined;
    if (!parser.atEnd) {
      const operand = parser.withBlanks(true, () => parseOperand(parser, width));
      return { evaluate: () => this.code.opcodeFor(instruction, operand, this.mads.evaluate(operand.value)).code };
    }
    const bare = width === undefined && prefix === undefined ? instruction.exactly(Form.Accumulator, 0) : undefined;
    const opcode =
      bare ?? instruction.nearest(Form.Address, prefix === "z" ? 1 : (width ?? 2)) ?? instruction.opcodes[0]!;
    return { evaluate: () => opcode.code };
  }
}

class InstructionStatement implements Statement {
  readonly effect = "bytes";

  constructor(
    private readonly code: InstructionEmitter,
    private readonly layout: Layout,
    private readonly instruction: Instruction,
    private readonly operand: Operand | undefined,
    private readonly word: Range,
  ) {}

  get displacement(): number | undefined {
    const { operand } = this;
    if (operand === undefined || operand.step !== 0 || !DIRECT_FORMS.includes(operand.form)) return undefined;
    const { value } = operand;
    if (value.kind !== Node.Binary) return isName(value) ? 0 : undefined;
    const { operator, left, right } = value;
    return operator.operation === "add" && isName(left) && right.kind === Node.Number ? right.value : undefined;
  }

  run(): void {
    const { code, operand } = this;
    const start = code.begin(this.word);
    if (operand) code.emit(this.instruction, operand);
    else code.implied(this.instruction);
    this.layout.endUnit(start);
  }
}

function isName({ kind }: MadsExpression): boolean {
  return kind === Node.Symbol || kind === Node.Member;
}

// suffix = "." LETTER
function suffixWidth(parser: LineParser): number | undefined {
  if (parser.peek() !== Char.Dot) return undefined;
  parser.position++;
  const width = SUFFIX_WIDTHS[String.fromCharCode(parser.peek()).toLowerCase()];
  if (width === undefined) throw parser.expected("one of the sizes b, z, w, a, q, l and t");
  parser.position++;
  return width;
}

/** Where there are several operands, blanks separate them. */
function pseudoOperands(parser: LineParser, { fewestOperands, mostOperands }: PseudoCommand): Operand[] {
  if (mostOperands === 1) return [parseOperand(parser, undefined)];
  const operands: Operand[] = [];
  while (operands.length < fewestOperands || (operands.length < mostOperands && parser.peekPastBlanks() !== Char.End)) {
    operands.push(parser.tightly(() => parseOperand(parser, undefined)));
    if (!parser.atEnd && !parser.atBlank) throw parser.expected("a blank");
  }
  return operands;
}
