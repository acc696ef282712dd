// Follows the addresses at which a file says that its code starts.

import { wordAt } from "../../base/words.js";
import { cartridgeVectors } from "../../formats/atari/cartridge.js";
import { INIT_VECTOR, RUN_VECTOR } from "../../formats/atari/xex.js";
import { autostartVectors } from "../../formats/commodore/cartridge.js";
import type { ProgramFile } from "../../formats/program-file.js";
import { codeScores } from "./code-score.js";
import type { Flow } from "./flow.js";
import type { Cell, Region } from "./image.js";

/** The vectors of NMI, reset and IRQ. */
const CPU_VECTORS = [0xfffa, 0xfffc, 0xfffe];

function vectorsOf({ format, segments }: ProgramFile): readonly number[] {
  if (format === "xex" || format === "atr") return [RUN_VECTOR, INIT_VECTOR];
  if (format === "car") return cartridgeVectors(segments[0]!);
  if (format === "crt") return [...autostartVectors(segments), ...CPU_VECTORS];
  return format === "raw" || format === "hex" ? CPU_VECTORS : [];
}

/** Marks a vector in the region as a pointer, and gives its target. A RUN address counts when all is loaded. */
function targetOfVector(flow: Flow, region: Region, vector: number): Cell[] {
  if (!region.holds(vector) || !region.holds(vector + 1)) return [];
  const offset = vector - region.address;
  const address = wordAt(region.bytes, offset);
  const target = address === 0 ? undefined : flow.image.locate(address, vector === INIT_VECTOR ? region : undefined);
  if (target) region.addTableEntry(offset, { part: "whole", size: 2, target, addend: 0 });
  return target ? [target] : [];
}

/** A file that names no start begins with its first byte; one that has vectors, only if that reads as code. */
export function followEntries(flow: Flow, program: ProgramFile, given: readonly number[]): void {
  const { image } = flow;
  const vectors = vectorsOf(program);
  const named = [...given, ...(program.start === undefined ? [] : [program.start])];
  const entries = [
    ...named.flatMap((address) => image.locate(address) ?? []),
    ...image.regions.flatMap((region) => vectors.flatMap((vector) => targetOfVector(flow, region, vector))),
  ];
  for (const entry of entries) flow.follow(entry);

  const [first] = image.regions;
  if (first === undefined || first.bytes.length === 0 || named.length > 0) return;
  const start = { region: first, offset: 0 };
  if (entries.length === 0 || codeScores(flow, first, flow.read(start))[0]! > 0) flow.follow(start);
}
