// What a person knows of a running program: which line of source put a byte there, and what an address is called.
// A source gives both, through the engine's analysis. A binary has at most a list of labels.

import { append } from "../base/groups.js";
import type { Frame } from "../diagnostics/diagnostic.js";
import type { Step } from "../engine/analysis.js";
import { storedFragments } from "../engine/object-code.js";
import type { PassResult } from "../engine/pass-result.js";
import type { MacroConstant, ProgramSymbol, Scope } from "../engine/symbols.js";
import { addressText } from "../formats/addresses.js";
import type { DebugSymbol } from "../formats/symbols/debug-info.js";
import { addressSymbols, byAddress } from "../formats/symbols/names.js";
import { type Line, spanOf, textOf, writtenSpan } from "../source/source.js";

/** The bytes that one execution of a line stored. */
export interface Site {
  readonly step: Step;
  /** As it was written: for a macro, the line of its body. */
  readonly line: Line;
  /** Where the bytes run. */
  readonly address: number;
  readonly bytes: Uint8Array;
  /** The addresses at which its instructions start. Data has none. */
  readonly instructions: readonly number[];
}

interface Beginning {
  readonly line: Line;
  readonly site: Site;
}

/** An address further than this behind a label is not named after it. */
const LONGEST_OFFSET = 0xff;

export function writtenLine(line: Line): Line {
  return writtenSpan(spanOf(line)).line;
}

/** Steps, stretches and instructions are each in the order of the emitter's bytes, so one walk joins them. */
function sitesOf({ analysis, code: objectCode }: PassResult): Site[] {
  const fragments = storedFragments(objectCode).filter(({ use }) => use === "stored");
  const sites: Site[] = [];
  let [nextStretch, nextInstruction] = [0, 0];
  for (const step of analysis?.steps ?? []) {
    const end = step.offset + step.length;
    for (let from = step.offset; from < end; ) {
      while (nextStretch < fragments.length && fragments[nextStretch]!.end <= from) nextStretch++;
      const fragment = fragments[nextStretch];
      if (fragment === undefined || fragment.start >= end) break;
      const [start, to] = [Math.max(from, fragment.start), Math.min(end, fragment.end)];
      const shift = fragment.runAddress - fragment.start;
      const instructions: number[] = [];
      for (; (analysis!.instructions[nextInstruction] ?? to) < to; nextInstruction++) {
        const offset = analysis!.instructions[nextInstruction]!;
        if (offset >= start) instructions.push(offset + shift);
      }
      const bytes = objectCode.bytes.subarray(start, to);
      sites.push({ step, line: writtenLine(step.line), address: start + shift, bytes, instructions });
      from = to;
    }
  }
  return sites;
}

/** A name as it is spelt comes before one in another letter case. */
function finderOf<T>(items: Iterable<T>, nameOf: (item: T) => string): (name: string) => T | undefined {
  const alike = new Map<string, T[]>();
  for (const item of items) append(alike, nameOf(item).toLowerCase(), item);
  return (name) => {
    const candidates = alike.get(name.toLowerCase());
    return candidates?.find((item) => nameOf(item) === name) ?? candidates?.[0];
  };
}

export class ProgramMap {
  /** In the order of assembly. */
  readonly sites: readonly Site[];
  private readonly sitesByAddress = new Map<number, Site[]>();
  private readonly namesByAddress = new Map<number, string>();
  private readonly labelAddresses = new Set<number>();
  private readonly finders = new Map<Scope, (name: string) => ProgramSymbol | undefined>();
  private readonly findAnywhere: (name: string) => DebugSymbol | undefined;
  private readonly macrosByName = new Map<string, MacroConstant[]>();
  private stepIndexes: Map<Step, number> | undefined;
  private allBeginnings: Beginning[] | undefined;

  constructor(
    readonly symbols: readonly DebugSymbol[],
    readonly assembled?: PassResult,
  ) {
    const globalsFirst = symbols.toSorted((first, second) => first.scope.length - second.scope.length);
    this.findAnywhere = finderOf(globalsFirst, ({ name }) => name);
    this.sites = assembled ? sitesOf(assembled) : [];
    for (const macro of assembled?.macroConstants ?? []) append(this.macrosByName, textOf(macro.symbol), macro);
    for (const site of this.sites) {
      for (const address of site.instructions) append(this.sitesByAddress, address, site);
    }
    for (const { name, value, kind } of byAddress(addressSymbols(symbols))) {
      if (!this.namesByAddress.has(value)) this.namesByAddress.set(value, name);
      if (kind === "label") this.labelAddresses.add(value);
    }
  }

  /** The source of the instruction at an address. Of overlays, it is the one that is in memory. */
  siteAt(address: number, memory: Uint8Array): Site | undefined {
    const sites = this.sitesByAddress.get(address);
    if (sites === undefined || sites.length === 1) return sites?.[0];
    const isLoaded = (site: Site): boolean => site.bytes.every((byte, index) => memory[site.address + index] === byte);
    return sites.find(isLoaded) ?? sites.find((site) => site.bytes[address - site.address] === memory[address]);
  }

  /** Each line that emits, with a site that it begins. A line that calls a macro begins with the macro's first site. */
  beginnings(): readonly Beginning[] {
    const begun = new Set<Frame>();
    this.allBeginnings ??= this.sites.flatMap((site) => {
      const lines = [site.line];
      for (let frame = site.step.frame; frame.parent && frame.call && !begun.has(frame); frame = frame.parent) {
        begun.add(frame);
        if (frame.kind === "macro") lines.push(writtenSpan(frame.call).line);
      }
      return lines.map((line) => ({ line, site }));
    });
    return this.allBeginnings;
  }

  labelAt(address: number): string | undefined {
    return this.labelAddresses.has(address) ? this.namesByAddress.get(address) : undefined;
  }

  /** A label or a constant with just this value. */
  nameAt(address: number): string | undefined {
    return this.namesByAddress.get(address);
  }

  /** Such as `loop+3`. */
  nameNear(address: number): string | undefined {
    for (let offset = 0; offset <= LONGEST_OFFSET; offset++) {
      const name = offset === 0 ? this.nameAt(address) : this.labelAt(address - offset);
      if (name !== undefined) return offset === 0 ? name : `${name}+${offset}`;
    }
    return undefined;
  }

  /** Such as `$0603 (loop+3)`. */
  describe(address: number): string {
    const name = this.nameNear(address);
    return name === undefined ? addressText(address) : `${addressText(address)} (${name})`;
  }

  /** The position of a step in the analysis. */
  indexOf(step: Step): number {
    this.stepIndexes ??= new Map(this.assembled!.analysis!.steps.map((each, index) => [each, index]));
    return this.stepIndexes.get(step)!;
  }

  /**
   * A name is sought among the macros, then from the step's scope outwards, and then everywhere. A macro or a variable
   * has its value at that step.
   */
  lookUp(name: string, step?: Step): number | undefined {
    const isDefined = ({ firstStep, endStep, isFinal }: MacroConstant): boolean =>
      step ? firstStep <= this.indexOf(step) && this.indexOf(step) < endStep : isFinal;
    const macro = this.macrosByName.get(name)?.findLast(isDefined);
    if (macro) return macro.symbol.value;
    for (let scope: Scope | undefined = step?.scope; scope; scope = scope.parent) {
      const symbol = this.findIn(scope, name);
      if (symbol === undefined || symbol.pass === 0) continue;
      if (symbol.kind !== "variable") return symbol.value;
      const { references } = this.assembled!.analysis!;
      const now = this.indexOf(step!);
      return (references.findLast((each) => each.symbol === symbol && each.step <= now) ?? symbol).value;
    }
    return this.findAnywhere(name)?.value;
  }

  private findIn(scope: Scope, name: string): ProgramSymbol | undefined {
    if (!this.finders.has(scope)) this.finders.set(scope, finderOf(scope.symbols.values(), textOf));
    return this.finders.get(scope)!(name);
  }
}
