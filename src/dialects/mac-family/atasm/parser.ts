// Reads one line of ATasm. Columns mean nothing: a line is a row of words, and a word that is no mnemonic, directive or
// macro defines a label. What is wrong becomes a faulty part, because the line may be in a branch that is not taken.

import { Char, charSet, DIGITS, IS_DIGIT, LETTERS } from "../../../base/characters.js";
import { unknownInstruction } from "../../../cpu/errors.js";
import type { Instruction as CpuInstruction } from "../../../cpu/instruction-set.js";
import { Form } from "../../../cpu/modes.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { didYouMean } from "../../../diagnostics/suggestions.js";
import { unknownDirective } from "../../../engine/errors.js";
import { Common, EMPTY } from "../../../engine/statements.js";
import { type Range, spanOf, textOf } from "../../../source/source.js";
import type { Name } from "../../../syntax/names.js";
import { markNames } from "../../../syntax/tokens.js";
import type { Directive } from "../shared/directives.js";
import { type Data, type DataType, Kind, type Label } from "../shared/syntax.js";
import { DIRECTIVES } from "./directives.js";
import {
  IS_NAME,
  IS_UNDOTTED_NAME,
  NEEDS_SEMICOLON,
  STARTS_NAME,
  ValueParser,
  type Vocabulary,
} from "./expression-parser.js";
import { afterBlockComment } from "./lines.js";
import { type Mnemonic, mnemonics } from "./mnemonics.js";
import type { AtasmLine, Own, Statement } from "./syntax.js";

const IS_DIRECTIVE = charSet(`${LETTERS}${DIGITS}`);

export class LineParser extends ValueParser {
  /** Whether the line is only looked at: it is skipped, or in the body of a macro or a repeat. */
  private isLookingAhead = false;

  /** By the id of the name. These are the first names that there are. */
  private readonly mnemonics: Mnemonic[] = [];
  private readonly directives = new Map<Name, Directive<LineParser, Own>>();
  private readonly accumulator: Name;
  private first: Statement = EMPTY;
  private parts: Statement[] | undefined = undefined;
  /** The word before the one at hand, if that was a label without a colon. */
  private bareLabel: Label | undefined = undefined;

  constructor(vocabulary: Vocabulary) {
    super(vocabulary);
    for (const [name, mnemonic] of mnemonics()) this.mnemonics[this.names.of(name).id] = mnemonic;
    for (const [name, directive] of Object.entries(DIRECTIVES)) this.directives.set(this.names.of(name), directive);
    this.accumulator = this.names.of("a");
  }

  isReserved(name: Name): boolean {
    return name.id < this.mnemonics.length || name === this.accumulator;
  }

  // line = [DIGITS] { word } [";" COMMENT]
  parse(line: AtasmLine, isLookingAhead: boolean, isInMacroBody: boolean): Statement {
    this.begin(line, line.codeStart);
    this.isLookingAhead = isLookingAhead;
    this.isInMacroBody = isInMacroBody;
    this.first = EMPTY;
    this.parts = undefined;
    this.bareLabel = undefined;
    this.isTentative = this.dropsBlanks = this.isInData = false;
    if (line.codeStart > line.start) this.mark("comment", line.start);
    else if (IS_DIGIT[this.peek()]) {
      this.skip(IS_DIGIT);
      this.mark("lineNumber", line.start);
    }
    try {
      while (this.position < this.end && this.atWord()) this.add(this.statement());
    } catch (diagnostic) {
      if (!(diagnostic instanceof Diagnostic)) throw diagnostic;
      this.add({ kind: Common.Invalid, diagnostic });
    }
    const parts = this.parts as Statement[] | undefined;
    return parts ? { kind: Kind.Row, parts } : this.first;
  }

  add(statement: Statement): void {
    if (this.parts) this.parts.push(statement);
    else if (this.first === EMPTY) this.first = statement;
    else this.parts = [this.first, statement];
  }

  // label = NAME [":"]
  label(): Label {
    this.skipBlanks();
    const start = this.position;
    if (!STARTS_NAME[this.peek()]) throw this.expected("a name");
    return this.labelNamed(this.wordName(), start);
  }

  override data(type: DataType, name: Range): Data {
    if (!this.hasMore()) return { kind: Kind.Data, ...name, type, addend: undefined, items: [] };
    this.isInData = true;
    let data = super.data(type, name);
    while (this.peek() === Char.Plus) {
      this.add(data);
      const span = { line: this.line, start: this.position, end: this.position + 1 };
      this.remark("warning", new Diagnostic("odd-literal", "+ makes this a value to add to the later items", span));
      data = super.data(type, name);
    }
    this.endList();
    return data;
  }

  override list<Item>(item: () => Item): Item[] {
    const items = this.hasMore() ? super.list(item) : [];
    this.endList();
    return items;
  }

  protected override acceptRegister(register: Char): boolean {
    this.skipBlanks();
    return super.acceptRegister(register);
  }

  private endList(): void {
    const { position } = this;
    if (this.hasMore()) throw this.expected("a comma", this.position > position ? [NEEDS_SEMICOLON] : []);
  }

  /** Steps over blanks and comments. */
  private atWord(): boolean {
    while (!this.hasMore()) {
      const start = this.position;
      if (this.peek() !== Char.Slash) {
        this.skipComment();
        return false;
      }
      this.position = afterBlockComment(this.line, start + 2) ?? this.end;
      this.mark("comment", start);
    }
    return true;
  }

  // word = MNEMONIC [operand] | DIRECTIVE ... | MACRO { ARGUMENT } | label [("=" | ".=") expression]
  private statement(): Statement {
    const start = this.position;
    const first = this.peek();
    const before = this.bareLabel;
    this.bareLabel = undefined;
    if (!STARTS_NAME[first]) return this.directive(before);
    const name = this.wordName();
    if (name.id < this.mnemonics.length) return this.mnemonic(this.mnemonics[name.id]!, start);
    if (this.vocabulary.isMacro(name)) return this.call(name, start);
    const label = this.labelNamed(name, start);
    this.skipBlanks();
    const sign = this.assignmentSign();
    if (sign > 0) {
      this.position += sign;
      const value = this.attempt(() => this.soleOperand());
      const { end, hasColon } = label;
      return { kind: Kind.Assignment, start, end, name: label.name, hasColon, isVariable: sign === 2, value };
    }
    if (label.hasColon) return label;
    // By the time that the line is assembled, the word may have become a macro.
    if (this.isLookingAhead) this.isTentative = true;
    const isBeforeOperand = this.hasMore() && !STARTS_NAME[this.peek()] && this.peek() !== Char.Dot;
    if (this.first !== EMPTY && !isBeforeOperand && !this.isLookingAhead) {
      this.remark("lint", this.strayLabel(label, before));
    }
    this.bareLabel = label;
    return label;
  }

  /** The whole word, which may hold more than a name should. */
  private wordName(): Name {
    const start = this.position;
    this.skip(IS_UNDOTTED_NAME);
    while (!this.atWordEnd) this.position++;
    return this.names.intern(this.bytes, start, this.position);
  }

  private labelNamed(word: Name, start: number): Label {
    const hasColon = this.peek(-1) === Char.Colon;
    const end = this.position - (hasColon ? 1 : 0);
    const name = hasColon ? this.names.intern(this.bytes, start, end) : word;
    if (name === this.accumulator) throw this.diagnostic("reserved-name", "A is the accumulator, and no name", start);
    this.mark("label", start);
    let valid = start;
    while (valid < end && IS_NAME[this.bytes[valid]!]) valid++;
    if (valid < end) {
      const message = "this whole word is read as a label, which nothing can refer to";
      this.remark("lint", this.diagnostic("stray-label", message, start, [{ message: "is a blank missing in it?" }]));
    }
    return { kind: Kind.Label, start, end, name, hasColon };
  }

  /** A misspelt mnemonic and its operand are two labels, and so are the words of a comment without its semicolon. */
  private strayLabel(label: Label, before: Label | undefined): Diagnostic {
    const span = spanOf(this.line, label);
    const earlier = before && spanOf(this.line, before);
    const notes = earlier ? didYouMean(textOf(earlier), mnemonics().keys()) : [];
    if (earlier && notes.length > 0) {
      return new Diagnostic(
        "stray-label",
        `"${textOf(earlier)}" and "${textOf(span)}" are read as two labels`,
        earlier,
        notes,
      );
    }
    return new Diagnostic("stray-label", `"${textOf(span)}" is read as a label that is defined here`, span, [
      NEEDS_SEMICOLON,
    ]);
  }

  private directive(before: Label | undefined): Statement {
    const start = this.position;
    let name: Name;
    if (this.accept(Char.Dot)) {
      this.skip(IS_DIRECTIVE);
      name = this.names.intern(this.bytes, start, this.position);
    } else if (this.accept(Char.Star) && this.acceptAhead(Char.Equals)) name = this.names.of("*=");
    else {
      this.position = start;
      throw this.noWord(before);
    }
    const directive = this.directives.get(name);
    if (directive === undefined) throw unknownDirective(this.spanFrom(start), Object.keys(DIRECTIVES));
    this.mark("directive", start);
    return directive.parse(this, { start, end: this.position });
  }

  /** An operand after a label shows that the label was meant to be an instruction. */
  private noWord(before: Label | undefined): Diagnostic {
    if (this.peek() === Char.Star) {
      return this.expected("a label, an instruction or a directive", [
        { message: "a comment starts with a semicolon" },
      ]);
    }
    if (before === undefined) return this.expected("a label, an instruction or a directive");
    if (this.parts) this.parts.pop();
    else this.first = EMPTY;
    return unknownInstruction(spanOf(this.line, before), [], () => [
      ...mnemonics().keys(),
      ...this.vocabulary.macroNames(),
    ]);
  }

  private mnemonic({ instruction, type }: Mnemonic, start: number): Statement {
    const end = this.position;
    if (this.tokens) this.mark("instruction", start);
    if (type === "longBranch") {
      this.skipBlanks();
      const from = this.position;
      const target = this.expression();
      const operand = { start: from, end: this.position };
      return { kind: Kind.Own, start, end, is: "longBranch", branch: instruction, target, operand };
    }
    if (type === "undocumented") this.add({ kind: Kind.Own, start, end, is: "undocumented" });
    if (instruction.isImplied) return this.instruction(instruction, start, Form.None, undefined);
    if (this.hasMore()) return this.operand(instruction, start);
    this.position = end;
    const form = instruction.exactly(Form.Accumulator, 0) ? Form.Accumulator : Form.None;
    return this.instruction(instruction, start, form, undefined);
  }

  /** ATasm looks no further than the letter after a comma, and not even at that in an immediate operand. */
  private operand(instruction: CpuInstruction, start: number): Statement {
    this.dropsBlanks = true;
    const statement = this.withOperand(instruction, start);
    this.dropsBlanks = false;
    if (!this.hasMore()) return statement;
    const { form } = statement;
    const hasIndex =
      form === Form.AddressX || form === Form.AddressY || form === Form.IndirectX || form === Form.IndirectY;
    if (hasIndex || (form === Form.Immediate && (this.sees(",x") || this.sees(",y")))) {
      const from = this.position;
      this.skipRest();
      this.remark("lint", this.diagnostic("comment-or-operand", "this is ignored", from, [NEEDS_SEMICOLON]));
    } else {
      this.position = statement.end;
      this.endOperand();
    }
    return statement;
  }

  /** Arguments are words. Blanks, commas and equals signs all part them, and empty ones vanish. */
  private call(name: Name, start: number): Statement {
    const end = this.position;
    this.mark("macro", start);
    const args: Range[] = [];
    while (this.hasMore()) {
      const arg = this.word();
      if (arg.end > arg.start) args.push(arg);
      else this.position += this.assignmentSign() || 1;
    }
    if (this.tokens) for (const arg of args) markNames(this.tokens, spanOf(this.line, arg), IS_NAME);
    return { kind: Common.MacroCall, start, end, name, arguments: args };
  }
}
