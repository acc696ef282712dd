// The steps and conflicts of a link in ldo65's words.

import { lowerHex } from "../../../base/text.js";
import { extentOf, SEGMENT_NAMES } from "../../../formats/o65/module.js";
import type { LinkConflict } from "../../../tools/linker/conflicts.js";
import { cpuNumber, cpuOf, type O65Cpu } from "../../../tools/linker/cpu-types.js";
import type { Placement } from "../../../tools/linker/layout.js";
import { FOREIGN_CPUS } from "./description.js";

type ConflictOf<Code> = Extract<LinkConflict, { code: Code }>;

const CPU_TITLES: Readonly<Record<O65Cpu, string>> = {
  "6502": "documented 6502",
  "65C02": "65C02 (CMOS with BBR/BBS/RMB/SMB)",
  "65SC02": "65SC02 (CMOS without BBR/BBS/RMB/SMB)",
  "65CE02": "65CE02",
  NMOS6502: "6502 with undocumented opcodes",
  "65816": "65816 in 6502 emulation mode",
};

function cpuTitle(mode: number): string {
  const cpu = cpuOf(mode);
  if (cpu !== undefined) return CPU_TITLES[cpu];
  const foreign = FOREIGN_CPUS[cpuNumber(mode)];
  return foreign === undefined ? "n/a" : `${foreign}?`;
}

export function titleAndNumber(mode: number): string {
  return `${cpuTitle(mode)} (${cpuNumber(mode)})`;
}

export function numberAndTitle(mode: number): string {
  return `${cpuNumber(mode)} (${cpuTitle(mode)})`;
}

function clashText({ clash, before, added }: ConflictOf<"cpu-clash">): string {
  if (clash === "native-after-nmos") {
    return "65816 CPU mode is incompatible with previous NMOS undocumented opcodes CPU mode";
  }
  if (clash === "types") {
    return `CPU mode ${numberAndTitle(added)} is incompatible with previous files with mode ${numberAndTitle(before)}`;
  }
  const noun = cpuOf(added) === "NMOS6502" ? "mode" : "CPU mode";
  return `${noun} ${numberAndTitle(added)} is incompatible with previous 65816 CPU mode`;
}

function requirement({ file, isFirstFile, segment, alignment }: ConflictOf<"misaligned">): string {
  const size = `at ${alignment} bytes)`;
  // The brackets stray in the original.
  if (segment === "bss") {
    return isFirstFile ? `required (by first file ${size}` : `first required (by file ${file} (${size}`;
  }
  return isFirstFile ? `required by first file (${size}` : `first required by file ${file} (${size}`;
}

function overflowText({ segment, end, limit }: ConflictOf<"overflow">): string {
  const KIBIBYTE = 1024;
  const size = limit < KIBIBYTE ? `${limit} byte` : `${limit / KIBIBYTE}k`;
  return `Overflow in ${segment} segment: end at ${lowerHex(end, segment === "zero" ? 4 : 6)} behind ${size} limit`;
}

export function conflictLine(conflict: LinkConflict): string {
  switch (conflict.code) {
    case "cpu-clash":
      return `Error: file '${conflict.file}' in ${clashText(conflict)}`;
    case "misaligned":
      return `Error: ${conflict.segment} segment start address ($${lowerHex(conflict.base)}) not aligned as ${requirement(conflict)}`;
    case "page-wise":
      return `Error: ${conflict.file}: ${conflict.obstacle}`;
    case "overflow":
      return overflowText(conflict);
    case "duplicate-global":
      return `Warning: label '${conflict.name}' multiply defined (${conflict.file} and ${conflict.firstFile})`;
    case "undefined-label":
      return `Unresolved label '${conflict.name}' from file '${conflict.file}'`;
    case "missing-export":
      return `Warning: command line allowed global '${conflict.name}' is not defined!`;
  }
}

export function placementLines({ file, module, padding, bases }: Placement): string[] {
  const lines = SEGMENT_NAMES.map((name) => {
    const { base, length } = extentOf(module, name);
    const number = (value: number): string => lowerHex(value, name === "zero" ? 2 : 4);
    const fill = name === "zero" ? "" : `align fill ${number(padding[name])}, `;
    const move = `relocate from ${number(base)} to ${number(bases[name])}`;
    return `    ${`${name}:`.padEnd(6)}${fill}${move} (diff is ${number(bases[name] - base)}, length is ${number(length)})`;
  });
  return [`Relocating file: ${file} [CPU ${cpuTitle(module.mode)}]`, ...lines];
}
