// Reads the list of names and types that `.var`, `.zpvar` and a struct's lines have. The type may come before its names
// or after them, and blanks separate as commas do, so only the symbol table tells a named type from a new name.

import { Char } from "../../../../base/characters.js";
import { LIMITS } from "../../../../base/limits.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import type { NameNode } from "../../../../syntax/expression.js";
import type { MadsAssembler } from "../assembler.js";
import type { LineParser } from "../parser.js";
import type { MadsExpression } from "../syntax.js";
import type { DataType, DataTypes } from "./data-types.js";

const PLAIN_TYPES = [".byte", ".word", ".long", ".dword"].map((word, index) => ({ word, size: index + 1 }));
export const BYTE: DataType = PLAIN_TYPES[0]!;

/** One word of the list: a name or a plain type, with the count before it and the value after it. */
export interface Item {
  readonly count: MadsExpression | undefined;
  readonly name: NameNode | undefined;
  readonly type: DataType | undefined;
  readonly value: MadsExpression | undefined;
}

export interface Declaration {
  readonly name: NameNode;
  readonly type: DataType;
  readonly count: number;
  readonly value: MadsExpression | undefined;
  /** The address that follows the type. Only the first of the type's names has it, and the others follow on. */
  readonly address: MadsExpression | undefined;
  readonly followsAddress: boolean;
}

// type = ".byte" | ".word" | ".long" | ".dword"
export function plainType(parser: LineParser): DataType | undefined {
  if (parser.peekPastBlanks() !== Char.Dot) return undefined;
  return PLAIN_TYPES.find(({ word }) => parser.acceptWord(word, "directive"));
}

// items = { [":" value] (type | reference) ["=" expression] [","] }
export function parseItems(parser: LineParser): Item[] {
  const items: Item[] = [];
  do {
    const count = parser.acceptPastBlanks(Char.Colon) ? parser.tightly(() => parser.expression()) : undefined;
    const type = plainType(parser);
    const name = type ? undefined : parser.reference("label");
    const value = parser.acceptPastBlanks(Char.Equals) ? parser.expression() : undefined;
    items.push({ count, name, type, value });
    parser.acceptPastBlanks(Char.Comma);
  } while (parser.peekPastBlanks() !== Char.End);
  return items;
}

/** In a list with a plain type every name is a new one. In another, the last name or else the first is the type. */
function typesOf(items: readonly Item[], types: DataTypes): (DataType | undefined)[] {
  const found = items.map(({ type }) => type);
  if (found.some((type) => type !== undefined)) return found;
  const last = types.typeNamed(items.at(-1)!.name!);
  if (last && items.length > 1) found[items.length - 1] = last;
  else found[0] = types.typeNamed(items[0]!.name!);
  return found;
}

export function declarationsOf(items: readonly Item[], mads: MadsAssembler, types: DataTypes): Declaration[] {
  const { evaluator, position } = mads.engine;
  const found = typesOf(items, types);
  const typeComesFirst = found[0] !== undefined;
  const declarations: Declaration[] = [];
  for (const [index, { name, value }] of items.entries()) {
    if (name === undefined || found[index]) continue;
    const at = typeComesFirst
      ? found.findLastIndex((type, other) => type && other < index)
      : found.findIndex((type, other) => type && other > index);
    const type = found[at];
    if (type === undefined) {
      const notes = [{ message: "add .byte, .word, .long, .dword, or the name of a struct or an enum" }];
      throw new Diagnostic("syntax", "this name has no type", position.span(name), notes);
    }
    const written = items[typeComesFirst ? at + 1 : at]!.count;
    const count = written ? evaluator.requireInRange(written, "a count", 0, LIMITS.fileBytes) : 1;
    const address = typeComesFirst ? undefined : items[at]!.value;
    const followsAddress = address !== undefined && index > 0 && found[index - 1] === undefined;
    declarations.push({ name, type, count, value, address: followsAddress ? undefined : address, followsAddress });
  }
  return declarations;
}
