// Without a SYS line, nothing says that a source is for the C64. Its calls can still give it away.

import { wordAt } from "../base/words.js";
import { addressText } from "../formats/addresses.js";
import { WELL_KNOWN_ENTRIES } from "../machines/c64/rom-entries.js";
import { OPCODE } from "../machines/cpu/chip.js";
import type { SourceMap } from "./source-map.js";

/** Names the first routine of the C64's ROMs that the source calls, and has no code of its own for. */
export function firstKernalCall(map: SourceMap): string | undefined {
  for (const { address, bytes, instructions } of map.sites) {
    for (const start of instructions) {
      const opcode = bytes[start - address];
      if (opcode !== OPCODE.jsr && opcode !== OPCODE.jmp) continue;
      const routine = wordAt(bytes, start - address + 1);
      const name = WELL_KNOWN_ENTRIES.get(routine);
      if (name !== undefined && map.sitesFor(routine).length === 0) return `${addressText(routine)} (${name})`;
    }
  }
  return undefined;
}
