// A field is a kind of place that a value goes into. It checks the value and stores it in the same way whether that is
// at once or when a hole is filled.

import { dollarHex } from "../../base/text.js";
import { branchTooFar, jumpThroughPageEnd, outsidePageZero, reaches } from "../../cpu/errors.js";
import { Diagnostic, withNotes } from "../../diagnostics/diagnostic.js";
import { outOfRange } from "../../engine/errors.js";
import type { Hole } from "../../engine/legacy/one-pass.js";
import type { XaAssembler } from "./assembler.js";
import type { Region } from "./segments.js";
import type { XaExpression, XaLine } from "./syntax.js";

export interface Field {
  /** The bytes that it takes in the output. */
  readonly size: number;
  /** Whether it gets a relocation entry, and so may name a label of another module. */
  readonly isRelocated: boolean;
  /** Values from 0 up to this need no check, and are stored as they are. */
  readonly plainUpTo: number;
  store(assembler: XaAssembler, value: number, slot: Slot): void;
  /** Called if the value is wrong. */
  readonly abandon: (() => void) | undefined;
}

/** One field of one statement. */
export interface Slot extends Hole<XaLine> {
  readonly field: Field;
  readonly value: XaExpression;
  /** In the emitter. */
  readonly offset: number;
  readonly region: Region;
  /** Of the statement. */
  readonly address: number;
}

/** As `plainUpTo`: every value goes through `store`. */
const NEVER = -1;

type Check = (assembler: XaAssembler, value: number, slot: Slot) => void;

function write({ emitter: { data } }: XaAssembler, value: number, { field, offset }: Slot): void {
  for (let index = 0; index < field.size; index++) data[offset + index] = value >> (8 * index);
}

function plain(size: number, check?: Check, plainUpTo = 2 ** (8 * size) - 1): Field {
  return {
    size,
    isRelocated: true,
    plainUpTo,
    abandon: undefined,
    store(assembler, value, slot) {
      check?.(assembler, value, slot);
      write(assembler, value, slot);
      assembler.module?.relocate(slot);
    },
  };
}

/** A field that takes no room of its own. */
export function unstored(store: Field["store"], abandon?: Field["abandon"]): Field {
  return { size: 0, isRelocated: false, plainUpTo: NEVER, abandon, store };
}

function notAByte(assembler: XaAssembler, value: number, slot: Slot): Diagnostic {
  const diagnostic = outOfRange(assembler.span(slot.value), "a byte", value, 0, 0xff);
  return value < 0 ? withNotes(diagnostic, [{ message: `xa has no negative bytes: write <${value}` }]) : diagnostic;
}

/** xa looks at bits 8 to 15 only. */
export function checkDataByte(assembler: XaAssembler, value: number, slot: Slot): void {
  if (value & 0xff00) throw notAByte(assembler, value, slot);
  if (value >>> 16 === 0) return;
  const message = `${dollarHex(value)} is cut to its low byte`;
  assembler.lint(new Diagnostic("truncated-value", message, assembler.span(slot.value)));
}

function checkWord(assembler: XaAssembler, value: number, slot: Slot): void {
  if (value >= -0x10000 && value <= 0xffff) return;
  const diagnostic = outOfRange(assembler.span(slot.value), "this operand", value, 0, 0xffff);
  const mayBeLong = assembler.isLastPass && assembler.cpu === "65816";
  throw mayBeLong
    ? withNotes(diagnostic, [{ message: "a later label gets two bytes, unless @ stands before it" }])
    : diagnostic;
}

function branch(size: number): Field {
  return {
    size,
    isRelocated: false,
    plainUpTo: NEVER,
    abandon: undefined,
    store(assembler, target, slot) {
      const { region, value } = slot;
      if (region.target !== "absolute" && assembler.module?.anchorOf(value, region) === undefined) {
        throw new Diagnostic(
          "not-relocatable",
          "relocatable code cannot branch to a fixed address",
          assembler.span(value),
        );
      }
      // Branches wrap around 64 KiB.
      const distance = ((target - (slot.offset + region.toAddress + size)) << 16) >> 16;
      if (size === 1 && !reaches(distance)) throw branchTooFar(assembler.span(value), distance, []);
      write(assembler, distance, slot);
    },
  };
}

export const FIELDS = {
  dataByte: plain(1, checkDataByte),
  dataWord: plain(2),
  byte: plain(1, (assembler, value, slot) => {
    if (value >>> 8 !== 0) throw notAByte(assembler, value, slot);
  }),
  zeroPage: plain(1, (assembler, value, slot) => {
    if (value >>> 8 !== 0) throw outsidePageZero(assembler.span(slot.value), value);
  }),
  word: plain(2, checkWord),
  /** An address that takes two bytes only because it names a later label. */
  lateAddress: plain(
    2,
    (assembler, value, slot) => {
      checkWord(assembler, value, slot);
      if (value >>> 8 !== 0) return;
      const message = "this address is in page zero, but it names a later label and so takes two bytes";
      const note = { message: "define the label above this line, or write ` before the operand; ! keeps it absolute" };
      assembler.warn(new Diagnostic("missed-zero-page", message, assembler.span(slot.value), [note]));
    },
    NEVER,
  ),
  /** The operand of `jmp ( )`, where the CPU may be a 6502. */
  pointer: plain(
    2,
    (assembler, value, slot) => {
      checkWord(assembler, value, slot);
      if ((value & 0xff) === 0xff) assembler.lint(jumpThroughPageEnd(assembler.span(slot.value), value));
    },
    NEVER,
  ),
  long: plain(3),
  branch: branch(1),
  longBranch: branch(2),
  /** Goes into the opcode before it. */
  bitNumber: unstored((assembler, bit, slot) => {
    if (bit >>> 3 !== 0) throw outOfRange(assembler.span(slot.value), "a bit number", bit, 0, 7);
    assembler.emitter.data[slot.offset - 1]! |= bit << 4;
  }),
} satisfies Record<string, Field>;
