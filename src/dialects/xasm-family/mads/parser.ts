// Reads one line of MADS into its label and statement. The parser knows only the shape of a line: its words, and what
// follows each, come from the rows that the features add.

import { Char, charSet, IS_DIGIT, IS_LETTER } from "../../../base/characters.js";
import { latin1Text } from "../../../base/text.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { unknownDirective } from "../../../engine/errors.js";
import type { FileName } from "../../../engine/statements.js";
import type { Range } from "../../../source/source.js";
import { type NameNode, Node } from "../../../syntax/expression.js";
import { Names, NameTable } from "../../../syntax/names.js";
import { syntaxErrorOf } from "../../../syntax/scanner.js";
import { markNames } from "../../../syntax/tokens.js";
import { ExpressionParser, IS_NAME, STARTS_NAME } from "./expression-parser.js";
import { endOfCode, isBlank, partsOf, withoutLastBlanks } from "./lines.js";
import type { MadsOptions } from "./options.js";
import { type Call, type Leaf, type MadsLine, NOTHING, type Statement, type Word } from "./statements.js";

/** A row of the table of words. */
export interface Directive extends Word {
  /** Reads what follows the word. The cursor is just after it, and the line ends before its comment. */
  parse(parser: LineParser, word: Range, label: NameNode | undefined): Statement;
}

/** A row of the table of what may begin an operand: a dotted word such as `.len`, or one sign such as `{`. */
export interface LeafSyntax {
  readonly help?: string;
  /** The cursor is just after the word or sign. */
  parse(parser: LineParser, word: Range): Leaf;
}

/** Reads the lines of a block such as `.enum`. Undefined leaves the line to the usual grammar. */
export type BodyGrammar = (parser: LineParser) => Statement | undefined;

const IN_DOTTED_NAME = IS_NAME.map((isMember, byte) => (byte === Char.Dot ? 1 : isMember));
const STARTS_COMMENT = charSet("*|");
const STARTS_ASSIGNMENT = charSet("=+-");
/** After an indented name, these words show that it is a label. */
const DEFINING_WORDS = ["equ", "set"];

export class LineParser extends ExpressionParser {
  /** The rows by their words, in lower case. A sign such as `=` or `:` is a word too. */
  readonly directives = new Map<string, Directive>();
  readonly leaves = new Map<string, LeafSyntax>();
  /** Words are the same in any letter case, even where names are not. */
  private readonly words = new Names("ignored");
  private readonly directivesByWord = new NameTable<Directive>();
  /** The line that the cursor is in. */
  current!: MadsLine;
  /** Whether to refuse what 2.1.8 refuses, even where its meaning is plain. The drop-in does. */
  isStrict = false;

  constructor(
    private readonly options: MadsOptions,
    private readonly callStatement: (call: Call) => Statement,
  ) {
    super(new Names(options.caseSensitive ? "matters" : "ignored"));
  }

  addDirective(word: string, directive: Directive): void {
    this.directives.set(word, directive);
    this.directivesByWord.set(this.words.of(word), directive);
  }

  /** Puts the cursor in a line that has been scanned. The parser then sees nothing of its comment. */
  open(line: MadsLine, position = line.start): void {
    this.begin(line, position);
    this.end = line.codeEnd;
    this.current = line;
  }

  /** Finds the line's end, its parts and its word. That is all that a skipped or captured line needs. */
  scan(line: MadsLine): void {
    const { bytes } = line.source;
    const end = endOfCode(line);
    line.codeEnd = withoutLastBlanks(bytes, line.start, end);
    if (end < line.end && bytes[end] === Char.Backslash) {
      line.parts = partsOf(line, end);
      return;
    }
    if (end < line.end) this.tokens?.push({ kind: "comment", line, start: end, end: line.end });
    if (line.codeEnd === line.start) {
      line.statement = NOTHING;
      return;
    }
    this.open(line);
    if (this.atLabel()) {
      this.skip(IN_DOTTED_NAME);
      this.acceptLabelColon();
    }
    this.skipBlanks();
    line.directive = this.directive();
    if (line.directive || !STARTS_COMMENT[this.peek()]) return;
    this.tokens?.push({ kind: "comment", line, start: this.position, end: line.end });
    line.codeEnd = withoutLastBlanks(bytes, line.start, this.position);
  }

  /** An editor wants the tokens of a line that is never assembled, too. */
  markSkipped(line: MadsLine): void {
    if (this.tokens === undefined || line.statement) return;
    const lintCount = this.lints.length;
    this.parse(line, undefined);
    this.lints.length = lintCount;
  }

  /** Whether a name could not be called, because it is the word of an instruction or a directive. */
  isReserved(name: NameNode): boolean {
    const row = name.kind === Node.Symbol ? this.directives.get(name.name.text.toLowerCase()) : undefined;
    return row !== undefined && !row.isFree?.();
  }

  // line = [label [":"]] [statement] [COMMENT]
  /** A line that is wrong gets a statement that reports it, so its label is defined all the same. */
  parse(line: MadsLine, grammar: BodyGrammar | undefined): Statement {
    this.open(line);
    line.label = undefined;
    try {
      let statement = this.atEnd ? NOTHING : grammar?.(this);
      if (statement === undefined) {
        this.open(line);
        const label = this.label();
        if (line.directive ? !line.directive.ownsLabel : this.peekPastBlanks() === Char.End) line.label = label;
        statement = this.statement(label);
      }
      this.endStatement();
      return statement;
    } catch (thrown) {
      return invalid(syntaxErrorOf(thrown));
    }
  }

  /** Reads the label at the start of a line, if there is one. */
  label(): NameNode | undefined {
    if (!this.atLabel()) return undefined;
    const label = this.reference("label");
    this.acceptLabelColon();
    return label;
  }

  // statement = WORD operands | reference arguments
  statement(label?: NameNode): Statement {
    if (this.peekPastBlanks() === Char.End) return NOTHING;
    const start = this.position;
    const directive = this.directive();
    if (directive === undefined) return this.call(label);
    if (this.tokens) this.mark(directive.isInstruction ? "instruction" : "directive", start);
    return directive.parse(this, { start, end: this.position }, label);
  }

  /** Steps over the next word if it has a row. A suffix of one letter, as in `lda.w`, is left for the row to read. */
  directive(): Directive | undefined {
    const start = this.position;
    const first = this.peek();
    if (first === Char.End) return undefined;
    this.position++;
    // MADS reads no further than `.endp`, and sources have slips such as `.endp0`.
    if (first === Char.Dot && this.sees("endp") && IS_DIGIT[this.peek(4)]) this.position += 4;
    else if (first === Char.Dot || first === Char.Hash || IS_NAME[first]) this.skip(IS_NAME);
    else if (first !== Char.Colon && first !== Char.Equals && STARTS_ASSIGNMENT[this.peek()]) this.position++;
    const isQualifier = first !== Char.Dot && this.peek() === Char.Dot && IS_NAME[this.peek(2)] && IS_NAME[first];
    const word = isQualifier ? undefined : this.words.intern(this.bytes, start, this.position);
    const directive = word && this.directivesByWord.get(word);
    if (directive === undefined) this.position = start;
    return directive;
  }

  /** Reads the rest of the line as the call of a macro, a procedure or a type. */
  call(label: NameNode | undefined): Statement {
    const start = this.position;
    if (!this.atName) {
      if (this.peek() !== Char.Dot && this.peek() !== Char.Hash) throw this.expected("an instruction");
      this.position++;
      this.skip(IS_NAME);
      throw unknownDirective(this.spanFrom(start), [...this.directives.keys()]);
    }
    const name = this.reference("macro");
    return this.callStatement({ line: this.current, name, operands: this.rest(), label });
  }

  /** Takes all that is left of the statement as text, without the blanks before it. */
  rest(): Range {
    this.skipBlanks();
    const rest = { start: this.position, end: this.end };
    if (this.tokens) markNames(this.tokens, { line: this.line, ...rest }, IS_NAME);
    this.position = this.end;
    return rest;
  }

  fileName(): FileName {
    this.skipBlanks();
    const start = this.position;
    const bytes = this.string();
    return { start, end: this.position, text: latin1Text(bytes) };
  }

  endStatement(): void {
    if (this.peekPastBlanks() === Char.End) return;
    throw this.expected("the end of the statement", [{ message: "a comment in MADS starts with ; or //" }]);
  }

  protected leaf(): Leaf | undefined {
    const start = this.position;
    if (this.atEnd) return undefined;
    if (this.bytes[this.position++] === Char.Dot) this.skip(IS_LETTER);
    const word = latin1Text(this.bytes, start, this.position).toLowerCase();
    const row = this.leaves.get(word);
    if (row === undefined || (word === "@" && !this.sees("+") && !this.sees("-"))) {
      this.position = start;
      return undefined;
    }
    this.mark(word.length > 1 ? "directive" : "operator", start);
    return row.parse(this, { start, end: this.position });
  }

  /** Steps over blanks, and tells whether a label follows. The cursor is at the start of the line. */
  private atLabel(): boolean {
    const isIndented = this.skipBlanks();
    if (!STARTS_NAME[this.peek()]) return false;
    const start = this.position;
    this.skip(IN_DOTTED_NAME);
    const hasColon =
      this.peek() === Char.Colon && (this.position + 1 === this.end || isBlank(this.bytes, this.position + 1));
    let isLabel = hasColon || (!isIndented && !this.options.firstColumnInstructions);
    if (!isLabel) {
      const isDefined = this.seesDefinition(this.bytes[start] === Char.Question);
      this.position = start;
      const row = isDefined || !isIndented ? this.directive() : undefined;
      isLabel = row ? !isIndented && row.needsIndent === true : isDefined || !isIndented;
    }
    this.position = start;
    return isLabel;
  }

  /** Before a digit, the colon begins a count. */
  private acceptLabelColon(): void {
    if (!IS_DIGIT[this.peek(1)]) this.accept(Char.Colon);
  }

  private seesDefinition(isTemporary: boolean): boolean {
    const next = this.peekPastBlanks();
    if (next === Char.Equals || (isTemporary && STARTS_ASSIGNMENT[next] && STARTS_ASSIGNMENT[this.peek(1)]))
      return true;
    return IS_LETTER[next] === 1 && !IS_NAME[this.peek(3)] && DEFINING_WORDS.some((word) => this.sees(word));
  }
}

function invalid(diagnostic: Diagnostic): Statement {
  return {
    run() {
      throw diagnostic;
    },
  };
}
