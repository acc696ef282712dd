// The first half of linking: each kind of segment is laid end to end in the order of the inputs,
// and the modes of the inputs become one.

import {
  ALIGNMENTS,
  extentOf,
  MODE,
  type O65Module,
  type O65SegmentName,
  SEGMENT_NAMES,
} from "../../formats/o65/module.js";
import type { LinkConflict } from "./conflicts.js";
import { type CpuMerge, mergeCpu } from "./cpu-types.js";
import { alignmentOf, type Bases, forEachSegment, limitOf, pageWiseObstacle } from "./move.js";
import type { SegmentBases } from "./result.js";

const DEFAULT_BASES: Bases = { text: 0x400, data: 0x1000, bss: 0x4000, zero: 2 };

export interface NamedModule {
  readonly file: string;
  readonly module: O65Module;
}

export interface Placement extends NamedModule {
  readonly cpu: CpuMerge;
  /** The bytes left free before each segment, to align it. */
  readonly padding: Bases;
  readonly bases: Bases;
}

export interface Layout {
  readonly mode: number;
  readonly bases: Bases;
  readonly ends: Bases;
  readonly placements: readonly Placement[];
}

/** An empty segment takes no padding (link-pads-aligned-modules). */
function isAligned(module: O65Module, segment: O65SegmentName): boolean {
  return segment !== "zero" && extentOf(module, segment).length > 0;
}

export function layOut(inputs: readonly NamedModule[], chosen: SegmentBases): Layout {
  const starts = forEachSegment((name) => chosen[name] ?? DEFAULT_BASES[name]);
  const placements: Placement[] = [];
  let ends = starts;
  let cpuBits = 0;
  let flags = 0;
  let widest = 1;
  for (const { file, module } of inputs) {
    const alignment = alignmentOf(module.mode);
    const cpu = mergeCpu(cpuBits, module.mode);
    const padding = forEachSegment((name) => (isAligned(module, name) ? -ends[name] & (alignment - 1) : 0));
    const bases = forEachSegment((name) => ends[name] + padding[name]);
    placements.push({ file, module, cpu, padding, bases });
    ends = forEachSegment((name) => bases[name] + extentOf(module, name).length);
    cpuBits = cpu.after;
    flags |= module.mode & (MODE.wideSizes | MODE.clearedBss);
    widest = Math.max(widest, alignment);
  }
  return { mode: cpuBits | flags | ALIGNMENTS.indexOf(widest), bases: starts, ends, placements };
}

/** The joined segments must start as aligned as any module in them, or a later move would undo the padding. */
export function alignmentConflicts({ bases, placements }: Layout, alignment: number): LinkConflict[] {
  const index = placements.findIndex(({ module }) => alignmentOf(module.mode) === alignment);
  return SEGMENT_NAMES.filter((segment) => segment !== "zero" && bases[segment] % alignment !== 0).map((segment) => ({
    code: "misaligned",
    file: placements[index]!.file,
    isFirstFile: index === 0,
    segment,
    base: bases[segment],
    alignment,
  }));
}

export function pageWiseConflicts({ file, module, bases }: Placement): LinkConflict[] {
  const obstacle = pageWiseObstacle(module, bases);
  return obstacle === undefined ? [] : [{ code: "page-wise", file, obstacle }];
}

export function overflowConflicts({ mode, ends }: Layout): LinkConflict[] {
  return SEGMENT_NAMES.flatMap((segment): LinkConflict[] => {
    const limit = limitOf(segment, mode);
    return ends[segment] > limit ? [{ code: "overflow", segment, end: ends[segment], limit }] : [];
  });
}

export function cpuConflicts({ file, cpu }: Placement): LinkConflict[] {
  return cpu.clashes.map((clash) => ({ code: "cpu-clash", file, clash, before: cpu.before, added: cpu.added }));
}

/** Finds all that keeps a layout from being linked. Of a module's CPU clashes, only the first is given. */
export function layoutConflicts(layout: Layout): LinkConflict[] {
  return [
    ...layout.placements.flatMap((placement) => cpuConflicts(placement).slice(0, 1)),
    ...alignmentConflicts(layout, alignmentOf(layout.mode)),
    ...layout.placements.flatMap(pageWiseConflicts),
    ...overflowConflicts(layout),
  ];
}
