// Reads one line of xasm into its label and statement. A line that is wrong becomes an invalid statement, and is
// no error yet, because it may be in a branch that is not taken.

import { Char, charSet, IS_DIGIT, threeLetterKey } from "../../../base/characters.js";
import { int32 } from "../../../base/integers.js";
import { LIMITS } from "../../../base/limits.js";
import { latin1Bytes, latin1Text } from "../../../base/text.js";
import { unknownInstruction } from "../../../cpu/errors.js";
import type { Cpu } from "../../../cpu/instruction-set.js";
import { tooDeep } from "../../../diagnostics/diagnostic.js";
import { operandAsComment } from "../../../engine/errors.js";
import { Common, EMPTY } from "../../../engine/statements.js";
import { isAtascii, isInsideUtf8Character } from "../../../source/encoding.js";
import type { Source } from "../../../source/source.js";
import { splitLines } from "../../../syntax/lines.js";
import { syntaxErrorOf } from "../../../syntax/scanner.js";
import { type Command, commandsOf, Family } from "../shared/commands.js";
import { isUnit, Kind, type Operand } from "../shared/syntax.js";
import { DIRECTIVES, type Directive } from "./directives.js";
import { ExpressionParser, IS_NAME } from "./expression-parser.js";
import { XASM_CPUS } from "./options.js";
import type { Special, Statement, XasmLine } from "./syntax.js";

const NAME_LENGTH = 3;
/** These directives work in a false branch too, so there they must be well formed. */
const ALWAYS_READ = ["ift", "eli", "els", "eif", "end"];
const FAMILIES_IN_BRACES = [Family.Implied, Family.Plain, Family.Branch, Family.WithCarry];

const LINE_ENDS = [Char.LineFeed, Char.Return, Char.AtariLineEnd];
const IS_JOINT = charSet(",+-");
/** An operand would go on with more items, an index, or one more term. Words after a sign are prose. */
const REST_OF_OPERAND = /^(?:,\s?[^\s;]+|[-+]\s?[\w$%?]+(?=\s*(?:;|,[xy]\b|$)))/i;

function takesOperand(word: Command | Directive): boolean {
  return !("family" in word) || word.operands > 0;
}

function startsComment(code: number): boolean {
  return code === Char.End || code === Char.Semicolon || code === Char.Star || code === Char.Bar;
}

function makeLine(source: Source, start: number, end: number, number: number): XasmLine {
  return {
    source,
    start: int32(start),
    end: int32(end),
    number: int32(number),
    cachedStart: 0,
    cachedEnd: 0,
    label: undefined,
    statement: undefined,
  };
}

export class LineParser extends ExpressionParser {
  private readonly words = new Map<number, Command | Directive>();
  private readonly wordNames: string[] = [];
  /** Where the name or count of the line's statement starts, once it has been found. */
  private statementStart: number | undefined = undefined;

  constructor(cpu: Cpu) {
    super();
    const commands = commandsOf(cpu).map((command) => [command.name, command] as const);
    for (const [name, word] of [...commands, ...Object.entries(DIRECTIVES)]) {
      this.words.set(threeLetterKey(latin1Bytes(name), 0)!, word);
      this.wordNames.push(name);
    }
  }

  split(source: Source): XasmLine[] {
    const isAtari = isAtascii(source.bytes);
    return splitLines(source, makeLine, (offset) => isAtari || this.endsLine(source, offset));
  }

  // line = [LABEL | NUMBER] [BLANKS [statement]] [BLANKS COMMENT]
  parse(line: XasmLine): Statement {
    this.begin(line);
    this.isInBraces = false;
    this.statementStart = undefined;
    try {
      const first = this.peek();
      if (IS_NAME[first]) this.label(line);
      this.skipBlanks();
      const needsBlank = this.position === line.start && !startsComment(first) && first !== Char.Colon;
      if (needsBlank) throw this.expected("a label or a blank");
      return this.statement(0);
    } catch (thrown) {
      return this.invalid(thrown);
    }
  }

  protected braced(): Special {
    const statement = this.statementAt(this.position, this.word());
    const isAllowed = statement.kind === Kind.Instruction && FAMILIES_IN_BRACES.includes(statement.command.family);
    if (isAllowed || statement.kind === Kind.Insert) return statement;
    throw this.diagnostic("syntax", "braces take a 6502 instruction, add, sub or ins", this.position - 1);
  }

  private label(line: XasmLine): void {
    const isNumber = IS_DIGIT[this.peek()] === 1;
    if (isNumber) this.skip(IS_NAME);
    else line.label = this.name(IS_NAME);
    this.mark(isNumber ? "lineNumber" : "label", line.start);
    if (isNumber) return;
    if (this.peek() === Char.Colon) throw this.expected("a blank", [{ message: "an xasm label has no colon" }]);
    this.endStatement();
  }

  private invalid(thrown: unknown): Statement {
    if (this.statementStart !== undefined) this.position = this.statementStart;
    const countsWhenSkipped = this.statementStart === undefined || ALWAYS_READ.some((name) => this.sees(name));
    return { kind: Common.Invalid, diagnostic: syntaxErrorOf(thrown), countsWhenSkipped };
  }

  // statement = repeat | NAME { ":" NAME } [BLANKS operands]
  private statement(depth: number): Statement {
    let statement: Statement = EMPTY;
    const first = this.peek();
    if (first === Char.Colon) return this.repeat(depth);
    if (!startsComment(first)) {
      const start = this.position;
      const word = this.word();
      statement = this.peek() === Char.Colon ? this.pair(start, word) : this.statementAt(start, word);
      if (this.position === this.end) return statement;
      if (!this.skipBlanks()) this.endStatement();
      if (IS_JOINT[this.peek()] && takesOperand(word)) this.lintComment();
    }
    this.skipComment();
    return statement;
  }

  private lintComment(): void {
    const { line, position: start } = this;
    // A tab leads to the comment column, so it is no mistake.
    if (this.bytes[start - 1] === Char.Tab) return;
    const [text] = REST_OF_OPERAND.exec(latin1Text(this.bytes, start, Math.min(this.end, start + 80))) ?? [];
    if (text) this.lints.push(operandAsComment({ line, start, end: start + text.length }, "a blank ends an operand"));
  }

  // repeat = ":" expression BLANKS statement
  private repeat(depth: number): Statement {
    const start = this.position++;
    if (depth === LIMITS.nesting) throw tooDeep("repeat counts", this.spanFrom(start));
    this.statementStart ??= start;
    const count = this.expression();
    const end = this.position;
    let body: Statement;
    try {
      this.beforeOperand();
      body = this.statement(depth + 1);
    } catch (thrown) {
      // A count of 0 passes over the rest of the line, whatever it holds.
      body = this.invalid(thrown);
    }
    return { kind: Kind.Repeat, start, end, count, body };
  }

  private word(): Command | Directive {
    const start = this.position;
    const key = start + NAME_LENGTH <= this.end ? threeLetterKey(this.bytes, start) : undefined;
    if (key !== undefined) {
      this.statementStart ??= start;
      this.position += NAME_LENGTH;
      const word = this.words.get(key);
      if (word !== undefined && !IS_NAME[this.peek()]) {
        if (this.tokens) this.mark("family" in word ? "instruction" : "directive", start);
        return word;
      }
    } else if (!IS_NAME[this.peek()] && this.peek() !== Char.Dot) throw this.expected("an instruction");
    this.position = start + 1;
    this.skip(IS_NAME);
    throw unknownInstruction(this.spanFrom(start), XASM_CPUS, () => this.wordNames);
  }

  /** Every member reads the same operands, and the longest reading counts. */
  private pair(start: number, first: Command | Directive): Statement {
    const words = [first];
    while (this.accept(Char.Colon)) words.push(this.word());
    const end = this.position;
    let furthest = end;
    const members = words.map((word, index) => {
      const at = start + index * (NAME_LENGTH + 1);
      this.position = end;
      const member = this.statementAt(at, word);
      this.endStatement();
      furthest = Math.max(furthest, this.position);
      if (isUnit(member)) return member;
      this.position = at + NAME_LENGTH;
      throw this.diagnostic("syntax", "no directive but dta and ins can be paired", at);
    });
    this.position = furthest;
    return { kind: Kind.Pair, start, end, members };
  }

  private statementAt(start: number, word: Command | Directive): Statement {
    const end = start + NAME_LENGTH;
    if (!("family" in word)) return word.parse(this, { start, end });
    const operand = word.operands > 0 ? this.nextOperand(word) : undefined;
    const destination = word.operands > 1 ? this.nextOperand(word) : undefined;
    return { kind: Kind.Instruction, start, end, command: word, operand, destination };
  }

  private nextOperand({ instruction }: Command): Operand<Special> | undefined {
    if (this.isInBraces && this.peek() === Char.CloseBrace && instruction.opcodes.length === 1) return undefined;
    this.beforeOperand();
    return this.operand();
  }

  /**
   * In a UTF-8 comment, xasm takes the $9B of "ś" for a line end and then fails on the rest of the word. Only where
   * the rest is a statement does it succeed, and there we follow it (byte-9b-ends-a-line-even-in-a-comment).
   */
  private endsLine(source: Source, offset: number): boolean {
    if (!isInsideUtf8Character(source.bytes, offset)) return true;
    let end = offset + 1;
    while (end < source.bytes.length && !LINE_ENDS.includes(source.bytes[end]!)) end++;
    const { tokens } = this;
    this.tokens = [];
    const statement = this.parse(makeLine(source, offset + 1, end, 0));
    const namesNoLabel = this.tokens.every(({ kind }) => kind !== "symbol");
    this.tokens = tokens;
    return statement.kind !== Common.Invalid && statement.kind !== Common.Empty && namesNoLabel;
  }
}
