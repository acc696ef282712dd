// An expectation and a machine go in, and out comes what is wrong, if anything.

import { hexBytes, plural } from "../../base/text.js";
import { COMPARISONS, evaluate, type Formula } from "../../debug/formula.js";
import { numberText } from "../../debug/rows.js";
import type { SourceMap } from "../../debug/source-map.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { LAST_ADDRESS, MEMORY_SIZE } from "../../formats/addresses.js";
import { FormatError } from "../../formats/format-error.js";
import { type IndexedImage, readPng } from "../../formats/generic/png.js";
import type { Computer } from "../../machines/computer.js";
import { type Span, spanOf, textOf } from "../../source/source.js";
import { type Expression, leavesOf, Node } from "../../syntax/expression.js";

/** The pictures that tests compare the screen with. A name is as the comment at `place` gives it. */
export interface Pictures {
  read(name: string, place: Span): Uint8Array | undefined;
  /** Takes a screen that is not the stored one. It gives a note on where that went, or nothing if it was accepted. */
  keep(name: string, place: Span, seen: IndexedImage): string | undefined;
}

const BYTES_SHOWN = 8;

/** Finds the operand of `&&` that makes a formula false. */
function falsePart(formula: Formula, computer: Computer): Formula {
  if (formula.kind !== Node.Binary || formula.operator.operation !== "and") return formula;
  return falsePart(evaluate(formula.left, computer) ? formula.right : formula.left, computer);
}

function differenceOf(seen: IndexedImage, file: Uint8Array | undefined): string | undefined {
  if (file === undefined) return "there is no such file";
  let stored: IndexedImage;
  try {
    stored = readPng(file);
  } catch (error) {
    if (error instanceof FormatError) return error.message;
    throw error;
  }
  const { width, height, pixels } = stored;
  if (width !== seen.width || height !== seen.height) {
    return `that is ${width} by ${height}, and the screen ${seen.width} by ${seen.height}`;
  }
  const wrong = [...pixels.keys()].filter((index) => pixels[index] !== seen.pixels[index]);
  const [first] = wrong;
  if (first === undefined) return undefined;
  const place = `${first % width}, ${Math.floor(first / width)}`;
  const colours = `${numberText(seen.pixels[first]!)} and not ${numberText(pixels[first]!)}`;
  return `it differs in ${plural(wrong.length, "pixel")}; the first, at ${place}, is ${colours}`;
}

/** Compares the machine with one comment. Each method throws a `Diagnostic` if the test is to fail. */
export class Comparison {
  constructor(
    private readonly computer: Computer,
    private readonly map: SourceMap,
    private readonly span: Span,
  ) {}

  evaluate(formula: Formula): number {
    const value = evaluate(formula, this.computer);
    if (Number.isNaN(value)) throw new Diagnostic("division-by-zero", "division by zero", this.span);
    return value;
  }

  within(formula: Formula, what: string, least: number, most: number): number {
    const value = this.evaluate(formula);
    if (value >= least && value <= most) return value;
    const message = `${what} must be from ${least} to ${most}, but is ${value}`;
    throw new Diagnostic("out-of-range", message, spanOf(this.span.line, formula));
  }

  address(formula: Formula): number {
    return this.within(formula, "an address", 0, LAST_ADDRESS);
  }

  value(formula: Formula): void {
    if (this.evaluate(formula) !== 0) return;
    const { computer, map, span } = this;
    const part = falsePart(formula, computer);
    const written = (node: Expression): string => textOf(spanOf(span.line, node));
    const isComparison = part.kind === Node.Binary && part.operator.spelling in COMPARISONS;
    const findings = (isComparison ? [part.left, part.right] : [part])
      .filter((side) => !/^[\d$%]\w*$/.test(written(side)))
      .map((side) => `${written(side)} is ${numberText(evaluate(side, computer))}`);
    const message = `expected ${written(part)}, but ${findings.join(" and ") || "it is false"}`;
    const notes = leavesOf(part)
      .filter((leaf) => leaf.kind === Node.Special && map.lookUp(written(leaf)) !== undefined)
      .map((leaf) => ({
        message: `"${written(leaf)}" is the CPU's here; it is the program's symbol only between brackets`,
      }));
    throw new Diagnostic("expectation-false", message, spanOf(span.line, part), notes);
  }

  bytes(address: Formula, values: readonly Formula[]): void {
    this.range(
      this.address(address),
      values.map((value) => this.within(value, "a byte", -128, 255) & 0xff),
    );
  }

  copy(address: Formula, length: Formula, original: Formula): void {
    const count = this.within(length, "a length", 1, MEMORY_SIZE);
    this.range(this.address(address), this.bytesAt(this.address(original), count));
  }

  screen(seen: IndexedImage, name: string, pictures: Pictures | undefined): void {
    const difference = differenceOf(seen, pictures?.read(name, this.span));
    if (difference === undefined) return;
    const note = pictures?.keep(name, this.span, seen);
    if (pictures && note === undefined) return;
    const message = `expected the screen of ${name}, but ${difference}`;
    throw new Diagnostic("expectation-false", message, this.span, note ? [{ message: note }] : []);
  }

  private bytesAt(start: number, length: number): number[] {
    return Array.from({ length }, (_, index) => this.computer.memory[(start + index) & LAST_ADDRESS]!);
  }

  private range(start: number, expected: readonly number[]): void {
    const found = this.bytesAt(start, expected.length);
    const wrong = [...found.keys()].filter((index) => found[index] !== expected[index]);
    const [first] = wrong;
    if (first === undefined) return;
    const place = this.map.describe((start + first) & LAST_ADDRESS);
    const message = `memory differs in ${wrong.length} of ${plural(found.length, "byte")}, first at ${place}`;
    const notes = Object.entries({ expected, "found   ": found }).map(([title, bytes]) => ({
      message: `${title} ${hexBytes(bytes.slice(first, first + BYTES_SHOWN))}`,
    }));
    throw new Diagnostic("expectation-false", message, this.span, notes);
  }
}
