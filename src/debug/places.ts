// Lines and labels go in, and the addresses of their code come out. Every debugger finds its breakpoints here.

import { grouped } from "../base/groups.js";
import { type Line, textOf } from "../source/source.js";
import type { Site, SourceMap } from "./source-map.js";
import { isSameLine } from "./statements.js";

export interface Place {
  readonly addresses: readonly number[];
  /** The code that is meant. While another bank or overlay is at its address, the program is not at the place. */
  readonly sites?: readonly Site[];
  readonly line?: Line;
}

export interface LinePlace extends Place {
  readonly sites: readonly Site[];
  readonly line: Line;
  /** Whether the line that was asked for has nothing of the kind, so that this is a later one. */
  readonly isMoved: boolean;
}

/** Normalizes a path for comparison: its separators, its letter case and its accents. It gains a leading slash. */
function folded(path: string): string {
  return `/${path}`
    .replace(/[/\\](?:\.?[/\\])*/g, "/")
    .normalize()
    .toLowerCase();
}

/** Finds the file that has exactly this path, or else those whose paths end in the name. */
export function filesNamed(map: SourceMap, name: string): string[] {
  const paths = [...map.beginnings.bytes().keys()];
  return paths.includes(name) ? [name] : paths.filter((path) => folded(path).endsWith(folded(name)));
}

/**
 * A line that has no code, or no bytes, stands for the next that has. One that calls a macro stands for the macro's
 * start. `numbering` tells whether the number is a position in the file, or one that is written on the line.
 */
export function placeOfLine(
  map: SourceMap,
  path: string,
  number: number,
  wanted: "code" | "bytes" = "code",
  numbering: "number" | "ownNumber" = "number",
): LinePlace | undefined {
  const numberOf = (line: Line): number => line[numbering] ?? -1;
  const candidates = (map.beginnings[wanted]().get(path) ?? []).filter(({ line }) => numberOf(line) >= number);
  if (candidates.length === 0) return undefined;
  const { line } = candidates.reduce((best, each) => (numberOf(each.line) < numberOf(best.line) ? each : best));
  const sites = [...new Set(candidates.filter((each) => isSameLine(each.line, line)).map(({ site }) => site))];
  const addresses = sites.map((site) => (wanted === "code" ? site.instructions[0]! : site.address));
  return { addresses, sites, line, isMoved: numberOf(line) !== number };
}

/** A label means the code that follows its definition, which tells it from other overlays at the same address. */
export function placeOfLabel(map: SourceMap, name: string, address: number): Place {
  const addresses = [address];
  const ownName = (text: string): string => text.toLowerCase().replace(/^.*[.:](?=.)/, "");
  const definitions = (map.result?.analysis?.references ?? []).filter(
    (each) => each.isDefinition && each.value === address && each.symbol.kind === "label",
  );
  const byName = grouped(definitions, (each) => ownName(textOf(each)));
  const sites = (byName.get(ownName(name)) ?? []).flatMap(
    ({ step }) => map.sitesFor(address).find((site) => map.indexOf(site.step) >= step) ?? [],
  );
  return sites.length > 0 ? { addresses, sites } : { addresses };
}

export function isAtPlace(map: SourceMap, { addresses, sites }: Place, address: number, memory: Uint8Array): boolean {
  if (!addresses.includes(address)) return false;
  return sites === undefined || map.loadedSitesAt(address, memory).some((site) => sites.includes(site));
}
