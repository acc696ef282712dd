// An o65 module in, its bytes out. What the format cannot hold is a FormatError, never a wrapped number.

import { ByteBuffer } from "../../base/byte-buffer.js";
import { dollarHex } from "../../base/text.js";
import { FormatError } from "../format-error.js";
import {
  extentOf,
  fieldSize,
  keptSize,
  O65_MARK,
  O65_VERSION,
  type O65Module,
  type O65Option,
  type O65Relocation,
  OPTION_OVERHEAD,
  RELOCATION_KINDS,
  SEGMENT_NAMES,
  SKIP,
  TARGETS,
} from "./module.js";

const LONGEST_OPTION = 0xff - OPTION_OVERHEAD;

class Writer extends ByteBuffer {
  constructor(readonly mode: number) {
    super();
  }

  number(value: number, size: number): void {
    for (let index = 0; index < size; index++) this.byte(value >> (8 * index));
  }

  /** Writes a base, a length or a count. */
  field(value: number, what: string): void {
    const size = fieldSize(this.mode);
    if (value < 0 || value >= 256 ** size) {
      throw new FormatError(`${what} is ${dollarHex(value)}, which does not fit the ${8 * size} bits of an o65 file`);
    }
    this.number(value, size);
  }

  name(name: string): void {
    this.text(name);
    this.byte(0);
  }
}

function writeOptions(file: Writer, options: readonly O65Option[]): void {
  for (const { type, bytes } of options) {
    if (bytes.length > LONGEST_OPTION) {
      throw new FormatError(`a header option has ${bytes.length} bytes, but an o65 file allows ${LONGEST_OPTION}`);
    }
    file.byte(bytes.length + OPTION_OVERHEAD);
    file.byte(type);
    file.bytes(bytes);
  }
  file.byte(0);
}

function writeRelocations(file: Writer, relocations: readonly O65Relocation[]): void {
  let previous = -1;
  for (const { offset, kind, target, nameIndex, lowPart } of [...relocations].sort((a, b) => a.offset - b.offset)) {
    let distance = offset - previous;
    if (distance === 0) throw new FormatError(`two relocations are at offset ${offset} of one segment`);
    for (; distance >= SKIP; distance -= SKIP - 1) file.byte(SKIP);
    file.byte(distance);
    file.byte(RELOCATION_KINDS[kind].code | TARGETS.indexOf(target));
    if (target === "undefined") file.number(nameIndex, fieldSize(file.mode));
    file.number(lowPart, keptSize(kind, file.mode));
    previous = offset;
  }
  file.byte(0);
}

/** Where the text starts in the file. */
export function o65HeaderLength({ mode, options }: Pick<O65Module, "mode" | "options">): number {
  const markVersionAndMode = O65_MARK.length + 3;
  const layout = (2 * SEGMENT_NAMES.length + 1) * fieldSize(mode);
  return options.reduce((sum, { bytes }) => sum + OPTION_OVERHEAD + bytes.length, markVersionAndMode + layout + 1);
}

/** Relocations may come in any order. A global's value is cut to the size of its field, as an operand is. */
export function writeO65(module: O65Module): Uint8Array {
  const file = new Writer(module.mode);
  file.bytes(O65_MARK);
  file.byte(O65_VERSION);
  file.word(module.mode);
  for (const name of SEGMENT_NAMES) {
    const { base, length } = extentOf(module, name);
    file.field(base, `the base of the ${name} segment`);
    file.field(length, `the length of the ${name} segment`);
  }
  file.field(module.stackSize, "the stack size");
  writeOptions(file, module.options);
  file.bytes(module.text.bytes);
  file.bytes(module.data.bytes);
  file.field(module.undefinedNames.length, "the number of undefined names");
  for (const name of module.undefinedNames) file.name(name);
  writeRelocations(file, module.text.relocations);
  writeRelocations(file, module.data.relocations);
  file.field(module.globals.length, "the number of globals");
  for (const { name, target, value } of module.globals) {
    file.name(name);
    file.byte(TARGETS.indexOf(target));
    file.number(value, fieldSize(module.mode));
  }
  return file.toBytes();
}
