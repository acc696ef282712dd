// Segments: named ranges of addresses, each with a location counter of its own, between which the source can switch.

import { Char } from "../../../../base/characters.js";
import { dollarHex, plural } from "../../../../base/text.js";
import type { Opcode } from "../../../../cpu/instruction-set.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { type Range, textOf } from "../../../../source/source.js";
import { leavesOf, type NameNode, Node } from "../../../../syntax/expression.js";
import type { Name } from "../../../../syntax/names.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { InstructionEmitter } from "../code/instruction-emitter.js";
import type { Operand } from "../code/operand.js";
import type { BlockKind } from "../open-blocks.js";
import type { LineParser } from "../parser.js";
import type { Directive, MadsExpression, Statement } from "../syntax.js";
import type { Layout } from "./layout.js";

const SEGMENT: BlockKind = { opener: ".segment", closer: ".endseg" };
const ACCESSES = ["rw", "r", "w"] as const;

/** The instructions that a segment which is only for reading, or only for writing, should not see. */
const FORBIDDEN: Readonly<Record<Segment["access"], readonly string[]>> = {
  r: "sta stx sty stz inc dec asl lsr rol ror".split(" "),
  w: "lda ldx ldy adc sbc and ora eor cmp cpx cpy bit".split(" "),
  rw: [],
};

interface Segment {
  readonly name: Name;
  readonly first: number;
  readonly length: number;
  readonly access: (typeof ACCESSES)[number];
  readonly bank: number;
  next: number;
}

export class Segments implements Feature {
  readonly directives: Record<string, Directive> = {
    ".segdef": {
      help: "Define a segment: its name, address and length, then r, w or rw, and a bank.",
      parse: (parser) => this.definition(parser),
    },
    ".segment": {
      help: "Go on at the next free address of this segment.",
      parse: (parser, word) => {
        parser.skipBlanks();
        const name = parser.reference("label");
        return { run: () => this.enter(name, word) };
      },
    },
    ".endseg": {
      help: "Go on at the address that was left for a segment.",
      parse: (_, word) => ({ run: () => this.current && this.mads.blocks.close(SEGMENT, word) }),
    },
  };
  private readonly segments = new Map<Name, Segment>();
  private current: Segment | undefined = undefined;

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
    private readonly code: InstructionEmitter,
  ) {}

  startPass(): void {
    this.segments.clear();
    this.current = undefined;
  }

  // segdef = NAME expression expression [("r" | "w" | "rw") [expression]], with blanks or commas between
  private definition(parser: LineParser): Statement {
    const hasMore = (): boolean => {
      parser.acceptPastBlanks(Char.Comma);
      return parser.peekPastBlanks() !== Char.End;
    };
    const value = (): MadsExpression => {
      hasMore();
      return parser.tightly(() => parser.expression());
    };
    parser.skipBlanks();
    const node = parser.reference("label");
    const [address, size] = [value(), value()];
    const access = hasMore() ? ACCESSES.find((word) => parser.acceptWord(word, "directive")) : "rw";
    if (access === undefined) throw parser.expected("r, w or rw");
    const bank = hasMore() ? value() : undefined;
    return {
      run: () => {
        const { mads, layout, segments } = this;
        const { name } = node;
        if (segments.has(name)) throw this.about(node, "duplicate-label", "is defined twice");
        const first = layout.address(address);
        const number = bank ? layout.inRange(bank, "a bank", 0, 0xff) : 0;
        segments.set(name, { name, first, length: mads.number(size), access, bank: number, next: first });
        if (access !== "rw") this.code.onAccess = (opcode, operand) => this.checkAccess(opcode, operand);
      },
    };
  }

  private enter(node: NameNode, word: Range): void {
    const { mads, layout } = this;
    const segment = this.segments.get(node.name);
    if (segment === undefined) throw this.about(node, "undefined-label", "has no .segdef above this line");
    layout.requireFixedAddresses(word);
    if (this.current) this.leave();
    else {
      const { address } = mads.engine.emitter;
      const { bank } = mads.labels;
      mads.blocks.open(SEGMENT, word, undefined, () => {
        this.leave();
        layout.moveTo(address);
        mads.labels.bank = bank;
      });
    }
    this.current = segment;
    layout.moveTo(segment.next);
    mads.labels.bank = segment.bank;
  }

  private leave(): void {
    const { emitter, report, position } = this.mads.engine;
    const segment = this.current!;
    this.current = undefined;
    segment.next = emitter.address;
    const excess = segment.next - segment.first - segment.length;
    if (excess <= 0) return;
    const message = `the segment ${segment.name.text} ends at ${dollarHex(segment.next)}, ${plural(excess, "byte")} too late`;
    report.inLastPass("error", new Diagnostic("out-of-range", message, position.span()));
  }

  private checkAccess({ mnemonic }: Opcode, operand: Operand): void {
    const { labels, engine } = this.mads;
    for (const leaf of leavesOf(operand.value)) {
      const symbol = leaf.kind === Node.Symbol || leaf.kind === Node.Member ? labels.find(leaf) : undefined;
      if (symbol?.kind !== "label") continue;
      for (const { name, first, length, access, bank } of this.segments.values()) {
        const isInside = symbol.bank === bank && symbol.value >= first && symbol.value < first + length;
        if (!isInside || !FORBIDDEN[access].includes(mnemonic)) continue;
        const span = engine.position.span(leaf);
        const message = `"${textOf(span)}" is in the segment ${name.text}, which is only for ${access === "r" ? "reading" : "writing"}`;
        engine.report.inLastPass("warn", new Diagnostic("segment-access", message, span));
      }
    }
  }

  private about(node: NameNode, code: "duplicate-label" | "undefined-label", fact: string): Diagnostic {
    const span = this.mads.engine.position.span(node);
    return new Diagnostic(code, `the segment "${textOf(span)}" ${fact}`, span);
  }
}
