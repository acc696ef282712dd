// The values of `sin()`, and of MADS's `cos()`. Doubles give xasm's result except where the sine is exactly one half: an odd amplitude then
// lands on a tie, which the rounding errors of xasm's 80-bit floats decide. For that case we repeat those errors, in
// fixed point.

const POINT = 192n;
const ONE = 1n << POINT;
const FIXED_POINT_PI = 0x3243f6a8885a308d313198a2e03707344a4093822299f31d0n;
const SIGNIFICAND_BITS = 64;

type Wave = "sin" | "cos";
/** The twelfths of a period at which each wave is plus or minus one half. */
const HALVES = { sin: [1, 5, 7, 11], cos: [2, 4, 8, 10] };

/** Rounds to a multiple of 2^bits, ties to even. */
function roundOff(value: bigint, bits: bigint): bigint {
  const lowestKept = (value >> bits) & 1n;
  return ((value + (1n << (bits - 1n)) - 1n + lowestKept) >> bits) << bits;
}

function toExtended(value: bigint): bigint {
  const excess = (value < 0n ? -value : value).toString(2).length - SIGNIFICAND_BITS;
  return excess > 0 ? roundOff(value, BigInt(excess)) : value;
}

function scaledHalf(amplitude: number, index: number, period: number, angle: number, wave: Wave): number {
  const [turns, parts] = [2n * BigInt(index), BigInt(period)];
  const angleError =
    toExtended(toExtended(turns * toExtended(FIXED_POINT_PI)) / parts) - (turns * FIXED_POINT_PI) / parts;
  const slope = BigInt(Math.round((wave === "sin" ? Math.cos(angle) : -Math.sin(angle)) * 2 ** 52));
  const sine = toExtended((Math[wave](angle) > 0 ? ONE : -ONE) / 2n + ((slope * angleError) >> 52n));
  return Number(roundOff(toExtended(BigInt(amplitude) * sine), POINT) >> POINT);
}

/** amplitude × sin(2π × index / period), rounded to the nearest whole number. */
export function scaledSine(amplitude: number, index: number, period: number, wave: Wave = "sin"): number {
  const phase = ((index % period) + period) % period;
  const angle = (2 * Math.PI * phase) / period;
  const isHalf = HALVES[wave].includes((12 * phase) / period);
  return isHalf ? scaledHalf(amplitude, index, period, angle, wave) : Math.round(amplitude * Math[wave](angle));
}
