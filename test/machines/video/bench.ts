// ANTIC and GTIA on a bus without a CPU, so that a test can touch a register in the very cycle that it names.

import { VideoChips } from "../../../src/machines/atari/hardware/video/video.js";
import { CYCLES_PER_LINE, LINES_PER_FRAME, PICTURE, Slot } from "../../../src/machines/atari/hardware/video-bus.js";

const DISPLAY_LIST = 0x3000;
export const SCREEN = 0x4000;

export class Bench {
  line = 0;
  cycle = 0;
  dataBus = 0;
  triggers = 15;
  consoleKeys = 7;
  isSpeakerOn = false;
  schedule = new Uint8Array(CYCLES_PER_LINE + 1);
  pixels = new Uint8Array(PICTURE.width * PICTURE.height);
  memory = new Uint8Array(0x10000);
  /** The line and cycle of each NMI. */
  nmis = [];

  /** The display list's first line is scan line 8. */
  constructor(list = [], registers = {}, tv = "pal") {
    this.tv = tv;
    this.video = new VideoChips(this);
    this.memory.set(list, DISPLAY_LIST);
    this.video.startLine();
    this.video.event();
    this.set({ DLISTH: DISPLAY_LIST >> 8, DMACTL: 0x22, ...registers });
  }

  fetch(address) {
    return this.memory[address];
  }

  raiseNmi() {
    this.nmis.push([this.line, this.cycle]);
  }

  setSpeaker(isOn) {
    this.isSpeakerOn = isOn;
  }

  /** Runs until the CPU would make its access in this cycle. */
  at(line, cycle = 0) {
    while (this.line !== line || this.cycle !== cycle) this.step();
    return this;
  }

  set(registers) {
    for (const [name, value] of Object.entries(registers)) this.video.write(this.addressOf(name), value);
    return this;
  }

  get(name) {
    return this.video.read(this.addressOf(name));
  }

  stolenCycles(line) {
    this.at(line, CYCLES_PER_LINE - 1);
    return [...this.schedule.keys()].filter((cycle) => this.schedule[cycle] & Slot.Stolen);
  }

  /** A finished line, as the colour clock at which each run of one colour starts, and that colour. */
  runs(line) {
    this.at(line + 1);
    const row = this.pixels.subarray((line - PICTURE.firstLine) * PICTURE.width).subarray(0, PICTURE.width);
    return [...row].flatMap((color, x) => (color === row[x - 1] ? [] : [[PICTURE.firstClock + x / 2, color]]));
  }

  addressOf(name) {
    const writeOnly = { HITCLR: 0xd01e, NMIRES: 0xd40f };
    const all = this.video.registers().flatMap(({ registers }) => registers);
    return writeOnly[name] ?? all.find((register) => register.name === name).address;
  }

  step() {
    if (++this.cycle === CYCLES_PER_LINE) {
      this.video.endLine();
      this.line = (this.line + 1) % LINES_PER_FRAME[this.tv];
      this.cycle = 0;
      this.schedule.fill(0);
      this.video.startLine();
    }
    if (this.schedule[this.cycle] & Slot.Event) this.video.event();
  }
}
