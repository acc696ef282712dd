// The sizes of the 65816's registers, and the width of an immediate operand that follows from them. Only `.longa` and
// `.longi` widen an operand. `.a16` and its kin emit `rep` or `sep`, and `opt t+` checks operands against those.

import type { Opcode } from "../../../../cpu/instruction-set.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import type { Range } from "../../../../source/source.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { Layout } from "../output/layout.js";
import type { Directive, LeafSyntax } from "../syntax.js";
import type { Operand } from "./operand.js";

/** The bits of the status register that make the accumulator and the index registers narrow. */
const ACCUMULATOR = 0x20;
const INDEXES = 0x10;
const REP = 0xc2;
const SEP = 0xe2;

const FLAG_BY_MNEMONIC = new Map([
  ..."adc and bit cmp eor lda ora sbc".split(" ").map((mnemonic) => [mnemonic, ACCUMULATOR] as const),
  ..."cpx cpy ldx ldy".split(" ").map((mnemonic) => [mnemonic, INDEXES] as const),
]);

export class RegisterSizes implements Feature {
  readonly directives = {
    ".a8": this.resize(SEP, ACCUMULATOR, "Emit the sep that makes the accumulator 8 bits wide."),
    ".a16": this.resize(REP, ACCUMULATOR, "Emit the rep that makes the accumulator 16 bits wide."),
    ".i8": this.resize(SEP, INDEXES, "Emit the sep that makes X and Y 8 bits wide."),
    ".i16": this.resize(REP, INDEXES, "Emit the rep that makes X and Y 16 bits wide."),
    ".ai8 .ia8": this.resize(SEP, ACCUMULATOR | INDEXES, "Emit the sep that makes A, X and Y 8 bits wide."),
    ".ai16 .ia16": this.resize(REP, ACCUMULATOR | INDEXES, "Emit the rep that makes A, X and Y 16 bits wide."),
    ".longa": this.demand(ACCUMULATOR, "Give the accumulator's immediate operands 16 bits (on) or 8 (off)."),
    ".longi": this.demand(INDEXES, "Give the immediate operands of X and Y 16 bits (on) or 8 (off)."),
  };
  readonly leaves = {
    ".asize": this.size(ACCUMULATOR, "The bits of the accumulator, 8 or 16."),
    ".isize": this.size(INDEXES, "The bits of X and Y, 8 or 16."),
  };
  /** The flags of the registers that are 16 bits wide. */
  private wide = 0;
  private readonly demandedWidths = new Map<number, number>();

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
  ) {}

  startPass(): void {
    this.wide = 0;
    this.demandedWidths.clear();
  }

  immediateWidth({ mnemonic, code }: Opcode, operand: Operand, number: number): number {
    const { on } = this.layout.switches;
    if (!on.c) {
      if (operand.width !== undefined && operand.width > 1) this.require65816(operand);
      return 1;
    }
    if (on.t && (code === REP || code === SEP)) this.track(code, number);
    const flag = FLAG_BY_MNEMONIC.get(mnemonic);
    if (flag === undefined) return 1;
    const width = this.demandedWidths.get(flag) ?? operand.width ?? (Math.abs(number) > 0xff ? 2 : 1);
    const registerWidth = this.wide & flag ? 2 : 1;
    if (width > 2 || (on.t && width !== registerWidth)) {
      const { report, position } = this.mads.engine;
      const message = `the operand has ${8 * width} bits, but the register has ${8 * registerWidth}`;
      report.inLastPass("error", new Diagnostic("addressing-mode", message, position.span(operand)));
    }
    return width;
  }

  private track(code: number, flags: number): void {
    this.wide = code === REP ? this.wide | flags : this.wide & ~flags;
  }

  private require65816(range: Range): void {
    if (this.layout.switches.on.c) return;
    throw new Diagnostic("needs-65816", "this needs the 65816: write opt c+", this.mads.engine.position.span(range));
  }

  private resize(code: number, flags: number, help: string): Directive {
    const run = (word: Range): void => {
      this.require65816(word);
      const start = this.layout.beginUnit();
      this.mads.engine.encoder.opcode(code);
      this.mads.engine.emitter.byte(flags);
      this.layout.endUnit(start);
      this.track(code, flags);
    };
    return { help, parse: (_, word) => ({ run: () => run(word) }) };
  }

  private demand(flag: number, help: string): Directive {
    const parse: Directive["parse"] = (parser, word) => {
      parser.skipBlanks();
      const isOn = parser.acceptWord("on", "directive");
      if (!isOn && !parser.acceptWord("off", "directive")) throw parser.expected("on or off");
      return {
        run: () => {
          this.require65816(word);
          this.demandedWidths.set(flag, isOn ? 2 : 1);
        },
      };
    };
    return { help, parse };
  }

  private size(flag: number, help: string): LeafSyntax {
    return { help, parse: () => ({ evaluate: () => (this.wide & flag ? 16 : 8) }) };
  }
}
