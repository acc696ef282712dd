// The CPU that a module's mode asks for: a type, which names an instruction set, and a bit for the 65816's native mode.

import { MODE } from "../../formats/o65/module.js";

/** The index of each type is its number in the mode word. */
export const CPU_TYPES = ["6502", "65C02", "65SC02", "65CE02", "NMOS6502", "65816"] as const;
export type O65Cpu = (typeof CPU_TYPES)[number];

const CPU_SHIFT = 4;
const CPU_BITS = MODE.cpu | MODE.native65816;

/** The other types whose code each type runs. */
const ALSO_RUNS: Readonly<Record<O65Cpu, readonly O65Cpu[]>> = {
  "6502": [],
  NMOS6502: ["6502"],
  "65SC02": ["6502"],
  "65C02": ["6502", "65SC02"],
  "65CE02": ["6502", "65SC02", "65C02"],
  "65816": ["6502", "65SC02"],
};

export function isCpuType(name: string): name is O65Cpu {
  return Object.hasOwn(ALSO_RUNS, name);
}

export function cpuNumber(mode: number): number {
  return (mode & MODE.cpu) >> CPU_SHIFT;
}

/** Gives undefined for a type number that is reserved or belongs to another family. */
export function cpuOf(mode: number): O65Cpu | undefined {
  return CPU_TYPES[cpuNumber(mode)];
}

export function withCpu(mode: number, cpu: O65Cpu): number {
  return (mode & ~CPU_BITS) | (CPU_TYPES.indexOf(cpu) << CPU_SHIFT) | (cpu === "65816" ? MODE.native65816 : 0);
}

/** A clash is native code after undocumented opcodes, opcodes that a 65816 lacks, or two unrelated types. */
export type CpuClash = "native-after-nmos" | "not-on-65816" | "types";

export interface CpuMerge {
  /** The CPU bits of the modules before, of the next one, and of them all. */
  readonly before: number;
  readonly added: number;
  readonly after: number;
  readonly clashes: readonly CpuClash[];
}

function runs(cpu: O65Cpu, code: O65Cpu): boolean {
  return cpu === code || ALSO_RUNS[cpu].includes(code);
}

function clashesOf(before: number, mode: number): CpuClash[] {
  const [old, next] = [cpuOf(before), cpuOf(mode)];
  const clashes: CpuClash[] = mode & MODE.native65816 && old === "NMOS6502" ? ["native-after-nmos"] : [];
  if (next === undefined) return clashes;
  const native = ((before | mode) & MODE.native65816) !== 0;
  const unrelated = old !== undefined && !runs(old, next) && !runs(next, old);
  if (next === "65C02" || next === "65CE02") {
    if (native || old === "65816") clashes.push("not-on-65816");
    if (unrelated && old !== "65816") clashes.push("types");
  } else {
    if (unrelated && !(old === "NMOS6502" && next === "65816")) clashes.push("types");
    if (native && next === "NMOS6502") clashes.push("not-on-65816");
  }
  return clashes;
}

/** The order of the modules matters, as it does to ldo65 (link-cpu-types-in-both-orders). */
export function mergeCpu(before: number, mode: number): CpuMerge {
  const [old, next] = [cpuOf(before), cpuOf(mode)];
  const widens = old === "6502" || (old !== undefined && next !== undefined && runs(next, old));
  const after = ((before | mode) & MODE.native65816) | ((widens ? mode : before) & MODE.cpu);
  return { before, added: mode & CPU_BITS, after, clashes: clashesOf(before, mode) };
}
