// `#if` and `#while`, which test at run time, and `#cycle`, which waits. All three emit code.

import { Char, charSet, isQuote } from "../../../../base/characters.js";
import { Form } from "../../../../cpu/modes.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { strayEnd } from "../../../../engine/errors.js";
import { numberOf, type Value, withNumber } from "../../../../engine/value.js";
import type { Range } from "../../../../source/source.js";
import { Node } from "../../../../syntax/expression.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import { afterString } from "../lines.js";
import type { BlockKind } from "../open-blocks.js";
import type { Layout } from "../output/layout.js";
import type { LineParser } from "../parser.js";
import type { Directive } from "../syntax.js";
import { type InstructionEmitter, instructionNamed } from "./instruction-emitter.js";
import { type Operand, parseOperand, plainOperand } from "./operand.js";
import type { PseudoCommands } from "./pseudo-commands.js";

const TEST: BlockKind = { opener: "#if or #while", closer: "#end" };
export const SIZE_WORDS = [".byte", ".word", ".long", ".dword"];
const STARTS_RELATION = charSet("=<>!");

/** After the comparison, these branches are taken if the relation does not hold. The longer spellings come first. */
// biome-ignore format: a table
const FAILING_BRANCHES = {
  "==": ["bne"], "!=": ["beq"], "<>": ["beq"], "<=": ["bcs"], ">=": ["bcc"], "=": ["bne"], "<": ["bcs"], ">": ["bcc", "beq"],
};

type Relation = keyof typeof FAILING_BRANCHES;
const RELATIONS: readonly Relation[] = ["==", "!=", "<>", "<=", ">=", "=", "<", ">"];

interface Comparison {
  readonly size: number | undefined;
  readonly left: Operand;
  readonly relation: Relation;
  /** Without it, the left operand is compared with zero. */
  readonly right: Operand | undefined;
}

/** The condition holds if all the comparisons of any one group do. */
type Condition = readonly (readonly Comparison[])[];

/** An open `#if` or `#while`. */
interface Test {
  /** The place that a failed test, or the end of the branch before `#else`, jumps to. */
  exit: number;
  allowsElse: boolean;
}

/** For each number of cycles from 2 to 11, instructions that take so long and change nothing but flags. */
// biome-ignore format: a table
const DELAYS: Readonly<Record<number, readonly Delay[]>> = {
  0: [], 2: ["nop"], 3: ["cmp"], 4: ["nop", "nop"], 5: ["cmp", "nop"], 6: ["pointer"], 7: ["pha", "pla"],
  8: ["pointer", "nop"], 9: ["pha", "pla", "nop"], 10: ["pha", "pla", "cmp"], 11: ["nop", "pha", "pla", "nop"],
};

/** The two comparisons read address 0: directly, and through a pointer. */
const DELAY_CODES = { nop: 0xea, pha: 0x48, pla: 0x68, cmp: 0xc5, pointer: 0xc1 };
type Delay = keyof typeof DELAY_CODES;

export class Flow implements Feature {
  readonly directives: Record<string, Directive> = {
    "#if .test": this.opener(false, "Emit code that runs what follows only if the comparison holds at run time."),
    "#while .while": this.opener(true, "Emit a loop that runs for as long as the comparison holds."),
    "#else": {
      help: "Begin the code that runs if the comparison of #if fails.",
      parse: (_, word) => ({ run: () => this.otherwise(word) }),
    },
    "#end .endt .endw": {
      help: "End the block of #if or #while.",
      parse: (_, word) => ({ run: () => this.mads.blocks.close(TEST, word) }),
    },
    "#cycle": {
      help: "Emit code that takes this many cycles, and changes nothing but flags.",
      parse: (parser, word) => {
        parser.skipBlanks();
        parser.expect(Char.Hash);
        const count = parser.expression();
        return { run: () => this.delay(this.layout.inRange(count, "a number of cycles", 2, 0xffff), word) };
      },
    },
  };
  /** The addresses that the emitted code names ahead of itself, in order. Like labels, they outlive a pass. */
  private readonly places: Value[] = [];
  private placeCount = 0;
  private tests: Test[] = [];

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
    private readonly code: InstructionEmitter,
    private readonly pseudo: PseudoCommands,
  ) {}

  startPass(): void {
    this.placeCount = 0;
    this.tests = [];
  }

  private opener(isLoop: boolean, help: string): Directive {
    const parse: Directive["parse"] = (parser, word) => {
      // The block opens even if its condition is wrong, so that its end needs no error.
      const condition = parser.attempt(() => parseCondition(parser));
      return { run: () => this.open(condition, isLoop, word) };
    };
    return { help, parse };
  }

  private open(condition: Condition | Diagnostic, isLoop: boolean, word: Range): void {
    const { mads, code } = this;
    const top = mads.hereValue();
    const test = { exit: this.placeCount++, allowsElse: !isLoop };
    mads.blocks.open(TEST, word, undefined, () => {
      this.tests.pop();
      if (isLoop) this.jump(top, mads.engine.position.span());
      this.place(test.exit);
    });
    this.tests.push(test);
    if (condition instanceof Diagnostic) throw condition;
    code.begin(word);
    if (condition.length === 1 && condition[0]!.length === 1) this.compare(condition[0]![0]!, test.exit, word);
    else this.combine(condition, test.exit, word);
  }

  private otherwise(word: Range): void {
    const test = this.tests.at(-1);
    if (!test?.allowsElse) throw strayEnd(this.mads.engine.position.span(word), "#else", "#if");
    const { exit } = test;
    test.exit = this.placeCount++;
    test.allowsElse = false;
    this.jump(this.addressOf(test.exit), word);
    this.place(exit);
  }

  /** Emits one comparison, which goes to the place if it fails. */
  private compare({ size, left, relation, right }: Comparison, failure: number, word: Range): void {
    const { code } = this;
    const branches = FAILING_BRANCHES[relation];
    const testsEquality = branches[0] === "bne" || branches[0] === "beq";
    this.pseudo.compare(left, right, size ?? this.sizeOf(left), testsEquality);
    const equal = relation === "<=" ? code.branchForward(instructionNamed("beq")) : undefined;
    const operand = plainOperand(Form.Address, 0, word);
    for (const branch of branches) code.jumpIf(instructionNamed(branch), operand, this.addressOf(failure));
    if (equal !== undefined) code.land(equal);
  }

  /** From the last comparison to the first, each stores its result in an operand of the `lda` and `ora` at the end. */
  private combine(condition: Condition, failure: number, word: Range): void {
    const { code } = this;
    const [immediate, address] = [plainOperand(Form.Immediate, 0, word, 1), plainOperand(Form.Address, 0, word)];
    const emit = (mnemonic: string, operand: Operand, value: Value): void =>
      code.emitValue(instructionNamed(mnemonic), operand, value, undefined);
    const summary = this.placeCount++;
    const first = this.addressOf(summary);
    for (const [groupIndex, group] of condition.toReversed().entries()) {
      const result = withNumber(first, numberOf(first) + 1 + 2 * groupIndex);
      for (const [index, comparison] of group.toReversed().entries()) {
        const fails = this.placeCount++;
        this.compare(comparison, fails, word);
        emit("lda", immediate, 1);
        const holds = code.branchForward(instructionNamed("bne"));
        this.place(fails);
        emit("lda", immediate, 0);
        code.land(holds);
        if (index > 0) emit("and", address, result);
        emit("sta", address, result);
      }
    }
    this.place(summary);
    for (const index of condition.keys()) emit(index === 0 ? "lda" : "ora", immediate, 0);
    code.jumpIf(instructionNamed("beq"), address, this.addressOf(failure));
  }

  /** A variable has its own size, and anything else counts as a word. */
  private sizeOf({ value, form }: Operand): number {
    if (form === Form.Accumulator) return 1;
    const isName = value.kind === Node.Symbol || value.kind === Node.Member;
    const size = isName ? this.mads.labels.find(value)?.size : undefined;
    return size !== undefined && size >= 1 && size <= SIZE_WORDS.length ? size : 2;
  }

  private jump(target: Value, range: Range): void {
    const start = this.code.begin(range);
    this.code.emitValue(instructionNamed("jmp"), plainOperand(Form.Address, 0, range), target, undefined);
    this.layout.endUnit(start);
  }

  private addressOf(place: number): Value {
    return this.places[place] ?? 0;
  }

  private place(place: number): void {
    const here = this.mads.hereValue();
    if (numberOf(this.addressOf(place)) !== numberOf(here)) this.mads.requirePass();
    this.places[place] = here;
  }

  private delay(cycles: number, word: Range): void {
    const { encoder, emitter, budget } = this.mads.engine;
    const odd = cycles % 10 === 1 ? 11 : cycles % 10;
    const tens = (cycles - odd) / 10;
    const delays = [...DELAYS[odd]!];
    for (let count = 1; count < tens; count++) delays.push("nop", "pointer", "nop");
    if (tens > 0) delays.push(...DELAYS[10]!);
    budget.spend(delays.length);
    this.code.begin(word);
    for (const delay of delays) {
      encoder.opcode(DELAY_CODES[delay]);
      if (delay === "cmp" || delay === "pointer") emitter.byte(0);
    }
  }
}

// condition = comparison { (".and" | ".or") comparison }
function parseCondition(parser: LineParser): Condition {
  const groups = [[parseComparison(parser)]];
  while (!parser.atEnd) {
    if (parser.acceptWord(".or", "operator")) groups.push([]);
    else parser.acceptWord(".and", "operator");
    groups.at(-1)!.push(parseComparison(parser));
  }
  return groups;
}

// comparison = [".byte" | ".word" | ".long" | ".dword"] operand [RELATION operand]
function parseComparison(parser: LineParser): Comparison {
  const { end } = parser;
  parser.skipBlanks();
  const size = SIZE_WORDS.findIndex((word) => parser.acceptWord(word, "directive")) + 1 || undefined;
  try {
    parser.end = endOfPart(parser, true);
    const left = parseOperand(parser, undefined);
    parser.endStatement();
    if (left.form === Form.Immediate) throw parser.diagnostic("syntax", "a constant goes on the right", left.start);
    parser.end = end;
    const relation = RELATIONS.find((spelling) => parser.acceptWord(spelling, "operator"));
    if (relation === undefined) return { size, left, relation: "<>", right: undefined };
    parser.end = endOfPart(parser, false);
    const right = parser.tightly(() => parseOperand(parser, undefined));
    if (!parser.atBlank) parser.endStatement();
    if (parser.peekPastBlanks() !== Char.End) {
      const start = parser.position;
      parser.position = parser.end;
      parser.lints.push(parser.diagnostic("ignored-text", "this is ignored, because a blank ends the operand", start));
    }
    return { size, left, relation, right };
  } finally {
    parser.end = end;
  }
}

/** Finds the next `.and` or `.or`, or a relation before it. In an expression they would be operators. */
function endOfPart(parser: LineParser, stopsAtRelation: boolean): number {
  const { position: start, bytes, end } = parser;
  for (
    ;
    !parser.atEnd;
    parser.position = isQuote(parser.peek()) ? afterString(bytes, parser.position, end) : parser.position + 1
  ) {
    if (stopsAtRelation && STARTS_RELATION[parser.peek()]) break;
    if (bytes[parser.position - 1]! <= Char.Space && (parser.sees(".and") || parser.sees(".or"))) break;
  }
  const found = parser.position;
  parser.position = start;
  return found;
}
