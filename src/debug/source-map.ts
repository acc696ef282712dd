// Maps a running program back to its source: which line put a byte at an address, and what an address is called.
// A source gives both, through the engine's analysis. A binary has at most a list of labels.

import { append, grouped } from "../base/groups.js";
import { lazy, memoized } from "../base/memoized.js";
import type { Frame } from "../diagnostics/diagnostic.js";
import type { Step } from "../engine/analysis.js";
import type { Fragment } from "../engine/object-code.js";
import type { PassResult } from "../engine/pass-result.js";
import type { MacroConstant, Scope } from "../engine/symbols.js";
import { addressText } from "../formats/addresses.js";
import type { DebugSymbol } from "../formats/symbols/debug-info.js";
import { addressSymbols, byAddress } from "../formats/symbols/names.js";
import { type Line, spanOf, textOf, writtenSpan } from "../source/source.js";

/** A site is a run of bytes that one execution of a line emitted at consecutive addresses. */
export interface Site {
  readonly step: Step;
  /** The line as it was written: for a macro, the line of its body. */
  readonly line: Line;
  /** The address at which the bytes run. */
  readonly address: number;
  /** Where the bytes lie in the object code. */
  readonly offset: number;
  readonly bytes: Uint8Array;
  readonly fragment: Fragment;
  readonly use: Fragment["use"];
  /** The addresses at which its instructions start. Data has none. */
  readonly instructions: readonly number[];
}

/** An address that lies further than this after a label is not named after that label. */
const LONGEST_OFFSET = 0xff;
/** Overlays are told apart by this many bytes on either side of an instruction. */
const NEARBY = 128;
const LEAST_LIKENESS = 0.5;

export interface Beginning {
  readonly line: Line;
  readonly site: Site;
  /** The macro that the line calls, if the site is its first. */
  readonly macro?: Frame;
}

export function writtenLine(line: Line): Line {
  return writtenSpan(spanOf(line)).line;
}

/** Steps, fragments and instructions are each in the order of the object code, so one walk joins them. */
export function sitesOf({ analysis, code }: PassResult): Site[] {
  const { steps = [], instructions: starts = [] } = analysis ?? {};
  const sites: Site[] = [];
  let [nextFragment, nextStart] = [0, 0];
  for (const step of steps) {
    const stepEnd = Math.min(step.offset + step.length, code.bytes.length);
    for (let offset = step.offset; offset < stepEnd; offset += sites.at(-1)!.bytes.length) {
      while (code.fragments[nextFragment]!.end <= offset) nextFragment++;
      const fragment = code.fragments[nextFragment]!;
      const { start, end, runAddress, use } = fragment;
      const bytes = code.bytes.subarray(offset, Math.min(stepEnd, end));
      const shift = runAddress - start;
      const instructions: number[] = [];
      for (; (starts[nextStart] ?? Infinity) < offset + bytes.length; nextStart++) {
        if (starts[nextStart]! >= offset) instructions.push(starts[nextStart]! + shift);
      }
      sites.push({
        step,
        line: writtenLine(step.line),
        address: offset + shift,
        offset,
        bytes,
        fragment,
        use,
        instructions,
      });
    }
  }
  return sites;
}

function beginningsByFile(sites: readonly Site[]): Map<string, Beginning[]> {
  const begun = new Set<Frame>();
  const all = sites.flatMap((site) => {
    const beginnings: Beginning[] = [{ line: site.line, site }];
    for (let frame = site.step.frame; frame.parent && frame.call && !begun.has(frame); frame = frame.parent) {
      begun.add(frame);
      if (frame.kind === "macro") beginnings.push({ line: writtenSpan(frame.call).line, site, macro: frame });
    }
    return beginnings;
  });
  return grouped(all, ({ line }) => line.source.name);
}

/** Makes a function that finds an item by name. An exact spelling is preferred to one in another letter case. */
function finderOf<T>(items: Iterable<T>, nameOf: (item: T) => string): (name: string) => T | undefined {
  const alike = grouped(items, (item) => nameOf(item).toLowerCase());
  return (name) => {
    const candidates = alike.get(name.toLowerCase());
    return candidates?.find((item) => nameOf(item) === name) ?? candidates?.[0];
  };
}

export class SourceMap {
  /** The sites whose bytes are stored, in the order of assembly. */
  readonly sites: readonly Site[];
  private readonly sitesByAddress = new Map<number, Site[]>();
  private readonly namesByAddress = new Map<number, string>();
  private readonly labelAddresses = new Set<number>();
  private readonly finderIn = memoized((scope: Scope) => finderOf(scope.symbols.values(), textOf));
  private readonly findAnywhere: (name: string) => DebugSymbol | undefined;
  private readonly macrosByName: ReadonlyMap<string, MacroConstant[]>;
  private readonly stepIndexes = lazy(() => new Map(this.result!.analysis!.steps.map((step, index) => [step, index])));

  /** For each file, its lines with the sites that they begin: all that have bytes, and those that have instructions. */
  readonly beginnings = {
    bytes: lazy(() => beginningsByFile(this.sites)),
    code: lazy(() => beginningsByFile(this.sites.filter(({ instructions }) => instructions.length > 0))),
  };
  private readonly firstSites = lazy(
    () => new Map([...this.beginnings.code().values()].flat().map(({ macro, site }) => [macro, site])),
  );

  constructor(
    readonly symbols: readonly DebugSymbol[],
    readonly result?: PassResult,
  ) {
    const globalsFirst = symbols.toSorted((first, second) => first.scope.length - second.scope.length);
    this.findAnywhere = finderOf(globalsFirst, ({ name }) => name);
    this.sites = result ? sitesOf(result).filter(({ use }) => use === "stored") : [];
    this.macrosByName = grouped(result?.macroConstants?.() ?? [], ({ symbol }) => textOf(symbol));
    for (const site of this.sites) {
      for (const address of site.instructions) append(this.sitesByAddress, address, site);
    }
    for (const { name, value, kind } of byAddress(addressSymbols(symbols))) {
      if (!this.namesByAddress.has(value)) this.namesByAddress.set(value, name);
      if (kind === "label") this.labelAddresses.add(value);
    }
  }

  /** The sites of all banks and overlays that have an instruction at the address. */
  sitesFor(address: number): readonly Site[] {
    return this.sitesByAddress.get(address) ?? [];
  }

  /** Finds the site of the instruction at an address. Among overlays, it chooses the one that is in memory. */
  siteAt(address: number, memory: Uint8Array): Site | undefined {
    const sites = this.sitesByAddress.get(address);
    return sites === undefined || sites.length === 1 ? sites?.[0] : this.loadedSitesAt(address, memory)[0];
  }

  /**
   * Finds the sites whose code is at the address now; there are several only if their code is the same. A program may
   * change its own instructions, so the bytes around them decide.
   */
  loadedSitesAt(address: number, memory: Uint8Array): Site[] {
    const sites = this.sitesFor(address);
    const hasOpcode = (site: Site): boolean => site.bytes[address - site.address] === memory[address];
    if (sites.length === 1 && hasOpcode(sites[0]!)) return [...sites];
    const scores = sites.map((site) => {
      const likeness = this.likeness(site, memory);
      const isIntact = site.bytes.every((byte, index) => memory[site.address + index] === byte);
      return hasOpcode(site) || likeness >= LEAST_LIKENESS ? likeness + Number(isIntact) : Number.NEGATIVE_INFINITY;
    });
    const best = Math.max(0, ...scores);
    return sites.filter((_, index) => scores[index] === best);
  }

  /** The site of a macro's first instruction. */
  firstCodeOf(macro: Frame): Site | undefined {
    return this.firstSites().get(macro);
  }

  labelAt(address: number): string | undefined {
    return this.labelAddresses.has(address) ? this.namesByAddress.get(address) : undefined;
  }

  /** Finds a label or a constant that has exactly this value. */
  nameAt(address: number): string | undefined {
    return this.namesByAddress.get(address);
  }

  /** Names an address after the nearest label, as in `loop+3`. */
  nameNear(address: number): string | undefined {
    for (let offset = 0; offset <= LONGEST_OFFSET; offset++) {
      const name = offset === 0 ? this.nameAt(address) : this.labelAt(address - offset);
      if (name !== undefined) return offset === 0 ? name : `${name}+${offset}`;
    }
    return undefined;
  }

  /** Formats an address with its name, as in `$0603 (loop+3)`. */
  describe(address: number): string {
    const name = this.nameNear(address);
    return name === undefined ? addressText(address) : `${addressText(address)} (${name})`;
  }

  /** The position of a step in the analysis. */
  indexOf(step: Step): number {
    return this.stepIndexes().get(step)!;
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
      const symbol = this.finderIn(scope)(name);
      if (symbol === undefined || symbol.pass === 0) continue;
      if (symbol.kind !== "variable") return symbol.value;
      const { references } = this.result!.analysis!;
      const now = this.indexOf(step!);
      return (references.findLast((each) => each.symbol === symbol && each.step <= now) ?? symbol).value;
    }
    return this.findAnywhere(name)?.value;
  }

  /** The share of the bytes around a site that are in memory. */
  private likeness({ address, offset, fragment }: Site, memory: Uint8Array): number {
    const { bytes } = this.result!.code;
    const [first, end] = [Math.max(fragment.start, offset - NEARBY), Math.min(fragment.end, offset + NEARBY)];
    let count = 0;
    for (let at = first; at < end; at++) if (bytes[at] === memory[address + at - offset]) count++;
    return count / (end - first);
  }
}
