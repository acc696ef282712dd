// How a dialect writes things, for the tools that produce source. Each dialect has one table, in its own folder. The
// original assembler accepts all that the table gives. What the table lacks has to be written as bytes.

import type { Cpu, Opcode } from "../cpu/instruction-set.js";

export interface Spelling {
  /** The extension of a source file, with its dot. */
  readonly extension: string;

  /**
   * The start of an instruction, up to its operand; undefined if the dialect cannot write this opcode.
   * `address` is the operand's value, or a branch's target.
   */
  instruction(opcode: Opcode, address: number): string | undefined;
  /** The CPUs whose instructions it takes only after `--cpu`. */
  readonly optionalCpus: readonly Cpu[];
  /** A prefix before an address chooses its width. Where there is none, the value alone decides. */
  readonly widthPrefixes: { readonly [bytes: number]: string | undefined };
  /** The directive that sets the width of the 65816's immediate operands. */
  registerWidth?(register: "a" | "x", bytes: number): string;

  /** The brackets that group a part of an expression. */
  readonly brackets: readonly [string, string];
  /** Words that cannot be labels, in any letter case. */
  reservedWords(): string[];
  /** The word or sign between a name and its value. */
  readonly equate: string;

  bytes(items: readonly string[]): string;
  words(items: readonly string[]): string;
  /** Spells a string as an item for `bytes`. */
  string(text: string): string;
  /** The printable ASCII characters that a string cannot simply hold. */
  readonly unquotable: string;
  fill?(count: number | string, value: string): string;

  /** Sets the address of what follows. */
  origin(address: string): string;
  /** The statements after which the output is the bytes alone, in source order; undefined if it never is. */
  readonly bareOutput: readonly string[] | undefined;
  /** The statements that begin a block of an Atari executable, even where the block before it ends. */
  block?(address: string, isAdjacent?: boolean): string[];
  /** The statements that begin a block with $FF $FF before its header. */
  markedBlock?(address: string): string[];
}
