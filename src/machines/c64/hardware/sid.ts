// The SID's registers. It makes no sound, but programs read the third voice's wave and envelope, for random numbers and
// for slow curves, so that voice runs. It catches up when a register is touched.

const VOICE_REGISTERS = ["FRELO", "FREHI", "PWLO", "PWHI", "VCREG", "ATDCY", "SUREL"];
export const SID_REGISTERS = [
  ...[1, 2, 3].flatMap((voice) => VOICE_REGISTERS.map((name) => name + voice)),
  ..."CUTLO CUTHI RESON SIGVOL POTX POTY RANDOM ENV3".split(" "),
];

/** All but the last four belong to the third voice. */
enum Register {
  Frequency = 0x0e,
  PulseWidth = 0x10,
  Control = 0x12,
  AttackDecay = 0x13,
  SustainRelease = 0x14,
  PaddleX = 0x19,
  PaddleY = 0x1a,
  Wave = 0x1b,
  Envelope = 0x1c,
}

enum Control {
  Gate = 0x01,
  Test = 0x08,
  Triangle = 0x10,
  Sawtooth = 0x20,
  Pulse = 0x40,
  Noise = 0x80,
}

const PHASES = 2 ** 24;
/** The noise moves on each time that bit 19 of the phase rises. */
const NOISE_STEP = 2 ** 20;
const NOISE_SEED = 0x7ffffe;
const NOISE_TAPS = [20, 18, 14, 11, 9, 5, 2, 0];
/** The cycles between two steps of the envelope, for each of the 16 rates. */
const PERIODS = [9, 32, 63, 95, 149, 220, 267, 313, 392, 977, 1954, 3126, 3907, 11720, 19532, 31251];
/** A falling envelope bends: above each level, a step takes so many periods. */
const SLOWING = [
  [0x5d, 1],
  [0x36, 2],
  [0x1a, 4],
  [0x0e, 8],
  [0x06, 16],
  [-1, 30],
] as const;

export class Sid {
  private readonly written = new Uint8Array(0x20);
  /** A register that cannot be read gives the last byte that was written to any. */
  private lastWritten = 0;
  private phase = 0;
  private noise = NOISE_SEED;
  private level = 0;
  private isRising = false;
  private sinceStep = 0;
  private now = 0;

  catchUp(cycle: number): void {
    const cycles = cycle - this.now;
    this.now = cycle;
    this.runEnvelope(cycles);
    if (this.control & Control.Test) return;
    const phase = this.phase + cycles * this.word(Register.Frequency);
    const steps = Math.round(phase / NOISE_STEP) - Math.round(this.phase / NOISE_STEP);
    let { noise } = this;
    for (let step = 0; step < steps; step++) noise = ((noise << 1) & 0x7fffff) | (((noise >> 22) ^ (noise >> 17)) & 1);
    this.noise = noise;
    this.phase = phase % PHASES;
  }

  /** `paddles` has the position of X in its low byte, and of Y in its high one. */
  read(register: number, paddles: number): number {
    if (register === Register.PaddleX) return paddles & 0xff;
    if (register === Register.PaddleY) return paddles >> 8;
    if (register === Register.Wave) return this.wave();
    return register === Register.Envelope ? this.level : this.lastWritten;
  }

  /** Gives what was written to a register that cannot be read. */
  inspect(register: number, paddles: number): number {
    return register < Register.PaddleX ? this.written[register]! : this.read(register, paddles);
  }

  write(register: number, value: number): void {
    if (register === Register.Control) {
      if ((value ^ this.control) & Control.Gate) this.isRising = (value & Control.Gate) !== 0;
      if (value & Control.Test) this.phase = 0;
    }
    this.written[register] = this.lastWritten = value;
  }

  private get control(): number {
    return this.written[Register.Control]!;
  }

  private word(register: Register): number {
    return this.written[register]! | (this.written[register + 1]! << 8);
  }

  /** Of several waves at once, a bit is set only where all have it. */
  private wave(): number {
    const { control, phase, noise } = this;
    let wave = control >= Control.Triangle ? 0xff : 0;
    if (control & Control.Triangle) wave &= (phase < PHASES / 2 ? phase : ~phase) >> 15;
    if (control & Control.Sawtooth) wave &= phase >> 16;
    if (control & Control.Noise) wave &= NOISE_TAPS.reduce((bits, tap) => (bits << 1) | ((noise >> tap) & 1), 0);
    const isPulseLow = !(control & Control.Test) && phase >> 12 < (this.word(Register.PulseWidth) & 0xfff);
    return control & Control.Pulse && isPulseLow ? 0 : wave;
  }

  private runEnvelope(cycles: number): void {
    this.sinceStep += cycles;
    for (let period = this.period(); period !== undefined; period = this.period()) {
      if (this.sinceStep < period) return;
      this.sinceStep -= period;
      this.level = Math.min(0xff, this.level + (this.isRising ? 1 : -1));
      if (this.level === 0xff) this.isRising = false;
    }
    this.sinceStep = 0;
  }

  /** The cycles that the envelope's next step takes, or undefined if it is at rest. */
  private period(): number | undefined {
    const { level, written } = this;
    const attackDecay = written[Register.AttackDecay]!;
    const sustainRelease = written[Register.SustainRelease]!;
    if (this.isRising) return PERIODS[attackDecay >> 4];
    const isHeld = (this.control & Control.Gate) !== 0;
    if (level === 0 || (isHeld && level === (sustainRelease >> 4) * 0x11)) return undefined;
    return PERIODS[(isHeld ? attackDecay : sustainRelease) & 0x0f]! * SLOWING.find(([above]) => level > above)![1];
  }
}
