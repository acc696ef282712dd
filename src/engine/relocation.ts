// How a value depends on where a loader or a linker will put a section, and what arithmetic does to that.

import type { Range } from "../source/source.js";
import type { Operation } from "../syntax/operators.js";

/** What a relocatable address counts from: a section of this program, or a symbol that another module defines. */
export interface Section {
  readonly name: string;
  readonly isExternal: boolean;
}

export interface Relocation {
  readonly section: Section;
  readonly part: "whole" | "low" | "high";
  /** The low byte of the address that a high byte was taken from, which the loader needs for its carry. */
  readonly lowByte: number;
  /** The arithmetic that no relocation entry can express, if there was any. It is an error only if it is stored. */
  readonly misuse: Range | undefined;
}

export function addressIn(section: Section): Relocation {
  return { section, part: "whole", lowByte: 0, misuse: undefined };
}

/** `operand` is the number that the operator was applied to, and `range` is the whole operation. */
export function relocateUnary(operation: Operation, relocation: Relocation, operand: number, range: Range): Relocation {
  if (operation === "plus" || relocation.misuse) return relocation;
  if (operation === "lowByte") return { ...relocation, part: "low" };
  if (operation === "highByte") return { ...relocation, part: "high", lowByte: operand & 0xff };
  return { ...relocation, misuse: range };
}

/** A number can be added to an address or taken from it, and the distance of two addresses in a section is a number. */
export function relocateBinary(
  operation: Operation,
  left: Relocation | undefined,
  right: Relocation | undefined,
  range: Range,
): Relocation | undefined {
  const either = left ?? right;
  if (either === undefined || either.misuse) return either;
  if (right?.misuse) return right;
  if (operation === "add" && (left === undefined || right === undefined)) return either;
  if (operation === "subtract" && right === undefined) return left;
  const isDistance = operation === "subtract" && left?.section === right?.section && !either.section.isExternal;
  return isDistance ? undefined : { ...either, misuse: range };
}
