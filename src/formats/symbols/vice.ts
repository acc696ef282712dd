// Labels as commands of VICE's monitor, in the form that ld65 writes, which Oricutron and Altirra read too.

import { hex } from "../../base/text.js";
import { type DebugInfo, joinRows } from "./debug-info.js";
import { addressSymbols, byAddress, type NameRules, withDebuggerNames } from "./names.js";

const NAMES: NameRules = {
  forbidden: /[^\w@?:]/g,
  separator: ":",
  // The registers, which VICE refuses as labels in capitals only.
  reserved: ["A", "X", "Y", "PC", "SP", "FL", "LIN", "CYC"],
};

export function writeViceLabels({ symbols }: DebugInfo): string {
  // Of several names for an address, VICE shows the last.
  const labels = byAddress(withDebuggerNames(addressSymbols(symbols), NAMES))
    .reverse()
    .sort((first, second) => first.value - second.value);
  return joinRows(labels.map(({ name, value }) => `al ${hex(value, 6)} .${name}`));
}
