// A module as file65 describes it, line by line. Makefiles cut these lines apart, so every blank counts.

import { latin1Text, lowerHex } from "../../../base/text.js";
import {
  ALIGNMENTS,
  extentOf,
  fieldSize,
  MODE,
  O65_VERSION,
  type O65Module,
  type O65Option,
  type O65Relocation,
  type O65RelocationKind,
  RELOCATION_KINDS,
  SEGMENT_NAMES,
  TARGETS,
} from "../../../formats/o65/module.js";
import { cpuNumber, cpuOf } from "../../../tools/linker/cpu-types.js";
import { followsXa23 } from "../xa/conventions.js";

/** The CPU type numbers that are set aside for other families. */
export const FOREIGN_CPUS: Readonly<Record<number, string>> = { 8: "6809", 10: "Z80", 13: "8086", 14: "80286" };

const KIND_NAMES: Readonly<Record<O65RelocationKind, string>> = {
  low: "LOW",
  high: "HIGH",
  word: "WORD",
  bank: "SEG",
  long: "SEGADR",
};

/** The index is the type number of a header option. */
const OPTION_TYPES: readonly { title: string; isText: boolean }[] = [
  { title: "Filename", isText: true },
  { title: "O/S Type", isText: false },
  { title: "Assembler", isText: true },
  { title: "Author", isText: true },
  { title: "Creation Date", isText: true },
];

export function headerLines(file: string, module: O65Module): string[] {
  const { mode, stackSize } = module;
  const kind = mode & MODE.objectFile ? "object" : "executable";
  const fields = [
    kind,
    `${8 * fieldSize(mode)}bit`,
    `${mode & MODE.pageWise ? "page" : "byte"} relocation`,
    `CPU ${mode & MODE.native65816 ? "65816" : "6502"}`,
    ...(followsXa23() ? [] : [`CPU2 ${cpuOf(mode) ?? FOREIGN_CPUS[cpuNumber(mode)] ?? "(null)"}`]),
    `align ${ALIGNMENTS[mode & MODE.alignment]}`,
  ];
  return [
    `${file}: o65 version ${O65_VERSION} ${kind} file`,
    ` mode: ${lowerHex(mode)} =[${fields.join("][")}]`,
    ...SEGMENT_NAMES.map((name) => {
      const { base, length } = extentOf(module, name);
      return ` ${name.padEnd(4)} segment @ $${lowerHex(base)} - $${lowerHex(base + length)} [$${lowerHex(length)} bytes]`;
    }),
    ` stack size $${lowerHex(stackSize)} bytes ${stackSize === 0 ? "(i.e. unknown)" : ""}`,
  ];
}

export function optionLine({ type, bytes }: O65Option): string {
  const { title, isText } = OPTION_TYPES[type] ?? { title: `Unknown Type $${lowerHex(type, 2)}`, isText: false };
  const value = isText
    ? latin1Text(bytes).split("\0")[0]
    : Array.from(bytes, (byte) => `${lowerHex(byte, 2)} `).join("");
  return `fopt: ${title.padEnd(17)}: ${value}`;
}

export function undefinedLines({ undefinedNames }: O65Module): string[] {
  const count = `Undefined Labels: ${undefinedNames.length}`;
  return undefinedNames.length === 0 ? [count] : [count, undefinedNames.map((name) => `${name}\t`).join("")];
}

function entryText({ offset, kind, target, nameIndex, lowPart }: O65Relocation): string {
  const { kept } = RELOCATION_KINDS[kind];
  const shortName = target === "undefined" ? "undef" : target === "absolute" ? "abs" : target;
  const parts = [`${shortName} (${TARGETS.indexOf(target)})`];
  if (kept > 0) parts.push(lowerHex(lowPart, 2 * kept));
  if (target === "undefined") parts.push(lowerHex(nameIndex));
  return `\t${offset + 1}:${KIND_NAMES[kind]}(${parts.join(", ")})`;
}

export function relocationLines(module: O65Module): string[] {
  return (["text", "data"] as const).flatMap((name) => [
    `Relocation table for ${name}:`,
    module[name].relocations.map(entryText).join(""),
  ]);
}

export function globalLines({ globals }: O65Module): string[] {
  return [
    `Global Labels: ${globals.length}`,
    ...globals.map(
      ({ name, target, value }) => `${name} (segID=${TARGETS.indexOf(target)} (${target}), offset=${lowerHex(value)})`,
    ),
  ];
}
