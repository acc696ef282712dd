// Turns the addresses in operands into pointers, and gives a name to every target of a pointer.

import { hex } from "../../base/text.js";
import { type Decoded, isRelative, namesAddress } from "../../cpu/decode.js";
import type { Spelling } from "../../engine/spelling.js";
import { withDebuggerNames } from "../../formats/symbols/names.js";
import type { Label } from "../../formats/symbols/read-labels.js";
import { addressOf, type Cell, type Image, type Region } from "./image.js";

const REGISTERS = ["a", "x", "y", "s"];

/** Gives the offset in the region at which an instruction keeps its value. */
export function valueOffset(region: Region, { address, first }: Decoded): number {
  return address - region.address + (first === undefined ? 1 : 2);
}

/** In relocatable code only branches get pointers here, because all other addresses have relocation entries. */
export function addOperandPointers(image: Image, onlyBranches: boolean): void {
  for (const region of image.regions) {
    for (const decoded of region.instructions.values()) {
      const isWanted = onlyBranches ? isRelative(decoded.opcode) && region.holds(decoded.value) : namesAddress(decoded);
      const target = isWanted ? image.locate(decoded.value, region) : undefined;
      if (target === undefined) continue;
      region.pointers.set(valueOffset(region, decoded), { part: "whole", size: decoded.size - 1, target, addend: 0 });
    }
  }
}

/** Changes each name as little as it takes to make it valid, and unlike the others and the `taken` ones. */
function validNames(names: readonly string[], spelling: Spelling, taken: readonly string[]): string[] {
  const symbols = names.map((name) => {
    const spelled = name.replace(/\W/g, "_").replace(/^(?![a-z])/i, "L");
    return { name: spelled, value: 0, kind: "label", scope: "", file: "", line: 0 } as const;
  });
  const reserved = [...REGISTERS, ...spelling.reservedWords(), ...taken];
  const rules = { forbidden: /\W/g, separator: "_", ignoresCase: true, reserved };
  return withDebuggerNames(symbols, rules).map(({ name }) => name);
}

/**
 * Fills in the regions' labels: the given ones, and invented ones where a pointer needs one. Those that are there
 * already stay. Returns the names of addresses outside the program.
 */
export function nameLabels(
  image: Image,
  given: readonly Label[],
  spelling: Spelling,
  taken: readonly string[],
): Map<number, string> {
  const outside = new Map<number, string>();
  const wanted: { readonly names: Map<number, string>; readonly key: number }[] = [];
  const want = (names: Map<number, string>, key: number, name: string): void => {
    if (names.has(key)) return;
    names.set(key, name);
    wanted.push({ names, key });
  };
  const anchor = ({ region, offset }: Cell): Cell => ({ region, offset: region.startOf(offset) });

  for (const { name, value } of given) {
    const cell = image.locate(value);
    if (cell && anchor(cell).offset === cell.offset) want(cell.region.labels, cell.offset, name);
    else want(outside, value, name);
  }
  for (const { pointers } of image.regions) {
    for (const { target } of pointers.values()) {
      if (typeof target === "string") continue;
      const cell = anchor(target);
      want(cell.region.labels, cell.offset, `L${hex(addressOf(cell), 4)}`);
    }
  }
  const drafts = wanted.map(({ names, key }) => names.get(key)!);
  for (const [index, name] of validNames(drafts, spelling, taken).entries()) {
    wanted[index]!.names.set(wanted[index]!.key, name);
  }
  return outside;
}
