// An Atari's display list in memory goes in, and rows of text come out, each with the scan lines that it covers.

import { hex, hexBytes, plural } from "../base/text.js";
import { BLANK, JUMP, MODES } from "../machines/atari/hardware/video/modes.js";
import type { MachineView } from "./machine-view.js";
import type { SourceMap } from "./source-map.js";

enum Bit {
  HorizontalScroll = 0x10,
  VerticalScroll = 0x20,
  /** On a jump, this bit waits for the vertical blank. */
  Address = 0x40,
  Interrupt = 0x80,
}

/** ANTIC shows the scan lines from `first` up to `end`, and reads no instruction after them. */
const SCAN_LINES = { first: 8, end: 248 } as const;

interface Instruction {
  readonly address: number;
  readonly bytes: readonly number[];
  readonly scanLine: number;
  readonly height: number;
}

/** ANTIC's counter has only ten bits, so a list wraps at the end of its KiB. */
function ahead(address: number, count: number): number {
  return (address & 0xfc00) | ((address + count) & 0x03ff);
}

function operandOf([, low, high]: readonly number[]): number | undefined {
  return low === undefined ? undefined : low | (high! << 8);
}

function isLast([code]: readonly number[]): boolean {
  return (code! & (Bit.Address | 0x0f)) === (Bit.Address | JUMP);
}

function instructionsFrom({ memory }: MachineView, start: number): Instruction[] {
  const list: Instruction[] = [];
  for (let address = start, scanLine: number = SCAN_LINES.first; scanLine <= SCAN_LINES.end; ) {
    const code = memory[address]!;
    const mode = code & 0x0f;
    const size = mode === JUMP || (mode !== BLANK && code & Bit.Address) ? 3 : 1;
    const bytes = Array.from({ length: size }, (_, index) => memory[ahead(address, index)]!);
    const height = mode === BLANK ? ((code >> 4) & 7) + 1 : MODES[mode]!.rows;
    list.push({ address, bytes, scanLine, height });
    if (isLast(bytes)) break;
    address = mode === JUMP ? operandOf(bytes)! : ahead(address, size);
    scanLine += height;
  }
  return list;
}

function meaningOf({ bytes, height }: Instruction, map: SourceMap): string {
  const [code, operand] = [bytes[0]!, operandOf(bytes)];
  const mode = code & 0x0f;
  const target = operand === undefined ? "" : map.describe(operand);
  const words =
    mode === BLANK
      ? [plural(height, "blank line")]
      : mode === JUMP
        ? [`${isLast(bytes) ? "JVB" : "JMP"} ${target}`]
        : [
            `mode ${hex(mode, 1)}`,
            target && `LMS ${target}`,
            code & Bit.HorizontalScroll && "HSCROL",
            code & Bit.VerticalScroll && "VSCROL",
          ];
  return [...words, code & Bit.Interrupt && "DLI"].filter(Boolean).join(", ");
}

/**
 * Without a `start`, the list begins where the one at `counter` jumps back to. `>` marks the instruction that ANTIC
 * reads next. Scan lines are counted as if nothing were scrolled vertically.
 */
export function displayListRows(
  machine: MachineView,
  map: SourceMap,
  start: number | undefined,
  counter: number,
): string[] {
  const { bytes: end } = instructionsFrom(machine, counter).at(-1)!;
  const list = instructionsFrom(machine, start ?? (isLast(end) ? operandOf(end)! : counter));
  const runs: Instruction[][] = [];
  for (const each of list) {
    const last = runs.at(-1)?.[0];
    const isRepeat = each.bytes.length === 1 && last?.bytes[0] === each.bytes[0] && each.address !== counter;
    if (isRepeat) runs.at(-1)!.push(each);
    else runs.push([each]);
  }
  return runs.map((run) => {
    const first = run[0]!;
    const mark = machine.hardware && first.address === counter ? ">" : " ";
    const meaning = `${run.length > 1 ? `${run.length} x ` : ""}${meaningOf(first, map)}`;
    return `${mark}${hex(first.address, 4)}  ${hexBytes(first.bytes).padEnd(8)}  line ${String(first.scanLine).padEnd(3)}  ${meaning}`;
  });
}
