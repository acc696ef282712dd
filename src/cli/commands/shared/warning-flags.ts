// `-W`, as C compilers have it: -WNAME, -Wno-NAME, -Werror=NAME, -Werror, -Wall and -Wnone.

import { InvalidArgumentError } from "commander";
import { WARNING_CODES } from "../../../diagnostics/codes.js";
import { didYouMean } from "../../../diagnostics/suggestions.js";
import type { WarningLevels } from "../../../driver/settings.js";

const GROUPS = new Map<string, WarningLevels>([
  ["all", { "unused-label": "on" }],
  ["error", { default: "error" }],
  ["none", { default: "off" }],
]);

function levelsOf(flag: string): WarningLevels {
  const [, prefix, code = ""] = /^(no-|error=)?(.*)$/s.exec(flag)!;
  const codes: readonly string[] = WARNING_CODES;
  if (codes.includes(code)) return { [code]: prefix === undefined ? "on" : prefix === "no-" ? "off" : "error" };
  const [guess] = didYouMean(code, codes);
  const suggestion = guess?.message ?? `there are: ${codes.join(", ")}.`;
  throw new InvalidArgumentError(`No warning is called "${code}"; ${suggestion}`);
}

export function collectWarningFlag(flag: string, earlier: WarningLevels = {}): WarningLevels {
  return { ...earlier, ...(GROUPS.get(flag) ?? levelsOf(flag)) };
}
