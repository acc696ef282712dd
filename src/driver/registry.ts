// Every dialect, by the name that `--dialect` takes. A new one is a folder in src/dialects and a line here.

import { atasm } from "../dialects/mac-family/atasm/index.js";
import { mac65 } from "../dialects/mac-family/mac65/index.js";
import { xa } from "../dialects/xa/index.js";
import { mads } from "../dialects/xasm-family/mads/index.js";
import { xasm } from "../dialects/xasm-family/xasm/index.js";
import type { Dialect, Job } from "../engine/dialect.js";

/** In a tie, detection prefers the earlier one. MAC/65 takes nearly anything for a comment, so it is last. */
export const DIALECTS = {
  xasm,
  atasm,
  xa,
  mac65,
  mads,
};

export type DialectName = keyof typeof DIALECTS;

/** The `dialectOptions` of each dialect. */
export type DialectOptions = {
  readonly [Name in DialectName]: (typeof DIALECTS)[Name] extends Dialect<infer Options> ? Options : never;
};

/** The outcome of any dialect. Its `dialect` field tells which. */
export type DialectOutcome = ReturnType<(typeof DIALECTS)[DialectName]["assemble"]>;

export const DIALECT_NAMES = Object.keys(DIALECTS) as DialectName[];

/** Gives a dialect that takes any options. They are checked against its table at run time, not by the compiler. */
export function dialectNamed(name: DialectName): Dialect<Job["options"], DialectOutcome> {
  return DIALECTS[name] as Dialect<object, DialectOutcome> as Dialect<Job["options"], DialectOutcome>;
}
