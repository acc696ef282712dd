// Four readers and five printers. A new dialect is a row in each table, and converts to and from all the others.

import type { AtasmAssembler } from "../../dialects/mac-family/atasm/assembler.js";
import type { Mac65Assembler } from "../../dialects/mac-family/mac65/assembler.js";
import type { XaAssembler } from "../../dialects/xa/assembler.js";
import type { XasmAssembler } from "../../dialects/xasm-family/xasm/assembler.js";
import type { DialectName } from "../../driver/registry.js";
import type { Assembler } from "../../engine/assembler.js";
import type { IrProgram } from "./ir/statements.js";
import { ATASM_TARGET } from "./printers/atasm.js";
import { CA65_TARGET } from "./printers/ca65.js";
import { MAC65_TARGET } from "./printers/mac65.js";
import { XA_TARGET } from "./printers/xa.js";
import { XASM_TARGET } from "./printers/xasm.js";
import { AtasmReader } from "./readers/mac-family/atasm.js";
import { Mac65Reader } from "./readers/mac-family/mac65.js";
import { XaReader } from "./readers/xa/reader.js";
import { XasmReader } from "./readers/xasm/reader.js";

/** Each takes its own dialect's assembler, after a run with an analysis. */
export const READERS: Partial<Record<DialectName, (assembler: Assembler) => IrProgram>> = {
  xa: (assembler) => new XaReader(assembler as XaAssembler).read(),
  xasm: (assembler) => new XasmReader(assembler as XasmAssembler).read(),
  atasm: (assembler) => new AtasmReader(assembler as AtasmAssembler).read(),
  mac65: (assembler) => new Mac65Reader(assembler as Mac65Assembler).read(),
};

export const TARGETS = {
  xa: XA_TARGET,
  xasm: XASM_TARGET,
  atasm: ATASM_TARGET,
  mac65: MAC65_TARGET,
  ca65: CA65_TARGET,
};

export type TargetName = keyof typeof TARGETS;
export const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];
