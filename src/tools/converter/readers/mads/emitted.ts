// Reads what a line of MADS has done into the IR: the names that it defined, and the bytes that it emitted, wherever
// they went. This serves for all that no other dialect has, such as pseudo commands, `#if`, calls of procedures, structs
// and segments. Instructions are decoded, and get their operands from the assembler's record.

import { type Cpu, instructionSet } from "../../../../cpu/instruction-set.js";
import { MODES } from "../../../../cpu/modes.js";
import type { OperandUse } from "../../../../dialects/xasm-family/mads/code/instruction-emitter.js";
import type { MadsOutcome } from "../../../../dialects/xasm-family/mads/index.js";
import { MadsSymbol } from "../../../../dialects/xasm-family/mads/symbol.js";
import type { Leaf, MadsLine } from "../../../../dialects/xasm-family/mads/syntax.js";
import type { Reference } from "../../../../engine/analysis.js";
import type { Files } from "../../../../engine/files.js";
import type { Fragment } from "../../../../engine/object-code.js";
import {
  byteNumber,
  calculation,
  FOREIGN,
  HERE,
  Identifier,
  type IrExpression,
  nameOf,
  number,
  plus,
} from "../../ir/expressions.js";
import { IrReader } from "../reader.js";
import { MadsNames } from "./names.js";

export function byteOf(value: IrExpression, byte: number | undefined): IrExpression {
  if (byte === undefined) return value;
  if (byte === 1) return calculation("highByte", value);
  return calculation("lowByte", byte === 0 ? value : calculation("shiftRight", value, number(8 * byte, `${8 * byte}`)));
}

function hasValue({ symbol }: Reference): boolean {
  return symbol instanceof MadsSymbol && !symbol.isMacro && symbol.role !== "struct" && symbol.role !== "enum";
}

function isAddress({ symbol }: Reference): boolean {
  return symbol.kind !== "constant" && symbol instanceof MadsSymbol && symbol.role !== "field";
}

export abstract class EmittedReader extends IrReader<MadsLine, Leaf> {
  protected readonly names: MadsNames;
  protected cpu: Cpu = "6502x";
  /** The definitions of the current line that have no statement yet. */
  protected definitions: Reference[] = [];
  private readonly instructions: ReadonlySet<number>;
  private readonly operands: ReadonlyMap<number, OperandUse>;
  /** The labels that generated branches lead to, by address. */
  private readonly targets = new Map<number, Identifier>();
  /** Where the statements so far would put a byte, less its offset. */
  private placement = { run: Number.NaN, load: Number.NaN };
  private fragmentIndex = 0;

  constructor(
    protected readonly outcome: MadsOutcome,
    files: Files,
  ) {
    super(outcome, files);
    this.names = new MadsNames(outcome.analysis!);
    this.instructions = new Set(outcome.analysis!.instructions);
    this.operands = outcome.operands;
  }

  /** The offset at which the next line's bytes begin. */
  protected get endOffset(): number {
    return this.nextStep?.offset ?? this.objectCode.bytes.length;
  }

  protected get isPhased(): boolean {
    return this.placement.run !== this.placement.load;
  }

  protected collectDefinitions(): void {
    this.definitions = this.isLive ? this.references.filter((each) => each.isDefinition && hasValue(each)) : [];
  }

  /** Notes that a statement has led to the current address. */
  protected notePlacement(loadAddress = this.address): void {
    if (this.isLive) this.placement = { run: this.address - this.offset, load: loadAddress - this.offset };
  }

  /** After a vector, dialects disagree on where bytes go. */
  protected forgetPlacement(): void {
    if (this.isLive) this.placement = { run: Number.NaN, load: Number.NaN };
  }

  /** Adds an origin or a phase if the assembler has moved in a way that no statement has told. */
  protected place(): void {
    if (!this.isLive) return;
    const { address, offset, placement, fragment } = this;
    const isNext = fragment !== undefined && fragment.runAddress + offset - fragment.start === address;
    const isThere = placement.run + offset === address;
    const load = isNext ? fragment.loadAddress + offset - fragment.start : isThere ? placement.load + offset : address;
    const loadsOn = placement.load + offset === load;
    if (isThere && loadsOn) return;
    if (!loadsOn || load === address) this.addMove({ is: "origin", values: [number(load)] }, load);
    if (load !== address) this.addMove({ is: "phase", values: [number(address)] }, address);
    this.notePlacement(load);
  }

  /** Call before a statement that takes bytes. */
  protected placeBytes(): void {
    const { fragment } = this;
    if (!this.isLive || fragment === undefined) return;
    if (fragment.use === "padding") {
      const length = fragment.end - this.offset;
      this.address = fragment.runAddress + this.offset - fragment.start;
      this.setOutput({ isStored: true });
      this.place();
      this.add({ is: "fill", values: [number(length), byteNumber(this.objectCode.bytes[this.offset]!)] }, length);
      return this.placeBytes();
    }
    this.address = fragment.runAddress + this.offset - fragment.start;
    this.setOutput({ isStored: fragment.use === "stored" });
    this.place();
    this.addLabels();
  }

  /** Defines the labels that belong to the current address. */
  protected addLabels(): void {
    if (!this.isLive) return;
    const symbols = this.take((each) => isAddress(each) && each.value === this.address);
    const target = this.targets.get(this.address);
    this.targets.delete(this.address);
    for (const symbol of [...(target ? [target] : []), ...symbols]) {
      this.place();
      if (symbol.isVariable) this.addAssignment(symbol, HERE);
      else this.addLabel(symbol);
    }
  }

  /** Reads the bytes and the definitions of the current line that no statement has taken. */
  protected addEmitted(): void {
    if (!this.isLive) return;
    this.addEmittedUpTo(this.endOffset);
    this.address = this.nextStep?.address ?? this.address;
    this.addLabels();
    for (const { symbol, value } of this.definitions.splice(0)) {
      this.showsOriginal = true;
      this.addAssignment(this.names.of(symbol), number(value | 0));
    }
  }

  /** Reads the line's bytes up to those at this address. Gives false if it has none there. */
  protected addEmittedBefore(address: number): boolean {
    const offsetIn = ({ start, runAddress }: Fragment): number => start + address - runAddress;
    const found = this.objectCode.fragments.slice(this.fragmentIndex).find((each) => {
      return offsetIn(each) >= Math.max(each.start, this.offset) && offsetIn(each) < Math.min(each.end, this.endOffset);
    });
    if (found?.use !== "stored") return false;
    this.addEmittedUpTo(offsetIn(found));
    this.address = address;
    return true;
  }

  private addEmittedUpTo(end: number): void {
    this.addLabels();
    while (this.offset < end) {
      this.placeBytes();
      if (this.offset >= end) break;
      if (this.instructions.has(this.offset)) this.decodeInstruction();
      else this.addBytes();
      this.addLabels();
    }
  }

  /** The fragment of the next byte. */
  private get fragment(): Fragment | undefined {
    const { fragments } = this.objectCode;
    while ((fragments[this.fragmentIndex]?.end ?? Number.POSITIVE_INFINITY) <= this.offset) this.fragmentIndex++;
    return fragments[this.fragmentIndex];
  }

  private take(test: (definition: Reference) => boolean): Identifier[] {
    const taken = this.definitions.filter(test);
    if (taken.length > 0) this.definitions = this.definitions.filter((each) => !test(each));
    return taken.map(({ symbol }) => this.names.of(symbol));
  }

  /** Bytes that depend on a name no longer follow it, so they count as foreign, which gives a warning. */
  private addBytes(): void {
    const { offset, address } = this;
    const labels = this.definitions.filter(isAddress).map(({ value }) => offset + value - address);
    const last = Math.min(this.endOffset, this.fragment!.end, ...labels.filter((each) => each > offset));
    let end = offset + 1;
    while (end < last && !this.instructions.has(end)) end++;
    this.showsOriginal = true;
    const bytes = this.objectCode.bytes.subarray(offset, end);
    if (this.references.some(({ isDefinition }) => !isDefinition)) this.add({ is: "foreign" }, bytes.length);
    else if (bytes.length > 2 && bytes.every((byte) => byte === bytes[0]))
      this.add({ is: "fill", values: [number(bytes.length), byteNumber(bytes[0]!)] }, bytes.length);
    else this.addData("byte", Array.from(bytes, byteNumber));
  }

  private decodeInstruction(): void {
    const { decode, instructions } = instructionSet(this.cpu);
    const opcode = decode[this.objectCode.bytes[this.offset]!];
    if (opcode === undefined || opcode.mode === "mov" || this.offset + opcode.width >= this.endOffset)
      return this.addBytes();
    const instruction = instructions.get(opcode.mnemonic)!;
    for (const symbol of this.take((each) => isAddress(each) && each.value === this.address + 1))
      this.addAssignment(symbol, plus(HERE, 1));
    const isJump = instruction.isBranch || opcode.mnemonic === "jmp";
    const values = opcode.width === 0 ? [] : [this.recordedOperand() ?? (isJump ? this.target(opcode.width) : FOREIGN)];
    this.showsOriginal = true;
    this.addInstruction({ is: "instruction", instruction, form: MODES[opcode.mode].form, values });
  }

  private recordedOperand(): IrExpression | undefined {
    const use = this.operands.get(this.offset);
    if (use === undefined) return undefined;
    const { line } = this;
    this.line = use.line;
    const value = this.value(use.value);
    this.line = line;
    return byteOf(use.addend === 0 ? value : use.addend > 0 ? plus(value, use.addend) : FOREIGN, use.byte);
  }

  /** Where a generated branch or jump leads. */
  private target(width: number): IrExpression {
    const [low = 0, high = 0] = this.objectCode.bytes.subarray(this.offset + 1);
    const address = width === 1 ? this.address + 2 + ((low << 24) >> 24) : low + high * 0x100;
    if (address <= this.address) return calculation("subtract", HERE, this.address - address);
    const symbol = this.targets.get(address) ?? new Identifier("skip", { prefix: "" });
    symbol.value = address;
    this.targets.set(address, symbol);
    return nameOf(symbol);
  }
}
