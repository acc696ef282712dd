// An assembler has no variables, only names for numbers. This file tells which of them name data, and how many bytes.

import { grouped } from "../../base/groups.js";
import { decode, namesAddress } from "../../cpu/decode.js";
import type { Backend } from "../../debug/backend.js";
import { LAST_ADDRESS } from "../../formats/addresses.js";
import type { DebugSymbol } from "../../formats/symbols/debug-info.js";
import { executedOpcode } from "../../machines/cpu/decoding.js";
import { textOf } from "../../source/source.js";

/** A label that is further than this from the next one is the last of its block. */
const LARGEST_SIZE = 256;
const JUMPS = ["jmp", "jsr"];

export interface DataSymbol {
  readonly symbol: DebugSymbol;
  readonly size: number;
}

const keyOf = (name: string, value: number): string => `${name.toLowerCase().replace(/^.*[.:](?=.)/, "")} ${value}`;

/** Finds the names that an instruction uses as the address of its operand. */
function addressedNames({ map, machine }: Backend): Set<string> {
  const { steps = [], references = [] } = map.result?.analysis ?? {};
  const sitesByStep = grouped(map.sites, ({ step }) => step);
  const addressed = references.filter(({ step, value }) =>
    sitesByStep.get(steps[step]!)?.some(({ address, bytes, instructions }) =>
      instructions.some((start) => {
        const decoded = decode(executedOpcode(machine.cpu, bytes[start - address]!), start, bytes, start - address);
        return namesAddress(decoded) && decoded.value === value && !JUMPS.includes(decoded.opcode.mnemonic);
      }),
    ),
  );
  return new Set(addressed.map(({ symbol, value }) => keyOf(textOf(symbol), value)));
}

/** Data is a label that is not at an instruction, and reaches to the next label; or a constant that is addressed. */
export function dataSymbols(backend: Backend): DataSymbol[] {
  const { map } = backend;
  const addressed = addressedNames(backend);
  const steps = map.result?.analysis?.steps ?? [];
  const sizeAt = (address: number): number => {
    for (let size = 1; size <= LARGEST_SIZE && address + size <= LAST_ADDRESS + 1; size++) {
      if (map.labelAt(address + size) !== undefined || map.sitesFor(address + size).length > 0) return size;
    }
    // The last label of a block reaches as far as its line moves the address, by data or by reserving bytes.
    const index = steps.findLastIndex((step) => step.address === address);
    const size = steps[index]?.length || (steps[index + 1]?.address ?? address) - address;
    return index >= 0 && size > 0 && size <= LARGEST_SIZE ? size : 1;
  };
  return map.symbols.flatMap((symbol) => {
    const { name, value, kind } = symbol;
    if ((value & LAST_ADDRESS) !== value || map.sitesFor(value).length > 0) return [];
    if (kind === "label") return { symbol, size: sizeAt(value) };
    return addressed.has(keyOf(name, value)) ? { symbol, size: 1 } : [];
  });
}
