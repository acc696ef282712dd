// A program goes in, and the stages of loading it come out. A stage is some segments, and then the routine to call:
// an Atari executable runs each INIT routine as soon as its address has been loaded, and only then loads on.

import type { Program, Segment } from "../base/segment.js";
import { addressText, endOf } from "../formats/addresses.js";
import { atariBlocks, INIT_VECTOR } from "../formats/atari/xex.js";
import { entryOf } from "../formats/generic/memory-image.js";
import { type Chip, VECTORS } from "./cpu/chip.js";

/** Every stage but the last ends with the segment that sets INITAD. Throws a FormatError if loading would fail. */
function loadingStages(program: Program): Segment[][] {
  const stages: Segment[][] = [[]];
  for (const segment of atariBlocks({ ...program, start: undefined })) {
    stages.at(-1)!.push(segment);
    const setsInit = segment.loadAddress <= INIT_VECTOR + 1 && endOf(segment) > INIT_VECTOR;
    if (setsInit && program.inits.length > 0) stages.push([]);
  }
  return stages;
}

/** What a machine may add to loading. */
export interface LoadingRules {
  /** The run address that loading has left in memory, if this machine keeps one. */
  runAddress?(): number | undefined;
  /** Calls `store`, which writes the segment, with the banks that the segment is meant for. */
  withBanksFor?(segment: Segment, store: () => void): void;
}

export class Loader {
  readonly lastStage: number;
  private readonly stages: readonly (readonly Segment[])[];

  constructor(
    private readonly cpu: Chip,
    private readonly program: Program,
    /** The user's choice of a run address. */
    private readonly start: number | undefined,
    private readonly system: LoadingRules,
  ) {
    this.stages = loadingStages(program);
    this.lastStage = this.stages.length - 1;
  }

  /** Stores a stage's segments, and gives the routine to call. With INIT routines, a program need not have a start. */
  load(stage: number): number | undefined {
    const { cpu, program, start } = this;
    for (const segment of this.stages[stage]!) {
      const { loadAddress, bytes } = segment;
      const store = (): void => {
        for (let index = 0; index < bytes.length; index++) cpu.write(loadAddress + index, bytes[index]!);
      };
      if (this.system.withBanksFor) this.system.withBanksFor(segment, store);
      else store();
    }
    if (stage < this.lastStage) return cpu.word(INIT_VECTOR);
    if (program.inits.length > 0) return start ?? this.system.runAddress?.() ?? program.start;
    const setsReset = holds(program, VECTORS.reset) || holds(program, VECTORS.reset + 1);
    return start ?? program.start ?? ((setsReset && cpu.word(VECTORS.reset)) || entryOf(program));
  }
}

export function holds(program: Program, address: number): boolean {
  return program.segments.some((segment) => address >= segment.loadAddress && address < endOf(segment));
}

/** Explains a BRK where code should run that loads elsewhere and was never copied. For any other it gives "". */
export function uncopiedCodeAt(program: Program, address: number): string {
  const segment = program.segments.find(
    ({ loadAddress, runAddress, bytes }) => loadAddress !== runAddress && Boolean(bytes[address - runAddress]),
  );
  if (segment === undefined || holds(program, address)) return "";
  const loadedAt = addressText(segment.loadAddress + address - segment.runAddress);
  return `; the code for this address loads at ${loadedAt}, and has not been copied here`;
}
