// The text of a condition, a watch or a new value goes in, and a formula or a number comes out.

import { dollarHex, utf8Bytes } from "../../base/text.js";
import type { Backend } from "../../debug/backend.js";
import { evaluate, type Formula, FormulaParser } from "../../debug/formula.js";
import type { Step } from "../../engine/analysis.js";
import { LAST_ADDRESS } from "../../formats/addresses.js";
import { fileSource } from "../../source/source.js";
import { refusal } from "./launch.js";

/** Reads expressions with the names that are in scope at one place of the program. */
export class Expressions {
  private readonly step: Step | undefined;

  constructor(
    private readonly backend: Backend,
    at: number | Step = backend.machine.pc,
  ) {
    this.step = typeof at === "number" ? backend.map.siteAt(at, backend.machine.memory)?.step : at;
  }

  formula(text: string, kind: "expression" | "address" = "expression"): Formula {
    const bytes = utf8Bytes(text.trim());
    const parser = new FormulaParser(this.backend.map, this.step);
    parser.begin({ source: fileSource("", bytes), start: 0, end: bytes.length, number: 1 });
    const formula = parser[kind]();
    parser.skipBlanks();
    if (!parser.atEnd) throw parser.expected("an operator");
    return formula;
  }

  value(text: string): number {
    return this.compute(this.formula(text));
  }

  address(text: string): number {
    return within(this.compute(this.formula(text, "address")), 0, LAST_ADDRESS);
  }

  private compute(formula: Formula): number {
    const value = evaluate(formula, this.backend.machine);
    if (Number.isNaN(value)) throw refusal("division by zero");
    return value;
  }
}

export function within(value: number, lowest: number, highest: number): number {
  if (value >= lowest && value <= highest) return value;
  throw refusal(`${value} (${dollarHex(value)}) is out of range: it takes ${lowest} to ${highest}`);
}
