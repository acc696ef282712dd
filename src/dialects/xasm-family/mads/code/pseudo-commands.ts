// The pseudo commands, each of which stands for a few instructions. An operand is evaluated again for every one of
// them, so `*` in it is the address of that instruction.

import type { Instruction } from "../../../../cpu/instruction-set.js";
import { Form } from "../../../../cpu/modes.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { relocationOf } from "../../../../engine/value.js";
import type { Range } from "../../../../source/source.js";
import { type Command, Family, pseudoCommands } from "../../shared/commands.js";
import { WORD } from "../../shared/values.js";
import type { MadsAssembler } from "../assembler.js";
import type { Layout } from "../output/layout.js";
import { type InstructionEmitter, instructionNamed, isConstant } from "./instruction-emitter.js";
import type { Operand } from "./operand.js";

export interface PseudoCommand {
  readonly help: string;
  readonly fewestOperands: number;
  readonly mostOperands: number;
  run(operands: readonly Operand[], word: Range): void;
}

type Expand = PseudoCommand["run"];

// biome-ignore format: a table
const SIZES = [["b", "byte"], ["w", "word"], ["l", "three-byte value"], ["d", "four-byte value"]] as const;

export class PseudoCommands {
  readonly byName = new Map<string, PseudoCommand>();
  private readonly lda = instructionNamed("lda");
  private readonly sta = instructionNamed("sta");
  private readonly cmp = instructionNamed("cmp");
  private readonly bne = instructionNamed("bne");
  private readonly iny = instructionNamed("iny");

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
    private readonly code: InstructionEmitter,
  ) {
    for (const command of pseudoCommands()) this.addShared(command);
    for (const [index, [letter, noun]] of SIZES.entries()) {
      const size = index + 1;
      this.add(`cp${letter}`, 2, 2, `Compare the first ${noun} with the second, through A.`, ([left, right]) =>
        this.compare(left!, right!, size, false),
      );
      if (size === 1) continue;
      this.add(`in${letter}`, 1, 1, `Add one to the ${noun} at the address.`, ([to]) => this.increment(to!, size));
      this.add(`de${letter}`, 1, 1, `Subtract one from the ${noun} at the address, through A.`, ([to], word) =>
        this.decrement(to!, size, word),
      );
    }
    this.addArithmetic("ad", "Add the second operand to the first", ["clc", "adc", "bcc", "inc"]);
    this.addArithmetic("sb", "Subtract the second operand from the first", ["sec", "sbc", "bcs", "dec"]);
    this.addImplied("phr", "Push A, X and Y.", ["pha", "txa", "pha", "tya", "pha"]);
    this.addImplied("plr", "Pull Y, X and A.", ["pla", "tay", "pla", "tax", "pla"]);
  }

  /** Compares from the highest byte down, until two differ. A test for equality needs no `cmp #0`. */
  compare(left: Operand, right: Operand | undefined, size: number, omitsZero: boolean): void {
    const { code, mads } = this;
    const exits: number[] = [];
    for (let index = size - 1; index >= 0; index--) {
      if (size > 1) this.requireWide(left, false);
      if (left.form !== Form.Accumulator) code.emitForByte(this.lda, left, index);
      const isZero =
        right && omitsZero && this.isPlainNumber(right) && ((mads.number(right.value) >> (8 * index)) & 0xff) === 0;
      if (right && size > 1) this.requireWide(right, false);
      if (right && !(isZero && (size > 1 || mads.number(right.value) === 0))) {
        if (size === 1) code.emit(this.cmp, right);
        else code.emitForByte(this.cmp, right, index);
      }
      if (index > 0) exits.push(code.branchForward(this.bne));
    }
    for (const exit of exits) code.land(exit);
  }

  /** MADS saves no instruction on an operand that names an address (address-is-loaded-and-compared-in-full). */
  private isPlainNumber(operand: Operand): boolean {
    if (!isConstant(operand)) return false;
    const { labels } = this.mads;
    const { addressReadCount } = labels;
    this.mads.evaluate(operand.value);
    return labels.addressReadCount === addressReadCount;
  }

  private add(name: string, fewestOperands: number, mostOperands: number, help: string, expand: Expand): void {
    const run: Expand = (operands, word) => {
      const start = this.code.begin(word);
      expand(operands, word);
      this.layout.endUnit(start);
    };
    this.byName.set(name, { help, fewestOperands, mostOperands, run });
  }

  private addShared(command: Command): void {
    const { name, family, operands: count, instruction, partner } = command;
    const { code, layout } = this;
    const help = command.help!;
    const addPlain = (run: Expand) => this.byName.set(name, { help, fewestOperands: count, mostOperands: count, run });
    if (family === Family.Skip || family === Family.Repeat) {
      addPlain((_, word) => {
        code.begin(word);
        layout.skips.emitBranch(command, word);
      });
    } else if (family === Family.MoveByte || family === Family.MoveWord) {
      addPlain(([from, to], word) => this.move(command, from!, to!, word));
    } else if (family === Family.Jump) {
      this.add(name, 1, 1, help, ([to]) => code.jumpIf(instruction, to!));
    } else if (family === Family.WithCarry) {
      this.add(name, 1, 1, help, ([operand]) => {
        code.implied(partner);
        code.emit(instruction, operand!);
      });
    }
  }

  private addImplied(name: string, help: string, mnemonics: readonly string[]): void {
    this.add(name, 0, 0, help, () => mnemonics.forEach((each) => void this.code.implied(instructionNamed(each))));
  }

  private addArithmetic(stem: string, help: string, mnemonics: readonly string[]): void {
    const { code, lda, sta } = this;
    const [setCarry, operation, skipIfNoCarry, carry] = mnemonics.map(instructionNamed);
    this.add(`${stem}b`, 2, 3, `${help}, as bytes. A third operand takes the result.`, ([left, right, result]) => {
      code.emit(lda, left!);
      code.implied(setCarry!);
      code.emit(operation!, right!);
      code.emit(sta, result ?? (left!.form === Form.Immediate ? right! : left!));
    });
    this.add(`${stem}w`, 2, 3, `${help}, as words. A third operand takes the result.`, (operands) => {
      const [left, right, result = left] = operands;
      const parts = [left!, right!, result!];
      const isSmall = this.wordIn(right!) <= 0xff && !relocationOf(this.mads.evaluate(right!.value));
      if (left!.form === Form.Immediate) throw this.wrongMode(left!, "the first operand must be an address");
      code.implied(setCarry!);
      this.eachInTurn([lda, operation!, sta], parts, 0);
      if (operands.length === 3 || !isSmall || (left!.form !== Form.Address && left!.form !== Form.AddressX)) {
        return this.eachInTurn([lda, operation!, sta], parts, 1);
      }
      const exit = code.branchForward(skipIfNoCarry!);
      code.emitForByte(carry!, left!, 1);
      code.land(exit);
    });
  }

  /** The value after `#`, which must be a word. Any other operand gives infinity. */
  private wordIn(operand: Operand): number {
    if (!isConstant(operand)) return Number.POSITIVE_INFINITY;
    return this.mads.engine.encoder.checked(WORD, this.mads.evaluate(operand.value), 0, operand);
  }

  /** Emits each instruction for this byte of its operand. `iny` leads to the second byte if there is a pointer. */
  private eachInTurn(
    instructions: readonly (Instruction | undefined)[],
    operands: readonly Operand[],
    index: number,
  ): void {
    const { code } = this;
    const stepsY = index > 0 && operands.some(({ form }) => form === Form.IndirectY);
    if (stepsY) code.implied(this.iny);
    for (let at = 0; at < operands.length; at++) {
      const [instruction, operand] = [instructions[at], operands[at]!];
      if (instruction === undefined) continue;
      this.requireWide(operand, true);
      const isPointer = operand.form === Form.IndirectY;
      const isReachedByY = stepsY && (isPointer || operand.form === Form.AddressY);
      // MADS writes +1 after the operand, which turns a step into a sign (word-move-with-a-step).
      code.emitForByte(instruction, operand, isReachedByY ? 0 : operand.step < 0 ? -index : index);
      if (index === 0 || isPointer) code.step(operand);
    }
  }

  private move({ family, instruction: load, partner: store }: Command, from: Operand, to: Operand, word: Range): void {
    const { code, layout, mads } = this;
    const remembers = layout.switches.on.r && isConstant(from);
    const loaded = remembers ? [...code.loaded] : [];
    const start = code.begin(word);
    for (const [mnemonic, byte] of loaded) code.loaded.set(mnemonic, byte);
    const held = code.loaded.get(load.mnemonic);
    let last: number;
    if (family === Family.MoveByte) {
      last = remembers ? mads.number(from.value) & 0xff : -1;
      if (last !== held) code.emit(load, from);
      code.emit(store, to);
    } else {
      const value = isConstant(from) ? mads.evaluate(from.value) : undefined;
      const isFixed = value !== undefined && relocationOf(value) === undefined;
      const number = value === undefined ? 0 : mads.engine.encoder.checked(WORD, value, 0, from);
      last = (number >> 8) & 0xff;
      const isHeld = isFixed && (number & 0xff) === held;
      const isRepeated = isFixed && (number & 0xff) === last && (isHeld || this.isPlainNumber(from));
      this.eachInTurn([isHeld ? undefined : load, store], [from, to], 0);
      this.eachInTurn([isRepeated ? undefined : load, store], [from, to], 1);
    }
    if (remembers) code.loaded.set(load.mnemonic, last);
    layout.endUnit(start);
  }

  private increment(operand: Operand, size: number): void {
    const { code } = this;
    const exits: number[] = [];
    for (let index = 0; index < size; index++) {
      if (index > 0) exits.push(code.branchForward(this.bne));
      code.emitForByte(instructionNamed("inc"), operand, index);
    }
    for (const exit of exits) code.land(exit);
  }

  private decrement(operand: Operand, size: number, word: Range): void {
    const { code } = this;
    const { report, position } = this.mads.engine;
    report.inLastPass("warn", new Diagnostic("changed-register", "this changes the accumulator", position.span(word)));
    const exits: number[] = [];
    for (let index = 0; index < size - 1; index++) {
      code.emitForByte(this.lda, operand, index);
      exits.push(code.branchForward(this.bne));
    }
    for (let index = size - 1; index >= 0; index--) {
      code.emitForByte(instructionNamed("dec"), operand, index);
      if (index > 0) code.land(exits[index - 1]!);
    }
  }

  /** The further bytes of an operand are reached by adding to its address, or with `iny`. */
  private requireWide(operand: Operand, allowsPointer: boolean): void {
    const { form } = operand;
    if ((form >= Form.Immediate && form <= Form.AddressY) || (allowsPointer && form === Form.IndirectY)) return;
    throw this.wrongMode(operand, "an operand of several bytes cannot have this addressing mode");
  }

  private wrongMode(operand: Operand, message: string): Diagnostic {
    return new Diagnostic("addressing-mode", message, this.mads.engine.position.span(operand));
  }
}
