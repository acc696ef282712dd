// Keeps VICE's checkpoints the same as the places where the debugger wants to be asked. Each stands for one address,
// because VICE tells which checkpoint was hit, and not which address was touched.

import { hex } from "../../base/text.js";
import { LAST_ADDRESS } from "../../formats/addresses.js";
import type { BinaryMonitor, CheckpointHit } from "./binary-monitor.js";

export class Checkpoints {
  private readonly numbers = new Map<string, number>();
  /** The checkpoint that covers every instruction. */
  private everywhere: number | undefined;
  private floor: number | undefined;

  constructor(private readonly monitor: BinaryMonitor) {}

  /** With a `floor`, the machine also stops before any instruction at which the stack pointer is at least that. */
  async arm(points: readonly CheckpointHit[], floor?: number): Promise<void> {
    const { monitor, numbers } = this;
    const wanted = new Map(points.map((point) => [`${point.trigger} ${point.address}`, point]));
    for (const [key, number] of numbers) {
      if (wanted.has(key)) continue;
      await monitor.deleteCheckpoint(number);
      numbers.delete(key);
    }
    for (const [key, { trigger, address }] of wanted) {
      if (!numbers.has(key)) numbers.set(key, await monitor.addCheckpoint(trigger, address));
    }
    if (floor === this.floor) return;
    this.everywhere ??= await monitor.addCheckpoint("execute", 0, LAST_ADDRESS);
    await monitor.enableCheckpoint(this.everywhere, floor !== undefined);
    if (floor !== undefined) await monitor.setCondition(this.everywhere, `SP >= $${hex(floor, 2)}`);
    this.floor = floor;
  }
}
