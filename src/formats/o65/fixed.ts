// A program with fixed addresses as an o65 module. Nothing tells which of its bytes are addresses, so the module has no
// relocation entries, and its text segment starts where the program does.

import type { Program } from "../../base/segment.js";
import { memoryImage } from "../generic/memory-image.js";
import { MODE } from "./module.js";
import { writeO65 } from "./write.js";

const LARGEST_WORD = 0xffff;

export function writeFixedO65(program: Program): Uint8Array {
  const { address, bytes } = memoryImage(program);
  const isWide = address + bytes.length - 1 > LARGEST_WORD || bytes.length > LARGEST_WORD;
  return writeO65({
    mode: isWide ? MODE.wideSizes : 0,
    text: { base: address, bytes, relocations: [] },
    data: { base: 0, bytes: new Uint8Array(), relocations: [] },
    bss: { base: 0, length: 0 },
    zero: { base: 0, length: 0 },
    stackSize: 0,
    options: [],
    undefinedNames: [],
    globals: [],
  });
}
