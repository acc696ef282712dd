// A conflict is what can go wrong in a link, as data. The library words it here, and ldo65 as its original does.

import { displayText, dollarHex, latin1Bytes } from "../../base/text.js";
import { MODE, type O65SegmentName } from "../../formats/o65/module.js";
import { type CpuClash, cpuNumber, cpuOf } from "./cpu-types.js";
import type { LinkerDiagnostic } from "./result.js";

export type LinkConflict = Readonly<
  | { code: "cpu-clash"; file: string; clash: CpuClash; before: number; added: number }
  | { code: "misaligned"; file: string; isFirstFile: boolean; segment: O65SegmentName; base: number; alignment: number }
  | { code: "page-wise"; file: string; obstacle: string }
  | { code: "overflow"; segment: O65SegmentName; end: number; limit: number }
  | { code: "duplicate-global"; file: string; name: string; firstFile: string }
  | { code: "undefined-label"; file: string; name: string }
  | { code: "missing-export"; name: string }
>;

export function isError({ code }: LinkConflict): boolean {
  return code !== "duplicate-global" && code !== "missing-export";
}

export function misaligned(segment: O65SegmentName, base: number, alignment: number): string {
  return `the ${segment} segment starts at ${dollarHex(base)}, but must start at a multiple of ${alignment}`;
}

export function overflow(segment: O65SegmentName, end: number, limit: number): string {
  return `the ${segment} segment reaches ${dollarHex(end - 1)}, but must end below ${dollarHex(limit)}`;
}

export function quotedName(name: string): string {
  return `"${displayText(latin1Bytes(name))}"`;
}

function cpuText(mode: number): string {
  return `${cpuOf(mode) ?? `type ${cpuNumber(mode)}`}${mode & MODE.native65816 ? " in 65816 native mode" : ""}`;
}

function messageOf(conflict: LinkConflict): string {
  switch (conflict.code) {
    case "cpu-clash":
      return `its CPU, ${cpuText(conflict.added)}, does not go with ${cpuText(conflict.before)}, which is needed so far`;
    case "misaligned":
      return misaligned(conflict.segment, conflict.base, conflict.alignment);
    case "page-wise":
      return conflict.obstacle;
    case "overflow":
      return overflow(conflict.segment, conflict.end, conflict.limit);
    case "duplicate-global":
      return `${quotedName(conflict.name)} is already defined in ${conflict.firstFile}, and that definition is used`;
    case "undefined-label":
      return `no module defines ${quotedName(conflict.name)}`;
    case "missing-export":
      return `${quotedName(conflict.name)} cannot be exported: no module defines it`;
  }
}

export function diagnosticOf(conflict: LinkConflict): LinkerDiagnostic {
  const severity = isError(conflict) ? "error" : "warning";
  const diagnostic = { severity, code: conflict.code, message: messageOf(conflict) } as const;
  return "file" in conflict ? { ...diagnostic, file: conflict.file } : diagnostic;
}
