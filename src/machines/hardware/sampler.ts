// A sound chip's level goes in, with the cycles at which it changes, and samples come out. Each sample is the mean of
// the level over its time, which keeps tones above the audible range from folding back loudly into it.

import { SAMPLE_RATE } from "./types.js";

/** More than a frame's samples. Those that nobody takes in time are dropped. */
const CAPACITY = 4096;
/** The share of the constant level that is taken away at each sample, as a coupling capacitor does. */
const DRIFT = 1 / 512;
const FULL_SCALE = 0x7fff;

export class Sampler {
  private readonly samples = new Int16Array(CAPACITY);
  private readonly cyclesPerSample: number;
  private count = 0;
  private level = 0;
  /** The time up to which `sum` has added the level, and that at which its sample ends. */
  private time = 0;
  private sampleEnd: number;
  private sum = 0;
  private mean = 0;

  constructor(cyclesPerSecond: number) {
    this.cyclesPerSample = cyclesPerSecond / SAMPLE_RATE;
    this.sampleEnd = this.cyclesPerSample;
  }

  /** The level is from 0 to 1. */
  setLevel(cycle: number, level: number): void {
    if (level === this.level) return;
    this.advance(cycle);
    this.level = level;
  }

  take(cycle: number): Int16Array {
    this.advance(cycle);
    const taken = this.samples.slice(0, this.count);
    this.count = 0;
    return taken;
  }

  private advance(cycle: number): void {
    while (cycle >= this.sampleEnd) {
      const sample = (this.sum + this.level * (this.sampleEnd - this.time)) / this.cyclesPerSample;
      this.mean += (sample - this.mean) * DRIFT;
      if (this.count < CAPACITY) this.samples[this.count++] = (sample - this.mean) * FULL_SCALE;
      this.sum = 0;
      this.time = this.sampleEnd;
      this.sampleEnd += this.cyclesPerSample;
    }
    this.sum += this.level * (cycle - this.time);
    this.time = cycle;
  }
}
