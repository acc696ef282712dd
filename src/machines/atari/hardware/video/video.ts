// ANTIC and GTIA, joined as the board wants them.

import type { ChipRegisters } from "../../../hardware/types.js";
import type { Video, VideoBus } from "../video-bus.js";
import { ANTIC_BASE, Antic } from "./antic.js";
import { GTIA_BASE, Gtia } from "./gtia.js";
import { computePalette } from "./palette.js";

export class VideoChips implements Video {
  readonly palette: Uint8Array;
  private readonly gtia: Gtia;
  private readonly antic: Antic;

  constructor(bus: VideoBus) {
    this.palette = computePalette(bus.tv);
    this.gtia = new Gtia(bus);
    this.antic = new Antic(bus, this.gtia);
  }

  startLine(): void {
    this.gtia.startLine();
    this.antic.startLine();
  }

  event(): void {
    this.antic.event();
  }

  endLine(): void {
    this.antic.endLine();
    this.gtia.endLine();
  }

  read(address: number): number {
    return address < ANTIC_BASE ? this.gtia.read(address - GTIA_BASE) : this.antic.read(address - ANTIC_BASE);
  }

  write(address: number, value: number): void {
    if (address < ANTIC_BASE) this.gtia.write(address - GTIA_BASE, value);
    else this.antic.write(address - ANTIC_BASE, value);
  }

  registers(): ChipRegisters[] {
    return [this.antic.registers(), this.gtia.registers()];
  }
}
