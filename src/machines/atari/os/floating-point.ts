// The arithmetic of the floating-point package. It works on FR0 and FR1 in page zero, keeps ten decimal digits and
// cuts off the rest, and sets the carry for an error.

import { latin1Text } from "../../../base/text.js";
import { atariFloat, FLOAT_SIZE } from "../../../formats/atari/float.js";
import type { Chip } from "../../cpu/chip.js";

const FR0 = 0xd4;
const FR1 = 0xe0;
/** Text is read from the address in INBUFF, at the offset in CIX, and is written to LBUFF. */
const CIX = 0xf2;
const INBUFF = 0xf3;
const LBUFF = 0x580;
const NUMBER = /^( *)([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:E([+-]?\d\d?))?/;
/** A quotient is worked out to this many more digits, which is more than are kept. */
const GUARD_DIGITS = 24;

/** The value is `digits` × 10^`exponent`. */
interface Decimal {
  readonly digits: bigint;
  readonly exponent: number;
}

function read(cpu: Chip, address: number): Decimal {
  const head = cpu.memory[address & 0xffff]!;
  let digits = 0;
  for (let index = 1; index < FLOAT_SIZE; index++) {
    const pair = cpu.memory[(address + index) & 0xffff]!;
    digits = digits * 100 + (pair >> 4) * 10 + (pair & 15);
  }
  return { digits: BigInt(head & 0x80 ? -digits : digits), exponent: 2 * (head & 0x7f) - 136 };
}

/** Leaves a result in FR0. One that is too small becomes zero, and one that is too large or undefined is an error. */
function give(cpu: Chip, value: Decimal | undefined): void {
  cpu.carry = 1;
  if (value === undefined) return;
  const digits = String(value.digits).replace("-", "");
  const isTiny = digits.length + value.exponent < 0;
  const bytes = atariFloat(value.digits < 0n, digits, value.exponent)?.bytes;
  if (bytes === undefined && !isTiny) return;
  for (let index = 0; index < FLOAT_SIZE; index++) cpu.write(FR0 + index, bytes?.[index] ?? 0);
  cpu.carry = 0;
}

function scaled({ digits, exponent }: Decimal, wanted: number): bigint {
  return exponent >= wanted ? digits * 10n ** BigInt(exponent - wanted) : digits / 10n ** BigInt(wanted - exponent);
}

/** The digits of the smaller number that lie below those of the larger are dropped first. */
function sum(left: Decimal, right: Decimal): Decimal {
  if (left.digits === 0n || right.digits === 0n) return left.digits === 0n ? right : left;
  const exponent = Math.max(left.exponent, right.exponent);
  return { digits: scaled(left, exponent) + scaled(right, exponent), exponent };
}

function difference(left: Decimal, right: Decimal): Decimal {
  return sum(left, { ...right, digits: -right.digits });
}

function product(left: Decimal, right: Decimal): Decimal {
  return { digits: left.digits * right.digits, exponent: left.exponent + right.exponent };
}

function quotient(left: Decimal, right: Decimal): Decimal | undefined {
  if (right.digits === 0n) return undefined;
  const exponent = left.exponent - GUARD_DIGITS;
  return { digits: scaled(left, exponent) / right.digits, exponent: exponent - right.exponent };
}

function numberOf({ digits, exponent }: Decimal): number {
  return Number(`${digits}e${exponent}`);
}

/** Rounds to twelve digits, so that a result such as 1000 is not cut down to 999.999999. */
function decimalOf(value: number): Decimal | undefined {
  if (!Number.isFinite(value)) return undefined;
  const [digits, exponent] = value.toExponential(11).replace(".", "").split("e");
  return { digits: BigInt(digits!), exponent: Number(exponent) - 11 };
}

function parse(cpu: Chip): void {
  const start = cpu.word(INBUFF) + cpu.memory[CIX]!;
  const match = NUMBER.exec(latin1Text(cpu.memory.subarray(start, start + 0xff)));
  if (match === null) return give(cpu, undefined);
  const [text, , sign, whole, fraction = "", exponent = 0] = match;
  cpu.write(CIX, cpu.memory[CIX]! + text.length);
  give(cpu, { digits: BigInt(`${sign}0${whole}${fraction}`), exponent: Number(exponent) - fraction.length });
}

/** Numbers from 0.01 to below 1E+10 have no exponent. With an odd one, the point and a digit always follow. */
function textOf(value: Decimal): string {
  if (value.digits === 0n) return "0";
  if (value.digits < 0n) return `-${textOf({ ...value, digits: -value.digits })}`;
  const digits = String(value.digits);
  const power = digits.length - 1 + value.exponent;
  if (power >= -2 && power < 10) return String(numberOf(value));
  const fraction = digits.slice(1).replace(/0+$/, "") || (power % 2 === 0 ? "" : "0");
  const exponent = `${power < 0 ? "-" : "+"}${String(Math.abs(power)).padStart(2, "0")}`;
  return `${digits[0]}${fraction && "."}${fraction}E${exponent}`;
}

/** Bit 7 marks the last character. */
function format(cpu: Chip): void {
  const text = textOf(read(cpu, FR0));
  for (let index = 0; index < text.length; index++) {
    cpu.write(LBUFF + index, text.charCodeAt(index) | (index === text.length - 1 ? 0x80 : 0));
  }
  cpu.writeWord(INBUFF, LBUFF);
}

function toInteger(cpu: Chip): void {
  const value = numberOf(read(cpu, FR0));
  cpu.carry = value < 0 || Math.round(value) > 0xffff ? 1 : 0;
  if (!cpu.carry) cpu.writeWord(FR0, Math.round(value));
}

/** X and Y point to the coefficients, the highest first, and A counts them. */
function polynomial(cpu: Chip): void {
  const argument = read(cpu, FR0);
  const first = cpu.x | (cpu.y << 8);
  give(cpu, read(cpu, first));
  for (let index = 1; index < cpu.a && !cpu.carry; index++) {
    give(cpu, product(read(cpu, FR0), argument));
    if (!cpu.carry) give(cpu, sum(read(cpu, FR0), read(cpu, first + index * FLOAT_SIZE)));
  }
}

/** Gives (FR0 - C) / (FR0 + C), where X and Y point to C. */
function reduceRange(cpu: Chip): void {
  const [value, constant] = [read(cpu, FR0), read(cpu, cpu.x | (cpu.y << 8))];
  give(cpu, quotient(difference(value, constant), sum(value, constant)));
}

type Routine = (cpu: Chip) => void;

function binary(operation: (left: Decimal, right: Decimal) => Decimal | undefined): Routine {
  return (cpu) => give(cpu, operation(read(cpu, FR0), read(cpu, FR1)));
}

function unary(operation: (value: number) => number): Routine {
  return (cpu) => give(cpu, decimalOf(operation(numberOf(read(cpu, FR0)))));
}

/** The routines by their labels. Each costs a fixed number of cycles, of the order that 6502 code would take. */
export const FLOATING_POINT: Readonly<Record<string, readonly [Routine, cycles: number]>> = {
  AFP: [parse, 1000],
  FASC: [format, 1000],
  IFP: [(cpu) => give(cpu, { digits: BigInt(cpu.word(FR0)), exponent: 0 }), 500],
  FPI: [toInteger, 300],
  FADD: [binary(sum), 200],
  FSUB: [binary(difference), 200],
  FMUL: [binary(product), 1500],
  FDIV: [binary(quotient), 3000],
  NORM: [(cpu) => give(cpu, read(cpu, FR0)), 50],
  PLYEVL: [polynomial, 15_000],
  REDRNG: [reduceRange, 3500],
  EXP: [unary(Math.exp), 25_000],
  EXP10: [unary((value) => 10 ** value), 25_000],
  LOG: [unary(Math.log), 25_000],
  LOG10: [unary(Math.log10), 25_000],
};
