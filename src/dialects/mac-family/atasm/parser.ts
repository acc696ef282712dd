// Reads one line of ATasm. Columns mean nothing: a line is a row of words, and a word that is no mnemonic, directive or
// macro defines a label. A syntax error becomes an invalid part, since the line may be in a branch that is not taken.

import { Char, charSet, DIGITS, IS_DIGIT, LETTERS } from "../../../base/characters.js";
import { unknownInstruction } from "../../../cpu/errors.js";
import type { Instruction as CpuInstruction } from "../../../cpu/instruction-set.js";
import { Form } from "../../../cpu/modes.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { didYouMean } from "../../../diagnostics/suggestions.js";
import { unknownDirective } from "../../../engine/errors.js";
import { Common } from "../../../engine/statements.js";
import { type Range, spanOf, textOf } from "../../../source/source.js";
import type { Name } from "../../../syntax/names.js";
import { syntaxErrorOf } from "../../../syntax/scanner.js";
import { markNames } from "../../../syntax/tokens.js";
import { type Data, type DataType, type Floats, Kind, type Label } from "../shared/syntax.js";
import { DIRECTIVES, type Directive } from "./directives.js";
import type { Vocabulary } from "./expression-parser.js";
import { IS_NAME, IS_UNDOTTED_NAME, NEEDS_SEMICOLON, STARTS_NAME, ValueParser } from "./expression-parser.js";
import { afterBlockComment } from "./lines.js";
import { type Mnemonic, mnemonics } from "./mnemonics.js";
import type { AtasmLine, Statement } from "./syntax.js";

const IS_DIRECTIVE = charSet(`${LETTERS}${DIGITS}`);
const INDEXED_FORMS = [Form.AddressX, Form.AddressY, Form.IndirectX, Form.IndirectY];

export class LineParser extends ValueParser {
  /** Whether the line is only looked at: it is skipped, or in the body of a macro or a repeat. */
  private isLookingAhead = false;

  /** The mnemonics are interned before any other name, so their ids index this array. */
  private readonly mnemonics: Mnemonic[] = [];
  private readonly directives = new Map<Name, Directive>();
  private readonly accumulator: Name;
  /** The previous word, if that was a label without a colon. */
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
    this.partCount = 0;
    this.bareLabel = undefined;
    this.isTentative = this.dropsBlanks = this.isInData = false;
    if (line.codeStart > line.start) this.mark("comment", line.start);
    else if (IS_DIGIT[this.peek()]) {
      this.skip(IS_DIGIT);
      this.mark("lineNumber", line.start);
    }
    try {
      while (this.position < this.end && this.skipToWord()) this.addPart(this.statement());
    } catch (thrown) {
      this.addPart({ kind: Common.Invalid, diagnostic: syntaxErrorOf(thrown) });
    }
    return this.joinParts();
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
      this.addPart(data);
      const span = { line: this.line, start: this.position, end: this.position + 1 };
      this.warn(new Diagnostic("odd-literal", "+ makes this a value to add to the later items", span));
      data = super.data(type, name);
    }
    this.expectEnd("a comma");
    return data;
  }

  floats(name: Range): Floats {
    return { kind: Kind.Floats, ...name, items: this.commaList(() => this.float()) };
  }

  override commaList<Item>(item: () => Item): Item[] {
    const items = this.hasMore() ? super.commaList(item) : [];
    this.expectEnd("a comma");
    return items;
  }

  protected override acceptRegister(register: Char): boolean {
    this.skipBlanks();
    return super.acceptRegister(register);
  }

  /** Steps over blanks and comments, and tells whether a word follows them. */
  private skipToWord(): boolean {
    while (!this.hasMore() && this.peek() === Char.Slash) {
      const start = this.position;
      this.position = afterBlockComment(this.line, start + 2) ?? this.end;
      this.mark("comment", start);
    }
    if (this.peek() === Char.Semicolon) this.skipComment();
    return this.position < this.end;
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
    if (this.partCount > 0 && !isBeforeOperand && !this.isLookingAhead) this.lint(this.strayLabel(label, before));
    this.bareLabel = label;
    return label;
  }

  /** Reads a whole word, which may hold more than a name should. */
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
      this.lint(this.diagnostic("stray-label", message, start, [{ message: "is a blank missing in it?" }]));
    }
    return { kind: Kind.Label, start, end, name, hasColon };
  }

  /** A misspelt mnemonic and its operand are two labels, and so are the words of a comment without its semicolon. */
  private strayLabel(label: Label, before: Label | undefined): Diagnostic {
    const span = spanOf(this.line, label);
    const earlier = before && spanOf(this.line, before);
    const notes = earlier ? didYouMean(textOf(earlier), mnemonics().keys()) : [];
    if (earlier && notes.length > 0) {
      const message = `"${textOf(earlier)}" and "${textOf(span)}" are read as two labels`;
      return new Diagnostic("stray-label", message, earlier, notes);
    }
    const message = `"${textOf(span)}" is read as a label that is defined here`;
    return new Diagnostic("stray-label", message, span, [NEEDS_SEMICOLON]);
  }

  private directive(before: Label | undefined): Statement {
    const start = this.position;
    let name: Name;
    if (this.accept(Char.Dot)) {
      this.skip(IS_DIRECTIVE);
      name = this.names.intern(this.bytes, start, this.position);
    } else if (this.accept(Char.Star) && this.acceptPastBlanks(Char.Equals)) name = this.names.of("*=");
    else {
      this.position = start;
      throw this.unexpectedWord(before);
    }
    const directive = this.directives.get(name);
    if (directive === undefined) throw unknownDirective(this.spanFrom(start), Object.keys(DIRECTIVES));
    this.mark("directive", start);
    return directive.parse(this, { start, end: this.position });
  }

  /** An operand after a label shows that the label was meant to be an instruction. */
  private unexpectedWord(before: Label | undefined): Diagnostic {
    const notes = this.peek() === Char.Star ? [{ message: "a comment starts with a semicolon" }] : [];
    if (before === undefined || notes.length > 0) return this.expected("a label, an instruction or a directive", notes);
    this.partCount--;
    const known = (): string[] => [...mnemonics().keys(), ...this.vocabulary.macroNames()];
    return unknownInstruction(spanOf(this.line, before), [], known);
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
    if (type === "undocumented") this.addPart({ kind: Kind.Own, start, end, is: "undocumented" });
    if (instruction.isImplied) return this.instruction(instruction, start, Form.None);
    if (this.hasMore()) return this.operand(instruction, start);
    this.position = end;
    const form = instruction.exactly(Form.Accumulator, 0) ? Form.Accumulator : Form.None;
    return this.instruction(instruction, start, form);
  }

  /** ATasm looks no further than the letter after a comma, and not even at that in an immediate operand. */
  private operand(instruction: CpuInstruction, start: number): Statement {
    this.dropsBlanks = true;
    const statement = this.withOperand(instruction, start);
    this.dropsBlanks = false;
    if (!this.hasMore()) return statement;
    const { form } = statement;
    if (INDEXED_FORMS.includes(form) || (form === Form.Immediate && (this.sees(",x") || this.sees(",y")))) {
      const from = this.position;
      this.skipRest();
      this.lint(this.diagnostic("comment-or-operand", "this is ignored", from, [NEEDS_SEMICOLON]));
    } else {
      this.position = statement.end;
      this.expectEnd();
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
