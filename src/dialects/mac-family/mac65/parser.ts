// Reads one line of MAC/65, as its editor's syntax check does. A word needs no blank after it, and whatever follows a
// complete statement is a comment. A wrong line gets a `diagnostic`, and keeps what can be kept: its label, its `.IF`.

import { Char, IS_DIGIT, threeLetterKey } from "../../../base/characters.js";
import { latin1Bytes } from "../../../base/text.js";
import { noSuchMode } from "../../../cpu/errors.js";
import { type Cpu, type Instruction as CpuInstruction, instructionSet } from "../../../cpu/instruction-set.js";
import { Form } from "../../../cpu/modes.js";
import { Diagnostic, REPORTED } from "../../../diagnostics/diagnostic.js";
import { lookalikeIn } from "../../../diagnostics/lookalikes.js";
import { unknownDirective } from "../../../engine/errors.js";
import { EMPTY, type Named } from "../../../engine/statements.js";
import { STATEMENTS } from "../../../formats/atari/mac65/tokens.js";
import { utf8Length } from "../../../source/encoding.js";
import type { SymbolNode } from "../../../syntax/expression.js";
import type { Name } from "../../../syntax/names.js";
import { syntaxErrorOf } from "../../../syntax/scanner.js";
import { type Instruction, Kind, type MacExpression } from "../shared/syntax.js";
import { ASSIGNMENTS, DIRECTIVES } from "./directives.js";
import { BEGINS_NO_COMMENT, IS_NAME, ValueParser } from "./expression-parser.js";
import type { Call, Mac65Line, Mac65Statement } from "./syntax.js";

/** The cartridge assembles for the 65C02, and the disk version for the 6502. */
export const MAC65_CPUS: readonly Cpu[] = ["65c02", "6502"];

const MNEMONIC_LENGTH = 3;
const ON_ACCUMULATOR: Readonly<Record<string, string>> = { ina: "inc", dea: "dec" };
/** The longest name comes first, so that `.ENDIF` is not read as `.END`. */
const DIRECTIVE_NAMES = Object.keys(DIRECTIVES).sort((one, other) => other.length - one.length);
const ASSIGNMENT_NAMES = Object.keys(ASSIGNMENTS);
const TAKES_NO_LABEL = [".else", ".endif", ".macro", ".endm"];
/** These keep their statement if the rest of the line is wrong, so that blocks still nest. */
const DELIMITS_BLOCK = [...TAKES_NO_LABEL, ".if"];
/** After these, all but a comma begins a comment. */
const TAKES_ANY_COMMENT = [...TAKES_NO_LABEL, ".end", ".local", ".opt"];

interface Mnemonic {
  readonly instruction: CpuInstruction;
  /** The instruction's form, if it takes no operand. */
  readonly implied: Form | undefined;
  /** Whether only the 65C02 has it, so that an old source may use it for a macro. */
  readonly isNew: boolean;
}

function mnemonicsOf(cpu: Cpu): Map<number, Mnemonic> {
  const mnemonics = new Map<number, Mnemonic>();
  for (const word of STATEMENTS.map((each) => each.toLowerCase())) {
    const isNew = !instructionSet("6502").instructions.has(word);
    const instruction = instructionSet(cpu).instructions.get(ON_ACCUMULATOR[word] ?? word);
    if (instruction === undefined || (isNew && cpu === "6502")) continue;
    const implied = word in ON_ACCUMULATOR ? Form.Accumulator : instruction.isImplied ? Form.None : undefined;
    mnemonics.set(threeLetterKey(latin1Bytes(word), 0)!, { instruction, implied, isNew });
  }
  return mnemonics;
}

export class LineParser extends ValueParser {
  private readonly mnemonics: Map<number, Mnemonic>;
  /** The names that the `.MACRO` lines have given so far. */
  private readonly macroNames = new Set<Name>();
  /** The current line's warning. A line gets one at most. */
  private warning: Diagnostic | undefined = undefined;

  constructor(cpu: Cpu) {
    super();
    this.mnemonics = mnemonicsOf(cpu);
  }

  // line = [NUMBER BLANK] ((";" | "*") COMMENT | [LABEL] [statement] [COMMENT])
  parse(line: Mac65Line): Mac65Statement {
    this.begin(line);
    this.warning = undefined;
    if (line.ownNumber !== undefined) this.mark("lineNumber", line.start);
    const label = this.atName ? this.wholeName("label") : undefined;
    let statement: Mac65Statement = EMPTY;
    try {
      statement = this.statement(label);
    } catch (thrown) {
      line.diagnostic ??= syntaxErrorOf(thrown);
    }
    const { warning } = this;
    if (label === undefined && warning === undefined) return statement;

    this.partCount = 0;
    if (label && statement.kind !== Kind.Assignment) {
      this.addPart({ kind: Kind.Label, start: label.start, end: label.end, name: label.name, hasColon: false });
    }
    if (statement !== EMPTY) this.addPart(statement);
    if (warning) this.addPart({ kind: Kind.Own, is: "lint", start: line.start, end: line.end, diagnostic: warning });
    return this.joinParts();
  }

  /** The syntax error goes on the line, where it counts even if the statement is not assembled. */
  override attempt<Result>(read: () => Result): Result | Diagnostic {
    const result = super.attempt(read);
    if (!(result instanceof Diagnostic)) return result;
    this.line.diagnostic ??= result;
    return REPORTED;
  }

  macroName(): Named {
    this.skipBlanks();
    if (!this.atName) throw this.expectedWithHint("the name of a macro");
    const start = this.position;
    const shadow = this.mnemonic();
    const title = this.wholeName("macro");
    this.macroNames.add(title.name);
    if (shadow && !shadow.isNew) {
      const message = `this macro cannot be called: MAC/65 reads its name as ${shadow.instruction.mnemonic.toUpperCase()}`;
      this.warning = this.diagnostic("unreachable-macro", message, start);
    }
    return title;
  }

  protected pointer(inner: MacExpression): MacExpression {
    const { position } = this;
    if (this.atBlank && this.nextItem()) throw this.diagnostic("syntax", "),Y cannot have a blank in it", position - 1);
    return inner;
  }

  // statement = (";" COMMENT | instruction | call | directive | ("=" | ".EQU" | ".=") expression)
  private statement(label: SymbolNode | undefined): Mac65Statement {
    const { line } = this;
    if (line.ownNumber !== undefined && line.textStart < line.end && IS_DIGIT[this.bytes[line.textStart - 1]!]) {
      this.position = line.textStart;
      throw this.expected("a blank after the line number");
    }
    const isIndented = this.skipBlanks() || label !== undefined;
    if (this.atEnd || this.peek() === Char.Semicolon || (!isIndented && this.peek() === Char.Star)) {
      if (this.sees("*=")) this.lintComment("in the first column * begins a comment: indent *= to set the address");
      this.skipComment();
      return EMPTY;
    }
    // Unlike a mnemonic, a directive cannot be taken for a label, and may stand in that column.
    if (!isIndented && this.peek() !== Char.Dot) throw this.expectedWithHint("a label or a blank");
    const mnemonic = this.mnemonic();
    if (mnemonic) return mnemonic.isNew ? this.callOrInstruction(mnemonic) : this.wholeInstruction(mnemonic);
    if (this.atName) return this.call();
    return (label && this.assignment(label)) ?? this.directive(label);
  }

  private mnemonic(): Mnemonic | undefined {
    const { bytes, position, end } = this;
    const key = position + MNEMONIC_LENGTH <= end ? threeLetterKey(bytes, position) : undefined;
    return key === undefined ? undefined : this.mnemonics.get(key);
  }

  // instruction = MNEMONIC [operand]
  private wholeInstruction({ instruction, implied }: Mnemonic): Instruction {
    const start = this.position;
    this.position += MNEMONIC_LENGTH;
    this.mark("instruction", start);
    const statement =
      implied === undefined
        ? this.withCheckedOperand(instruction, start)
        : this.instruction(instruction, start, implied);
    this.comment(implied !== undefined);
    return statement;
  }

  private withCheckedOperand(instruction: CpuInstruction, start: number): Instruction {
    if (this.atCodeEnd()) {
      const isShift = instruction.exactly(Form.Accumulator, 0) && !isIncrementOrDecrement(instruction);
      const message = `MAC/65 names the accumulator: ${instruction.mnemonic.toUpperCase()} A`;
      throw this.expected("an operand", isShift ? [{ message }] : []);
    }
    const operandStart = this.position;
    const statement = this.withOperand(instruction, start);
    const { form, value, end } = statement;
    if (form === Form.Accumulator && isIncrementOrDecrement(instruction)) {
      throw this.diagnostic("addressing-mode", "MAC/65 spells these instructions INA and DEA", operandStart);
    }
    if (form === Form.Immediate && instruction.mnemonic === "bit") {
      throw this.diagnostic("addressing-mode", "MAC/65 has no BIT with an immediate operand", operandStart);
    }
    if (instruction.nearest(form, 1) !== undefined) return statement;
    const from = form === Form.AddressX || form === Form.AddressY ? value!.end : operandStart;
    throw noSuchMode({ line: this.line, start: from, end }, instruction, form, MAC65_CPUS);
  }

  /** Steps over blanks, and tells whether the line ends there or a semicolon follows. */
  private atCodeEnd(): boolean {
    return this.peekPastBlanks() === Char.Semicolon || this.atEnd;
  }

  /** Reads the line as a macro call and as a 65C02 instruction. The tokens are those of the likelier reading. */
  private callOrInstruction(mnemonic: Mnemonic): Mac65Statement {
    const start = this.position;
    const read = <Result>(reading: () => Result): Result | Diagnostic => {
      this.rewind(start);
      this.warning = undefined;
      return super.attempt(reading);
    };
    const asInstruction = (): Instruction => this.wholeInstruction(mnemonic);
    const instruction = read(asInstruction);
    const call = read(() => this.call());
    if (call instanceof Diagnostic) {
      this.rewind(start);
      return asInstruction();
    }
    const isKnown = this.macroNames.has(call.name);
    const isMnemonic = call.end - start === MNEMONIC_LENGTH;
    if (instruction instanceof Diagnostic && isMnemonic && !isKnown) throw instruction;
    if (instruction instanceof Diagnostic) return call;
    if (isMnemonic && !isKnown) read(asInstruction);
    return { ...call, otherwise: instruction };
  }

  // call = NAME [item { "," item }]
  private call(): Call {
    const { start, end, name } = this.wholeName("macro");
    const hasNone = this.atCodeEnd();
    const mayBeComment = !BEGINS_NO_COMMENT[this.peek()];
    const first = hasNone ? undefined : mayBeComment ? super.attempt(() => this.item()) : this.item();
    const operands = first === undefined || first instanceof Diagnostic ? [] : [first];
    if (first instanceof Diagnostic) {
      if (this.operandEnd !== undefined) throw first;
      this.rewind(end);
      this.skipBlanks();
      if (this.sees("#") || this.sees("(")) this.lintComment("an argument is a value or a string: this is a comment");
    }
    while (operands.length > 0 && this.nextItem()) operands.push(this.item());
    this.comment(false);
    return { kind: Kind.Own, is: "call", start, end, name, operands, otherwise: undefined };
  }

  private assignment({ start, end, name }: SymbolNode): Mac65Statement | undefined {
    const word = ASSIGNMENT_NAMES.find((each) => this.acceptWord(each, "directive"));
    if (word === undefined) return undefined;
    const value = this.attempt(() => this.expression());
    this.attempt(() => this.comment(false));
    return { kind: Kind.Assignment, start, end, name, hasColon: false, isVariable: word === ".=", value };
  }

  private directive(label: SymbolNode | undefined): Mac65Statement {
    const start = this.position;
    const word = DIRECTIVE_NAMES.find((each) => this.acceptWord(each, "directive"));
    if (word === undefined) throw this.unknownStatement();
    if (label && TAKES_NO_LABEL.includes(word)) {
      this.line.diagnostic ??= this.diagnostic("syntax", `${word.toUpperCase()} cannot have a label`, start);
    }
    const statement = DIRECTIVES[word]!.parse(this, { start, end: this.position });
    if (DELIMITS_BLOCK.includes(word)) this.attempt(() => this.comment(TAKES_ANY_COMMENT.includes(word)));
    else this.comment(TAKES_ANY_COMMENT.includes(word));
    return statement;
  }

  private unknownStatement(): Diagnostic {
    const start = this.position;
    if (ASSIGNMENT_NAMES.some((each) => this.sees(each))) return this.expected("a label in the first column");
    if (this.sees("*")) return this.expected("a statement", [{ message: "*= cannot have a blank in it" }]);
    if (this.peek() !== Char.Dot) return this.expectedWithHint("a statement");
    this.skip(IS_NAME);
    const known = [...DIRECTIVE_NAMES, ...ASSIGNMENT_NAMES].map((each) => each.toUpperCase());
    return unknownDirective(this.spanFrom(start), known);
  }

  /** Takes the rest of the line. After an operand, a comment cannot look like more of it. */
  private comment(takesAny: boolean): void {
    if (this.atEnd) return;
    const isApart = this.skipBlanks() || !IS_NAME[this.bytes[this.position - 1]!];
    const first = this.peek();
    if (first === Char.Comma || (!takesAny && BEGINS_NO_COMMENT[first])) {
      throw this.expected("a comment or the end of the line", [{ message: "a comment can begin with a semicolon" }]);
    }
    const clings = !isApart && (IS_NAME[first] || utf8Length(this.bytes, this.position) > 0);
    if (clings || this.sees("',")) this.lintComment("MAC/65 reads this as a comment");
    if (this.sees("<<") || this.sees(">>")) this.lintComment("MAC/65 has no shifts, and reads this as a comment");
    this.skipComment();
  }

  protected lint(diagnostic: Diagnostic): void {
    this.warning ??= diagnostic;
  }

  private lintComment(message: string): void {
    const span = { line: this.line, start: this.position, end: this.end };
    this.lint(new Diagnostic("comment-or-operand", message, span, () => lookalikeIn(span)));
  }
}

function isIncrementOrDecrement({ mnemonic }: CpuInstruction): boolean {
  return mnemonic === "inc" || mnemonic === "dec";
}
