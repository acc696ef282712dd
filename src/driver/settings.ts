// What a build can be asked for, by the library or by a command, and the check that the dialect can do it.

import { alternatives, parseNumber } from "../base/text.js";
import type { Cpu } from "../cpu/instruction-set.js";
import type { Code } from "../diagnostics/codes.js";
import { Diagnostic } from "../diagnostics/diagnostic.js";
import { didYouMean } from "../diagnostics/suggestions.js";
import type { Dialect, DialectOption, Job, OptionValue } from "../engine/dialect.js";
import type { Host } from "../engine/files.js";
import { type FormatName, OUTPUT_FORMATS } from "../formats/output-formats.js";
import type { Span } from "../source/source.js";

export const WARNING_LEVELS = ["off", "on", "error"] as const;
type WarningLevel = (typeof WARNING_LEVELS)[number];

/** The key is a code, or `default` for all others. A default of `error` also makes errors of those that are `on`. */
export type WarningLevels = Readonly<Record<string, WarningLevel>>;

/** Names are as the user gave them; `build` checks them. */
export interface Settings extends Pick<Job, "wantsAnalysis" | "analysisLimits" | "statementLimit"> {
  readonly host: Host;
  readonly dialect?: string | undefined;
  /** This yields to `dialect`, and to a comment in the source that names one. */
  readonly projectDialect?: string | undefined;
  /** Text stands for a value of any type, as it is typed after `--option NAME=`. */
  readonly dialectOptions?: Readonly<Record<string, OptionValue | undefined>> | undefined;
  readonly cpu?: string | undefined;
  readonly defines?: Job["defines"] | undefined;
  /** The paths of further sources, which continue the program of the main one. */
  readonly moreSources?: readonly string[] | undefined;
  readonly workingFolder?: string | undefined;
  readonly includePaths?: readonly string[] | undefined;
  readonly format?: string | undefined;
  /** The name that the user gave the output, so that a misleading extension gets a warning. */
  readonly outputPath?: string | undefined;
  readonly warnings?: WarningLevels | undefined;
  /** Whether a failed build is worth trying again with the dialect's switches, to suggest one. */
  readonly suggestsOptions?: boolean | undefined;
  readonly wantsListing?: boolean | undefined;
}

export function requireChoice<Name extends string>(
  what: string,
  name: string,
  choices: readonly Name[],
  code: Code = "bad-setting",
  span?: Span,
): Name {
  if ((choices as readonly string[]).includes(name)) return name as Name;
  const offer = choices.length > 0 ? `choose ${alternatives(choices)}` : "there are none";
  throw new Diagnostic(code, `no such ${what}: "${name}"; ${offer}`, span, didYouMean(String(name), choices));
}

export function cpuOf({ cpu }: Settings, dialect: Dialect): Cpu | undefined {
  return cpu === undefined ? undefined : requireChoice("CPU in this dialect", cpu, dialect.cpus);
}

export function formatOf({ format }: Settings): FormatName | undefined {
  return format === undefined
    ? undefined
    : requireChoice("format", format, Object.keys(OUTPUT_FORMATS) as FormatName[]);
}

const TRUTH: Readonly<Record<string, boolean>> = { true: true, on: true, 1: true, false: false, off: false, 0: false };

function optionValue(name: string, { type }: DialectOption, given: OptionValue): OptionValue {
  if (typeof type !== "string") return requireChoice(`value of the option ${name}`, String(given), type);
  const text = String(given);
  const value = typeof given === type ? given : type === "boolean" ? TRUTH[text] : parseNumber(text);
  if (value !== undefined && typeof value === type) return value;
  throw new Diagnostic("bad-setting", `the option ${name} takes a ${type}, not "${text}"`, undefined);
}

export function optionsOf({ dialectOptions }: Settings, { options }: Dialect): Job["options"] {
  const given = Object.entries(dialectOptions ?? {}).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return [
      [name, optionValue(name, options[requireChoice("option in this dialect", name, Object.keys(options))]!, value)],
    ];
  });
  return Object.fromEntries(given);
}
