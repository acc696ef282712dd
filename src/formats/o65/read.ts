// The bytes of an o65 file in, its modules out. Every read is checked against the end of the file and nothing is
// allocated on a count's word, so a cut-off or corrupt file costs no more than its size and ends in a FormatError.

import { dollarHex, latin1Text, plural } from "../../base/text.js";
import { ByteReader } from "../byte-reader.js";
import { FormatError } from "../format-error.js";
import {
  fieldSize,
  keptSize,
  MODE,
  O65_MARK,
  O65_VERSION,
  type O65Extent,
  type O65Module,
  type O65Option,
  type O65Relocation,
  type O65RelocationKind,
  type O65Target,
  OPTION_OVERHEAD,
  RELOCATION_KINDS,
  SKIP,
  TARGETS,
} from "./module.js";

const KIND_BITS = 0xe0;
const KIND_OF_CODE: ReadonlyMap<number, O65RelocationKind> = new Map(
  Object.entries(RELOCATION_KINDS).map(([kind, { code }]) => [code, kind as O65RelocationKind]),
);

class Reader extends ByteReader {
  mode = 0;
  /** The part of the file that is being read, for messages. */
  part = "the header";

  corrupt(offset: number, cause: string): FormatError {
    return new FormatError(`${this.part} is corrupt at offset ${offset}: ${cause}`);
  }

  protected cutOff(): FormatError {
    return new FormatError(`the file is cut off at offset ${this.file.length}, in ${this.part}`);
  }

  field(): number {
    return this.number(fieldSize(this.mode));
  }

  extent(): O65Extent {
    return { base: this.field(), length: this.field() };
  }

  name(): string {
    const start = this.offset;
    while (this.byte() !== 0);
    return latin1Text(this.file, start, this.offset - 1);
  }

  /** Reads a count, and then that many items. */
  list<Item>(readItem: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.field(); left > 0; left--) items.push(readItem());
    return items;
  }

  /** The target with this number, which came from the last byte read. */
  target(number: number): O65Target {
    const target = TARGETS[number];
    if (target === undefined) throw this.corrupt(this.offset - 1, `there is no segment number ${number}`);
    return target;
  }
}

function readMarkAndMode(reader: Reader): void {
  const start = reader.offset;
  reader.part = start === 0 ? "the header" : "the header of a chained module";
  if (!O65_MARK.every((byte) => reader.byte() === byte)) {
    const cause = 'it does not begin with $01 $00 "o65"';
    throw start === 0 ? new FormatError(`not an o65 file: ${cause}`) : reader.corrupt(start, cause);
  }
  const version = reader.byte();
  if (version !== O65_VERSION) throw reader.corrupt(reader.offset - 1, `there is no o65 version ${version}`);
  reader.mode = reader.number(2);
}

function readOptions(reader: Reader): O65Option[] {
  reader.part = "the list of header options";
  const options: O65Option[] = [];
  for (let length = reader.byte(); length !== 0; length = reader.byte()) {
    if (length < OPTION_OVERHEAD) throw reader.corrupt(reader.offset - 1, "an option is too short to have a type");
    options.push({ type: reader.byte(), bytes: reader.bytes(length - OPTION_OVERHEAD) });
  }
  return options;
}

// entry = {255} distance kind+target [name index] [low part]
function readRelocations(reader: Reader, segment: string, length: number, names: number): O65Relocation[] {
  reader.part = `the relocation table of the ${segment} segment`;
  const relocations: O65Relocation[] = [];
  let offset = -1;
  for (let distance = reader.byte(); distance !== 0; distance = reader.byte()) {
    offset += Math.min(distance, SKIP - 1);
    if (distance === SKIP) continue;
    const start = reader.offset - 1;
    const code = reader.byte();
    const kind = KIND_OF_CODE.get(code & KIND_BITS);
    if (kind === undefined) throw reader.corrupt(start + 1, `${dollarHex(code & KIND_BITS)} is no kind of entry`);
    const target = reader.target(code & ~KIND_BITS);
    if (offset + RELOCATION_KINDS[kind].size > length) {
      throw reader.corrupt(start, `an entry for byte ${offset} runs past the segment's ${plural(length, "byte")}`);
    }
    const nameIndex = target === "undefined" ? reader.field() : 0;
    if (target === "undefined" && nameIndex >= names) {
      const cause = `an entry uses undefined name ${nameIndex}, but the list has ${plural(names, "name")}`;
      throw reader.corrupt(start, cause);
    }
    relocations.push({ offset, kind, target, nameIndex, lowPart: reader.number(keptSize(kind, reader.mode)) });
  }
  return relocations;
}

function readModule(reader: Reader): O65Module {
  readMarkAndMode(reader);
  const text = reader.extent();
  const data = reader.extent();
  const bss = reader.extent();
  const zero = reader.extent();
  const stackSize = reader.field();
  const options = readOptions(reader);
  reader.part = "the text segment";
  const textBytes = reader.bytes(text.length);
  reader.part = "the data segment";
  const dataBytes = reader.bytes(data.length);
  reader.part = "the list of undefined names";
  const undefinedNames = reader.list(() => reader.name());
  const textRelocations = readRelocations(reader, "text", text.length, undefinedNames.length);
  const dataRelocations = readRelocations(reader, "data", data.length, undefinedNames.length);
  reader.part = "the list of globals";
  const globals = reader.list(() => ({
    name: reader.name(),
    target: reader.target(reader.byte()),
    value: reader.field(),
  }));
  return {
    mode: reader.mode,
    text: { base: text.base, bytes: textBytes, relocations: textRelocations },
    data: { base: data.base, bytes: dataBytes, relocations: dataRelocations },
    bss,
    zero,
    stackSize,
    options,
    undefinedNames,
    globals,
  };
}

export interface O65File {
  /** There is one module, unless the file is a chain. */
  readonly modules: readonly [O65Module, ...O65Module[]];
  /** Whatever follows the last module, such as the rest of a ROM. */
  readonly trailer: Uint8Array;
}

/** The bytes in the result are views of `file`. */
export function readO65(file: Uint8Array): O65File {
  const reader = new Reader(file);
  const modules: [O65Module, ...O65Module[]] = [readModule(reader)];
  while (reader.mode & MODE.chained) modules.push(readModule(reader));
  return { modules, trailer: file.subarray(reader.offset) };
}
