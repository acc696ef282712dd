// The files that MADS's `.link` reads: an Atari executable, or one relocatable block that says it loads at 0. Either may
// hold update blocks, which list the places to relocate, the external symbols that it needs, and its public ones.

import { ByteBuffer } from "../../base/byte-buffer.js";
import { latin1Text } from "../../base/text.js";
import { FormatError } from "../format-error.js";
import { isXex, XEX_MARKER } from "./xex.js";

enum Header {
  Module = 0x524d,
  Publics = 0xffed,
  External = 0xffee,
  Addresses = 0xffef,
}

/** The letters for values of one to four bytes. */
export const SIZE_LETTERS = "BWLD";
/** What a place can hold, in the order of the update blocks: a whole value, or its low or high byte. */
export const PLACE_TYPES = `${SIZE_LETTERS}<>`;
const RESERVATION = "E";

export interface Place {
  readonly address: number;
  /** Only a high byte has this: the low byte that belongs to it, for the carry. */
  readonly lowByte: number;
}

export interface Update {
  /** The external symbol whose value is added. Without one, the module's own address is. */
  readonly name: string | undefined;
  readonly type: string;
  readonly places: readonly Place[];
}

export interface PublicProcedure {
  /** D is the software stack, R registers and V variables. */
  readonly passing: string;
  /** Two bits for each register, from the top: 0 is A, 1 is X and 2 is Y. */
  readonly registers: number;
  /** Only a parameter in a variable has its name stored. */
  readonly parameters: readonly { readonly size: number; readonly name: string }[];
}

export interface PublicSymbol {
  readonly name: string;
  /** C is a constant, V a variable, P a procedure and A an array. All but constants are relocated. */
  readonly kind: string;
  readonly size: number;
  readonly value: number;
  readonly procedure?: PublicProcedure | undefined;
  readonly array?: { readonly count: number; readonly elementSize: number } | undefined;
}

export interface ModuleHeader {
  /** A byte that is free for the program's own use. */
  readonly tag: number;
  readonly isZeroPage: boolean;
  /** The values of @STACK_POINTER, @STACK_ADDRESS and @PROC_VARS_ADR, or zeros. */
  readonly stack: readonly number[];
}

export interface Module {
  /** Only a relocatable module has a header, and then exactly one block. */
  readonly header: ModuleHeader | undefined;
  readonly blocks: readonly { readonly address: number; readonly bytes: Uint8Array }[];
  readonly updates: readonly Update[];
  readonly publics: readonly PublicSymbol[];
  /** How many bytes after its own a module needs. */
  readonly reserved: number;
}

/** Without a length, the header lacks the part that makes it look like an executable's. */
export function moduleHeader({ tag, isZeroPage, stack }: ModuleHeader, length: number | undefined): Uint8Array {
  const file = new ByteBuffer(16);
  const start = length === undefined ? [] : [XEX_MARKER, 0, length - 1];
  for (const word of [...start, Header.Module, tag | (isZeroPage ? 0 : 0x100), ...stack]) file.word(word);
  return file.toBytes();
}

function writeName(file: ByteBuffer, name: string): void {
  file.word(name.length);
  file.text(name);
}

export function updateBlock({ name, type, places }: Update): Uint8Array {
  const file = new ByteBuffer();
  file.word(name === undefined ? Header.Addresses : Header.External);
  file.text(type);
  file.word(places.length);
  if (name !== undefined) writeName(file, name);
  for (const { address, lowByte } of places) {
    file.word(address);
    if (type === ">") file.byte(lowByte);
  }
  return file.toBytes();
}

/** This update block holds a number of bytes to reserve, in place of an address. */
export function reservationBlock(count: number): Uint8Array {
  return updateBlock({ name: undefined, type: RESERVATION, places: [{ address: count, lowByte: 0 }] });
}

export function publicsBlock(publics: readonly PublicSymbol[]): Uint8Array {
  const file = new ByteBuffer();
  file.word(Header.Publics);
  file.word(publics.length);
  for (const { name, kind, size, value, procedure, array } of publics) {
    file.text(SIZE_LETTERS[size - 1] + kind);
    writeName(file, name);
    for (let index = 0; index < size; index++) file.byte(value >> (8 * index));
    if (array) {
      file.word(array.count);
      file.text(SIZE_LETTERS[array.elementSize - 1]!);
    }
    if (procedure === undefined) continue;
    const list = new ByteBuffer(16);
    for (const parameter of procedure.parameters) {
      list.text(SIZE_LETTERS[parameter.size - 1]!);
      if (procedure.passing === "V") writeName(list, parameter.name);
    }
    file.byte(procedure.registers);
    file.text(procedure.passing);
    file.word(list.length);
    file.bytes(list.toBytes());
  }
  return file.toBytes();
}

class Cursor {
  offset = 0;

  constructor(private readonly file: Uint8Array) {}

  get atEnd(): boolean {
    return this.offset >= this.file.length;
  }

  bytes(count: number): Uint8Array {
    if (this.offset + count > this.file.length) throw new FormatError(`it is cut off after offset ${this.offset}`);
    this.offset += count;
    return this.file.subarray(this.offset - count, this.offset);
  }

  number(size: number): number {
    return this.bytes(size).reduceRight((high, low) => high * 256 + low, 0);
  }

  name(): string {
    return latin1Text(this.bytes(this.number(2)));
  }

  letter(allowed: string): string {
    const letter = String.fromCharCode(this.number(1) & 0x7f);
    if (allowed.includes(letter)) return letter;
    throw new FormatError(`the byte at offset ${this.offset - 1} is none of the types ${allowed}`);
  }

  size(): number {
    return SIZE_LETTERS.indexOf(this.letter(SIZE_LETTERS)) + 1;
  }
}

export function readModule(file: Uint8Array): Module {
  if (!isXex(file)) throw new FormatError("it does not begin with $FF $FF");
  const cursor = new Cursor(file);
  const blocks: Module["blocks"][number][] = [];
  const updates: Update[] = [];
  const publics: PublicSymbol[] = [];
  let header: ModuleHeader | undefined;
  while (!cursor.atEnd) {
    const first = cursor.number(2);
    if (first === Header.Addresses || first === Header.External) updates.push(readUpdate(cursor, first));
    else if (first === Header.Publics)
      for (let count = cursor.number(2); count > 0; count--) publics.push(readPublic(cursor));
    else if (first !== XEX_MARKER) {
      const length = (cursor.number(2) - first + 1) & 0xffff;
      if (first === 0 && blocks.length === 0) {
        if (cursor.number(2) !== Header.Module) throw new FormatError("it loads at 0, but is no relocatable module");
        const [tag, flags] = [cursor.number(1), cursor.number(1)];
        header = { tag, isZeroPage: (flags & 1) === 0, stack: [cursor.number(2), cursor.number(2), cursor.number(2)] };
      }
      blocks.push({ address: first, bytes: cursor.bytes(length) });
    }
  }
  const reserved = updates.find(({ type }) => type === RESERVATION)?.places[0]?.address ?? 0;
  return { header, blocks, updates: updates.filter(({ type }) => type !== RESERVATION), publics, reserved };
}

function readUpdate(cursor: Cursor, header: Header): Update {
  const type = cursor.letter(PLACE_TYPES + RESERVATION);
  const length = cursor.number(2);
  const name = header === Header.External ? cursor.name() : undefined;
  const readPlace = (): Place => ({ address: cursor.number(2), lowByte: type === ">" ? cursor.number(1) : 0 });
  return { name, type, places: Array.from({ length }, readPlace) };
}

function readPublic(cursor: Cursor): PublicSymbol {
  const [size, kind, name] = [cursor.size(), cursor.letter("CVPA"), cursor.name()];
  const symbol = { name, kind, size, value: cursor.number(size) };
  if (kind === "A") return { ...symbol, array: { count: cursor.number(2), elementSize: cursor.size() } };
  if (kind !== "P") return symbol;
  const [registers, passing, length] = [cursor.number(1), cursor.letter("DRV"), cursor.number(2)];
  const parameters: PublicProcedure["parameters"][number][] = [];
  for (const end = cursor.offset + length; cursor.offset < end; ) {
    parameters.push({ size: cursor.size(), name: passing === "V" ? cursor.name() : "" });
  }
  return { ...symbol, procedure: { passing, registers, parameters } };
}
