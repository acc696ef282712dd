// Follows a program from an entry point, and marks what it reaches as code. The unit is a run: instructions in a
// straight line, up to one that never goes on. A branch may always be taken and a call may never return, so when a run
// turns into nonsense, it is cut back to the last of those.

import { type Decoded, decode, isRelative } from "../../cpu/decode.js";
import { type Cpu, instructionSet, type Opcode, oppositeBranch } from "../../cpu/instruction-set.js";
import { addressOf, type Cell, type Image, Use, useOf } from "./image.js";

const ENDS_RUN = new Set(["jmp", "rts", "rti", "brk", "bra", "brl", "rtl", "stp"]);
const BRANCH_FORCED_BY: Readonly<Record<string, string>> = { clc: "bcc", sec: "bcs", clv: "bvc" };
/** The undocumented instructions that programs have a use for. */
const USEFUL_UNDOCUMENTED = new Set("anc arr asr dcp isb lax nop rla rra sax sbx slo sre".split(" "));
const LONGEST_PROLOGUE = 6;
/** Data seldom reads as this many instructions in a row. */
const LONGEST_ACCIDENT = 16;

/** The 65816's status bits that make the accumulator and the index registers narrow. */
const NARROW = { a: 0x20, x: 0x10 } as const;
const ALL_NARROW = NARROW.a | NARROW.x;

export interface Run {
  readonly instructions: readonly Decoded[];
  /** The width bits after each instruction. */
  readonly widths: readonly number[];
  /** `known` is code that was found earlier; `edge` is the end of the segment. */
  readonly end: "exit" | "known" | "edge" | "nonsense";
}

/** The register whose width an immediate operand has on the 65816. */
export function sizedRegister({ mode, mnemonic }: Opcode): "a" | "x" | undefined {
  if (mode !== "imm" || ["rep", "sep", "cop", "wdm"].includes(mnemonic)) return undefined;
  return /[xy]$/.test(mnemonic) ? "x" : "a";
}

function isCall({ opcode }: Decoded): boolean {
  return opcode.mnemonic === "jsr";
}

/** Gives the address that the instruction may jump to, if its operand names one. */
export function targetOf({ opcode, value }: Decoded): number | undefined {
  if (isRelative(opcode)) return opcode.mnemonic === "per" ? undefined : value;
  const isJump = opcode.mnemonic === "jmp" || opcode.mnemonic === "jsr";
  return isJump && (opcode.mode === "abs" || opcode.mode === "lng") ? value : undefined;
}

function isAlwaysTaken({ opcode }: Decoded, before: Decoded | undefined): boolean {
  if (opcode.mode !== "rel" || before === undefined) return false;
  return (
    before.opcode.code === oppositeBranch(opcode.code) || BRANCH_FORCED_BY[before.opcode.mnemonic] === opcode.mnemonic
  );
}

function widthsAfter({ opcode, value }: Decoded, widths: number): number {
  if (opcode.mnemonic === "rep") return widths & ~value;
  return opcode.mnemonic === "sep" ? widths | value : widths;
}

export class Flow {
  /** Every piece of code that was marked, in the order found. */
  readonly found: { readonly cell: Cell; readonly instructions: readonly Decoded[] }[] = [];
  private readonly opcodes: readonly (Opcode | undefined)[];

  constructor(
    readonly image: Image,
    readonly cpu: Cpu,
  ) {
    this.opcodes = instructionSet(cpu === "6502" ? "6502x" : cpu).decode;
  }

  isUndocumented({ opcode }: Decoded): boolean {
    return this.cpu.startsWith("6502") && instructionSet("6502").decode[opcode.code] === undefined;
  }

  /** Reads a run, and marks nothing. It stops early at an offset for which `isHopeless` is true. */
  read({ region, offset }: Cell, firstWidths = ALL_NARROW, isHopeless?: (offset: number) => boolean): Run {
    const instructions: Decoded[] = [];
    const widths: number[] = [];
    const ending = (end: Run["end"]): Run => ({ instructions, widths, end });
    for (let at = offset; at < region.bytes.length; ) {
      if (region.uses[at] === Use.Opcode) return ending("known");
      const current = widths.at(-1) ?? firstWidths;
      const decoded = isHopeless?.(at) ? undefined : this.decodeAt({ region, offset: at }, current);
      if (decoded === undefined || !region.isUnknown(at, decoded.size)) return ending("nonsense");
      const isLast =
        ENDS_RUN.has(decoded.opcode.mnemonic) ||
        isAlwaysTaken(decoded, instructions.at(-1)) ||
        this.hasInlineData(decoded, { region, offset: at });
      instructions.push(decoded);
      widths.push(widthsAfter(decoded, current));
      if (isLast) return ending("exit");
      at += decoded.size;
    }
    return ending("edge");
  }

  follow(entry: Cell): void {
    const pending = [{ cell: entry, widths: ALL_NARROW }];
    for (const { cell, widths } of pending) {
      if (useOf(cell) !== Use.Unknown) continue;
      const run = this.read(cell, widths);
      const instructions = run.instructions.slice(0, this.trustedLength(run));
      for (const [index, decoded] of instructions.entries()) {
        cell.region.addInstruction(decoded);
        const target = targetOf(decoded);
        const next = target === undefined ? undefined : this.image.locate(target, cell.region);
        if (next) pending.push({ cell: next, widths: run.widths[index]! });
      }
      this.found.push({ cell, instructions });
    }
  }

  /** A piece of a run, from one branch or call to the next, is nonsense too if it is mostly undocumented opcodes. */
  private trustedLength({ instructions, end }: Run): number {
    let pieceStart = 0;
    let oddities = 0;
    for (const [index, decoded] of instructions.entries()) {
      if (this.cpu === "6502" && this.isUndocumented(decoded)) oddities++;
      if (pieceStart > 0 && oddities > 1 && oddities * 3 > index - pieceStart) return pieceStart;
      if (targetOf(decoded) !== undefined) [pieceStart, oddities] = [index + 1, 0];
    }
    const isUnlikely = end === "nonsense" && pieceStart > 0 && instructions.length - pieceStart < LONGEST_ACCIDENT;
    return isUnlikely ? pieceStart : instructions.length;
  }

  private decodeAt(cell: Cell, widths: number): Decoded | undefined {
    const { bytes } = cell.region;
    const opcode = this.opcodes[bytes[cell.offset]!];
    if (opcode === undefined || opcode.mnemonic === "jam") return undefined;
    const register = this.cpu === "65816" ? sizedRegister(opcode) : undefined;
    const width = register && !(widths & NARROW[register]) ? 2 : opcode.width;
    const decoded = decode(opcode, addressOf(cell), bytes, cell.offset, width);
    const isUseless = this.cpu === "6502" && this.isUndocumented(decoded) && !USEFUL_UNDOCUMENTED.has(opcode.mnemonic);
    return isUseless ? undefined : decoded;
  }

  /** A routine that begins by pulling its return address reads data from behind the call. */
  private hasInlineData(call: Decoded, from: Cell): boolean {
    let cell = isCall(call) ? this.image.locate(call.value, from.region) : undefined;
    for (let count = 0; cell && count < LONGEST_PROLOGUE; count++) {
      const decoded = this.decodeAt(cell, ALL_NARROW);
      if (decoded?.opcode.mnemonic === "pla") return true;
      if (!decoded || /^(?:ph|rt|j|b[^i])/.test(decoded.opcode.mnemonic)) return false;
      cell = { region: cell.region, offset: cell.offset + decoded.size };
    }
    return false;
  }
}
