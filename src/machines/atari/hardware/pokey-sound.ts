// POKEY's four voices. When its counter fires, a voice flips or takes a bit of noise; their volumes add up to a level.

import { Sampler } from "../../hardware/sampler.js";
import { noiseAt } from "./pokey-noise.js";
import { AudioControl } from "./pokey-timers.js";

/** The bits of AUDC. */
enum Voice {
  Volume = 0x0f,
  VolumeOnly = 0x10,
  Pure = 0x20,
  Noise4 = 0x40,
  Ungated = 0x80,
}

const SPEAKER_VOLUME = 12;
const FULL_VOLUME = 4 * Voice.Volume + SPEAKER_VOLUME;

export class PokeySound {
  readonly sampler: Sampler;
  isSpeakerOn = false;
  /** A bit for each voice. */
  private outputs = 0;
  /** The first two outputs as the last two counters have latched them, for the high-pass filters. */
  private latched = 0;

  constructor(
    cyclesPerSecond: number,
    /** POKEY's registers as they were written. */
    private readonly written: Uint8Array,
  ) {
    this.sampler = new Sampler(cyclesPerSecond);
  }

  /** `steps` is how far the shift registers have run. Each voice sees their bits one cycle after the one before it. */
  fire(counters: number, steps: number, control: number): void {
    for (let index = 0; index < 4; index++) {
      const [bit, voice] = [1 << index, this.written[2 * index + 1]!];
      if (!(counters & bit) || !(voice & Voice.Ungated || noiseAt(5, steps - index) & 1)) continue;
      if (voice & Voice.Pure) this.outputs ^= bit;
      else {
        const width = voice & Voice.Noise4 ? 4 : control & AudioControl.ShortNoise ? 9 : 17;
        this.outputs = (this.outputs & ~bit) | ((noiseAt(width, steps - index) & 1) << index);
      }
    }
    const latching = counters >> 2;
    this.latched = (this.latched & ~latching) | (this.outputs & latching);
  }

  /** STIMER puts the voices in step. */
  restart(): void {
    this.outputs = 0;
  }

  mix(cycle: number, control: number): void {
    const filtered = (control & AudioControl.Filter1 ? 1 : 0) | (control & AudioControl.Filter2 ? 2 : 0);
    const high = this.outputs ^ (this.latched & filtered);
    let volume = this.isSpeakerOn ? SPEAKER_VOLUME : 0;
    for (let index = 0; index < 4; index++) {
      const voice = this.written[2 * index + 1]!;
      if (voice & Voice.VolumeOnly || high & (1 << index)) volume += voice & Voice.Volume;
    }
    this.sampler.setLevel(cycle, volume / FULL_VOLUME);
  }
}
