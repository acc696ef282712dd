// The readers and the targets. A new dialect is a row in each table, and then converts to and from all the others.

import { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { DialectOutcome } from "../../driver/registry.js";
import type { Files } from "../../engine/files.js";
import type { IrProgram } from "./ir/statements.js";
import { ATASM_TARGET } from "./printers/atasm.js";
import { CA65_TARGET } from "./printers/ca65.js";
import { MAC65_TARGET } from "./printers/mac65.js";
import { MADS_TARGET } from "./printers/mads.js";
import { XA_TARGET } from "./printers/xa.js";
import { XASM_TARGET } from "./printers/xasm.js";
import { AtasmReader } from "./readers/mac-family/atasm.js";
import { Mac65Reader } from "./readers/mac-family/mac65.js";
import { isRelocatable, MadsReader } from "./readers/mads/reader.js";
import { XaReader } from "./readers/xa/reader.js";
import { XasmReader } from "./readers/xasm/reader.js";

/** The outcome must have an analysis. Returns undefined for a dialect that has no reader. */
export function readProgram(outcome: DialectOutcome, files: Files): IrProgram | undefined {
  switch (outcome.dialect) {
    case "xa":
      return new XaReader(outcome, files).read();
    case "xasm":
      return new XasmReader(outcome, files).read();
    case "mads":
      if (isRelocatable(outcome))
        throw new Diagnostic("unconvertible", "relocatable code cannot be converted", undefined);
      return new MadsReader(outcome, files).read();
    case "atasm":
      return new AtasmReader(outcome, files).read();
    case "mac65":
      return new Mac65Reader(outcome, files).read();
  }
}

export const TARGETS = {
  xa: XA_TARGET,
  xasm: XASM_TARGET,
  atasm: ATASM_TARGET,
  mac65: MAC65_TARGET,
  mads: MADS_TARGET,
  ca65: CA65_TARGET,
};

export type TargetName = keyof typeof TARGETS;
export const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];
