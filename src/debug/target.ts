// A build or a binary file goes in, and out comes what `run`, `test` and `debug` work on: the program, the machine and
// the CPU that it seems to be meant for, and its map.

import type { Program } from "../base/segment.js";
import { instructionSet } from "../cpu/instruction-set.js";
import { assemblyOf } from "../driver/assembly.js";
import type { Build } from "../driver/build.js";
import { DIALECTS } from "../driver/registry.js";
import { isXex } from "../formats/atari/xex.js";
import { startedByBasic } from "../formats/commodore/prg.js";
import { FormatError } from "../formats/format-error.js";
import type { BinaryFormat, ProgramFile } from "../formats/program-file.js";
import type { Label } from "../formats/symbols/read-labels.js";
import type { SimulatedCpu } from "../machines/cpu/decoding.js";
import type { MachineName } from "../machines/simulator.js";
import { SourceMap } from "./source-map.js";

export interface Target {
  readonly program: Program;
  readonly machine: MachineName;
  readonly cpu: SimulatedCpu;
  readonly map: SourceMap;
  /** The files that it was built from, which it may not overwrite when it runs. */
  readonly inputs?: readonly string[];
}

/** The user's choices, which override what the program suggests. */
export type Choices = Partial<Pick<Target, "machine" | "cpu">>;

const MACHINE_OF: Readonly<Partial<Record<BinaryFormat, MachineName>>> = {
  xex: "atari",
  car: "atari",
  atr: "atari",
  prg: "c64",
  d64: "c64",
};

/** Some dialects take the 65C02's instructions unasked. A program that has one cannot be meant for the 6502. */
function cpuNeeded({ dialect }: Build, { sites }: SourceMap): SimulatedCpu {
  const { cpus } = DIALECTS[dialect];
  const { decode } = instructionSet("6502");
  const isPlain = sites.every(({ address, bytes, instructions }) =>
    instructions.every((start) => decode[bytes[start - address]!] !== undefined),
  );
  if (isPlain) return "6502";
  return (["r65c02", "65c02"] as const).find((cpu) => cpus.includes(cpu)) ?? "6502";
}

/** The build must have succeeded, with an analysis. */
export function targetOfBuild(build: Build, { machine, cpu }: Choices = {}): Target {
  const { program, format, output } = build.outcome!;
  // An xa source can write the headers of an executable as data.
  const isAtariExecutable = isXex(output) && (program.start !== undefined || program.inits.length > 0);
  const map = new SourceMap(assemblyOf(build).symbols, build.outcome);
  const basic = program.start === undefined && machine !== "atari" ? startedByBasic(program) : undefined;
  return {
    program: basic ?? program,
    machine: machine ?? MACHINE_OF[basic ? "prg" : isAtariExecutable ? "xex" : format] ?? "bare",
    cpu: cpu ?? cpuNeeded(build, map),
    map,
  };
}

export function targetOfFile(program: ProgramFile, labels: readonly Label[], { machine, cpu }: Choices = {}): Target {
  const missing = program.module?.undefinedNames ?? [];
  if (missing.length > 0) throw new FormatError(`it must first be linked with what defines ${missing.join(", ")}`);
  const symbols = [...labels, ...(program.module?.globals ?? [])].map(
    ({ name, value }) => ({ name, value, kind: "label", scope: "", file: "", line: 0 }) as const,
  );
  return {
    program,
    machine: machine ?? MACHINE_OF[program.format] ?? "bare",
    cpu: cpu ?? "6502",
    map: new SourceMap(symbols),
  };
}
