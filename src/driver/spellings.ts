// Each dialect's spelling, apart from its assembler, so that a tool that only writes source loads none.

import { ATASM_SPELLING } from "../dialects/mac-family/atasm/spelling.js";
import { MAC65_SPELLING } from "../dialects/mac-family/mac65/spelling.js";
import { XA_SPELLING } from "../dialects/xa/spelling.js";
import { MADS_SPELLING } from "../dialects/xasm-family/mads/spelling.js";
import { XASM_SPELLING } from "../dialects/xasm-family/xasm/spelling.js";
import type { Spelling } from "../engine/spelling.js";

export const SPELLINGS = {
  xa: XA_SPELLING,
  xasm: XASM_SPELLING,
  atasm: ATASM_SPELLING,
  mac65: MAC65_SPELLING,
  mads: MADS_SPELLING,
};

/** A dialect need not have a spelling. */
export function spellingOf(dialect: string): Spelling | undefined {
  return (SPELLINGS as Partial<Record<string, Spelling>>)[dialect];
}
