// A CIA's clock, which counts the mains in tenths, seconds, minutes and hours. Each is a byte of decimal digits, and
// the four are kept as one number with the tenths lowest.

const [TENTHS, HOURS] = [0, 3];
const MASKS = [0x0f, 0x7f, 0x7f, 0x9f];
/** The value after which each of the first three bytes carries into the next. */
const LAST = [0x09, 0x59, 0x59];
const PM = 0x80;

const byteOf = (time: number, index: number): number => (time >> (8 * index)) & 0xff;
const withByte = (time: number, index: number, value: number): number =>
  (time & ~(0xff << (8 * index))) | ((value & MASKS[index]!) << (8 * index));
const nextDecimal = (value: number): number =>
  (value & 0x0f) === 9 ? value + 7 : (value & 0xf0) | ((value + 1) & 0x0f);

function nextTime(time: number, index = TENTHS): number {
  const value = byteOf(time, index);
  if (index < HOURS) {
    return value === LAST[index]
      ? nextTime(withByte(time, index, 0), index + 1)
      : withByte(time, index, nextDecimal(value));
  }
  const hour = value & ~PM;
  const half = hour === 0x11 ? ~value & PM : value & PM;
  return withByte(time, HOURS, half | (hour === 0x12 ? 1 : nextDecimal(hour)));
}

export class TimeOfDay {
  private time = withByte(0, HOURS, 1);
  private alarm = 0;
  /** A read of the hours holds what is read until the tenths are read. */
  private held: number | undefined = undefined;
  /** A write of the hours stops the clock until the tenths are written. */
  private isRunning = false;
  private pulses = 0;

  peek(index: number): number {
    return byteOf(this.held ?? this.time, index);
  }

  noteRead(index: number): void {
    if (index === HOURS) this.held ??= this.time;
    else if (index === TENTHS) this.held = undefined;
  }

  /** Tells whether the alarm rings. */
  write(index: number, value: number, setsAlarm: boolean): boolean {
    const wasDue = this.time === this.alarm;
    if (setsAlarm) this.alarm = withByte(this.alarm, index, value);
    else {
      // The chip changes the half of the day whenever the hour becomes 12, even by a write.
      this.time = withByte(this.time, index, index === HOURS && (value & 0x1f) === 0x12 ? value ^ PM : value);
      if (index === TENTHS && !this.isRunning) this.pulses = 0;
      if (index === TENTHS || index === HOURS) this.isRunning = index === TENTHS;
    }
    return !wasDue && this.time === this.alarm;
  }

  /** Counts one period of the mains, and tells whether the alarm rings. */
  pulse(pulsesPerTenth: number): boolean {
    if (!this.isRunning || ++this.pulses < pulsesPerTenth) return false;
    this.pulses = 0;
    this.time = nextTime(this.time);
    return this.time === this.alarm;
  }
}
