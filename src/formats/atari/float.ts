// The Atari's floating point: a byte of sign and power of 100, biased by 64, then ten decimal digits in five bytes.

export interface AtariFloat {
  readonly bytes: Uint8Array;
  /** Whether digits that are not zero had to be cut off. */
  readonly isCut: boolean;
}

export const FLOAT_SIZE = 6;
const DIGITS_KEPT = 10;
const BIAS = 64;
const LARGEST_POWER = 49;

/** Encodes digits × 10^exponent. Undefined if that is neither zero nor from 1e-98 to below 1e100. */
export function atariFloat(isNegative: boolean, digits: string, exponent: number): AtariFloat | undefined {
  const bytes = new Uint8Array(FLOAT_SIZE);
  const significant = digits.replace(/^0+/, "");
  if (significant === "") return { bytes, isCut: false };
  const powerOfTen = significant.length - 1 + exponent;
  const power = Math.floor(powerOfTen / 2);
  if (Math.abs(power) > LARGEST_POWER) return undefined;
  const pairs = (powerOfTen === power * 2 ? `0${significant}` : significant).padEnd(DIGITS_KEPT, "0");
  bytes[0] = BIAS + power + (isNegative ? 0x80 : 0);
  for (let at = 0; at < DIGITS_KEPT; at += 2) bytes[1 + at / 2] = Number.parseInt(pairs.slice(at, at + 2), 16);
  return { bytes, isCut: /[1-9]/.test(pairs.slice(DIGITS_KEPT)) };
}
